/* Colour refinement in O(m log n) (Hopcroft 1971; Berkholz, Bonsma, Grohe 2013).
 *
 * When a cell splits, its largest part keeps the number, and the others get new ones. Only those
 * need to split their neighbours in turn, so the cells from `refined` on are the work queue. */
#include "preprocess/structure/symmetry/partition.h"

#include "base/random.h"

static void allocate(struct partition *partition, const struct clause_graph *graph,
                     struct budget *budget) {
  struct context *context = budget->context;
  *partition = (struct partition){
      .graph = graph,
      .budget = budget,
      .elements = memory_allocate(context, graph->vertices, sizeof(vertex)),
      .places = memory_allocate(context, graph->vertices, sizeof(struct placement)),
      .cells = memory_allocate(context, graph->vertices, sizeof(struct cell)),
      .counts = memory_allocate(context, graph->vertices, sizeof(uint32_t)),
  };
  budget_spend(budget, graph->vertices);
}

void partition_init(struct partition *partition, const struct clause_graph *graph,
                    struct budget *budget) {
  allocate(partition, graph, budget);
  for (vertex v = 0; v < graph->vertices; v++) {
    partition->elements[v] = v;
    partition->places[v] = (struct placement){!is_literal_vertex(graph, v), v};
  }
  partition->cells[partition->cell_count++] = (struct cell){.size = graph->literals};
  if (graph->vertices > graph->literals)
    partition->cells[partition->cell_count++] =
        (struct cell){.start = graph->literals, .size = graph->vertices - graph->literals};
}

void partition_copy(struct partition *copy, const struct partition *original) {
  const size_t vertices = original->graph->vertices;
  allocate(copy, original->graph, original->budget);
  memcpy(copy->elements, original->elements, vertices * sizeof *copy->elements);
  memcpy(copy->places, original->places, vertices * sizeof *copy->places);
  memcpy(copy->cells, original->cells, original->cell_count * sizeof *copy->cells);
  copy->refined = copy->cell_count = original->cell_count;
}

void partition_release(struct partition *partition) {
  struct context *context = partition->budget->context;
  memory_free(context, partition->elements);
  memory_free(context, partition->places);
  memory_free(context, partition->cells);
  memory_free(context, partition->counts);
  vector_release(context, &partition->counted);
  vector_release(context, &partition->touched_cells);
  vector_release(context, &partition->keys);
}

static inline void add_count(struct partition *partition, vertex v, uint32_t weight) {
  if (!partition->counts[v])
    vector_push(partition->budget->context, &partition->counted, v);
  partition->counts[v] += weight;
}

static inline void place(struct partition *partition, vertex v, uint32_t position) {
  partition->elements[position] = v;
  partition->places[v].position = position;
}

/* Moves each vertex with a count to the end of its cell, and lists those cells in order. */
static void gather_counted(struct partition *partition) {
  partition->touched_cells.size = 0;
  for (size_t i = 0; i < partition->counted.size; i++) {
    const vertex v = partition->counted.data[i];
    struct cell *cell = &partition->cells[cell_of(partition, v)];
    if (cell->size == 1)
      continue;
    if (!cell->touched++)
      vector_push(partition->budget->context, &partition->touched_cells, cell_of(partition, v));
    const uint32_t target = cell->start + cell->size - cell->touched;
    place(partition, partition->elements[target], partition->places[v].position);
    place(partition, v, target);
  }
  if (partition->touched_cells.size > 1)
    sort_literals(partition->touched_cells.data, partition->touched_cells.size);
}

static inline uint32_t count_at(const struct partition *partition, uint32_t position) {
  return partition->counts[partition->elements[position]];
}

static void sort_by_count(struct partition *partition, uint32_t begin, uint32_t end) {
  uint32_t sorted = begin + 1;
  while (sorted < end && count_at(partition, sorted - 1) <= count_at(partition, sorted))
    sorted++;
  if (sorted == end)
    return;
  struct context *context = partition->budget->context;
  partition->keys.size = 0;
  for (uint32_t i = begin; i < end; i++)
    vector_push(context, &partition->keys,
                pack_key(count_at(partition, i), partition->elements[i]));
  sort_by_key(context, &partition->keys);
  for (uint32_t i = begin; i < end; i++)
    place(partition, payload_of(partition->keys.data[i - begin]), i);
}

