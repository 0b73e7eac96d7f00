/* Listing all models. */
#ifndef SOLVER_CLI_SOLVE_ENUMERATE_H
#define SOLVER_CLI_SOLVE_ENUMERATE_H

#include "solver/cli/solve/session.h"

/* Prints each model as it is found. The session's answer is then unsatisfiable if there are no
 * more, satisfiable if the cap was reached, and otherwise unknown. */
void enumerate_models(struct session *session);

#endif
