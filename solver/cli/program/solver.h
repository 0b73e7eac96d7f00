/* The solver as a program. The name that it is called by, or --compat, chooses its command line. */
#ifndef SOLVER_CLI_PROGRAM_SOLVER_H
#define SOLVER_CLI_PROGRAM_SOLVER_H

struct link;

/* Takes `argv`, and returns the exit code or dies of a signal that it caught. `link` leads to the
 * other processes of a cluster, or is NULL. */
int solver_program(char **words, struct link *link);

#endif
