/* A board: pigeons, holes, and the cells that join them.
 *
 * Each pigeon is a demand, and each of its literals is a cell in one hole. No literal is in two
 * cells. Any two literals of a hole exclude each other through binary clauses alone. So in a model
 * every pigeon has a hole of its own. */
#ifndef PREPROCESS_STRUCTURE_COUNTING_BOARD_H
#define PREPROCESS_STRUCTURE_COUNTING_BOARD_H

#include "base/budget.h"
#include "base/vector.h"

struct cell {
  literal lit;
  uint32_t hole;
};

struct board {
  uint32_t pigeons, holes;
  index_vector starts; /* by pigeon, and one more: where its cells begin */
  VECTOR(struct cell) cells;
};

/* Looks for pigeons that have fewer holes between them than they are, and lists them. */
bool board_find_hall_violator(const struct board *board, index_vector *violator,
                              struct budget *budget);

#endif