/* Makes a new cell of the vertices with equal counts at the parent's front or back. */
static void split_off(struct partition *partition, uint32_t parent, bool front) {
  struct cell *rest = &partition->cells[parent];
  const uint32_t number = partition->cell_count++;
  uint32_t position = front ? rest->start : rest->start + rest->size - 1, size = 0;
  const uint32_t count = count_at(partition, position);
  for (; count_at(partition, position) == count; position += front ? 1 : UINT32_MAX, size++)
    partition->places[partition->elements[position]].cell = number;
  partition->cells[number] = (struct cell){
      .start = front ? rest->start : position + 1,
      .size = size,
      .parent = parent,
      .trace = (uint32_t)mix_bits(mix_bits(pack_key(parent, size)) + count),
  };
  rest->start += front ? size : 0;
  rest->size -= size;
}

static void split_cell(struct partition *partition, uint32_t number) {
  struct cell *cell = &partition->cells[number];
  const uint32_t end = cell->start + cell->size, first_counted = end - cell->touched;
  cell->touched = 0;
  sort_by_count(partition, first_counted, end);
  uint32_t largest_start = cell->start, largest_size = first_counted - cell->start;
  for (uint32_t start = first_counted, next = start; start < end; start = next) {
    while (next < end && count_at(partition, next) == count_at(partition, start))
      next++;
    if (next - start > largest_size) {
      largest_start = start;
      largest_size = next - start;
    }
  }
  while (cell->start < largest_start)
    split_off(partition, number, true);
  while (cell->size > largest_size)
    split_off(partition, number, false);
}

static void split_by_counts(struct partition *partition) {
  gather_counted(partition);
  for (size_t i = 0; i < partition->touched_cells.size; i++)
    split_cell(partition, partition->touched_cells.data[i]);
  for (size_t i = 0; i < partition->counted.size; i++)
    partition->counts[partition->counted.data[i]] = 0;
  budget_spend(partition->budget, 1 + partition->counted.size + partition->touched_cells.size);
  partition->counted.size = 0;
}

void partition_separate(struct partition *partition, const vertex *vertices, size_t size) {
  for (size_t i = 0; i < size; i++)
    add_count(partition, vertices[i], 1);
  split_by_counts(partition);
}

/* The lowest bit of a count says that the literal's negation is in the cell. */
static void count_neighbours(struct partition *partition, uint32_t cell) {
  const struct clause_graph *graph = partition->graph;
  for (struct vertex_range in = cell_members(partition, cell); in.begin < in.end; in.begin++) {
    if (is_literal_vertex(graph, *in.begin))
      add_count(partition, negate(*in.begin), 1);
    struct vertex_range next = visit_neighbours(graph, *in.begin, partition->budget);
    for (; next.begin < next.end; next.begin++)
      add_count(partition, *next.begin, 2);
  }
}

bool partition_refine(struct partition *partition, const struct partition *model) {
  for (; partition->refined < partition->cell_count; partition->refined++) {
    const uint32_t cell = partition->refined;
    if (budget_exhausted(partition->budget))
      return false;
    if (model &&
        (cell >= model->cell_count || partition->cells[cell].trace != model->cells[cell].trace))
      return false;
    count_neighbours(partition, cell);
    split_by_counts(partition);
  }
  return !model || model->cell_count == partition->cell_count;
}

void partition_undo(struct partition *partition, uint32_t cell_count) {
  while (partition->cell_count > cell_count) {
    const struct cell *cell = &partition->cells[--partition->cell_count];
    struct cell *parent = &partition->cells[cell->parent];
    for (uint32_t i = 0; i < cell->size; i++)
      partition->places[partition->elements[cell->start + i]].cell = cell->parent;
    parent->start = cell->start < parent->start ? cell->start : parent->start;
    parent->size += cell->size;
    budget_spend(partition->budget, 1 + cell->size / 4);
  }
  partition->refined = cell_count;
}
