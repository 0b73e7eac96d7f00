/* The lemma's literals are made false. Each positive hint must then be unit, which makes its open
 * literal true, or false, which proves the lemma. If the hints run out first, the lemma must be RAT
 * on its first literal: each clause with that literal's negation has to give a conflict in the same
 * way, once its other literals are false too, by the hints that follow its negated id. */
#include "proof/check/kernel.h"

#include <stdlib.h>

void kernel_init(struct kernel *kernel, struct context *context, bool rup_only) {
  *kernel = (struct kernel){.context = context, .rup_only = rup_only};
  table_init(context, &kernel->clauses);
}

void kernel_fit(struct kernel *kernel, size_t literals) {
  if (literals <= kernel->literals)
    return;
  struct context *context = kernel->context;
  kernel->is_false = memory_resize_zeroed(context, kernel->is_false, literals, 1);
  kernel->occurrences =
      memory_resize_zeroed(context, kernel->occurrences, literals, sizeof(uint32_t));
  kernel->trail = memory_resize(context, kernel->trail, literals, sizeof(literal));
  kernel->literals = literals;
}

void kernel_release(struct kernel *kernel) {
  table_release(kernel->context, &kernel->clauses);
  memory_free(kernel->context, kernel->is_false);
  memory_free(kernel->context, kernel->occurrences);
  memory_free(kernel->context, kernel->trail);
  vector_release(kernel->context, &kernel->candidates);
}

static inline void make_false(struct kernel *kernel, literal lit) {
  if (!kernel->is_false[lit])
    kernel->trail[kernel->trail_size++] = lit;
  kernel->is_false[lit] = true;
}

static void undo(struct kernel *kernel, size_t trail_size) {
  uint8_t *const is_false = kernel->is_false;
  const literal *const trail = kernel->trail;
  for (size_t i = trail_size, end = kernel->trail_size; i < end; i++)
    is_false[trail[i]] = false;
  kernel->trail_size = trail_size;
}

/* Makes all literals but `except` false. Returns whether one of them was true, a conflict. */
static bool falsify(struct kernel *kernel, const literal *literals, size_t size, literal except) {
  bool conflict = false;
  for (size_t i = 0; i < size; i++)
    if (literals[i] != except) {
      conflict |= kernel->is_false[negate(literals[i])];
      make_false(kernel, literals[i]);
    }
  return conflict;
}

/* Follows the positive hints from `place` on. */
static enum kernel_answer follow(struct kernel *kernel, const id_vector *hints, size_t place) {
  const uint8_t *const is_false = kernel->is_false;
  for (; place < hints->size && hints->data[place] > 0; place++) {
    const struct table_clause *clause = table_find(&kernel->clauses, hints->data[place]);
    kernel->culprit = hints->data[place];
    if (!clause)
      return KERNEL_HINT_ABSENT;
    uint32_t open = 0;
    literal unit = 0;
    for (uint32_t i = 0; i < clause->size; i++) {
      const uint32_t is_open = !is_false[clause->literals[i]];
      open += is_open;
      unit |= clause->literals[i] & -is_open;
    }
    if (open != 1)
      return open ? KERNEL_HINT_NOT_UNIT : KERNEL_IMPLIED;
    make_false(kernel, negate(unit));
  }
  return KERNEL_NO_CONFLICT;
}

static bool contains(const struct table_clause *clause, literal lit) {
  for (uint32_t i = 0; i < clause->size; i++)
    if (clause->literals[i] == lit)
      return true;
  return false;
}

/* With the hints from `place` on. */
static enum kernel_answer check_resolvent(struct kernel *kernel, const struct table_clause *clause,
                                          literal pivot, const id_vector *hints, size_t place) {
  const size_t trail_size = kernel->trail_size;
  const enum kernel_answer answer = falsify(kernel, clause->literals, clause->size, negate(pivot))
                                        ? KERNEL_IMPLIED
                                        : follow(kernel, hints, place);
  undo(kernel, trail_size);
  if (answer != KERNEL_NO_CONFLICT)
    return answer;
  kernel->culprit = clause->id;
  return KERNEL_CANDIDATE_FAILS;
}

