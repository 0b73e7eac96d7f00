/* Incremental solving in C.
 *
 *   cc example.c $(pkg-config --cflags --libs klausel) -o example && ./example */
#include <klausel.h>

#include <stdio.h>

enum { RAIN = 1, WET = 2, SLIPPERY = 3, COLD = 4 };

int main(void) {
  klausel *solver = klausel_new();
  if (!solver)
    return 1;

  const int rain_wets[] = {-RAIN, WET};
  klausel_add_clause(solver, rain_wets, 2);
  klausel_assume(solver, RAIN);
  if (klausel_solve(solver) == KLAUSEL_SATISFIABLE)
    printf("wet: %d\n", klausel_value(solver, WET));

  /* Clauses stay. Assumptions hold for one call. */
  const int wet_is_slippery[] = {-WET, SLIPPERY};
  const int assumptions[] = {COLD, RAIN, -SLIPPERY};
  klausel_add_clause(solver, wet_is_slippery, 2);
  for (int i = 0; i < 3; i++)
    klausel_assume(solver, assumptions[i]);
  if (klausel_solve(solver) == KLAUSEL_UNSATISFIABLE)
    for (int i = 0; i < 3; i++)
      if (klausel_failed(solver, assumptions[i]) == 1)
        printf("failed: %d\n", assumptions[i]);

  const int error = klausel_error(solver);
  if (error)
    fprintf(stderr, "example: %s\n", klausel_error_message(solver));
  klausel_release(solver);
  return error != KLAUSEL_OK;
}
