/* A sequence of library calls. Any part of a script is a script too, since the model knows what
 * every call, also a wrong one, must return. */
#ifndef TESTS_FUZZ_API_SCRIPT_H
#define TESTS_FUZZ_API_SCRIPT_H

#include "base/context.h"
#include "base/vector.h"

enum { SCRIPT_VARIABLES = 60, SCRIPT_CLAUSE_SIZE = 6 };

enum call_kind {
  CALL_ADD,
  CALL_IPASIR_ADD, /* a whole clause */
  CALL_ASSUME,
  CALL_SOLVE,
  CALL_VALUE,
  CALL_FAILED,
  CALL_OPTION,
  CALL_LIMIT,
  CALL_INTERRUPT,
  CALL_TERMINATE, /* the callback says stop once, at its poll number `value` */
  CALL_LEARN,     /* up to the size `value` */
  CALL_PROOF,     /* in the format `value` */
};

struct api_call {
  enum call_kind kind;
  int literals[SCRIPT_CLAUSE_SIZE], size; /* a 0 among them is misuse */
  int which;                              /* a row of the option table, or a kind of limit */
  int64_t value;
};

struct script {
  VECTOR(struct api_call) calls;
  uint64_t failing_allocation; /* 0 for none */
};

struct script script_generate(struct context *context, uint64_t seed);

/* One line for each call, on standard output. */
void script_print(const struct script *script);

#endif
