/* The checker's last pass, which writes the outputs of a verified refutation.
 *
 * The core lemmas go out in the order of the proof, and each clause is deleted after its last use.
 * Input clauses outside the core are deleted first wherever a lemma is not implied, since its check
 * has passed over them. Derived units become lemmas in LRAT and in the trace, so that no hint list
 * repeats the root's propagation. */
#include "proof/check/checker.h"

#include "base/io/dimacs_writer.h"
#include "proof/check/witness.h"

#include <assert.h>

enum { MAX_NUMBER_BYTES = 10 };

struct emitter {
  struct checker *checker;
  struct check_outputs outputs;
  uint32_t last_id;
  size_t record_end;
  id_vector numbers; /* the line being put together */
  byte_vector bytes;
};

struct record {
  const uint32_t *last_uses, *hints;
  uint32_t last_use_count, hint_count;
};

static struct stored_clause *clause_of(const struct emitter *emitter, stored_ref ref) {
  return store_clause(&emitter->checker->store, ref);
}

static void put(struct emitter *emitter, int64_t number) {
  vector_push(emitter->checker->context, &emitter->numbers, number);
}

static void put_literal(struct emitter *emitter, literal lit) {
  put(emitter, variable_map_export(&emitter->checker->variables, lit));
}

/* The pivot, unless it is NO_LITERAL, goes first. NOT_STORED is the empty clause. */
static void put_clause(struct emitter *emitter, stored_ref ref, literal pivot) {
  if (ref == NOT_STORED)
    return;
  const struct stored_clause *clause = clause_of(emitter, ref);
  if (pivot != NO_LITERAL)
    put_literal(emitter, pivot);
  for (uint32_t i = 0; i < clause->size; i++)
    if (clause->literals[i] != pivot)
      put_literal(emitter, clause->literals[i]);
}

static void write_text(struct emitter *emitter, struct output *output) {
  for (size_t i = 0; i < emitter->numbers.size; i++)
    output_number(output, emitter->numbers.data[i], ' ');
  output_write(output, "0\n", 2);
  emitter->numbers.size = 0;
}

static void write_binary(struct emitter *emitter, struct output *output, char kind) {
  vector_reserve(emitter->checker->context, &emitter->bytes,
                 MAX_NUMBER_BYTES * emitter->numbers.size + 2);
  uint8_t *out = emitter->bytes.data;
  *out++ = (uint8_t)kind;
  for (size_t i = 0; i < emitter->numbers.size; i++) {
    const int64_t number = emitter->numbers.data[i];
    uint64_t code = 2 * (uint64_t)llabs(number) + (number < 0);
    for (; code > 0x7f; code >>= 7)
      *out++ = (uint8_t)(code | 0x80);
    *out++ = (uint8_t)code;
  }
  *out++ = 0;
  output_write(output, emitter->bytes.data, (size_t)(out - emitter->bytes.data));
  emitter->numbers.size = 0;
}

/* A step of the trimmed proof or of LRAT. */
static void write_step(struct emitter *emitter, struct output *output, char kind) {
  if (emitter->outputs.binary) {
    write_binary(emitter, output, kind);
    return;
  }
  if (kind == 'd' && output == emitter->outputs.lrat)
    output_number(output, emitter->last_id, ' ');
  if (kind == 'd')
    output_write(output, "d ", 2);
  write_text(emitter, output);
}

static void delete_from_lemmas(struct emitter *emitter, stored_ref ref) {
  if (!emitter->outputs.lemmas || clause_of(emitter, ref)->size < 2)
    return;
  put_clause(emitter, ref, NO_LITERAL);
  write_step(emitter, emitter->outputs.lemmas, 'd');
}

/* Deletes the ids that have been put. */
static void delete_from_lrat(struct emitter *emitter) {
  if (emitter->outputs.lrat && emitter->numbers.size)
    write_step(emitter, emitter->outputs.lrat, 'd');
  emitter->numbers.size = 0;
}

static void write_core(struct checker *checker, struct output *output, int declared) {
  const struct clause_log *input = &checker->history.input;
  dimacs_write_header(output, declared > input->max_variable ? declared : input->max_variable,
                      checker->result.core_clauses);
  struct clause_cursor cursor = {0};
  int_vector clause = {0};
  for (stored_ref ref = 0; clause_log_next(checker->context, input, &cursor, &clause);
       ref = store_next(&checker->store, ref))
    if (store_clause(&checker->store, ref)->core)
      dimacs_write_clause(output, clause.data, clause.size);
  vector_release(checker->context, &clause);
}

/* Some checkers of LRAT take no hint that repeats a literal, so it gets a copy that does not. */
static void replace_by_copy(struct emitter *emitter, stored_ref ref) {
  const uint32_t original = clause_of(emitter, ref)->id;
  clause_of(emitter, ref)->id = ++emitter->last_id;
  put(emitter, emitter->last_id);
  put_clause(emitter, ref, NO_LITERAL);
  put(emitter, 0);
  put(emitter, original);
  write_step(emitter, emitter->outputs.lrat, 'a');
  put(emitter, original);
  delete_from_lrat(emitter);
}

static void trace_input_clause(struct emitter *emitter, stored_ref ref, uint32_t id) {
  put(emitter, id);
  put_clause(emitter, ref, NO_LITERAL);
  put(emitter, 0);
  write_text(emitter, emitter->outputs.trace);
}

