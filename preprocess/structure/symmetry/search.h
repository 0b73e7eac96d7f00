/* The search for a symmetry that maps one given literal to another. It may miss one. */
#ifndef PREPROCESS_STRUCTURE_SYMMETRY_SEARCH_H
#define PREPROCESS_STRUCTURE_SYMMETRY_SEARCH_H

#include "preprocess/structure/symmetry/partition.h"

struct move {
  vertex from, to;
};

typedef VECTOR(struct move) move_vector;

struct symmetry_search;

/* The symmetries will respect the cells of `partition`, which is refined. The search works in it,
 * and leaves its cells as they were. From now on it changes only by symmetry_search_separate. */
struct symmetry_search *symmetry_search_new(struct partition *partition);

void symmetry_search_free(struct symmetry_search *search);

/* Separates the vertices and refines. After `false`, the budget has ended. */
bool symmetry_search_separate(struct symmetry_search *search, const vertex *vertices, size_t size);

/* The literals that a symmetry moves, which maps `from` to `to`, or NULL. The symmetry has been
 * checked against every clause that it touches. The result lasts until the next call. */
const move_vector *symmetry_search_find(struct symmetry_search *search, literal from, literal to);

#endif
