/* Makes a script's calls, and compares every result with a model of the library. */
#ifndef TESTS_FUZZ_API_REPLAY_H
#define TESTS_FUZZ_API_REPLAY_H

#include "tests/fuzz/api/script.h"

/* What the scripts have reached, so that a campaign that tests nothing shows. */
struct coverage {
  uint64_t satisfiable, unsatisfiable, unknown, misuses, memory_errors, proofs, learned, restored;
};

/* A difference fails the context. */
void script_replay(struct context *context, const struct script *script, struct coverage *coverage);

#endif
