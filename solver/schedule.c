#include "solver/schedule.h"

#include "base/growth.h"
#include "base/phase.h"
#include "preprocess/clean.h"
#include "solver/cdcl/handoff.h"
#include "solver/cdcl/report.h"
#include "solver/cdcl/trail.h"

/* Budgets are shares of at least this much search. */
enum { MIN_SEARCH_TICKS = 10000000 };

static const char stage_letters[STAGES] = {'*', 'p', 'e'};

static int64_t option_at(const struct context *context, size_t offset) {
  return *(const int64_t *)((const char *)&context->options + offset);
}

static uint64_t formula_units(const struct cdcl *cdcl) {
  return arena_end(&cdcl->formula->arena) + 2 * cdcl->watches.binary_clauses;
}

static void prepare(struct cdcl *cdcl, const struct pass *pass) {
  if (pass->attached) {
    cdcl_attach(cdcl);
    return;
  }
  cdcl_detach(cdcl);
  if (!pass->unclean)
    formula_clean(cdcl->formula);
}

static bool run_pass(struct cdcl *cdcl, const struct pass *pass, uint64_t searched) {
  struct context *context = cdcl->context;
  prepare(cdcl, pass);
  if (cdcl->formula->inconsistent || !cdcl->formula->active_variables)
    return false;
  struct budget budget = {.context = context, .limit = UINT64_MAX};
  if (pass->effort != NO_EFFORT)
    budget.limit = searched / 1000 * (uint64_t)option_at(context, pass->effort) +
                   pass->linear * formula_units(cdcl);
  struct phase_cost *cost = (struct phase_cost *)((char *)&context->statistics + pass->phase);
  const double start = phase_begin(cost);
  const bool changed =
      pass->on_core ? pass->on_core(cdcl, &budget) : pass->on_formula(cdcl->formula, &budget);
  cost->ticks += budget.ticks;
  phase_end(cost, start);
  return changed;
}

static void plan_next(struct stage_history *history, const struct cdcl *cdcl, enum stage stage) {
  const struct options *options = &cdcl->context->options;
  const uint64_t count = history->runs ? history->runs : 1;
  history->next_conflicts =
      conflicts_so_far(cdcl) +
      (stage == STAGE_PROBE ? growing_interval((double)options->probe_interval, count, 3)
                            : growing_interval((double)options->eliminate_interval, count, 2));
}

void schedule_run(struct schedule *schedule, struct cdcl *cdcl, enum stage stage) {
  struct stage_history *history = &schedule->stages[stage];
  uint64_t searched = search_ticks(cdcl) - history->search_ticks;
  if (searched < MIN_SEARCH_TICKS)
    searched = MIN_SEARCH_TICKS;
  history->search_ticks = search_ticks(cdcl);
  history->runs++;
  cdcl_backtrack(cdcl, 0);
  for (size_t i = 0; stage_table[stage][i] && !context_check_stop(cdcl->context); i++) {
    const struct pass *pass = stage_table[stage][i];
    if (!option_at(cdcl->context, pass->option))
      continue;
    if (history->turns[i].wait) {
      history->turns[i].wait--;
      continue;
    }
    const bool changed = run_pass(cdcl, pass, searched);
    if (pass->backs_off)
      history->turns[i].wait = history->turns[i].delay =
          changed ? history->turns[i].delay / 2 : history->turns[i].delay + 1;
  }
  plan_next(history, cdcl, stage);
}

uint64_t schedule_run_due(struct schedule *schedule, struct cdcl *cdcl) {
  uint64_t next = UINT64_MAX;
  char event = 0;
  for (enum stage stage = 0; stage < STAGES && cdcl->context->options.simplify; stage++) {
    struct stage_history *history = &schedule->stages[stage];
    const bool recurs = stage != STAGE_INITIAL;
    if (recurs && !history->next_conflicts)
      plan_next(history, cdcl, stage);
    if (recurs ? conflicts_so_far(cdcl) >= history->next_conflicts : !history->runs) {
      schedule_run(schedule, cdcl, stage);
      event = stage_letters[stage];
    }
    if (recurs && history->next_conflicts < next)
      next = history->next_conflicts;
  }
  if (event && !context_stopped(cdcl->context)) {
    cdcl_attach(cdcl);
    cdcl_report(cdcl, event, MESSAGE_PROGRESS);
  }
  return next;
}
