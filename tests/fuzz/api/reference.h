/* A DPLL solver for at most 63 variables that shares nothing with the product. */
#ifndef TESTS_FUZZ_API_REFERENCE_H
#define TESTS_FUZZ_API_REFERENCE_H

#include "base/vector.h"

#include <stdlib.h>

/* A clause, or the true literals of an assignment. Bit v stands for variable v. */
struct literal_set {
  uint64_t positive, negative;
};

typedef VECTOR(struct literal_set) literal_set_vector;

static inline void literal_set_add(struct literal_set *set, int lit) {
  *(lit > 0 ? &set->positive : &set->negative) |= (uint64_t)1 << abs(lit);
}

static inline bool literal_sets_meet(struct literal_set one, struct literal_set other) {
  return (one.positive & other.positive) || (one.negative & other.negative);
}

/* Whether the clauses have a model in which all of `assumed` is true. */
bool reference_satisfiable(const literal_set_vector *clauses, struct literal_set assumed);

#endif