static int compare_ids(const void *left, const void *right) {
  const int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
  return (a > b) - (a < b);
}

/* Clauses that the hints leave out must need none. Counting spares the search for them. */
static enum kernel_answer check_unlisted(struct kernel *kernel, literal pivot) {
  const id_vector *listed = &kernel->candidates;
  size_t different = 0;
  if (listed->size)
    qsort(listed->data, listed->size, sizeof *listed->data, compare_ids);
  for (size_t i = 0; i < listed->size; i++)
    different += !i || listed->data[i] != listed->data[i - 1];
  if (different == kernel->occurrences[negate(pivot)])
    return KERNEL_RAT;
  for (size_t i = 0; i < table_buckets(&kernel->clauses); i++)
    for (const struct table_clause *clause = kernel->clauses.buckets[i]; clause;
         clause = clause->next) {
      if (!contains(clause, negate(pivot)) ||
          (different &&
           bsearch(&clause->id, listed->data, listed->size, sizeof *listed->data, compare_ids)))
        continue;
      if (check_resolvent(kernel, clause, pivot, &(id_vector){0}, 0) != KERNEL_IMPLIED)
        return KERNEL_CANDIDATE_MISSING;
    }
  return KERNEL_RAT;
}

static enum kernel_answer check_rat(struct kernel *kernel, literal pivot, const id_vector *hints) {
  kernel->candidates.size = 0;
  for (size_t place = 0; place < hints->size; place++) {
    if (hints->data[place] > 0)
      continue;
    kernel->culprit = -hints->data[place];
    const struct table_clause *clause = table_find(&kernel->clauses, kernel->culprit);
    if (!clause)
      return KERNEL_HINT_ABSENT;
    if (!contains(clause, negate(pivot)))
      continue;
    const enum kernel_answer answer = check_resolvent(kernel, clause, pivot, hints, place + 1);
    if (answer != KERNEL_IMPLIED)
      return answer;
    vector_push(kernel->context, &kernel->candidates, clause->id);
  }
  return check_unlisted(kernel, pivot);
}

/* The trail is the clause, without repeats. */
static void add_trail(struct kernel *kernel, int64_t id) {
  table_add(kernel->context, &kernel->clauses, id, kernel->trail, (uint32_t)kernel->trail_size);
  for (size_t i = 0; i < kernel->trail_size; i++)
    kernel->occurrences[kernel->trail[i]]++;
}

void kernel_add(struct kernel *kernel, int64_t id, const literal_vector *clause) {
  falsify(kernel, clause->data, clause->size, NO_LITERAL);
  add_trail(kernel, id);
  undo(kernel, 0);
}

enum kernel_answer kernel_derive(struct kernel *kernel, int64_t id, const literal_vector *lemma,
                                 const id_vector *hints) {
  kernel->culprit = id;
  if (table_find(&kernel->clauses, id))
    return KERNEL_ID_TAKEN;
  const bool tautology = falsify(kernel, lemma->data, lemma->size, NO_LITERAL);
  const size_t size = kernel->trail_size;
  enum kernel_answer answer = tautology ? KERNEL_IMPLIED : follow(kernel, hints, 0);
  if (answer == KERNEL_NO_CONFLICT && size && !kernel->rup_only)
    answer = check_rat(kernel, lemma->data[0], hints);
  undo(kernel, size);
  if (answer == KERNEL_IMPLIED || answer == KERNEL_RAT)
    add_trail(kernel, id);
  undo(kernel, 0);
  return answer;
}

bool kernel_delete(struct kernel *kernel, int64_t id) {
  struct table_clause *clause = table_find(&kernel->clauses, id);
  if (!clause)
    return false;
  for (uint32_t i = 0; i < clause->size; i++)
    kernel->occurrences[clause->literals[i]]--;
  table_remove(&kernel->clauses, clause);
  return true;
}
