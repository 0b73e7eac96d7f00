/* The statistics table. Its rows are in tables/, one file a topic:
 *   COUNTER(field, help)
 *   PHASE(field, help)     a part of the run, with its own calls, ticks and seconds
 * Field names are keys of the statistics JSON, so they never change. */
#ifndef BASE_STATISTICS_H
#define BASE_STATISTICS_H

#include <stddef.h>
#include <stdint.h>

struct phase_cost {
  uint64_t calls, ticks;
  double seconds;
};

struct statistics {
#define COUNTER(field, help) uint64_t field;
#define PHASE(field, help)
#include "base/tables/statistics.def"
#undef COUNTER
#undef PHASE
  struct {
#define COUNTER(field, help)
#define PHASE(field, help) struct phase_cost field;
#include "base/tables/statistics.def"
#undef COUNTER
#undef PHASE
  } phases;
};

struct statistic_row {
  const char *name;
  size_t offset;
  const char *help;
};

extern const struct statistic_row counter_table[], phase_table[];
extern const size_t counter_table_size, phase_table_size;

static inline uint64_t *statistics_counter(struct statistics *statistics,
                                           const struct statistic_row *row) {
  return (uint64_t *)((char *)statistics + row->offset);
}

static inline struct phase_cost *statistics_phase(struct statistics *statistics,
                                                  const struct statistic_row *row) {
  return (struct phase_cost *)((char *)statistics + row->offset);
}

#endif
