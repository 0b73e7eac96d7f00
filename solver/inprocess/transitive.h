/* Transitive reduction of the binary clauses. The core is attached and at the root. */
#ifndef SOLVER_INPROCESS_TRANSITIVE_H
#define SOLVER_INPROCESS_TRANSITIVE_H

#include "base/budget.h"
#include "solver/cdcl/state.h"

bool reduce_transitively(struct cdcl *cdcl, struct budget *budget);

#endif
