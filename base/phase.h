/* Booking a part of the run in the statistics. */
#ifndef BASE_PHASE_H
#define BASE_PHASE_H

#include "base/clock.h"
#include "base/statistics.h"

/* Returns what phase_end needs. */
static inline double phase_begin(struct phase_cost *cost) {
  cost->calls++;
  return clock_wall_seconds();
}

static inline void phase_end(struct phase_cost *cost, double start) {
  cost->seconds += clock_wall_seconds() - start;
}

#endif
