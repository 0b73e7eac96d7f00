#include "solver/cli/common/spelling.h"

#include <string.h>

static size_t smaller(size_t one, size_t other) {
  return one < other ? one : other;
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static size_t edit_distance(const char *one, size_t one_size, const char *other,
                            size_t other_size) {
  unsigned char table[MAX_SPELLING][MAX_SPELLING];
  for (size_t i = 0; i <= one_size; i++)
    for (size_t j = 0; j <= other_size; j++) {
      size_t cost = i + j;
      if (i && j)
        cost = smaller(1 + smaller(table[i - 1][j], table[i][j - 1]),
                       (size_t)table[i - 1][j - 1] + (one[i - 1] != other[j - 1]));
      if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1])
        cost = smaller(cost, (size_t)table[i - 2][j - 2] + 1);
      table[i][j] = (unsigned char)cost;
    }
  return table[one_size][other_size];
}

struct suggestion suggestion_start(const char *typed, size_t size) {
  size = smaller(size, MAX_SPELLING - 1);
  return (struct suggestion){.typed = typed, .typed_size = size, .distance = 1 + size / 3};
}

void suggestion_consider(struct suggestion *suggestion, const char *candidate, size_t size) {
  size = smaller(size, MAX_SPELLING - 1);
  size_t distance = edit_distance(suggestion->typed, suggestion->typed_size, candidate, size);
  const size_t shared = smaller(size, suggestion->typed_size);
  if (shared > 4 && !memcmp(suggestion->typed, candidate, shared)) /* cut short, or drawn out */
    distance = smaller(distance, 2);
  if (distance >= suggestion->distance)
    return;
  suggestion->distance = distance;
  memcpy(suggestion->best, candidate, size);
  suggestion->best[size] = 0;
}
