/* Turning another solver's answer for a simplified formula into one for the input. */
#ifndef SOLVER_CLI_SOLVE_EXTEND_H
#define SOLVER_CLI_SOLVE_EXTEND_H

#include "solver/cli/solve/session.h"

/* Sets the session's answer and model. A model is checked before and after it is extended. */
void extend_answer(struct session *session);

#endif
