/* Space for many small lists that are freed together. What it hands out never moves. */
#ifndef BASE_POOL_H
#define BASE_POOL_H

#include "base/vector.h"

struct pool {
  char *next;
  size_t left;  /* bytes at `next` */
  size_t bytes; /* in all chunks */
  VECTOR(char *) chunks;
};

/* Makes sure that the next `bytes` come from one chunk. */
void pool_reserve(struct context *context, struct pool *pool, size_t bytes);

/* Not initialised. Aligned as the sizes asked for so far allow, so keep one type to a pool. */
static inline void *pool_take(struct context *context, struct pool *pool, size_t bytes) {
  if (pool->left < bytes || !pool->next)
    pool_reserve(context, pool, bytes);
  char *taken = pool->next;
  pool->next += bytes;
  pool->left -= bytes;
  return taken;
}

void pool_release(struct context *context, struct pool *pool);

#endif
