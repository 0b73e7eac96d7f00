#include "tests/support/backend_run.h"

#include "proof/check/checker.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

void sample_clear(struct sample *sample, int variables) {
  assert_in_range(variables, 0, SAMPLE_VARIABLES);
  sample->variables = variables;
  sample->clauses = 0;
  sample->size = sample->prefix_size = 0;
}

void sample_push(struct sample *sample, int user_literal) {
  assert_true(sample->size < SAMPLE_CAPACITY);
  sample->literals[sample->size++] = user_literal;
  sample->clauses += !user_literal;
  if (abs(user_literal) > sample->variables)
    sample->variables = abs(user_literal);
}

void sample_parse(struct sample *sample, const char *text) {
  sample_clear(sample, 0);
  for (char *end = NULL; *text; text = end)
    sample_push(sample, (int)strtol(text, &end, 10));
}

static bool is_true(uint64_t assignment, int user_literal) {
  return (assignment >> (abs(user_literal) - 1) & 1) == (user_literal > 0);
}

void sample_add_random(struct sample *sample, struct random *random, int clauses, int width,
                       const uint64_t *planted) {
  while (clauses) {
    const size_t start = sample->size;
    bool wanted = !planted;
    for (uint64_t used = 0; sample->size < start + (size_t)width;) {
      const int bit = (int)random_below(random, (uint32_t)sample->variables);
      if (used >> bit & 1)
        continue;
      used |= (uint64_t)1 << bit;
      sample_push(sample, random_bool(random) ? bit + 1 : -bit - 1);
      wanted = wanted || is_true(*planted, sample->literals[sample->size - 1]);
    }
    if (wanted) {
      sample_push(sample, 0);
      clauses--;
    } else {
      sample->size = start;
    }
  }
}

static int count_false_up_to(const struct sample *sample, uint64_t assignment, int most) {
  int count = 0;
  bool satisfied = false;
  for (size_t i = 0; i < sample->size && count < most; i++) {
    const int lit = sample->literals[i];
    count += !lit && !satisfied;
    satisfied = lit && (satisfied || is_true(assignment, lit));
  }
  return count;
}

int sample_count_false(const struct sample *sample, uint64_t assignment) {
  return count_false_up_to(sample, assignment, sample->clauses);
}

bool sample_is_satisfiable(const struct sample *sample) {
  for (uint64_t assignment = 0; !(assignment >> sample->variables); assignment++)
    if (!count_false_up_to(sample, assignment, 1))
      return true;
  return false;
}

struct job {
  struct context context;
  const struct sample *sample;
  const struct backend *backend;
  struct backend_run *run;
  byte_vector proof;
};

static void record_line(struct backend_run *run, const char *text) {
  const size_t length = strlen(run->transcript);
  (void)snprintf(run->transcript + length, TRANSCRIPT_CAPACITY - length, "%s\n", text);
}

static void record_message(void *state, enum message_kind kind, struct location where,
                           const char *text) {
  (void)kind;
  (void)where;
  record_line(state, text);
}

static void record_proof(void *state, const void *bytes, size_t size) {
  struct job *job = state;
  vector_append(&job->context, &job->proof, bytes, size);
}

static void check_proof(struct job *job, const struct clause_log *input) {
  const struct check_options options = {.forward = true, .encoding = ENCODING_TEXT};
  struct checker *checker = checker_new(&job->context, &options);
  checker_add_clauses(checker, input);
  const struct check_result result = checker_run(
      checker, input_open_memory(&job->context, "proof", job->proof.data, job->proof.size));
  const bool refuted = job->run->answer == ANSWER_UNSATISFIABLE;
  if (result.verdict == CHECK_REJECTED || (refuted && result.verdict != CHECK_REFUTATION))
    fail_msg("%s: %s", job->backend->name, result.reason);
  assert_int_equal(result.absent_deletions + result.unit_deletions, 0);
}

static void solve(void *state) {
  struct job *job = state;
  const struct sample *sample = job->sample;
  struct driver *driver = driver_new(&job->context);
  driver_set_backend(driver, job->backend);
  struct proof *proof = NULL;
  if (job->backend->proves && !sample->prefix_size) {
    proof = proof_new(&job->context, (struct proof_format){0}, (struct sink){record_proof, job});
    driver_set_proof(driver, proof);
  }
  driver_declare_variables(driver, sample->variables);
  for (size_t i = 0; i < sample->prefix_size; i++)
    driver_quantify(driver, sample->prefix[i].universal, &sample->prefix[i].name, 1);
  for (size_t start = 0, end = 0; end < sample->size; end++)
    if (!sample->literals[end]) {
      driver_add_clause(driver, sample->literals + start, end - start);
      start = end + 1;
    }

  job->run->answer = driver_solve(driver);
  job->run->statistics = job->context.statistics;
  if (job->run->answer == ANSWER_SATISFIABLE) {
    for (int variable = 1; variable <= sample->variables; variable++)
      job->run->model |= (uint64_t)driver_value(driver, variable) << (variable - 1);
    assert_int_equal(sample_count_false(sample, job->run->model), 0);
  }
  if (proof) {
    proof_flush(proof);
    if (job->proof.size || job->run->answer == ANSWER_UNSATISFIABLE)
      check_proof(job, driver_input(driver));
  }
}

static void obey_command(struct job *job, char *command) {
  job->backend = backend_find(strsep(&command, " "));
  assert_non_null(job->backend);
  while (command) {
    char *value = strsep(&command, " ");
    const struct option_row *row = option_find(strsep(&value, "="));
    assert_non_null(row);
    assert_true(option_parse(&job->context.options, row, value));
  }
}

const struct backend_run *run_backend(const struct sample *sample, const char *command, ...) {
  static struct backend_run run;
  run.answer = ANSWER_UNKNOWN;
  run.model = 0;
  run.transcript[0] = '\0';

  char words[256];
  va_list arguments;
  va_start(arguments, command);
  (void)vsnprintf(words, sizeof words, command, arguments);
  va_end(arguments);

  struct job job = {.sample = sample, .run = &run};
  context_init(&job.context);
  job.context.listener = (struct listener){record_message, &run};
  obey_command(&job, words);
  run.failure = context_try(&job.context, solve, &job) ? FAILURE_NONE : job.context.failure;
  if (run.failure)
    record_line(&run, job.context.failure_text);
  context_release(&job.context);
  return &run;
}
