/* Shared clauses as they travel: in an array of words, one after the other. */
#ifndef SOLVER_PARALLEL_BATCH_H
#define SOLVER_PARALLEL_BATCH_H

#include <stddef.h>

struct shared_clause {
  int size, glue;
  int source;     /* who sent it: a party of an exchange, or a rank */
  int literals[]; /* users' literals */
};

enum {
  SHARED_HEADER_WORDS = sizeof(struct shared_clause) / sizeof(int),
  MAX_BATCH_WORDS = 1 << 16
};

static inline const struct shared_clause *shared_clause_at(const int *words) {
  return (const struct shared_clause *)words;
}

static inline size_t shared_words(const int *words) {
  return SHARED_HEADER_WORDS + (size_t)shared_clause_at(words)->size;
}

#endif
