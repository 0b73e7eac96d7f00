/* All the reasoning behind LRAT checking (Cruz-Filipe, Heule, Hunt, Kaufmann, Schneider-Kamp 2017):
 * a set of clauses that only takes a lemma if its hints show that it keeps satisfiability. */
#ifndef PROOF_CHECK_KERNEL_H
#define PROOF_CHECK_KERNEL_H

#include "proof/check/clause_table.h"
#include "proof/check/reader.h"

enum kernel_answer {
  KERNEL_IMPLIED,
  KERNEL_RAT,
  /* These leave the clause that is to blame in `culprit`. */
  KERNEL_ID_TAKEN,
  KERNEL_HINT_ABSENT,
  KERNEL_HINT_NOT_UNIT,
  KERNEL_CANDIDATE_FAILS,
  KERNEL_CANDIDATE_MISSING,
  KERNEL_NO_CONFLICT,
};

struct kernel {
  struct context *context;
  bool rup_only;
  struct clause_table clauses;
  size_t literals;       /* that the arrays have room for */
  uint8_t *is_false;     /* by literal; all zero between calls */
  uint32_t *occurrences; /* by literal: in how many clauses it is */
  literal *trail;        /* the false literals */
  size_t trail_size;
  id_vector candidates;
  int64_t culprit;
};

void kernel_init(struct kernel *kernel, struct context *context, bool rup_only);
void kernel_fit(struct kernel *kernel, size_t literals);
void kernel_release(struct kernel *kernel);

/* Adds a clause without a check. The id must be free. */
void kernel_add(struct kernel *kernel, int64_t id, const literal_vector *clause);

/* Adds the lemma if the answer is KERNEL_IMPLIED or KERNEL_RAT. */
enum kernel_answer kernel_derive(struct kernel *kernel, int64_t id, const literal_vector *lemma,
                                 const id_vector *hints);

/* Returns whether the clause was there. */
bool kernel_delete(struct kernel *kernel, int64_t id);

#endif
