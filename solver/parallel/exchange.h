/* A bounded buffer through which parties pass clauses to all the others. A party is a thread, or
 * the link to the other ranks. The caller keeps two threads from using it at once. */
#ifndef SOLVER_PARALLEL_EXCHANGE_H
#define SOLVER_PARALLEL_EXCHANGE_H

#include "base/vector.h"
#include "solver/parallel/batch.h"

struct exchange {
  int *ring;
  size_t capacity;
  uint64_t written; /* words, ever */
  uint64_t *read;   /* by party: likewise */
  uint32_t parties;
};

void exchange_init(struct exchange *exchange, struct context *context, uint32_t parties);
void exchange_release(struct exchange *exchange, struct context *context);

/* Takes as many clauses as fit in one party's share of the buffer, and empties the batch. */
void exchange_publish(struct exchange *exchange, uint32_t party, int_vector *batch);

/* Appends what the others published since the last call and before word `end`, as far as the batch
 * has room. A party that has fallen a whole buffer behind misses those clauses. */
void exchange_collect(struct exchange *exchange, uint32_t party, uint64_t end, int_vector *batch);

#endif
