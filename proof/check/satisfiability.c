/* The clauses that the proof has left are deleted here, in order, each as RAT on any literal. Those
 * that the root satisfies may stay, since the root is then a model of all that is left. */
#include "proof/check/satisfiability.h"

#include "proof/check/reason.h"

#include <inttypes.h>

static bool delete_leftover(struct checker *checker, struct stored_clause *clause) {
  propagator_kill(&checker->propagator, clause);
  checker->clause.size = 0;
  vector_append(checker->context, &checker->clause, clause->literals, (size_t)clause->size);
  struct lemma lemma = {
      .literals = checker->clause.data, .size = clause->size, .pivot = clause->literals[0]};
  return run_accept(checker, redundancy_judge(&checker->redundancy, &lemma));
}

void conclude_satisfiability(struct checker *checker) {
  struct check_result *result = &checker->result;
  const struct store *store = &checker->store;
  conclude(result, CHECK_SATISFIABLE);
  if (checker->history.conflict != NOT_STORED) {
    result->verdict = CHECK_REJECTED;
    reason_add(result, "unit propagation ends in a conflict after %" PRIu64 " steps",
               result->lemmas + result->deletions);
    return;
  }
  checker->redundancy.any_pivot = true;
  for (stored_ref ref = 0; ref < store_end(store); ref = store_next(store, ref)) {
    struct stored_clause *clause = store_clause(store, ref);
    fail_if_stopped(checker->context);
    if (clause->dead || is_satisfied(&checker->propagator, clause) ||
        delete_leftover(checker, clause))
      continue;
    result->verdict = CHECK_REJECTED;
    reason_add(result, "the proof leaves the clause ");
    reason_add_clause(result, &checker->variables, clause->literals, clause->size);
    reason_add(result, ", which is neither true by propagation nor RAT");
    return;
  }
}
