/* The syntactic classes that a list of users' clauses belongs to.
 *
 * A repeated literal counts once. Tautologies count as clauses, but fit every class. */
#ifndef PREPROCESS_FRAGMENTS_CLASSIFY_H
#define PREPROCESS_FRAGMENTS_CLASSIFY_H

#include "base/clause_log.h"
#include "base/context.h"

struct classification {
  uint64_t variables; /* that occur */
  uint64_t clauses;
  double clause_ratio; /* clauses for each variable; 0 without variables */
  uint32_t k;          /* the size of the longest clause */
  bool uniform;        /* every clause has that size */
  bool two_cnf;
  bool horn;
  bool renamable_horn;
  bool mixed_horn; /* every clause is Horn or binary */
};

/* Linear time. Fails the context with FAILURE_STOPPED if the run is to stop. */
struct classification classify(struct context *context, const struct clause_log *log);

/* Reads little more of the log than it takes to say no. Also false if the run is to stop. */
bool is_renamable_horn(struct context *context, const struct clause_log *log);

#endif
