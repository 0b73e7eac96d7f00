/* The value that a decision gives its variable. */
#ifndef SOLVER_CDCL_PHASES_H
#define SOLVER_CDCL_PHASES_H

#include "solver/cdcl/state.h"

enum target_use { TARGET_NEVER, TARGET_STABLE, TARGET_ALWAYS };

literal cdcl_pick_phase(const struct cdcl *cdcl, uint32_t variable);

/* The first `size` literals of the trail propagate without a conflict. */
void cdcl_remember_trail(struct cdcl *cdcl, uint32_t size);

static inline bool cdcl_rephase_due(const struct cdcl *cdcl) {
  return cdcl->mode.stable && conflicts_so_far(cdcl) >= cdcl->phases.next_rephase &&
         cdcl->context->options.rephase;
}

void cdcl_rephase(struct cdcl *cdcl);

#endif
