/* When the stages of simplification run, and with what budgets. */
#ifndef SOLVER_SCHEDULE_H
#define SOLVER_SCHEDULE_H

#include "solver/passes.h"

struct stage_history {
  uint64_t runs;
  uint64_t next_conflicts;
  uint64_t search_ticks; /* at its last run */
  struct {
    uint32_t delay, wait; /* in turns */
  } turns[MAX_STAGE_LENGTH];
};

/* Zeroed, nothing has run. */
struct schedule {
  struct stage_history stages[STAGES];
};

/* Runs a stage, due or not. It leaves the core at the root, attached or not. */
void schedule_run(struct schedule *schedule, struct cdcl *cdcl, enum stage stage);

/* Runs the stages that are due. Returns the number of conflicts at which the next one is. */
uint64_t schedule_run_due(struct schedule *schedule, struct cdcl *cdcl);

#endif
