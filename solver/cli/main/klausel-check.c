/* klausel-check: checks a proof or a model against a formula. */
#include "solver/cli/check/program.h"

int main(int count, char **words) {
  (void)count;
  return check_program(words);
}
