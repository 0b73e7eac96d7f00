#include "proof/check/reason.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { SHOWN_LITERALS = 20 };

void reason_add(struct check_result *result, const char *format, ...) {
  const size_t size = strlen(result->reason);
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(result->reason + size, sizeof result->reason - size, format, arguments);
  va_end(arguments);
}

void reason_begin(struct check_result *result) {
  result->verdict = CHECK_REJECTED;
  result->reason[0] = 0;
  reason_add(result, "step %" PRIu64, result->step);
  if (result->line)
    reason_add(result, " (line %" PRIu64 ")", result->line);
  reason_add(result, ": ");
}

void reason_add_clause(struct check_result *result, const struct variable_map *variables,
                       const literal *literals, size_t size) {
  reason_add(result, "[");
  for (size_t i = 0; i < size && i < SHOWN_LITERALS; i++)
    reason_add(result, i ? " %d" : "%d", variable_map_export(variables, literals[i]));
  if (size > SHOWN_LITERALS)
    reason_add(result, " and %zu more", size - SHOWN_LITERALS);
  reason_add(result, "]");
}

void fail_if_stopped(struct context *context) {
  if (context_stopped(context))
    context_fail(context, FAILURE_STOPPED, "stopped while checking");
}

void conclude(struct check_result *result, enum check_verdict verdict) {
  result->verdict = verdict;
  result->step = result->line = 0;
  if (verdict == CHECK_REFUTATION || verdict == CHECK_SATISFIABLE)
    return;
  reason_add(result, "the proof ends after %" PRIu64 " steps without a conflict%s",
             result->lemmas + result->deletions,
             verdict == CHECK_DERIVATION ? ", though every lemma is valid" : "");
}
