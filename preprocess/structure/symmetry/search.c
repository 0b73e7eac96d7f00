/* Individualisation and refinement (McKay 1981) on a pair of partitions, which stops as soon as the
 * rest can stay in place (Darga, Sakallah, Markov 2008).
 *
 * The source is set apart in the left partition and its target in the right one, and both are
 * refined. A literal that lands in the same cell on both sides is taken to stay where it is. The
 * others are paired by hashing their surroundings, which finds the swap of two rows of a matrix at
 * the cost of those two rows. If that guess is no symmetry, one more pair is set apart. Such a
 * choice is not taken back, and nothing rests on hashes: only the final check counts. */
#include "preprocess/structure/symmetry/search.h"

#include "base/random.h"

enum { MAX_GUESS_ROUNDS = 12, MAX_TARGETS_TRIED = 32 };

enum { LEFT, RIGHT, SIDES };

struct symmetry_search {
  struct context *context;
  struct budget *budget;
  const struct clause_graph *graph;
  struct partition *sides[SIDES], copy;
  uint32_t base_cells; /* the cells that symmetries must respect */

  index_vector displaced; /* the literals whose cells differ between the sides, and their clauses */
  uint32_t *slots;        /* by vertex: its position in `displaced` plus one, or zero */
  index_vector inner_starts, inner_edges; /* the graph among them, by position */
  key_vector colours[SIDES], next_colours, order[SIDES];

  vertex *images; /* by vertex; the identity between guesses */
  bool *marks;    /* by vertex */
  move_vector moves;
};

struct symmetry_search *symmetry_search_new(struct partition *partition) {
  struct context *context = partition->budget->context;
  const uint32_t vertices = partition->graph->vertices;
  struct symmetry_search *search = memory_allocate(context, 1, sizeof *search);
  *search = (struct symmetry_search){
      .context = context,
      .budget = partition->budget,
      .graph = partition->graph,
      .sides = {partition, &search->copy},
      .slots = memory_allocate(context, vertices, sizeof(uint32_t)),
      .images = memory_allocate(context, vertices, sizeof(vertex)),
      .marks = memory_allocate(context, vertices, sizeof(bool)),
  };
  partition_copy(&search->copy, partition);
  for (vertex v = 0; v < vertices; v++)
    search->images[v] = v;
  return search;
}

void symmetry_search_free(struct symmetry_search *search) {
  struct context *context = search->context;
  partition_release(&search->copy);
  for (int side = LEFT; side < SIDES; side++) {
    vector_release(context, &search->colours[side]);
    vector_release(context, &search->order[side]);
  }
  vector_release(context, &search->displaced);
  vector_release(context, &search->inner_starts);
  vector_release(context, &search->inner_edges);
  vector_release(context, &search->next_colours);
  vector_release(context, &search->moves);
  memory_free(context, search->slots);
  memory_free(context, search->images);
  memory_free(context, search->marks);
  memory_free(context, search);
}

bool symmetry_search_separate(struct symmetry_search *search, const vertex *vertices, size_t size) {
  for (int side = LEFT; side < SIDES; side++) {
    partition_separate(search->sides[side], vertices, size);
    if (!partition_refine(search->sides[side], NULL))
      return false;
  }
  return true;
}

static void add_displaced(struct symmetry_search *search, vertex v) {
  if (search->slots[v])
    return;
  vector_push(search->context, &search->displaced, v);
  search->slots[v] = (uint32_t)search->displaced.size;
}

/* A literal in one of the base cells on both sides is in the same one, so only new cells count. */
static void collect_displaced_literals(struct symmetry_search *search) {
  while (search->displaced.size)
    search->slots[vector_pop(&search->displaced)] = 0;
  for (int side = LEFT; side < SIDES; side++)
    for (uint32_t cell = search->base_cells; cell < search->sides[side]->cell_count; cell++) {
      struct vertex_range in = cell_members(search->sides[side], cell);
      budget_spend(search->budget, 1);
      if (!is_literal_vertex(search->graph, *in.begin))
        continue;
      budget_spend(search->budget, (uint64_t)(in.end - in.begin) / 2);
      for (; in.begin < in.end; in.begin++)
        if (cell_of(search->sides[!side], *in.begin) != cell)
          add_displaced(search, *in.begin);
    }
}

static void add_displaced_clauses(struct symmetry_search *search) {
  for (size_t i = search->displaced.size; i--;) {
    struct vertex_range next =
        visit_neighbours(search->graph, search->displaced.data[i], search->budget);
    for (; next.begin < next.end; next.begin++)
      if (!is_literal_vertex(search->graph, *next.begin))
        add_displaced(search, *next.begin);
  }
}

