/* The solver, in one process. */
#include "solver/cli/program/solver.h"

#include <stddef.h>

int main(int count, char **words) {
  (void)count;
  return solver_program(words, NULL);
}
