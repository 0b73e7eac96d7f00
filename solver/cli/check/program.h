/* klausel-check, which klausel also runs when it is called as drat-trim. */
#ifndef SOLVER_CLI_CHECK_PROGRAM_H
#define SOLVER_CLI_CHECK_PROGRAM_H

/* Takes `argv`, and returns the exit code. */
int check_program(char **words);

#endif