/* A displaced vertex's first colour is made of its cell and its neighbours that stay. */
static void colour_displaced(struct symmetry_search *search) {
  search->inner_starts.size = search->inner_edges.size = 0;
  search->colours[LEFT].size = search->colours[RIGHT].size = 0;
  vector_push(search->context, &search->inner_starts, 0);
  for (size_t i = 0; i < search->displaced.size; i++) {
    const vertex v = search->displaced.data[i];
    uint64_t anchors = 0;
    if (is_literal_vertex(search->graph, v) && search->slots[negate(v)])
      vector_push(search->context, &search->inner_edges, search->slots[negate(v)] - 1);
    struct vertex_range next = visit_neighbours(search->graph, v, search->budget);
    for (; next.begin < next.end; next.begin++)
      if (search->slots[*next.begin])
        vector_push(search->context, &search->inner_edges, search->slots[*next.begin] - 1);
      else
        anchors += mix_bits((uint64_t)*next.begin + 1);
    vector_push(search->context, &search->inner_starts, (uint32_t)search->inner_edges.size);
    for (int side = LEFT; side < SIDES; side++)
      vector_push(search->context, &search->colours[side],
                  mix_bits(anchors + cell_of(search->sides[side], v)));
  }
}

static void spread_colours(struct symmetry_search *search, key_vector *colours) {
  search->next_colours.size = 0;
  for (size_t i = 0; i < colours->size; i++) {
    uint64_t sum = 3 * colours->data[i] + 1;
    for (uint32_t j = search->inner_starts.data[i]; j < search->inner_starts.data[i + 1]; j++)
      sum += colours->data[search->inner_edges.data[j]];
    vector_push(search->context, &search->next_colours, mix_bits(sum));
  }
  const key_vector spare = *colours;
  *colours = search->next_colours;
  search->next_colours = spare;
  budget_spend(search->budget, (colours->size + search->inner_edges.size) / 4);
}

/* Sorts the displaced vertices of both sides by colour. Returns false if the colours differ. */
static bool order_by_colour(struct symmetry_search *search) {
  for (int side = LEFT; side < SIDES; side++) {
    key_vector *order = &search->order[side];
    order->size = 0;
    for (uint32_t i = 0; i < search->displaced.size; i++)
      vector_push(search->context, order, pack_key(key_of(search->colours[side].data[i]), i));
    sort_by_key(search->context, order);
    budget_spend(search->budget, order->size);
  }
  for (size_t i = 0; i < search->displaced.size; i++)
    if (key_of(search->order[LEFT].data[i]) != key_of(search->order[RIGHT].data[i]))
      return false;
  return true;
}

/* Pairs the displaced vertices by position in `order`. Where colours stay tied, it chooses. */
static bool pair_displaced(struct symmetry_search *search) {
  colour_displaced(search);
  size_t previous_ties = SIZE_MAX;
  for (int round = 0; round < MAX_GUESS_ROUNDS && order_by_colour(search); round++) {
    const key_vector *order = &search->order[LEFT];
    size_t ties = 0, tied = 0;
    for (size_t i = 1; i < order->size; i++)
      if (key_of(order->data[i]) == key_of(order->data[i - 1])) {
        ties++;
        tied = i;
      }
    if (!ties)
      return true;
    for (int side = LEFT; side < SIDES; side++) {
      if (ties >= previous_ties)
        search->colours[side].data[payload_of(search->order[side].data[tied])]++;
      spread_colours(search, &search->colours[side]);
    }
    previous_ties = ties;
  }
  return false;
}

/* Whether the neighbours of `v` go to those of its image. For a clause, that is: to a clause. */
static bool keeps_edges(struct symmetry_search *search, vertex v) {
  const struct clause_graph *graph = search->graph;
  const vertex image = search->images[v];
  if (vertex_degree(graph, v) != vertex_degree(graph, image))
    return false;
  const struct vertex_range targets = visit_neighbours(graph, image, search->budget);
  for (const vertex *target = targets.begin; target < targets.end; target++)
    search->marks[*target] = true;
  struct vertex_range next = visit_neighbours(graph, v, search->budget);
  while (next.begin < next.end && search->marks[search->images[*next.begin]])
    next.begin++;
  for (const vertex *target = targets.begin; target < targets.end; target++)
    search->marks[*target] = false;
  return next.begin == next.end;
}

static uint32_t base_cell(const struct symmetry_search *search, vertex v) {
  uint32_t cell = cell_of(search->sides[LEFT], v);
  while (cell >= search->base_cells)
    cell = search->sides[LEFT]->cells[cell].parent;
  return cell;
}

