/* A partition of the clause graph's vertices into cells, with colour refinement and undo.
 *
 * It is equitable when the vertices of a cell all have equally many neighbours in each other cell.
 * No symmetry that respects the splits made by hand leaves a cell. Cells are numbered in an order
 * that does not depend on the vertices' numbers, so that a symmetry between two partitions maps
 * each cell to the one with the same number. */
#ifndef PREPROCESS_STRUCTURE_SYMMETRY_PARTITION_H
#define PREPROCESS_STRUCTURE_SYMMETRY_PARTITION_H

#include "base/sort.h"
#include "preprocess/structure/symmetry/graph.h"

struct cell {
  uint32_t start, size; /* in `elements` */
  uint32_t parent;      /* the cell that it was split from */
  uint32_t trace;       /* a hash of that split */
  uint32_t touched;     /* during a split: this many vertices at its end have a count */
};

struct placement {
  uint32_t cell, position;
};

struct partition {
  const struct clause_graph *graph;
  struct budget *budget;
  vertex *elements;
  struct placement *places; /* by vertex */
  struct cell *cells;
  uint32_t cell_count;
  uint32_t refined; /* the cells below this one have split their neighbours */

  uint32_t *counts; /* by vertex; zero between splits */
  index_vector counted, touched_cells;
  key_vector keys;
};

/* One cell of literals and one of clauses, not yet refined. */
void partition_init(struct partition *partition, const struct clause_graph *graph,
                    struct budget *budget);

/* A copy of a refined partition. */
void partition_copy(struct partition *copy, const struct partition *original);

void partition_release(struct partition *partition);

/* Separates these different vertices from the others in their cells. */
void partition_separate(struct partition *partition, const vertex *vertices, size_t size);

/* Makes the partition equitable. Returns false, half-way, if the budget ends, or if there is a
 * `model` and the splits are not the same as in it. */
bool partition_refine(struct partition *partition, const struct partition *model);

/* Goes back to when there were this many cells, and they were refined. */
void partition_undo(struct partition *partition, uint32_t cell_count);

static inline uint32_t cell_of(const struct partition *partition, vertex v) {
  return partition->places[v].cell;
}

static inline struct vertex_range cell_members(const struct partition *partition, uint32_t cell) {
  const vertex *begin = partition->elements + partition->cells[cell].start;
  return (struct vertex_range){begin, begin + partition->cells[cell].size};
}

#endif
