/* Finding the name that a user meant. */
#ifndef SOLVER_CLI_COMMON_SPELLING_H
#define SOLVER_CLI_COMMON_SPELLING_H

#include <stddef.h>

enum { MAX_SPELLING = 64 };

struct suggestion {
  const char *typed;
  size_t typed_size;
  size_t distance;
  char best[MAX_SPELLING]; /* empty while no candidate is close */
};

struct suggestion suggestion_start(const char *typed, size_t size);

void suggestion_consider(struct suggestion *suggestion, const char *candidate, size_t size);

#endif
