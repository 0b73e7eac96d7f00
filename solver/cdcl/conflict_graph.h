/* A picture of one conflict. */
#ifndef SOLVER_CDCL_CONFLICT_GRAPH_H
#define SOLVER_CDCL_CONFLICT_GRAPH_H

#include "solver/cdcl/state.h"

/* Writes the implication graph of a conflict at the current level to the observers' sink, as
 * Graphviz, and clears that sink. A NULL conflict gives a graph that says there was none. */
void cdcl_draw_conflict(struct cdcl *cdcl, const struct clause *conflict);

#endif
