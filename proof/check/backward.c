/* Backward checking (Goldberg, Novikov 2003; Heule, Hunt, Wetzler 2013).
 *
 * The steps are undone from the conflict on. A lemma is checked if it is in the core by then, that
 * is if a later check has used it; the clauses that its own check uses join the core. */
#include "proof/check/backward.h"

#include "base/sort.h"

#ifndef WINDOW
#define WINDOW 8
#endif
#ifndef NEED
#define NEED 1
#endif
#ifndef ONLYCORE
#define ONLYCORE 0
#endif
enum { SWEEP_SLACK = 1 << 10, STEPS_AHEAD = 64 };

struct backward {
  struct checker *checker;
  size_t step;        /* the one being undone */
  size_t witnesses;   /* how many are not undone */
  size_t witness_end; /* and where they end */
  literal_vector keys;
};

/* Ends the check of one lemma. */
static void close_record(struct checker *checker) {
  struct implication *implication = &checker->redundancy.implication;
  index_vector *records = &checker->history.records;
  for (size_t i = 0; i < implication->joined.size; i++) {
    const stored_ref ref = implication->joined.data[i];
    checker->result.core_clauses += ref < checker->history.first_lemma;
    redundancy_connect(&checker->redundancy, ref);
  }
  if (checker->options.keep_lemmas || implication->keeps_hints) {
    vector_append(checker->context, records, implication->joined.data, implication->joined.size);
    vector_append(checker->context, records, implication->hints.data, implication->hints.size);
    vector_push(checker->context, records, (uint32_t)implication->joined.size);
    vector_push(checker->context, records, (uint32_t)implication->hints.size);
  }
  implication->joined.size = implication->hints.size = 0;
}

/* Copies the lemma to `checker->clause`, with the literals first that the lemmas to be checked next
 * have too, and returns how many those are. */
static uint32_t order_by_sharing(struct backward *backward, const struct stored_clause *lemma) {
  struct checker *checker = backward->checker;
  uint8_t *const marks = checker->marks;
  const literal *literals = lemma->literals;
  const uint32_t size = lemma->size;
  for (uint32_t i = 0; i < size; i++)
    marks[literals[i]] = 1;
  unsigned found = 0;
  const size_t stop = backward->step > STEPS_AHEAD ? backward->step - STEPS_AHEAD : 0;
  for (size_t step = backward->step; step-- > stop && found < WINDOW;) {
    const struct step next = checker->history.steps.data[step];
    if (next.pivot == DELETION)
      continue;
    const struct stored_clause *clause = store_clause(&checker->store, next.ref);
    if (ONLYCORE && found >= ONLYCORE - 1 && !clause->core)
      continue;
    found++;
    for (uint32_t i = 0, end = clause->size; i < end; i++)
      marks[clause->literals[i]] += marks[clause->literals[i]] != 0;
  }
  uint32_t starts[WINDOW + 2] = {0};
  for (uint32_t i = 0; i < size; i++)
    starts[WINDOW + 2 - marks[literals[i]]]++;
  for (unsigned count = 1; count < WINDOW + 2; count++)
    starts[count] += starts[count - 1];
  const uint32_t shared = starts[WINDOW + 1 - NEED];
  checker->clause.size = 0;
  vector_reserve(checker->context, &checker->clause, size);
  for (uint32_t i = 0; i < size; i++) {
    checker->clause.data[starts[WINDOW + 1 - marks[literals[i]]]++] = literals[i];
    marks[literals[i]] = 0;
  }
  return shared;
}

/* Sets the result's step and line, and puts the lemma's pivot first. */
static void locate(const struct backward *backward, const struct lemma *lemma) {
  struct checker *checker = backward->checker;
  const struct history *history = &checker->history;
  uint64_t number = 0;
  for (size_t i = 0; i <= backward->step; i++) {
    const struct step step = history->steps.data[i];
    number += step.pivot == DELETION || !store_clause(&checker->store, step.ref)->derived;
  }
  checker->result.step = number;
  checker->result.line = 0;
  for (size_t i = 0; i < history->lines.size && history->lines.data[i].step <= number; i++)
    checker->result.line = history->lines.data[i].line + number - history->lines.data[i].step;
  literal *literals = checker->clause.data;
  for (uint32_t i = 0; i < lemma->size; i++)
    if (literals[i] == lemma->pivot) {
      literals[i] = literals[0];
      literals[0] = lemma->pivot;
    }
}

