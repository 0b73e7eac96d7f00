#include "solver/driver.h"

#include "base/phase.h"
#include "preprocess/clean.h"
#include "preprocess/import.h"
#include "preprocess/names.h"
#include "solver/assumptions.h"
#include "solver/cdcl/conflict_graph.h"
#include "solver/cdcl/handoff.h"
#include "solver/cdcl/lucky.h"
#include "solver/cdcl/search.h"
#include "solver/cdcl/trail.h"
#include "solver/model.h"
#include "solver/schedule.h"

#include <stdlib.h>

/* Rounds of elimination when no search follows that could give it more turns. */
enum { PREPROCESSING_ROUNDS = 3 };

struct learn_callback {
  void (*learn)(void *state, int *clause);
  void *state;
  int max_size;
  int_vector clause;
};

struct driver {
  struct context *context;
  const struct backend *backend;
  struct clause_log input;
  struct clause_cursor imported; /* the formula has the clauses before it */
  int variables;
  VECTOR(struct quantified) prefix;
  struct user_assumptions assumptions;

  struct formula *formula;
  struct cdcl *cdcl; /* made at the first solve, when the options are known */
  struct schedule schedule;
  bool searched;
  struct user_model model;

  struct learn_callback learn;
  struct sink conflict_graph;
};

struct driver *driver_new(struct context *context) {
  struct driver *driver = memory_allocate(context, 1, sizeof *driver);
  driver->context = context;
  driver->backend = &backend_table[0];
  driver->formula = formula_new(context);
  return driver;
}

void driver_set_backend(struct driver *driver, const struct backend *backend) {
  driver->backend = backend;
}

void driver_set_proof(struct driver *driver, struct proof *proof) {
  driver->formula->proof = proof;
}

void driver_quantify(struct driver *driver, bool universal, const int *variables, size_t size) {
  for (size_t i = 0; i < size; i++) {
    driver_declare_variables(driver, variables[i]);
    vector_push(driver->context, &driver->prefix, (struct quantified){variables[i], universal});
  }
}

void driver_draw_conflict(struct driver *driver, struct sink sink) {
  driver->conflict_graph = sink;
}

void driver_on_learn(struct driver *driver, int max_size, void (*learn)(void *state, int *clause),
                     void *state) {
  driver->learn = (struct learn_callback){learn, state, max_size, driver->learn.clause};
}

void driver_declare_variables(struct driver *driver, int variables) {
  if (driver->variables < variables)
    driver->variables = variables;
}

void driver_add_clause(struct driver *driver, const int *literals, size_t size) {
  clause_log_add(driver->context, &driver->input, literals, size);
}

void driver_assume(struct driver *driver, int user_literal) {
  driver->context->options.incremental = true;
  driver_declare_variables(driver, abs(user_literal));
  vector_push(driver->context, &driver->assumptions.literals, user_literal);
}

static void report_learned(void *state, const literal *literals, uint32_t size, uint32_t glue) {
  (void)glue;
  struct driver *driver = state;
  struct learn_callback *callback = &driver->learn;
  if ((int64_t)size > callback->max_size)
    return;
  callback->clause.size = 0;
  for (uint32_t i = 0; i < size; i++)
    vector_push(driver->context, &callback->clause,
                formula_name_literal(driver->formula, literals[i]));
  vector_push(driver->context, &callback->clause, 0);
  callback->learn(callback->state, callback->clause.data);
}

/* Brings the formula up to date with the input and the assumptions. Returns false if stopped. */
static bool import_input(struct driver *driver) {
  struct context *context = driver->context;
  struct formula *formula = driver->formula;
  if (!driver->cdcl)
    driver->cdcl = cdcl_new(formula);
  driver->cdcl->observers = (struct observers){driver->learn.learn ? report_learned : NULL, driver,
                                               driver->conflict_graph};
  const double start = phase_begin(&context->statistics.phases.import);
  cdcl_backtrack(driver->cdcl, 0);
  formula_declare_names(formula, driver_variables(driver));
  int_vector clause = {0};
  bool stopped = false;
  while (!formula->inconsistent && !(stopped = context_stopped(context)) &&
         clause_log_next(context, &driver->input, &driver->imported, &clause))
    formula_import(formula, clause.data, clause.size);
  vector_release(context, &clause);
  assumptions_freeze(&driver->assumptions, formula, true);
  formula_restore(formula);
  phase_end(&context->statistics.phases.import, start);
  return !stopped;
}

static uint64_t limit_from(uint64_t count, int64_t allowed) {
  return allowed < 0 ? UINT64_MAX : count + (uint64_t)allowed;
}

/* Simplifies if that is due, and searches until it is due again. */
static enum answer run_round(struct driver *driver, struct search_limits limits) {
  struct cdcl *cdcl = driver->cdcl;
  schedule_run_due(&driver->schedule, cdcl, &limits);
  if (!driver->formula->inconsistent && context_stopped(driver->context))
    return ANSWER_UNKNOWN;
  if (!cdcl->trail.level)
    cdcl_attach(cdcl);
  if (driver->formula->inconsistent || !assumptions_hand_over(&driver->assumptions, cdcl))
    return ANSWER_UNSATISFIABLE;
  if (!driver->searched && driver->context->options.lucky && !driver->assumptions.literals.size &&
      !driver->conflict_graph.write)
    cdcl_try_lucky(cdcl);
  driver->searched = true;
  const enum answer answer = cdcl_search(cdcl, limits);
  assumptions_take_failed(&driver->assumptions, cdcl);
  return answer;
}

