/* Messages of any size over a link, with waits that end. */
#ifndef SOLVER_PARALLEL_TRANSFER_H
#define SOLVER_PARALLEL_TRANSFER_H

#include "base/context.h"
#include "base/vector.h"
#include "solver/parallel/link.h"

/* Fails with FAILURE_IO if an operation that began at `start` has taken too long. */
void transfer_check_timeout(struct link *link, struct context *context, double start);

/* Waits for the operation under way. On rank 0, a stop request cuts the wait short and fails with
 * FAILURE_STOPPED. */
void transfer_wait(struct link *link, struct context *context);

/* On other ranks than 0 this replaces the bytes. They wait without a timeout for it to begin, since
 * rank 0 may be reading or preprocessing. */
void transfer_broadcast(struct link *link, struct context *context, byte_vector *bytes);

void transfer_send(struct link *link, struct context *context, byte_vector *bytes);
void transfer_receive(struct link *link, struct context *context, int rank, byte_vector *bytes);

#endif