/* `images` permutes the displaced vertices, since both orders list each once. */
static bool is_symmetry(struct symmetry_search *search) {
  for (size_t i = 0; i < search->displaced.size; i++) {
    const vertex v = search->displaced.data[i], image = search->images[v];
    if (base_cell(search, v) != base_cell(search, image) || !keeps_edges(search, v))
      return false;
    if (is_literal_vertex(search->graph, v) && search->images[negate(v)] != negate(image))
      return false;
  }
  return true;
}

static bool guess_symmetry(struct symmetry_search *search, struct move wanted) {
  add_displaced_clauses(search);
  if (!pair_displaced(search))
    return false;
  const vertex *displaced = search->displaced.data;
  search->moves.size = 0;
  for (size_t i = 0; i < search->displaced.size; i++) {
    const struct move move = {displaced[payload_of(search->order[LEFT].data[i])],
                              displaced[payload_of(search->order[RIGHT].data[i])]};
    search->images[move.from] = move.to;
    if (is_literal_vertex(search->graph, move.from) && move.from != move.to)
      vector_push(search->context, &search->moves, move);
  }
  const bool found = search->images[wanted.from] == wanted.to && is_symmetry(search);
  for (size_t i = 0; i < search->displaced.size; i++)
    search->images[displaced[i]] = displaced[i];
  return found;
}

static bool set_apart(struct symmetry_search *search, int side, vertex v) {
  partition_separate(search->sides[side], &v, 1);
  return partition_refine(search->sides[side], side == RIGHT ? search->sides[LEFT] : NULL);
}

static bool is_undecided(const struct symmetry_search *search, vertex v) {
  const struct partition *left = search->sides[LEFT];
  return is_literal_vertex(search->graph, v) && left->cells[cell_of(left, v)].size > 1;
}

/* The first displaced literal whose image is still open. */
static literal undecided_displaced(const struct symmetry_search *search) {
  for (size_t i = 0; i < search->displaced.size; i++)
    if (is_undecided(search, search->displaced.data[i]))
      return search->displaced.data[i];
  return NO_LITERAL;
}

/* Where refinement stops short, as on parity constraints, more must move than it shows. */
static literal undecided_neighbour(const struct symmetry_search *search) {
  for (size_t i = 0; i < search->displaced.size; i++) {
    const vertex v = search->displaced.data[i];
    if (cell_of(search->sides[LEFT], v) == cell_of(search->sides[RIGHT], v))
      continue;
    struct vertex_range next = visit_neighbours(search->graph, v, search->budget);
    for (; next.begin < next.end; next.begin++)
      if (is_undecided(search, *next.begin))
        return *next.begin;
  }
  return NO_LITERAL;
}

/* Sets `source` apart, and on the right a vertex that refines alike. The source itself and
 * displaced literals come first, since mapping to them moves nothing new. */
static bool map_source(struct symmetry_search *search, literal source) {
  struct partition *right = search->sides[RIGHT];
  const struct vertex_range cell = cell_members(right, cell_of(search->sides[LEFT], source));
  vertex targets[MAX_TARGETS_TRIED];
  size_t count = 0;
  if (!search->slots[source])
    targets[count++] = source;
  for (int staying = 0; staying < 2; staying++)
    for (const vertex *v = cell.begin; v < cell.end && count < MAX_TARGETS_TRIED; v++)
      if ((search->slots[*v] == 0) == staying && *v != source)
        targets[count++] = *v;
  budget_spend(search->budget, (uint64_t)(cell.end - cell.begin));
  const uint32_t cells = right->cell_count;
  if (!set_apart(search, LEFT, source))
    return false;
  for (size_t i = 0; i < count; i++) {
    if (set_apart(search, RIGHT, targets[i]))
      return true;
    partition_undo(right, cells);
  }
  return false;
}

static bool descend(struct symmetry_search *search, struct move wanted) {
  for (uint32_t depth = 1;; depth++) {
    collect_displaced_literals(search);
    literal source = undecided_displaced(search);
    const bool guess_due = source == NO_LITERAL || !(depth & (depth - 1));
    if (guess_due && guess_symmetry(search, wanted))
      return true;
    if (source == NO_LITERAL)
      source = undecided_neighbour(search);
    if (source == NO_LITERAL || !map_source(search, source))
      return false;
  }
}

const move_vector *symmetry_search_find(struct symmetry_search *search, literal from, literal to) {
  search->base_cells = search->sides[LEFT]->cell_count;
  const bool found = set_apart(search, LEFT, from) && set_apart(search, RIGHT, to) &&
                     descend(search, (struct move){from, to});
  for (int side = LEFT; side < SIDES; side++)
    partition_undo(search->sides[side], search->base_cells);
  return found ? &search->moves : NULL;
}
