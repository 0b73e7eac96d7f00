/* Dropping learned clauses. */
#ifndef SOLVER_CDCL_REDUCE_H
#define SOLVER_CDCL_REDUCE_H

#include "solver/cdcl/state.h"

static inline bool cdcl_reduce_due(const struct cdcl *cdcl) {
  return conflicts_so_far(cdcl) >= cdcl->reductions.next && cdcl->context->options.reduce;
}

void cdcl_reduce(struct cdcl *cdcl);

#endif
