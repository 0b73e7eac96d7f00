/* Incremental workloads for any IPASIR solver: link it to each, and compare the CPU times.
 *
 *   ipasir_benchmark bmc WIDTH STEPS SEED   bounded model checking, two calls a step
 *   ipasir_benchmark backbone FILE          the literals true in all models of plain DIMACS
 *
 * The last line of the output holds a result that every solver must agree on. */
#include <ipasir.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { SATISFIABLE = 10, UNSATISFIABLE = 20, MAX_WIDTH = 1024 };

struct work {
  void *solver;
  int variables;
  long calls;
  uint64_t random;
};

static int solve(struct work *work) {
  const int answer = ipasir_solve(work->solver);
  if (answer != SATISFIABLE && answer != UNSATISFIABLE) {
    fputs("ipasir_benchmark: the solver gave no answer\n", stderr);
    exit(1);
  }
  work->calls++;
  return answer;
}

/* A clause of those that are not 0. */
static void add(struct work *work, int first, int second, int third) {
  ipasir_add(work->solver, first);
  if (second)
    ipasir_add(work->solver, second);
  if (third)
    ipasir_add(work->solver, third);
  ipasir_add(work->solver, 0);
}

static int gate_and(struct work *work, int left, int right) {
  const int output = ++work->variables;
  add(work, -output, left, 0);
  add(work, -output, right, 0);
  add(work, output, -left, -right);
  return output;
}

/* Of AND gates, as in the and-inverter graphs that model checkers read. */
static int gate_select(struct work *work, int condition, int then, int otherwise) {
  const int first = gate_and(work, condition, then), second = gate_and(work, -condition, otherwise);
  return -gate_and(work, -first, -second);
}

static int gate_xor(struct work *work, int left, int right) {
  return gate_select(work, left, -right, right);
}

static int below(struct work *work, int bound) {
  work->random = work->random * 6364136223846793005U + 1442695040888963407U;
  return (int)((work->random >> 33) % (uint64_t)bound);
}

/* Tokens move on a ring. In each step an input may swap the contents of each of some fixed pairs of
 * places, and a counter adds up the swaps of one pair. */
static void step(struct work *work, int *places, int width, int *counter, int counter_bits) {
  int carry = 0;
  for (int first = 0; first < width; first += 2) {
    const int second = (first + 1 + below(work, 3)) % width, swap = ++work->variables;
    const int one = places[first], other = places[second];
    places[first] = gate_select(work, swap, other, one);
    places[second] = gate_select(work, swap, one, other);
    carry = swap;
  }
  const int last = places[width - 1];
  memmove(places + 1, places, (size_t)(width - 1) * sizeof *places);
  places[0] = last;
  for (int bit = 0; bit < counter_bits; bit++) {
    const int sum = gate_xor(work, counter[bit], carry);
    carry = gate_and(work, counter[bit], carry);
    counter[bit] = sum;
  }
}

/* There is one token. At each depth it asks whether two places can hold one, which they cannot, and
 * whether the token can be in one place with the counter at a certain value. */
static long check_model(struct work *work, int width, int steps, uint64_t seed) {
  enum { COUNTER_BITS = 6 };
  int places[MAX_WIDTH], counter[COUNTER_BITS];
  const int truth = ++work->variables;
  add(work, truth, 0, 0);
  for (int i = 0; i < width; i++)
    places[i] = i ? -truth : truth;
  for (int bit = 0; bit < COUNTER_BITS; bit++)
    counter[bit] = -truth;
  long reachable = 0;
  for (int depth = 0; depth < steps; depth++) {
    work->random = seed;
    step(work, places, width, counter, COUNTER_BITS);
    int some = places[0], two = -truth;
    for (int i = 1; i < width; i++) {
      two = -gate_and(work, -two, -gate_and(work, some, places[i]));
      some = -gate_and(work, -some, -places[i]);
    }
    ipasir_assume(work->solver, two);
    if (solve(work) == SATISFIABLE)
      return -1;
    add(work, -two, 0, 0);
    ipasir_assume(work->solver, places[depth % width]);
    for (int bit = 0; bit < COUNTER_BITS; bit++)
      ipasir_assume(work->solver, (depth * 7 / 8) >> bit & 1 ? counter[bit] : -counter[bit]);
    reachable += solve(work) == SATISFIABLE;
  }
  return reachable;
}

static void read_dimacs(struct work *work, FILE *file) {
  char word[32];
  while (fscanf(file, "%31s", word) == 1) {
    if (*word == 'c' || *word == 'p') {
      for (int next = 0; next != '\n' && next != EOF;)
        next = getc(file);
      continue;
    }
    const int lit = (int)strtol(word, NULL, 10);
    if (abs(lit) > work->variables)
      work->variables = abs(lit);
    ipasir_add(work->solver, lit);
  }
}

/* One call for each literal that all models so far agree on. Returns -1 without a model. */
static long find_backbone(struct work *work) {
  int *candidates = calloc((size_t)work->variables + 1, sizeof *candidates);
  if (!candidates || solve(work) != SATISFIABLE) {
    free(candidates);
    return -1;
  }
  int count = 0;
  for (int variable = work->variables; variable; variable--)
    candidates[count++] = ipasir_val(work->solver, variable) > 0 ? variable : -variable;
  long size = 0;
  while (count) {
    const int lit = candidates[--count];
    ipasir_assume(work->solver, -lit);
    if (solve(work) == UNSATISFIABLE) {
      add(work, lit, 0, 0);
      size++;
      continue;
    }
    int kept = 0;
    for (int i = 0; i < count; i++)
      if ((ipasir_val(work->solver, abs(candidates[i])) > 0) == (candidates[i] > 0))
        candidates[kept++] = candidates[i];
    count = kept;
  }
  free(candidates);
  return size;
}

int main(int count, char **arguments) {
  const long width =
      count == 5 && !strcmp(arguments[1], "bmc") ? strtol(arguments[2], NULL, 10) : 0;
  FILE *file = count == 3 && !strcmp(arguments[1], "backbone") ? fopen(arguments[2], "r") : NULL;
  if (!file && (width < 4 || width > MAX_WIDTH)) {
    fputs("usage: ipasir_benchmark bmc WIDTH STEPS SEED, with a width from 4 to 1024\n"
          "       ipasir_benchmark backbone FILE, which must be readable\n",
          stderr);
    return 1;
  }
  struct work work = {ipasir_init(), 0, 0, 0};
  if (file) {
    read_dimacs(&work, file);
    fclose(file);
  }
  const long result = file ? find_backbone(&work)
                           : check_model(&work, (int)width, (int)strtol(arguments[3], NULL, 10),
                                         strtoull(arguments[4], NULL, 10));
  ipasir_release(work.solver);
  printf("%s: %ld calls, %.2f s\nresult %ld\n", ipasir_signature(), work.calls,
         (double)clock() / CLOCKS_PER_SEC, result);
  return 0;
}
