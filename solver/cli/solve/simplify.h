/* Preprocessing for another solver. */
#ifndef SOLVER_CLI_SOLVE_SIMPLIFY_H
#define SOLVER_CLI_SOLVE_SIMPLIFY_H

#include "solver/cli/solve/session.h"

/* Writes the simplified formula, and the reconstruction file if one is asked for. */
void simplify_to_files(struct session *session);

#endif
