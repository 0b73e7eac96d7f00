/* The progress of a long check, as one line that rewrites itself on a terminal. */
#ifndef SOLVER_CLI_CHECK_METER_H
#define SOLVER_CLI_CHECK_METER_H

#include "proof/check/checker.h"

struct meter {
  double start, due;
  bool shown;
};

/* It reports nothing unless standard error is a terminal. */
struct check_progress meter_start(struct meter *meter);

/* Wipes the line, so that other output can follow. */
void meter_clear(struct meter *meter);

#endif
