/* The partition is equitable, so one literal speaks for its cell, and one clause for those in its.
 *
 * Long rows come first. Among equal ones, the choice that excludes most of the others wins, which
 * in a colouring problem grows a large clique (Brelaz 1979). */
#include "preprocess/structure/symmetry/choice.h"

struct rating {
  enum promise promise;
  uint32_t alike, others; /* unassigned literals in the cell, and outside it */
};

void step_chooser_init(struct step_chooser *chooser, const struct partition *partition,
                       const truth *values) {
  *chooser = (struct step_chooser){.partition = partition, .values = values};
  chooser->stamps =
      memory_allocate(partition->budget->context, partition->graph->vertices, sizeof(uint32_t));
}

void step_chooser_release(struct step_chooser *chooser) {
  struct context *context = chooser->partition->budget->context;
  vector_release(context, &chooser->open_cells);
  vector_release(context, &chooser->ties);
  memory_free(context, chooser->stamps);
}

static vertex representative(const struct step_chooser *chooser, uint32_t cell) {
  return *cell_members(chooser->partition, cell).begin;
}

static bool is_open(const struct step_chooser *chooser, uint32_t cell) {
  const struct partition *partition = chooser->partition;
  if (partition->cells[cell].size < 2)
    return false;
  const vertex v = representative(chooser, cell);
  return is_literal_vertex(partition->graph, v) && !chooser->values[v] &&
         vertex_degree(partition->graph, v);
}

static void update_open_cells(struct step_chooser *chooser) {
  index_vector *open = &chooser->open_cells;
  size_t kept = 0;
  for (size_t i = 0; i < open->size; i++)
    if (is_open(chooser, open->data[i]))
      open->data[kept++] = open->data[i];
  open->size = kept;
  for (; chooser->seen_cells < chooser->partition->cell_count; chooser->seen_cells++)
    if (is_open(chooser, chooser->seen_cells))
      vector_push(chooser->partition->budget->context, open, chooser->seen_cells);
}

static int compare_ratings(struct rating one, struct rating other) {
  if (one.promise != other.promise)
    return one.promise > other.promise ? 1 : -1;
  if (one.alike != other.alike)
    return one.alike > other.alike ? 1 : -1;
  return (one.others < other.others) - (one.others > other.others);
}

static struct rating rate_clause(const struct step_chooser *chooser, vertex clause, uint32_t cell) {
  const struct partition *partition = chooser->partition;
  struct rating rating = {PROMISE_NONE, 0, 0};
  struct vertex_range in = visit_neighbours(partition->graph, clause, partition->budget);
  for (; in.begin < in.end; in.begin++) {
    if (chooser->values[*in.begin] > 0)
      return rating;
    if (cell_of(partition, *in.begin) == cell)
      rating.alike++;
    else
      rating.others += !chooser->values[*in.begin];
  }
  if (rating.alike > 1)
    rating.promise = rating.others ? PROMISE_ROW : PROMISE_CLAUSE;
  return rating;
}

static struct rating rate_cell(struct step_chooser *chooser, uint32_t cell,
                               struct step_choice *choice) {
  const struct partition *partition = chooser->partition;
  const literal lit = representative(chooser, cell);
  struct rating best = {PROMISE_CUTS, partition->cells[cell].size, 0};
  *choice = (struct step_choice){.lit = lit, .partner = negate(lit)};
  if (cell_of(partition, negate(lit)) == cell)
    best.promise = PROMISE_ONE_UNIT;
  chooser->stamp++;
  bool constrains = false;
  struct vertex_range next = visit_neighbours(partition->graph, lit, partition->budget);
  for (; next.begin < next.end; next.begin++) {
    const uint32_t other = cell_of(partition, *next.begin);
    if (chooser->stamps[other] == chooser->stamp)
      continue;
    chooser->stamps[other] = chooser->stamp;
    struct rating rating = {other == cell ? PROMISE_ONE_UNIT : PROMISE_NONE, best.alike, 0};
    if (is_literal_vertex(partition->graph, *next.begin)) {
      constrains |= !chooser->values[*next.begin];
    } else {
      rating = rate_clause(chooser, *next.begin, cell);
      constrains = true;
    }
    if (compare_ratings(rating, best) > 0) {
      best = rating;
      choice->partner = *next.begin;
    }
  }
  choice->promise = best.promise = constrains ? best.promise : PROMISE_NONE;
  return best;
}

/* How many literals in the cells with the current stamp are false once `lit` is true. */
static uint32_t count_excluded(const struct step_chooser *chooser, literal lit) {
  const struct partition *partition = chooser->partition;
  uint32_t excluded = 0;
  struct vertex_range next = visit_neighbours(partition->graph, negate(lit), partition->budget);
  for (; next.begin < next.end; next.begin++)
    excluded += is_literal_vertex(partition->graph, *next.begin) &&
                chooser->stamps[cell_of(partition, negate(*next.begin))] == chooser->stamp;
  return excluded;
}

static struct step_choice break_tie(struct step_chooser *chooser) {
  chooser->stamp++;
  for (size_t i = 0; i < chooser->ties.size; i++)
    chooser->stamps[cell_of(chooser->partition, chooser->ties.data[i].lit)] = chooser->stamp;
  struct step_choice best = {PROMISE_NONE, NO_LITERAL, NO_LITERAL};
  uint32_t most = 0;
  for (size_t i = 0; i < chooser->ties.size; i++) {
    const uint32_t excluded = count_excluded(chooser, chooser->ties.data[i].lit);
    if (!i || excluded > most) {
      most = excluded;
      best = chooser->ties.data[i];
    }
  }
  return best;
}

struct step_choice choose_step(struct step_chooser *chooser) {
  struct budget *budget = chooser->partition->budget;
  update_open_cells(chooser);
  struct rating best = {PROMISE_CUTS, 0, 0};
  chooser->ties.size = 0;
  for (size_t i = 0; i < chooser->open_cells.size && !budget_exhausted(budget); i++) {
    struct step_choice choice;
    const struct rating rating = rate_cell(chooser, chooser->open_cells.data[i], &choice);
    const int order = compare_ratings(rating, best);
    if (order > 0) {
      best = rating;
      chooser->ties.size = 0;
    }
    if (order >= 0)
      vector_push(budget->context, &chooser->ties, choice);
  }
  return break_tie(chooser);
}