static bool check_lemma(struct backward *backward, struct step *step) {
  struct checker *checker = backward->checker;
  struct stored_clause *clause = store_clause(&checker->store, step->ref);
  struct lemma lemma = {.size = clause->size, .pivot = step->pivot};
  lemma.shared = order_by_sharing(backward, clause);
  lemma.literals = checker->clause.data;
  if (clause->witnessed) {
    lemma.witness = checker->history.witnesses.data + backward->witness_end;
    lemma.witness_size = checker->history.witness_sizes.data[backward->witnesses];
  }
  const enum judgement judgement = redundancy_judge(&checker->redundancy, &lemma);
  if (!run_accept(checker, judgement)) {
    locate(backward, &lemma);
    run_reject_judged(checker, &lemma, judgement);
    return false;
  }
  step->pivot = lemma.pivot;
  checker->result.core_lemmas++;
  return true;
}

/* Takes out a lemma or a derived unit, with what the trail owes to it. */
static void remove_clause(struct checker *checker, stored_ref ref) {
  struct propagator *propagator = &checker->propagator;
  struct stored_clause *clause = store_clause(&checker->store, ref);
  clause->dead = true;
  propagator->limit = ref;
  if (!clause->unwatched)
    propagator_unwatch(propagator);
  for (uint32_t i = 0; i < 2 && i < clause->size; i++) {
    const struct check_assignment *assignment = assignment_of(propagator, clause->literals[i]);
    if (propagator->values[clause->literals[i]] <= 0 || assignment->reason != ref)
      continue;
    if (assignment->position < propagator->root_size)
      propagator->root_size = assignment->position;
    implication_retreat(&checker->redundancy.implication, assignment->position);
  }
}

static bool undo_addition(struct backward *backward, struct step *step) {
  struct checker *checker = backward->checker;
  struct stored_clause *clause = store_clause(&checker->store, step->ref);
  remove_clause(checker, step->ref);
  if (clause->witnessed)
    backward->witness_end -= checker->history.witness_sizes.data[--backward->witnesses];
  if (!clause->core)
    return true;
  if (clause->derived)
    implication_use_at_root(&checker->redundancy.implication, *antecedent_of(clause), step->pivot);
  else if (!check_lemma(backward, step))
    return false;
  close_record(checker);
  return true;
}

static void undo_deletion(struct checker *checker, stored_ref ref) {
  struct stored_clause *clause = store_clause(&checker->store, ref);
  clause->dead = false;
  if (!clause->unwatched)
    propagator_watch(&checker->propagator, ref);
}

static void turn_around(struct checker *checker) {
  struct propagator *propagator = &checker->propagator;
  struct implication *implication = &checker->redundancy.implication;
  store_drop_index(checker->context, &checker->store);
  redundancy_drop_occurrences(&checker->redundancy);
  propagator_sweep(propagator);
  propagator->core_watches =
      memory_allocate(checker->context, propagator->literals, sizeof *propagator->core_watches);
  propagator->propagated = propagator->root_size;
  implication->backward = true;
  implication->keeps_hints = checker->options.keep_hints;
  checker->result.rat_lemmas = checker->result.witness_lemmas = 0;
}

bool check_backward(struct checker *checker) {
  struct history *history = &checker->history;
  struct propagator *propagator = &checker->propagator;
  struct backward backward = {.checker = checker,
                              .step = history->steps.size,
                              .witnesses = history->witness_sizes.size,
                              .witness_end = history->witnesses.size};
  turn_around(checker);
  implication_use_at_root(&checker->redundancy.implication, history->conflict, NO_LITERAL);
  close_record(checker);
  while (backward.step--) {
    run_poll(checker, "checking", history->steps.size - backward.step, history->steps.size);
    struct step *step = &history->steps.data[backward.step];
    if (step->pivot != DELETION && !undo_addition(&backward, step))
      return false;
    if (step->pivot == DELETION && step->ref != NOT_STORED)
      undo_deletion(checker, step->ref);
    if (propagator->stale_clauses >
        (propagator->watched_clauses + propagator->literals) / 2 + SWEEP_SLACK)
      propagator_sweep(propagator);
  }
  return true;
}
