/* Internal literals, truth values and answers.
 *
 * Internal variables count from zero, and a literal is `2 * variable + sign`. Users' literals are
 * plain `int`s as in DIMACS, and the two never share a type. */
#ifndef BASE_LITERAL_H
#define BASE_LITERAL_H

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t literal;

#define NO_LITERAL UINT32_MAX
#define NO_VARIABLE UINT32_MAX

/* The largest variable that a user may write. */
#define MAX_USER_VARIABLE (1 << 28)

/* One byte a literal: positive if true, negative if false, zero if unassigned. */
typedef int8_t truth;

/* The numbers are the SAT Competition's exit codes. */
enum answer { ANSWER_UNKNOWN = 0, ANSWER_SATISFIABLE = 10, ANSWER_UNSATISFIABLE = 20 };

static inline literal make_literal(uint32_t variable, bool negative) {
  return 2 * variable + negative;
}

static inline literal positive_literal(uint32_t variable) {
  return 2 * variable;
}

static inline uint32_t variable_of(literal lit) {
  return lit >> 1;
}

static inline bool is_negative(literal lit) {
  return lit & 1;
}

static inline literal negate(literal lit) {
  return lit ^ 1;
}

static inline void swap_literals(literal *literals, uint32_t i, uint32_t j) {
  const literal moved = literals[i];
  literals[i] = literals[j];
  literals[j] = moved;
}

/* Makes `lit` true in an array of values indexed by literal. */
static inline void set_true(truth *values, literal lit) {
  values[lit] = 1;
  values[negate(lit)] = -1;
}

static inline void set_unassigned(truth *values, literal lit) {
  values[lit] = values[negate(lit)] = 0;
}

#endif