static void emit_input(struct emitter *emitter) {
  const struct checker *checker = emitter->checker;
  const struct store *store = &checker->store;
  const stored_ref end = checker->history.first_lemma;
  const bool all_implied = !checker->result.rat_lemmas && !checker->result.witness_lemmas;
  bool copying = false;
  uint32_t id = 0;
  emitter->last_id = (uint32_t)checker->result.clauses;
  for (stored_ref ref = 0; ref < end; ref = store_next(store, ref)) {
    struct stored_clause *clause = store_clause(store, ref);
    /* RAT candidates must stay in order, so there all clauses after the first copy follow it. */
    copying = (clause->core && clause->repeats) || (copying && !all_implied);
    clause->id = ++id;
    if (!clause->core && !all_implied)
      delete_from_lemmas(emitter, ref);
    if (clause->core && copying && emitter->outputs.lrat)
      replace_by_copy(emitter, ref);
    if (clause->core && emitter->outputs.trace)
      trace_input_clause(emitter, ref, clause->id);
  }
  for (stored_ref ref = 0; ref < end; ref = store_next(store, ref))
    if (!store_clause(store, ref)->core)
      put(emitter, store_clause(store, ref)->id);
  delete_from_lrat(emitter);
}

static struct record next_record(struct emitter *emitter) {
  const uint32_t *end = emitter->checker->history.records.data + emitter->record_end;
  struct record record = {.last_use_count = end[-2], .hint_count = end[-1]};
  record.hints = end - 2 - record.hint_count;
  record.last_uses = record.hints - record.last_use_count;
  emitter->record_end -= (size_t)(end - record.last_uses);
  return record;
}

static void put_hinted(struct emitter *emitter, struct step step, const struct record *record,
                       int candidate_sign) {
  put(emitter, emitter->last_id);
  put_clause(emitter, step.ref, step.pivot);
  put(emitter, 0);
  for (uint32_t i = record->hint_count; i--;) {
    const int64_t id = clause_of(emitter, record->hints[i] & ~CANDIDATE_HINT)->id;
    put(emitter, record->hints[i] & CANDIDATE_HINT ? candidate_sign * id : id);
  }
}

static void emit_lemma(struct emitter *emitter, struct step step, const struct mapping *witness,
                       uint32_t witness_size) {
  const struct record record = next_record(emitter);
  emitter->last_id++;
  if (emitter->outputs.lemmas) {
    put_clause(emitter, step.ref, step.pivot);
    if (witness_size)
      export_witness(emitter->checker, step.pivot, witness, witness_size, &emitter->numbers);
    write_step(emitter, emitter->outputs.lemmas, 'a');
  }
  if (emitter->outputs.lrat) {
    put_hinted(emitter, step, &record, -1);
    write_step(emitter, emitter->outputs.lrat, 'a');
  }
  if (emitter->outputs.trace) {
    put_hinted(emitter, step, &record, 1);
    write_text(emitter, emitter->outputs.trace);
  }
  if (step.ref == NOT_STORED)
    return;
  clause_of(emitter, step.ref)->id = emitter->last_id;
  for (uint32_t i = 0; i < record.last_use_count; i++)
    delete_from_lemmas(emitter, record.last_uses[i]);
  for (uint32_t i = 0; i < record.last_use_count; i++)
    put(emitter, clause_of(emitter, record.last_uses[i])->id);
  delete_from_lrat(emitter);
}

static void emit_lemmas(struct emitter *emitter) {
  const struct history *history = &emitter->checker->history;
  size_t witnesses = 0, witness_start = 0;
  for (size_t i = 0; i < history->steps.size; i++) {
    const struct step step = history->steps.data[i];
    run_poll(emitter->checker, "writing", i, history->steps.size);
    if (step.pivot == DELETION)
      continue;
    const struct stored_clause *clause = clause_of(emitter, step.ref);
    const uint32_t size = clause->witnessed ? history->witness_sizes.data[witnesses++] : 0;
    if (clause->core)
      emit_lemma(emitter, step, size ? history->witnesses.data + witness_start : NULL, size);
    witness_start += size;
  }
  emit_lemma(emitter, (struct step){NOT_STORED, NO_LITERAL}, NULL, 0);
}

void checker_write(struct checker *checker, const struct check_outputs *outputs, int variables) {
  assert(checker->result.verdict == CHECK_REFUTATION);
  assert(checker->options.keep_core || !outputs->core);
  assert(checker->options.keep_lemmas || !outputs->lemmas);
  assert(checker->options.keep_hints || !(outputs->lrat || outputs->trace));
  struct emitter emitter = {
      .checker = checker, .outputs = *outputs, .record_end = checker->history.records.size};
  if (checker->result.rat_lemmas && emitter.outputs.trace)
    context_warn_at(checker->context, (struct location){0},
                    "the proof has RAT steps, whose lines in the trace are not resolution chains");
  if (emitter.outputs.core)
    write_core(checker, outputs->core, variables);
  if (emitter.record_end) {
    emit_input(&emitter);
    emit_lemmas(&emitter);
  }
  vector_release(checker->context, &emitter.numbers);
  vector_release(checker->context, &emitter.bytes);
}
