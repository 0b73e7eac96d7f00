/* A job on several ranks, each with a team of threads. */
#ifndef SOLVER_PARALLEL_CLUSTER_H
#define SOLVER_PARALLEL_CLUSTER_H

#include "solver/parallel/link.h"
#include "solver/parallel/team.h"

/* On rank 0: as team_run, with the other ranks' help. A failure leaves the link broken. */
struct team_outcome cluster_run(struct link *link, struct team_orders orders);

/* On the other ranks: works on rank 0's jobs until that dismisses them. */
void cluster_serve(struct link *link, struct context *context);

/* On rank 0, unless the link is broken. */
void cluster_dismiss(struct link *link, struct context *context);

#endif
