/* The rows of the option table as users read them. */
#ifndef SOLVER_CLI_COMMON_OPTION_TEXT_H
#define SOLVER_CLI_COMMON_OPTION_TEXT_H

#include "base/options.h"

/* Such as `0..100` or `uip|decision`, and one such value. */
enum { MAX_OPTION_TEXT = 160 };
void describe_option_range(const struct option_row *row, char text[MAX_OPTION_TEXT]);
void describe_option_value(const struct option_row *row, int64_t value, char text[MAX_OPTION_TEXT]);

#endif
