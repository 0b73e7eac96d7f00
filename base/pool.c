#include "base/pool.h"

enum { SMALLEST_CHUNK = 1024 };

void pool_reserve(struct context *context, struct pool *pool, size_t bytes) {
  if (pool->next && pool->left >= bytes)
    return;
  size_t size = pool->bytes / 4 + SMALLEST_CHUNK;
  if (size < bytes)
    size = bytes;
  vector_reserve(context, &pool->chunks, 1);
  pool->next = memory_resize(context, NULL, size, 1);
  vector_push(context, &pool->chunks, pool->next);
  pool->left = size;
  pool->bytes += size;
}

void pool_release(struct context *context, struct pool *pool) {
  for (size_t i = 0; i < pool->chunks.size; i++)
    memory_free(context, pool->chunks.data[i]);
  vector_release(context, &pool->chunks);
  *pool = (struct pool){0};
}
