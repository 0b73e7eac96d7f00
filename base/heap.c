#include "base/heap.h"

void heap_resize(struct context *context, struct heap *heap, uint32_t variables) {
  heap->scores = memory_resize_zeroed(context, heap->scores, variables, sizeof *heap->scores);
  heap->positions = memory_resize(context, heap->positions, variables, sizeof *heap->positions);
  heap->entries = memory_resize(context, heap->entries, variables, sizeof *heap->entries);
  for (uint32_t variable = heap->variables; variable < variables; variable++)
    heap->positions[variable] = NOT_IN_HEAP;
  heap->variables = variables;
}

void heap_release(struct context *context, struct heap *heap) {
  memory_free(context, heap->scores);
  memory_free(context, heap->positions);
  memory_free(context, heap->entries);
  *heap = (struct heap){0};
}

void heap_clear(struct heap *heap) {
  while (heap->size)
    heap->positions[heap->entries[--heap->size]] = NOT_IN_HEAP;
}

static void sift_down(struct heap *heap, uint32_t variable, uint32_t position) {
  const double *const scores = heap->scores;
  uint32_t *const entries = heap->entries, *const positions = heap->positions;
  const uint32_t size = heap->size;
  const double score = scores[variable];
  for (uint32_t below = 2 * position + 1; below < size; below = 2 * position + 1) {
    if (below + 1 < size)
      below += scores[entries[below + 1]] > scores[entries[below]];
    const uint32_t child = entries[below];
    if (scores[child] <= score)
      break;
    entries[position] = child;
    positions[child] = position;
    position = below;
  }
  entries[position] = variable;
  positions[variable] = position;
}

void heap_set_score(struct heap *heap, uint32_t variable, double score) {
  if (score >= heap->scores[variable]) {
    heap_raise(heap, variable, score);
    return;
  }
  heap->scores[variable] = score;
  if (heap_contains(heap, variable))
    sift_down(heap, variable, heap->positions[variable]);
}

uint32_t heap_pop(struct heap *heap) {
  const uint32_t top = heap_top(heap), last = heap->entries[--heap->size];
  if (heap->size)
    sift_down(heap, last, 0);
  heap->positions[top] = NOT_IN_HEAP;
  return top;
}
