/* Making the first-UIP clause shorter. */
#ifndef SOLVER_CDCL_MINIMIZE_H
#define SOLVER_CDCL_MINIMIZE_H

#include "solver/cdcl/state.h"

/* Shortens the analysis's clause, and orders it by falling level. Returns its glue: the number of
 * levels below the conflict's. */
uint32_t cdcl_minimize(struct cdcl *cdcl);

#endif
