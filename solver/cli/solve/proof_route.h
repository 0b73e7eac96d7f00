/* Where the solver's proof goes: to the user's file, to the checker, or to both. */
#ifndef SOLVER_CLI_SOLVE_PROOF_ROUTE_H
#define SOLVER_CLI_SOLVE_PROOF_ROUTE_H

#include "proof/check/certify.h"
#include "solver/cli/solve/request.h"

struct proof_route {
  struct context *context;
  const struct request *request;
  struct proof *proof; /* NULL if none is wanted */
  struct output *file;
  struct spool *spool;
  bool opened;
};

/* `variables` and `clauses` are the formula's. */
void proof_route_open(struct proof_route *route, int variables, uint64_t clauses);

/* After an unsatisfiable answer: checks the proof, and writes LRAT, the core and the trace, as far
 * as these were asked for. */
void proof_route_certify(struct proof_route *route, const struct clause_log *formula,
                         int variables);

/* Leaves the proof file whole, also after a limit. If it was never opened, it becomes empty. */
void proof_route_close(struct proof_route *route);

#endif
