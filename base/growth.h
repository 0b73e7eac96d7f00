/* The slowly growing functions that space out recurring work. */
#ifndef BASE_GROWTH_H
#define BASE_GROWTH_H

#include <math.h>
#include <stdint.h>

/* One for a count of one. */
static inline double slow_log(uint64_t count) {
  return log10((double)count + 9);
}

/* The gap after the `count`-th time: interval * count * slow_log(count) ^ power, and at least 1. */
static inline uint64_t growing_interval(double interval, uint64_t count, int power) {
  double gap = interval * (double)count;
  for (int i = 0; i < power; i++)
    gap *= slow_log(count);
  return gap < 1 ? 1 : (uint64_t)gap;
}

#endif
