#include "base/arena.h"

/* The top references are left for markers such as NO_CLAUSE. */
#define MAX_UNITS ((size_t)UINT32_MAX - 16)

clause_ref arena_add(struct context *context, struct arena *arena, const literal *literals,
                     uint32_t size) {
  const uint32_t units = clause_units(size);
  if (arena->units.size + units > MAX_UNITS)
    context_fail(context, FAILURE_MEMORY, "the clauses outgrow the limit of 32 GB");
  vector_reserve(context, &arena->units, units);
  const clause_ref ref = arena_end(arena);
  arena->units.size += units;
  struct clause *clause = arena_clause(arena, ref);
  *clause = (struct clause){.size = size, .searched = 2};
  for (uint32_t i = 0; i < size; i++)
    clause->literals[i] = literals[i];
  return ref;
}

void clause_truncate(struct clause *clause, uint32_t size) {
  const uint32_t kept = clause_units(size), freed = clause_units(clause->size) - kept;
  clause->size = size;
  clause->searched = 2;
  /* The tail becomes empty garbage clauses, so that the arena can still be walked. */
  const struct clause filler = {.garbage = true};
  for (uint32_t i = 0; i < freed; i++)
    memcpy((uint64_t *)clause + kept + i, &filler, sizeof filler);
}

void arena_collect(struct context *context, struct arena *arena) {
  uint64_t *const data = arena->units.data;
  size_t kept = 0;
  for (size_t next = 0; next < arena->units.size;) {
    const struct clause *clause = (const struct clause *)(data + next);
    const uint32_t units = clause_units(clause->size);
    if (!clause->garbage) {
      if (kept != next)
        memmove(data + kept, data + next, units * sizeof *data);
      kept += units;
    }
    arena_checkpoint(arena, next, next + units);
    next += units;
  }
  arena->units.size = kept;
  const size_t ample = kept + kept / 4 + ((size_t)1 << 20);
  if (arena->units.capacity > ample) {
    arena->units.data = memory_resize(context, data, ample, sizeof *data);
    arena->units.capacity = ample;
  }
}
