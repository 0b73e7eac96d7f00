/* From internal literals to users', through an array of names by variable. */
#ifndef BASE_NAMING_H
#define BASE_NAMING_H

#include "base/vector.h"

static inline int name_literal(const int *names, literal lit) {
  const int sign = -(int)is_negative(lit); /* signs are random, so a branch would often miss */
  return (names[variable_of(lit)] ^ sign) - sign;
}

/* The result lies in `scratch`. */
static inline const int *name_literals(struct context *context, const int *names,
                                       const literal *literals, size_t size, int_vector *scratch) {
  vector_reserve(context, scratch, size);
  int *const named = scratch->data;
  for (size_t i = 0; i < size; i++)
    named[i] = name_literal(names, literals[i]);
  return named;
}

#endif
