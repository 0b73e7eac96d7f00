/* The checks on files that a run is about to write, made before any work is done. */
#ifndef SOLVER_CLI_COMMON_OVERWRITE_H
#define SOLVER_CLI_COMMON_OVERWRITE_H

#include "base/context.h"

struct planned_file {
  const char *path;        /* NULL if it is not written */
  const char *role;        /* such as "the proof" */
  const char *own_heading; /* the first line of a formula that this role writes, and may replace */
};

/* Fails if a file cannot be written or has two roles, and, without `force`, if it is one of the
 * inputs or holds a formula. Among the inputs "-" is standard input, and NULL is skipped. */
void check_planned_files(struct context *context, const struct planned_file *files, size_t count,
                         const char *const *inputs, size_t input_count, bool force);

#endif
