/* A binary heap of variables, with the highest score on top. Every variable has a score, whether it
 * is in the heap or not. A zeroed heap has no variables. */
#ifndef BASE_HEAP_H
#define BASE_HEAP_H

#include "base/vector.h"

#define NOT_IN_HEAP UINT32_MAX

struct heap {
  double *scores;
  uint32_t *positions;
  uint32_t *entries;
  uint32_t size, variables;
};

/* Added variables have a score of zero, and are not in the heap. Dropped ones must not be. */
void heap_resize(struct context *context, struct heap *heap, uint32_t variables);
void heap_release(struct context *context, struct heap *heap);
void heap_clear(struct heap *heap);

static inline bool heap_contains(const struct heap *heap, uint32_t variable) {
  return heap->positions[variable] != NOT_IN_HEAP;
}

static inline uint32_t heap_top(const struct heap *heap) {
  return heap->entries[0];
}

static inline void heap_sift_up(struct heap *heap, uint32_t variable, uint32_t position) {
  const double score = heap->scores[variable];
  while (position) {
    const uint32_t above = (position - 1) / 2, parent = heap->entries[above];
    if (heap->scores[parent] >= score)
      break;
    heap->entries[position] = parent;
    heap->positions[parent] = position;
    position = above;
  }
  heap->entries[position] = variable;
  heap->positions[variable] = position;
}

/* Does nothing if the variable is there. */
static inline void heap_insert(struct heap *heap, uint32_t variable) {
  if (!heap_contains(heap, variable))
    heap_sift_up(heap, variable, heap->size++);
}

/* For a score that is no lower than before. */
static inline void heap_raise(struct heap *heap, uint32_t variable, double score) {
  heap->scores[variable] = score;
  if (heap_contains(heap, variable))
    heap_sift_up(heap, variable, heap->positions[variable]);
}

void heap_set_score(struct heap *heap, uint32_t variable, double score);
uint32_t heap_pop(struct heap *heap);

#endif
