/* An exponential moving average, corrected for starting at zero (Kingma, Ba 2015). */
#ifndef SOLVER_CDCL_AVERAGE_H
#define SOLVER_CDCL_AVERAGE_H

/* Zeroed, it has seen nothing. */
struct average {
  double sum, weight;
};

static inline void average_update(struct average *average, double window, double sample) {
  average->sum += (sample - average->sum) * (1 / window);
  average->weight += (1 - average->weight) * (1 / window);
}

static inline double average_value(const struct average *average) {
  return average->weight > 0 ? average->sum / average->weight : 0;
}

#endif
