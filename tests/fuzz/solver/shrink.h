/* Makes a failing sample small, by delta debugging (Zeller, Hildebrandt 2002). */
#ifndef TESTS_FUZZ_SOLVER_SHRINK_H
#define TESTS_FUZZ_SOLVER_SHRINK_H

#include "tests/fuzz/solver/sample.h"

struct failure_test {
  bool (*still_fails)(void *state, const struct sample *sample);
  void *state;
};

/* Drops clauses, literals, assumptions, variables and settings until no single one can go. */
void shrink(struct sample *sample, struct failure_test test);

#endif
