/* Propagation with two watched literals (Moskewicz et al. 2001) and blocking literals.
 *
 * At the fixpoint, a clause with a false watch has a true literal that was assigned no later than
 * the watch was propagated. Backtracking keeps that, since it propagates again whatever it leaves
 * behind on the trail (Nadel, Ryvchin 2018; Moehle, Biere 2019). */
#include "solver/cdcl/propagate.h"

#include "solver/cdcl/trail.h"

#include <assert.h>

enum { WATCHES_PER_TICK = 16 };

/* The highest level of the clause's false literals, which are all but the first. */
__attribute__((noinline)) static uint32_t implication_level(const struct trail *trail,
                                                            const struct clause *clause) {
  uint32_t highest = 0;
  for (uint32_t i = 1; i < clause->size; i++) {
    const uint32_t level = assignment_of(trail, clause->literals[i])->level;
    highest = level > highest ? level : highest;
  }
  return highest;
}

/* The index of a literal that is not false among the unwatched ones, or zero. */
static inline uint32_t search_round(const truth *values, const struct clause *clause,
                                    uint32_t start) {
  const literal *const literals = clause->literals;
  const uint32_t size = clause->size;
  for (uint32_t i = start; i < size; i++)
    if (values[literals[i]] >= 0)
      return i;
  for (uint32_t i = 2; i < start; i++)
    if (values[literals[i]] >= 0)
      return i;
  return 0;
}

/* A huge clause's position does not fit in its header, which then counts in larger steps. */
__attribute__((noinline)) static uint32_t search_huge(const truth *values, struct clause *clause) {
  const uint32_t step = clause->size / UINT16_MAX + 1, start = clause->searched * step;
  const uint32_t found = search_round(values, clause, start < 2 ? 2 : start);
  if (found)
    clause->searched = (uint16_t)(found / step);
  return found;
}

/* The search goes on where it last stopped, which keeps long clauses linear along a branch (Gent
 * 2013). */
static inline uint32_t find_replacement(const truth *values, struct clause *clause) {
  if (__builtin_expect(clause->size > UINT16_MAX, 0))
    return search_huge(values, clause);
  const uint32_t found = search_round(values, clause, clause->searched);
  if (found)
    clause->searched = (uint16_t)found;
  return found;
}

static inline __attribute__((always_inline)) struct clause *
visit_watches(struct cdcl *cdcl, literal falsified, bool ignoring, clause_ref ignored) {
  const truth *const values = cdcl->formula->values;
  uint64_t *const arena = cdcl->formula->arena.units.data;
  struct watch_list *const list = &cdcl->watches.lists[falsified];
  struct watch *kept = list->watches;
  const struct watch *next = kept, *const end = next + list->size;
  const uint32_t level = assignment_of(&cdcl->trail, falsified)->level;
  uint64_t ticks = 1 + list->size / WATCHES_PER_TICK;
  struct clause *conflict = NULL;
  while (next != end) {
    const struct watch watch = *kept++ = *next++;
    const truth blocking_value = values[watch.blocking_literal];
    if (blocking_value > 0)
      continue;
    ticks++;
    if (watch.ref == BINARY_CLAUSE) {
      if (blocking_value < 0) {
        conflict = cdcl->binary_conflict;
        conflict->literals[0] = falsified;
        conflict->literals[1] = watch.blocking_literal;
        break;
      }
      cdcl_assign(cdcl, watch.blocking_literal, level, falsified, true);
      __builtin_prefetch(cdcl->watches.lists[negate(watch.blocking_literal)].watches);
      continue;
    }
    struct clause *const clause = (struct clause *)(arena + watch.ref);
    if (clause->garbage) {
      kept--;
      continue;
    }
    literal *const literals = clause->literals;
    const literal other = literals[0] ^ literals[1] ^ falsified;
    const truth other_value = values[other];
    if (other_value > 0) {
      kept[-1].blocking_literal = other;
      continue;
    }
    const uint32_t found = find_replacement(values, clause);
    ticks++;
    if (found) {
      const literal replacement = literals[found];
      literals[0] = other;
      literals[1] = replacement;
      literals[found] = falsified;
      watches_add(&cdcl->watches, replacement, other, watch.ref);
      kept--;
    } else if (ignoring && watch.ref == ignored) {
      continue;
    } else if (other_value) {
      conflict = clause;
      break;
    } else {
      literals[0] = other;
      literals[1] = falsified;
      cdcl_assign(cdcl, other,
                  level == cdcl->trail.level ? level : implication_level(&cdcl->trail, clause),
                  watch.ref, false);
      __builtin_prefetch(cdcl->watches.lists[negate(other)].watches);
    }
  }
  while (next != end)
    *kept++ = *next++;
  list->size = (uint32_t)(kept - list->watches);
  cdcl->ticks += ticks;
  return conflict;
}

static inline __attribute__((always_inline)) struct clause *
propagate(struct cdcl *cdcl, bool ignoring, clause_ref ignored) {
  struct trail *trail = &cdcl->trail;
  struct clause *conflict = NULL;
  uint32_t next = trail->propagated;
  while (!conflict && next < trail->size)
    conflict = visit_watches(cdcl, negate(trail->literals[next++]), ignoring, ignored);
  cdcl->context->statistics.propagations += next - trail->propagated;
  trail->propagated = next;
  return conflict;
}

struct clause *cdcl_propagate(struct cdcl *cdcl) {
  return propagate(cdcl, false, NO_CLAUSE);
}

struct clause *cdcl_propagate_ignoring(struct cdcl *cdcl, clause_ref ignored) {
  return propagate(cdcl, true, ignored);
}

bool cdcl_propagate_root(struct cdcl *cdcl) {
  struct trail *trail = &cdcl->trail;
  assert(!trail->level);
  if (cdcl->formula->inconsistent)
    return false;
  cdcl_adopt_units(cdcl);
  if (cdcl_propagate(cdcl)) {
    formula_refute(cdcl->formula);
    return false;
  }
  trail->size = trail->propagated = trail->fixed = 0;
  return true;
}
