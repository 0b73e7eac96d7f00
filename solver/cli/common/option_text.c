#include "solver/cli/common/option_text.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

void describe_option_range(const struct option_row *row, char text[MAX_OPTION_TEXT]) {
  if (row->kind != OPTION_NUMBER)
    snprintf(text, MAX_OPTION_TEXT, "%s", row->kind == OPTION_CHOICE ? row->choices : "true|false");
  else if (row->maximum == INT64_MAX)
    snprintf(text, MAX_OPTION_TEXT, "%" PRId64 "..", row->minimum);
  else
    snprintf(text, MAX_OPTION_TEXT, "%" PRId64 "..%" PRId64, row->minimum, row->maximum);
}

void describe_option_value(const struct option_row *row, int64_t value,
                           char text[MAX_OPTION_TEXT]) {
  if (row->kind == OPTION_NUMBER) {
    snprintf(text, MAX_OPTION_TEXT, "%" PRId64, value);
    return;
  }
  const char *choice = row->kind == OPTION_CHOICE ? row->choices : "false|true";
  for (; value > 0; value--)
    choice += strcspn(choice, "|") + 1;
  snprintf(text, MAX_OPTION_TEXT, "%.*s", (int)strcspn(choice, "|"), choice);
}
