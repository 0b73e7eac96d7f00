#include "tests/fuzz/solver/oracles.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; /* NOLINT: not every system's headers declare it */

enum { BRUTE_FORCE_VARIABLES = 16, WORD_VARIABLES = 6 };

/* A variable's value in each of the 64 assignments of a block. */
static uint64_t column(int variable, uint32_t block) {
  static const uint64_t patterns[WORD_VARIABLES] = {0xaaaaaaaaaaaaaaaaU, 0xccccccccccccccccU,
                                                    0xf0f0f0f0f0f0f0f0U, 0xff00ff00ff00ff00U,
                                                    0xffff0000ffff0000U, 0xffffffff00000000U};
  if (variable <= WORD_VARIABLES)
    return patterns[variable - 1];
  return (block >> (variable - 1 - WORD_VARIABLES)) & 1 ? UINT64_MAX : 0;
}

enum answer brute_force(const struct sample *sample) {
  if (sample->variables > BRUTE_FORCE_VARIABLES)
    return ANSWER_UNKNOWN;
  const uint32_t blocks = ((1U << sample->variables) + 63) / 64;
  for (uint32_t block = 0; block < blocks; block++) {
    uint64_t models = UINT64_MAX, clause = 0;
    for (size_t i = 0; models && i < sample->literals.size; i++) {
      const int lit = sample->literals.data[i];
      if (lit) {
        clause |= lit < 0 ? ~column(-lit, block) : column(lit, block);
      } else {
        models &= clause;
        clause = 0;
      }
    }
    if (models)
      return ANSWER_SATISFIABLE;
  }
  return ANSWER_UNSATISFIABLE;
}

enum answer ask_cadical(const struct sample *sample) {
  FILE *file = tmpfile();
  if (!file)
    return ANSWER_UNKNOWN;
  fprintf(file, "p cnf %d %zu\n", sample->variables, sample_clause_count(sample));
  for (size_t i = 0; i < sample->literals.size; i++)
    fprintf(file, "%d\n", sample->literals.data[i]);
  rewind(file);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(file), STDIN_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  char *arguments[] = {"cadical", "-q", "-n", "-c", "50000", NULL};
  pid_t child;
  int status = 0;
  if (!posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ))
    waitpid(child, &status, 0);
  posix_spawn_file_actions_destroy(&actions);
  fclose(file);

  const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
  return code == ANSWER_SATISFIABLE || code == ANSWER_UNSATISFIABLE ? (enum answer)code
                                                                    : ANSWER_UNKNOWN;
}
