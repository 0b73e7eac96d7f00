#include "tests/fuzz/solver/shrink.h"

#include <stdlib.h>

struct shrinker {
  struct sample *best;
  struct failure_test test;
  bool progress;
};

/* Takes over the candidate, and keeps it if it still fails. */
static bool attempt(struct shrinker *shrinker, struct sample candidate) {
  if (!shrinker->test.still_fails(shrinker->test.state, &candidate)) {
    sample_release(&candidate);
    return false;
  }
  sample_release(shrinker->best);
  *shrinker->best = candidate;
  shrinker->progress = true;
  return true;
}

static void erase(int_vector *vector, size_t start, size_t end) {
  memmove(vector->data + start, vector->data + end, (vector->size - end) * sizeof *vector->data);
  vector->size -= end - start;
}

static void drop_clauses(struct shrinker *shrinker) {
  const int_vector *literals = &shrinker->best->literals;
  for (size_t count = (sample_clause_count(shrinker->best) + 1) / 2; count; count /= 2) {
    for (size_t start = 0; start < literals->size;) {
      size_t end = start;
      for (size_t i = 0; i < count && end < literals->size; i++)
        end += clause_size(literals->data + end) + 1;
      struct sample candidate = sample_copy(shrinker->best);
      erase(&candidate.literals, start, end);
      if (!attempt(shrinker, candidate))
        start = end;
    }
  }
}

static void drop_literals(struct shrinker *shrinker) {
  for (size_t i = shrinker->best->literals.size; i--;) {
    if (!shrinker->best->literals.data[i])
      continue;
    struct sample candidate = sample_copy(shrinker->best);
    erase(&candidate.literals, i, i + 1);
    attempt(shrinker, candidate);
  }
  for (size_t i = shrinker->best->assumptions.size; i--;) {
    struct sample candidate = sample_copy(shrinker->best);
    erase(&candidate.assumptions, i, i + 1);
    attempt(shrinker, candidate);
  }
}

/* Closes the gaps between the variables in use, keeping their order. */
static void drop_unused_variables(struct shrinker *shrinker) {
  struct sample candidate = sample_copy(shrinker->best);
  int_vector *lists[] = {&candidate.literals, &candidate.assumptions};
  int *names = memory_allocate(candidate.context, (size_t)candidate.variables + 1, sizeof *names);
  for (int list = 0; list < 2; list++)
    for (size_t i = 0; i < lists[list]->size; i++)
      names[abs(lists[list]->data[i])] = 1;
  names[0] = candidate.variables = 0;
  for (int variable = 1; variable <= shrinker->best->variables; variable++)
    if (names[variable])
      names[variable] = ++candidate.variables;
  for (int list = 0; list < 2; list++)
    for (size_t i = 0; i < lists[list]->size; i++) {
      int *lit = lists[list]->data + i;
      *lit = *lit < 0 ? -names[-*lit] : names[*lit];
    }
  memory_free(candidate.context, names);
  if (candidate.variables < shrinker->best->variables)
    attempt(shrinker, candidate);
  else
    sample_release(&candidate);
}

static void reset_settings(struct shrinker *shrinker) {
  const struct sample *best = shrinker->best;
  for (const struct option_row *row = option_table; row < option_table + option_table_size; row++) {
    if (row->kind == OPTION_TOPIC || option_get(&best->options, row) == row->initial)
      continue;
    struct sample candidate = sample_copy(best);
    option_set(&candidate.options, row, row->initial);
    attempt(shrinker, candidate);
  }
  /* Other backends may never end without the interrupt. */
  if (best->polls && best->backend == backend_table) {
    struct sample candidate = sample_copy(best);
    candidate.polls = 0;
    attempt(shrinker, candidate);
  }
  if (best->proof) {
    struct sample candidate = sample_copy(best);
    candidate.proof = false;
    attempt(shrinker, candidate);
  }
}

void shrink(struct sample *sample, struct failure_test test) {
  struct shrinker shrinker = {sample, test, true};
  while (shrinker.progress) {
    shrinker.progress = false;
    drop_clauses(&shrinker);
    reset_settings(&shrinker);
    drop_unused_variables(&shrinker);
    drop_literals(&shrinker);
  }
}
