/* Answers that owe nothing to the solver. Both ignore assumptions, and may be unknown. */
#ifndef TESTS_FUZZ_SOLVER_ORACLES_H
#define TESTS_FUZZ_SOLVER_ORACLES_H

#include "tests/fuzz/solver/sample.h"

/* Tries every assignment of a formula with few variables. */
enum answer brute_force(const struct sample *sample);

/* Runs `cadical`, if it is on PATH. */
enum answer ask_cadical(const struct sample *sample);

#endif
