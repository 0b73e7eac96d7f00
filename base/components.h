/* Directed graphs, and their strongly connected components in linear time without recursion. */
#ifndef BASE_COMPONENTS_H
#define BASE_COMPONENTS_H

#include "base/arena.h"
#include "base/context.h"

/* The edges of node n lead to targets[starts[n]] up to targets[starts[n + 1]].
 *
 * A graph is built in two passes over the same edges: graph_init, graph_count_edge for each,
 * graph_allocate, graph_add_edge for each. */
struct graph {
  struct context *context;
  uint32_t nodes;
  uint64_t edges;
  uint32_t *starts;
  uint32_t *targets;
};

/* Fails the context from 2^31 nodes on, and graph_allocate from 2^32 edges on. */
void graph_init(struct graph *graph, struct context *context, uint64_t nodes);
void graph_allocate(struct graph *graph);
void graph_release(struct graph *graph);

static inline void graph_count_edge(struct graph *graph, uint32_t from) {
  graph->starts[from]++;
  graph->edges++;
}

static inline void graph_add_edge(struct graph *graph, uint32_t from, uint32_t to) {
  graph->targets[--graph->starts[from]] = to;
}

/* For a builder that knows its coming edges: it names a source once far ahead, and once nearer. */
static inline void graph_expect_edges(const struct graph *graph, uint32_t far, uint32_t near) {
  __builtin_prefetch(graph->starts + far, 1);
  if (graph->targets)
    __builtin_prefetch(graph->targets + graph->starts[near], 1);
}

/* An implication graph has a node for each literal, and two edges for each binary clause. This
 * counts the clause before graph_allocate, and adds it afterwards. A unit is given twice. */
static inline void graph_enter_clause(struct graph *graph, literal first, literal second) {
  if (graph->targets) {
    graph_add_edge(graph, negate(first), second);
    graph_add_edge(graph, negate(second), first);
  } else {
    graph_count_edge(graph, negate(first));
    graph_count_edge(graph, negate(second));
  }
}

/* The implication graph of the arena's binary clauses, learned ones too. */
void graph_of_binary_clauses(struct graph *graph, struct context *context,
                             const struct arena *arena, uint32_t variables);

/* The component of each node, in an array for the caller to free. Components count from zero, and
 * no edge leads to a higher one. Returns NULL if the run is to stop. */
uint32_t *graph_components(const struct graph *graph);

#endif