static enum answer solve_with_cdcl(struct driver *driver) {
  struct context *context = driver->context;
  const struct statistics *statistics = &context->statistics;
  const struct search_limits limits = {
      limit_from(statistics->conflicts, context->options.conflicts),
      limit_from(statistics->decisions, context->options.decisions), UINT64_MAX};
  enum answer answer = ANSWER_UNKNOWN;
  if (import_input(driver)) {
    do
      answer = run_round(driver, limits);
    while (!answer && !context_stopped(context) && statistics->conflicts < limits.conflicts &&
           statistics->decisions < limits.decisions);
  }
  if (driver->cdcl->observers.conflict_graph.write)
    cdcl_draw_conflict(driver->cdcl, NULL);
  driver->conflict_graph.write = NULL;
  if (driver->assumptions.failed.size)
    assumptions_log_failed(&driver->assumptions, driver->formula);
  if (answer == ANSWER_SATISFIABLE) {
    const double start = phase_begin(&context->statistics.phases.model);
    model_from_formula(&driver->model, driver->formula, driver->formula->values);
    phase_end(&context->statistics.phases.model, start);
  }
  assumptions_freeze(&driver->assumptions, driver->formula, false);
  return answer;
}

static void count_input(struct driver *driver) {
  driver->context->statistics.input_variables = (uint64_t)driver_variables(driver);
  driver->context->statistics.input_clauses = driver->input.clauses;
}

enum answer driver_preprocess(struct driver *driver) {
  struct formula *formula = driver->formula;
  count_input(driver);
  if (!import_input(driver))
    context_fail(driver->context, FAILURE_STOPPED, "stopped before all clauses were taken in");
  for (int round = 0; driver->context->options.simplify && round <= PREPROCESSING_ROUNDS; round++) {
    schedule_run(&driver->schedule, driver->cdcl, round ? STAGE_PROBE : STAGE_INITIAL);
    schedule_run(&driver->schedule, driver->cdcl, STAGE_ELIMINATE);
  }
  cdcl_detach(driver->cdcl);
  formula_clean(formula);
  if (formula->inconsistent)
    return ANSWER_UNSATISFIABLE;
  if (arena_skip_garbage(&formula->arena, 0) < arena_end(&formula->arena))
    return ANSWER_UNKNOWN;
  model_from_formula(&driver->model, formula, formula->values);
  return ANSWER_SATISFIABLE;
}

static void check_backend_fits(const struct driver *driver) {
  const struct backend *backend = driver->backend;
  const char *lacking = NULL;
  if (driver->prefix.size && !backend->quantifiers)
    lacking = "takes no quantifiers; use --backend=2sat";
  else if (driver->prefix.size && (driver->formula->proof || driver->context->options.preprocess))
    lacking = "has no proofs and no preprocessing for quantified formulas";
  else if (driver->formula->proof && backend->refutes && !backend->proves)
    lacking = "writes no proofs; drop the proof, or choose another backend";
  else if (driver->assumptions.literals.size && backend->solve)
    lacking = "takes no assumptions; use the cdcl backend";
  if (lacking)
    context_fail(driver->context, FAILURE_USAGE, "the %s backend %s", backend->name, lacking);
}

static enum answer solve_with_backend(struct driver *driver) {
  struct context *context = driver->context;
  struct problem problem;
  if (context->options.preprocess) {
    const enum answer answer = driver_preprocess(driver);
    if (answer)
      return answer;
    problem_from_formula(&problem, driver->formula);
  } else {
    problem_from_input(&problem, context, &driver->input, driver->formula->proof);
  }
  problem.prefix = driver->prefix.data;
  problem.prefix_size = driver->prefix.size;
  const double start = phase_begin(&context->statistics.phases.backend);
  const enum answer answer = driver->backend->solve(&problem);
  phase_end(&context->statistics.phases.backend, start);
  if (answer == ANSWER_UNSATISFIABLE)
    formula_refute(driver->formula);
  else if (answer == ANSWER_SATISFIABLE && problem.input)
    model_from_problem(&driver->model, &problem);
  else if (answer == ANSWER_SATISFIABLE)
    model_from_formula(&driver->model, driver->formula, problem.model);
  problem_release(&problem);
  return answer;
}

/* Under a prefix no single assignment is the answer, so there is nothing to check. */
static void check_model(struct driver *driver) {
  struct context *context = driver->context;
  if (!context->options.check_model || driver->prefix.size)
    return;
  const double start = phase_begin(&context->statistics.phases.model);
  model_verify(&driver->model, context, &driver->input);
  for (size_t i = 0; i < driver->assumptions.literals.size; i++) {
    const int assumed = driver->assumptions.literals.data[i];
    if (driver_value(driver, abs(assumed)) != (assumed > 0))
      context_fail(context, FAILURE_INTERNAL, "internal error: the model breaks the assumption %d",
                   assumed);
  }
  phase_end(&context->statistics.phases.model, start);
}

enum answer driver_solve(struct driver *driver) {
  check_backend_fits(driver);
  count_input(driver);
  driver->assumptions.failed.size = 0;
  const enum answer answer =
      driver->backend->solve ? solve_with_backend(driver) : solve_with_cdcl(driver);
  if (answer == ANSWER_SATISFIABLE)
    check_model(driver);
  driver->assumptions.literals.size = 0;
  return answer;
}

bool driver_value(const struct driver *driver, int variable) {
  return user_model_value(&driver->model, variable);
}

bool driver_failed(const struct driver *driver, int user_literal) {
  return assumption_failed(&driver->assumptions, user_literal);
}

int driver_variables(const struct driver *driver) {
  return driver->variables > driver->input.max_variable ? driver->variables
                                                        : driver->input.max_variable;
}

const struct clause_log *driver_input(const struct driver *driver) {
  return &driver->input;
}

struct formula *driver_formula(struct driver *driver) {
  return driver->formula;
}
