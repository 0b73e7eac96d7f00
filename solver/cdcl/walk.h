/* Local search on the saved phases. */
#ifndef SOLVER_CDCL_WALK_H
#define SOLVER_CDCL_WALK_H

#include "solver/cdcl/state.h"

/* At the propagated root level. */
void cdcl_walk(struct cdcl *cdcl);

#endif
