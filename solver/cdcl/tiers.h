/* Glue (Audemard, Simon 2009), and the tiers that it sorts learned clauses into. */
#ifndef SOLVER_CDCL_TIERS_H
#define SOLVER_CDCL_TIERS_H

#include "solver/cdcl/state.h"

void cdcl_note_learned_use(struct cdcl *cdcl, struct clause *clause);

/* A clause whose literals are all assigned takes part in a conflict. */
static inline void cdcl_note_use(struct cdcl *cdcl, struct clause *clause) {
  if (clause->redundant)
    cdcl_note_learned_use(cdcl, clause);
}

/* Sets both modes' tier limits from the uses so far. */
void cdcl_update_tiers(struct cdcl *cdcl);

#endif
