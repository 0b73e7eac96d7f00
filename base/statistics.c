#include "base/statistics.h"

const struct statistic_row counter_table[] = {
#define COUNTER(field, help) {#field, offsetof(struct statistics, field), help},
#define PHASE(field, help)
#include "base/tables/statistics.def"
#undef COUNTER
#undef PHASE
};

const struct statistic_row phase_table[] = {
#define COUNTER(field, help)
#define PHASE(field, help) {#field, offsetof(struct statistics, phases.field), help},
#include "base/tables/statistics.def"
};

const size_t counter_table_size = sizeof counter_table / sizeof *counter_table;
const size_t phase_table_size = sizeof phase_table / sizeof *phase_table;
