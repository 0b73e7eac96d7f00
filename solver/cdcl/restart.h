/* When to restart, and how far. */
#ifndef SOLVER_CDCL_RESTART_H
#define SOLVER_CDCL_RESTART_H

#include "solver/cdcl/state.h"

/* Updates the current mode's averages with a learned clause. */
void cdcl_note_glue(struct cdcl *cdcl, uint32_t glue);

bool cdcl_restart_due(struct cdcl *cdcl);
void cdcl_restart(struct cdcl *cdcl);

/* Starts the current mode's schedule afresh. */
void cdcl_reset_restarts(struct cdcl *cdcl);

#endif
