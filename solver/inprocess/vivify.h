/* Vivification. The core is attached and at the root. */
#ifndef SOLVER_INPROCESS_VIVIFY_H
#define SOLVER_INPROCESS_VIVIFY_H

#include "base/budget.h"
#include "solver/cdcl/state.h"

bool vivify_clauses(struct cdcl *cdcl, struct budget *budget);

#endif
