/* Checking the solver's own proof, and turning it into a core or LRAT.
 *
 * The solver writes its proof, in any encoding, to a spool: a temporary file that has no name, so
 * that it is gone however the process ends. */
#ifndef PROOF_CHECK_CERTIFY_H
#define PROOF_CHECK_CERTIFY_H

#include "proof/check/checker.h"

struct proof_spool;

/* In $TMPDIR, or else /tmp. Releasing the context closes it. */
struct proof_spool *proof_spool_new(struct context *context);

struct sink proof_spool_sink(struct proof_spool *spool);

struct certification {
  const struct clause_log *formula;
  int variables;          /* the declared count, for the header of the core */
  const int *assumptions; /* taken as unit clauses that follow the formula */
  size_t assumption_count;
  struct check_outputs outputs; /* all NULL to verify only */
};

/* Checks the spooled proof, which must have been flushed, and writes the outputs. If it is no
 * refutation, this fails with FAILURE_INTERNAL; on a stop request, with FAILURE_STOPPED. */
struct check_result certify_refutation(struct context *context, struct proof_spool *spool,
                                       const struct certification *certification);

#endif
