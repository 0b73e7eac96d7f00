/* From a seed to a sample. Options and backends come from their tables, so new ones are fuzzed
 * without an edit here. */
#ifndef TESTS_FUZZ_SOLVER_GENERATE_H
#define TESTS_FUZZ_SOLVER_GENERATE_H

#include "tests/fuzz/solver/sample.h"

/* What all samples of a campaign have in common. */
struct focus {
  const struct backend *backend; /* NULL for any */
  int64_t size;                  /* variables of a piece, up to MAX_PIECE_SIZE; 0 for any */
  VECTOR(const struct option_row *) fixed; /* these options take their values from `options` */
  struct options options;
};

enum { MAX_PIECE_SIZE = 250 };

/* Sets the fixed options. */
void focus_options(const struct focus *focus, struct options *options);

struct sample generate_sample(struct context *context, const struct focus *focus, uint64_t seed);

/* A simplification pass is a switch that has a phase of the same name in the statistics. */
bool is_pass(const struct option_row *row);

#endif
