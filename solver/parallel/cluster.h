/* A job on several ranks, each with a team of threads. */
#ifndef SOLVER_PARALLEL_CLUSTER_H
#define SOLVER_PARALLEL_CLUSTER_H

#include "solver/parallel/link.h"
#include "solver/parallel/team.h"

/* As team_run, on all ranks at once. Rank 0 sends the job to the others, and gets the outcome. A
 * failure leaves the link broken. */
struct team_outcome cluster_run(struct link *link, struct team_orders orders);

#endif
