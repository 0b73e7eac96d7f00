/* What a program must do for a cluster, besides giving the link to rank 0's driver. */
#ifndef SOLVER_PARALLEL_SERVICE_H
#define SOLVER_PARALLEL_SERVICE_H

#include "base/context.h"
#include "solver/parallel/link.h"

/* On the other ranks: works on rank 0's jobs until that dismisses them. */
void cluster_serve(struct link *link, struct context *context);

/* On rank 0, unless the link is broken. */
void cluster_dismiss(struct link *link, struct context *context);

#endif
