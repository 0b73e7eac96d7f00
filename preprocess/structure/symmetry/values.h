/* Unit propagation on the clause graph, so that the clauses and their graph can stay as they are
 * while symmetries fix one literal after another. */
#ifndef PREPROCESS_STRUCTURE_SYMMETRY_VALUES_H
#define PREPROCESS_STRUCTURE_SYMMETRY_VALUES_H

#include "preprocess/structure/symmetry/graph.h"

struct graph_values {
  const struct clause_graph *graph;
  struct budget *budget;
  truth *values; /* by literal */
  literal_vector trail;
};

void graph_values_init(struct graph_values *values, const struct clause_graph *graph,
                       struct budget *budget);
void graph_values_release(struct graph_values *values);

/* Makes `lit` true, and propagates as far as the budget goes. Returns false at a conflict. */
bool graph_values_assume(struct graph_values *values, literal lit);

void graph_values_undo(struct graph_values *values, size_t trail_size);

#endif
