/* Moving the clauses between the core and the passes, which share one formula.
 *
 * Attached, the core watches the clauses and alone holds the binary ones. Detached, every clause is
 * in the arena and the watch lists are freed. */
#ifndef SOLVER_CDCL_HANDOFF_H
#define SOLVER_CDCL_HANDOFF_H

#include "solver/cdcl/state.h"

/* Leaves the core attached and propagated at the root, or the formula inconsistent. If it is
 * attached already, it only takes in the variables, clauses and units that were added. */
void cdcl_attach(struct cdcl *cdcl);

/* Backtracks to the root, and leaves the formula clean. Does nothing if detached. */
void cdcl_detach(struct cdcl *cdcl);

/* Whether detaching and attaching would pay, by removing satisfied clauses or wasted space. */
bool cdcl_rebuild_due(const struct cdcl *cdcl);

#endif
