/* Choices between two values that never become branches. A compiler is free to turn `?:` into a
 * branch, which costs tens of cycles whenever the outcome surprises the processor. */
#ifndef BASE_SELECT_H
#define BASE_SELECT_H

#include "base/literal.h"

#include <stddef.h>

#if defined(__x86_64__)

static inline size_t select_equal(size_t left, size_t right, size_t then, size_t otherwise) {
  __asm__("cmp %2, %1; cmove %3, %0" : "+r"(otherwise) : "r"(left), "re"(right), "r"(then) : "cc");
  return otherwise;
}

static inline size_t select_true(const truth *value, size_t then, size_t otherwise) {
  __asm__("cmpb $0, %1; cmovg %2, %0" : "+r"(otherwise) : "m"(*value), "r"(then) : "cc");
  return otherwise;
}

static inline size_t select_not_false(const truth *value, size_t then, size_t otherwise) {
  __asm__("cmpb $0, %1; cmovge %2, %0" : "+r"(otherwise) : "m"(*value), "r"(then) : "cc");
  return otherwise;
}

#else

static inline size_t select_equal(size_t left, size_t right, size_t then, size_t otherwise) {
  return left == right ? then : otherwise;
}

static inline size_t select_true(const truth *value, size_t then, size_t otherwise) {
  return *value > 0 ? then : otherwise;
}

static inline size_t select_not_false(const truth *value, size_t then, size_t otherwise) {
  return *value >= 0 ? then : otherwise;
}

#endif

/* One or zero, by arithmetic alone. */
static inline size_t below_zero(int64_t number) {
  return (size_t)((uint64_t)number >> 63);
}

#endif
