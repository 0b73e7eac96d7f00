/* Strongly connected components by depth-first search (Tarjan 1972), with one word a node (Pearce
 * 2016) and the search path in a vector.
 *
 * A node's rank is zero until it is reached. Then it is the earliest arrival time that the node is
 * known to reach, and at last the complement of its component, which is above every time. */
#include "base/components.h"

void graph_init(struct graph *graph, struct context *context, uint64_t nodes) {
  if (nodes > INT32_MAX)
    context_fail(context, FAILURE_MEMORY, "a graph has more than 2^31 nodes");
  *graph = (struct graph){.context = context, .nodes = (uint32_t)nodes};
  graph->starts = memory_allocate(context, nodes + 1, sizeof *graph->starts);
}

void graph_allocate(struct graph *graph) {
  if (graph->edges > UINT32_MAX)
    context_fail(graph->context, FAILURE_MEMORY, "a graph has more than 2^32 edges");
  for (uint32_t node = 0; node < graph->nodes; node++)
    graph->starts[node + 1] += graph->starts[node];
  graph->targets = memory_allocate(graph->context, graph->edges + 1, sizeof *graph->targets);
}

void graph_release(struct graph *graph) {
  memory_free(graph->context, graph->starts);
  memory_free(graph->context, graph->targets);
  *graph = (struct graph){.context = graph->context};
}

static void enter_binary_clauses(struct graph *graph, const struct arena *arena) {
  FOR_EACH_CLAUSE (ref, arena) {
    const struct clause *clause = arena_clause(arena, ref);
    if (clause->size == 2)
      graph_enter_clause(graph, clause->literals[0], clause->literals[1]);
  }
}

void graph_of_binary_clauses(struct graph *graph, struct context *context,
                             const struct arena *arena, uint32_t variables) {
  graph_init(graph, context, 2 * (uint64_t)variables);
  enter_binary_clauses(graph, arena);
  graph_allocate(graph);
  enter_binary_clauses(graph, arena);
}

enum { PREFETCHED_TARGETS = 16 };

struct visit {
  uint32_t node, next_edge, arrival;
};

struct component_search {
  const struct graph *graph;
  uint32_t *ranks;
  uint32_t time, components;
  VECTOR(struct visit) path;
  index_vector waiting; /* left, but in the component of a node on the path */
};

/* Fetching the first targets together overlaps their cache misses. */
static struct visit arrive(struct component_search *search, uint32_t node) {
  const struct graph *graph = search->graph;
  const uint32_t first = graph->starts[node];
  for (uint32_t i = 0; i < PREFETCHED_TARGETS && first + i < graph->starts[node + 1]; i++) {
    __builtin_prefetch(search->ranks + graph->targets[first + i]);
    __builtin_prefetch(graph->starts + graph->targets[first + i]);
  }
  search->ranks[node] = ++search->time;
  return (struct visit){node, first, search->time};
}

static void leave(struct component_search *search, struct visit visit) {
  uint32_t *ranks = search->ranks;
  if (ranks[visit.node] < visit.arrival) {
    vector_push(search->graph->context, &search->waiting, visit.node);
    return;
  }
  const uint32_t finished = ~search->components++;
  ranks[visit.node] = finished;
  while (search->waiting.size && ranks[vector_last(&search->waiting)] >= visit.arrival)
    ranks[vector_pop(&search->waiting)] = finished;
}

static bool search_from(struct component_search *search, uint32_t root) {
  const struct graph *graph = search->graph;
  uint32_t *ranks = search->ranks;
  struct visit visit = arrive(search, root);
  for (;;) {
    if (visit.next_edge == graph->starts[visit.node + 1]) {
      leave(search, visit);
      if (!search->path.size)
        return true;
      visit = vector_pop(&search->path);
    }
    const uint32_t target = graph->targets[visit.next_edge];
    if (ranks[target]) {
      if (ranks[target] < ranks[visit.node])
        ranks[visit.node] = ranks[target];
      visit.next_edge++;
    } else {
      if (context_stopped(graph->context))
        return false;
      vector_push(graph->context, &search->path, visit);
      visit = arrive(search, target);
    }
  }
}

uint32_t *graph_components(const struct graph *graph) {
  struct context *context = graph->context;
  uint32_t *ranks = memory_allocate(context, (size_t)graph->nodes + 1, sizeof *ranks);
  struct component_search search = {.graph = graph, .ranks = ranks};
  bool complete = true;
  for (uint32_t node = 0; complete && node < graph->nodes; node++)
    complete = ranks[node] || (!context_stopped(context) && search_from(&search, node));
  vector_release(context, &search.path);
  vector_release(context, &search.waiting);
  if (!complete) {
    memory_free(context, ranks);
    return NULL;
  }
  for (uint32_t node = 0; node < graph->nodes; node++)
    ranks[node] = ~ranks[node];
  return ranks;
}
