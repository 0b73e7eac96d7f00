/* Failed literals on the binary clauses. The core is attached and at the root. */
#ifndef SOLVER_INPROCESS_PROBE_H
#define SOLVER_INPROCESS_PROBE_H

#include "base/budget.h"
#include "solver/cdcl/state.h"

bool probe_failed_literals(struct cdcl *cdcl, struct budget *budget);

#endif
