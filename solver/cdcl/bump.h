/* Raising the priority of the variables of a conflict. */
#ifndef SOLVER_CDCL_BUMP_H
#define SOLVER_CDCL_BUMP_H

#include "solver/cdcl/state.h"

/* Also counts as analyzed the variables in the reasons of the learned clause's literals. */
void cdcl_analyze_reason_side(struct cdcl *cdcl);

void cdcl_bump_analyzed(struct cdcl *cdcl);

#endif
