/* Winning back the arena's garbage. Both functions invalidate references to learned clauses. */
#ifndef SOLVER_CDCL_COLLECT_H
#define SOLVER_CDCL_COLLECT_H

#include "solver/cdcl/state.h"

/* During the search, from the first learned clause on. Watches and reasons follow their clauses. */
void cdcl_collect(struct cdcl *cdcl);

/* Without watches: collects everything, and puts the learned clauses last. Returns where they
 * start. */
clause_ref collect_with_learned_last(struct formula *formula);

#endif
