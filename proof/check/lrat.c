/* Reads LRAT and hands its steps to the kernel. A text lemma is `ID LITERALS 0 HINTS 0`, and a text
 * deletion `ID d IDS 0`. In binary they are `a ID LITERALS 0 HINTS 0` and `d IDS 0`. */
#include "proof/check/lrat.h"

#include "proof/check/kernel.h"
#include "proof/check/reason.h"

#include <inttypes.h>

struct lrat_checker {
  struct context *context;
  struct check_options options;
  struct check_result result;
  struct variable_map variables;
  struct kernel kernel;
  bool refuted;
  int_vector numbers;
  literal_vector clause;
  id_vector ids;
};

struct lrat_checker *lrat_new(struct context *context, const struct check_options *options) {
  struct lrat_checker *lrat = memory_allocate(context, 1, sizeof *lrat);
  lrat->context = context;
  lrat->options = *options;
  kernel_init(&lrat->kernel, context, options->rup_only);
  return lrat;
}

static void import_clause(struct lrat_checker *lrat, const int *literals, size_t size) {
  variable_map_import_clause(lrat->context, &lrat->variables, literals, size, &lrat->clause);
  kernel_fit(&lrat->kernel, variable_map_literals(&lrat->variables));
}

void lrat_add_clause(struct lrat_checker *lrat, const int *literals, size_t size) {
  import_clause(lrat, literals, size);
  kernel_add(&lrat->kernel, (int64_t)++lrat->result.clauses, &lrat->clause);
  lrat->refuted |= !size;
}

static void reject(struct lrat_checker *lrat, int64_t id, enum kernel_answer answer) {
  static const char *const causes[][2] = {
      [KERNEL_ID_TAKEN] = {"the id", "is in use"},
      [KERNEL_HINT_ABSENT] = {"its hint", "was never added, or has been deleted"},
      [KERNEL_HINT_NOT_UNIT] = {"its hint", "is neither unit nor false"},
      [KERNEL_CANDIDATE_FAILS] = {"the hints for its resolvent with clause", "give no conflict"},
      [KERNEL_CANDIDATE_MISSING] = {"its hints give no conflict, and as RAT hints they omit clause",
                                    "with the negated pivot"},
  };
  struct check_result *result = &lrat->result;
  reason_begin(result);
  reason_add(result, "lemma %" PRId64 " ", id);
  reason_add_clause(result, &lrat->variables, lrat->clause.data, lrat->clause.size);
  if (answer == KERNEL_NO_CONFLICT)
    reason_add(result, ": its hints give no conflict");
  else
    reason_add(result, ": %s %" PRId64 " %s", causes[answer][0], lrat->kernel.culprit,
               causes[answer][1]);
}

/* The clauses are all over memory, so they are asked for before the kernel needs them. */
static void prefetch_hints(const struct lrat_checker *lrat) {
  for (size_t i = 0; i < lrat->ids.size; i++)
    __builtin_prefetch(*table_bucket(&lrat->kernel.clauses, lrat->ids.data[i]));
}

static bool follow_lemma(struct lrat_checker *lrat, struct proof_reader *reader, int64_t id) {
  if (id <= 0)
    reader_fail(reader, "a lemma's id must be positive; is this an LRAT proof?");
  reader_literals(reader, &lrat->numbers);
  reader_ids(reader, &lrat->ids);
  if (lrat->refuted)
    return true;
  prefetch_hints(lrat);
  import_clause(lrat, lrat->numbers.data, lrat->numbers.size);
  lrat->result.lemmas++;
  const enum kernel_answer answer = kernel_derive(&lrat->kernel, id, &lrat->clause, &lrat->ids);
  if (answer != KERNEL_IMPLIED && answer != KERNEL_RAT) {
    reject(lrat, id, answer);
    return false;
  }
  lrat->result.rat_lemmas += answer == KERNEL_RAT;
  lrat->refuted = lrat->result.has_empty_clause = !lrat->clause.size;
  return true;
}

static void follow_deletions(struct lrat_checker *lrat, struct proof_reader *reader) {
  struct check_result *result = &lrat->result;
  reader_ids(reader, &lrat->ids);
  if (lrat->refuted)
    return;
  result->deletions++;
  for (size_t i = 0; i < lrat->ids.size; i++)
    if (!kernel_delete(&lrat->kernel, lrat->ids.data[i]) && !result->absent_deletions++)
      result->first_absent_deletion = result->step;
}

static bool follow_proof(struct lrat_checker *lrat, struct proof_reader *reader) {
  struct check_result *result = &lrat->result;
  while (reader_has_step(reader)) {
    poll_progress(lrat->context, &lrat->options.progress, "checking", ++result->step, 0);
    result->line = reader_line(reader);
    const int64_t text_id = reader->binary ? 0 : reader_number(reader);
    if (reader_deletion_mark(reader))
      follow_deletions(lrat, reader);
    else if (!follow_lemma(lrat, reader, reader->binary ? reader_number(reader) : text_id))
      return false;
  }
  return true;
}

struct check_result lrat_run(struct lrat_checker *lrat, struct input *proof) {
  struct proof_reader reader;
  reader_init(&reader, lrat->context, input_source(proof), lrat->options.encoding);
  if (follow_proof(lrat, &reader))
    conclude(&lrat->result, lrat->refuted ? CHECK_REFUTATION : CHECK_DERIVATION);
  reader_release(&reader);
  return lrat->result;
}

void lrat_free(struct lrat_checker *lrat) {
  struct context *context = lrat->context;
  kernel_release(&lrat->kernel);
  variable_map_release(context, &lrat->variables);
  vector_release(context, &lrat->numbers);
  vector_release(context, &lrat->clause);
  vector_release(context, &lrat->ids);
  memory_free(context, lrat);
}
