#include "preprocess/structure/symmetry/values.h"

void graph_values_init(struct graph_values *values, const struct clause_graph *graph,
                       struct budget *budget) {
  *values = (struct graph_values){
      graph, budget, memory_allocate(budget->context, graph->literals, sizeof(truth)), {0}};
}

void graph_values_release(struct graph_values *values) {
  memory_free(values->budget->context, values->values);
  vector_release(values->budget->context, &values->trail);
}

static bool assign(struct graph_values *values, literal lit) {
  if (!values->values[lit]) {
    set_true(values->values, lit);
    vector_push(values->budget->context, &values->trail, lit);
  }
  return values->values[lit] > 0;
}

static bool visit_clause(struct graph_values *values, vertex clause) {
  const struct clause_graph *graph = values->graph;
  const uint32_t start = graph->starts[clause], end = graph->starts[clause + 1];
  literal open = NO_LITERAL;
  uint32_t i = start;
  for (; i < end; i++) {
    const truth value = values->values[graph->edges[i]];
    if (value > 0 || (!value && open != NO_LITERAL))
      break;
    if (!value)
      open = graph->edges[i];
  }
  budget_spend(values->budget, ticks_to_scan(i - start, sizeof(vertex)));
  return i < end || (open != NO_LITERAL && assign(values, open));
}

bool graph_values_assume(struct graph_values *values, literal lit) {
  size_t head = values->trail.size;
  bool consistent = assign(values, lit);
  while (consistent && head < values->trail.size && !budget_exhausted(values->budget)) {
    const literal falsified = negate(values->trail.data[head++]);
    struct vertex_range next = visit_neighbours(values->graph, falsified, values->budget);
    for (; consistent && next.begin < next.end; next.begin++)
      consistent = is_literal_vertex(values->graph, *next.begin)
                       ? assign(values, *next.begin)
                       : visit_clause(values, *next.begin);
  }
  return consistent;
}

void graph_values_undo(struct graph_values *values, size_t trail_size) {
  while (values->trail.size > trail_size)
    set_unassigned(values->values, vector_pop(&values->trail));
}
