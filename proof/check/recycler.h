/* Blocks of `16 << order` bytes from a pool, which are used again once they are given back. */
#ifndef PROOF_CHECK_RECYCLER_H
#define PROOF_CHECK_RECYCLER_H

#include "base/pool.h"

enum { SMALLEST_BLOCK_BYTES = 16, BLOCK_ORDERS = 40 };

/* A zeroed recycler is empty. A spare block holds the address of the next. */
struct recycler {
  struct pool pool;
  void *spare[BLOCK_ORDERS];
};

static inline unsigned block_order(size_t bytes) {
  return bytes <= SMALLEST_BLOCK_BYTES
             ? 0
             : 64 - (unsigned)__builtin_clzll((bytes - 1) / SMALLEST_BLOCK_BYTES);
}

static inline void *recycler_take(struct context *context, struct recycler *recycler,
                                  size_t bytes) {
  const unsigned order = block_order(bytes);
  void *block = recycler->spare[order];
  if (!block)
    return pool_take(context, &recycler->pool, (size_t)SMALLEST_BLOCK_BYTES << order);
  memcpy((void *)&recycler->spare[order], block, sizeof block);
  return block;
}

/* `bytes` is what was asked for. */
static inline void recycler_give(struct recycler *recycler, void *block, size_t bytes) {
  const unsigned order = block_order(bytes);
  memcpy(block, (const void *)&recycler->spare[order], sizeof block);
  recycler->spare[order] = block;
}

/* Doubles a list's block, or makes its first. */
static inline void *recycler_grow(struct context *context, struct recycler *recycler, void *block,
                                  uint32_t *capacity, size_t element_size) {
  const size_t bytes = *capacity * element_size, grown = bytes ? 2 * bytes : SMALLEST_BLOCK_BYTES;
  void *moved = recycler_take(context, recycler, grown);
  if (bytes) {
    memcpy(moved, block, bytes);
    recycler_give(recycler, block, bytes);
  }
  *capacity = (uint32_t)(grown / element_size);
  return moved;
}

#endif
