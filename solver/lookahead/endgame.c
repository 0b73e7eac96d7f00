/* Bit-parallel DPLL (Davis, Logemann, Loveland 1962).
 *
 * With long clauses nearly all nodes lie where a few dozen variables are left, and a look-ahead
 * costs far more there than it saves. Here a literal is the set of its clauses, one bit each, and
 * the clauses' sizes are bit-sliced counters, so one assignment is a dozen operations for every 512
 * clauses. A decision copies that small state, and nothing is ever undone. As clauses are
 * satisfied, the sets are squeezed into fewer blocks.
 *
 * The proof is the path's: one lemma for each refuted decision. */
#include "solver/lookahead/endgame.h"

#include "solver/lookahead/blocks.h"

enum { MAX_VARIABLES = 128, MAX_LITERALS = 2 * MAX_VARIABLES, MAX_SIZE = 8, MAX_BLOCKS = 8 };
enum { MAX_WORDS = MAX_BLOCKS * BLOCK_WORDS, LAYOUT_BLOCKS = MAX_BLOCKS * (MAX_BLOCKS + 1) / 2 };

/* Squeezing pays only above a large subtree, and a branch of less merit than this foretells one. */
enum { SQUEEZE_BELOW_MERIT = 1000 };

__extension__ typedef unsigned __int128 variable_set;

/* A numbering of clauses that takes `blocks` blocks. Squeezing only ever lowers that number, so one
 * layout for each is enough for a whole path. */
struct layout {
  size_t blocks;
  block *columns;     /* by literal, `blocks` each: its clauses */
  variable_set *rows; /* by clause */
};

/* The clauses that are not satisfied, and the binary digits of their sizes less one. */
enum { OPEN, ONES, TWOS, FOURS, PLANES };

struct frame {
  block planes[PLANES][MAX_BLOCKS];
  variable_set unassigned;
  const struct layout *layout;
  literal decision; /* that leads to the next frame */
};

struct endgame {
  struct frame frames[MAX_VARIABLES + 1];
  block columns[MAX_LITERALS * LAYOUT_BLOCKS];
  variable_set rows[BLOCK_BITS * LAYOUT_BLOCKS];
  struct layout layouts[MAX_BLOCKS + 1];

  struct context *context;
  void *allocation;
  uint8_t *places;           /* by variable of the node: its number here */
  const uint32_t *variables; /* the other way */

  struct path *path;                 /* NULL without a proof */
  literal assignment[MAX_VARIABLES]; /* by variable: the literal that was last made true */
  uint64_t decisions, max_decisions, ticks;
};

struct endgame *endgame_new(struct context *context, uint32_t variables) {
  char *allocation = memory_allocate(context, 1, sizeof(struct endgame) + sizeof(block));
  struct endgame *endgame = (void *)(allocation + -(uintptr_t)allocation % sizeof(block));
  endgame->context = context;
  endgame->allocation = allocation;
  endgame->places = memory_allocate(context, variables, 1);
  for (size_t blocks = 1, used = 0; blocks <= MAX_BLOCKS; used += blocks++)
    endgame->layouts[blocks] = (struct layout){blocks, endgame->columns + used * MAX_LITERALS,
                                               endgame->rows + used * BLOCK_BITS};
  return endgame;
}

void endgame_release(struct endgame *endgame) {
  memory_free(endgame->context, endgame->places);
  memory_free(endgame->context, endgame->allocation);
}

bool endgame_fits(const struct residual *residual) {
  return residual->variables.size <= MAX_VARIABLES && residual->longest <= MAX_SIZE &&
         residual->clauses <= (size_t)MAX_BLOCKS * BLOCK_BITS;
}

static inline unsigned first_variable(variable_set set) {
  const uint64_t low = (uint64_t)set, word = low ? low : (uint64_t)(set >> 64);
  return (unsigned)__builtin_ctzll(word) + (low ? 0 : 64);
}

static inline uint64_t *words_of(const block *blocks) {
  return (uint64_t *)blocks;
}

static inline block *column_of(const struct layout *layout, literal lit) {
  return layout->columns + lit * layout->blocks;
}

static inline literal literal_in(const struct layout *layout, size_t clause, unsigned variable) {
  const uint64_t *negative = words_of(column_of(layout, make_literal(variable, true)));
  return make_literal(variable, negative[clause / 64] >> clause % 64 & 1);
}

static inline literal outer_literal(const struct endgame *endgame, literal lit) {
  return make_literal(endgame->variables[variable_of(lit)], is_negative(lit));
}

static void load_clause(struct endgame *endgame, size_t clause, const literal *literals,
                        uint32_t size) {
  struct frame *root = endgame->frames;
  const size_t word = clause / 64, shift = clause % 64;
  variable_set row = 0;
  for (uint32_t i = 0; i < size; i++) {
    const unsigned variable = endgame->places[variable_of(literals[i])];
    const literal lit = make_literal(variable, is_negative(literals[i]));
    words_of(column_of(root->layout, lit))[word] |= (uint64_t)1 << shift;
    row |= (variable_set)1 << variable;
  }
  root->layout->rows[clause] = row;
  const uint64_t bits = 2 * (size - 1) + 1;
  for (unsigned plane = 0; plane < PLANES; plane++)
    words_of(root->planes[plane])[word] |= (bits >> plane & 1) << shift;
}

static void load(struct endgame *endgame, const struct residual *residual) {
  const struct layout *layout = &endgame->layouts[(residual->clauses - 1) / BLOCK_BITS + 1];
  struct frame *root = endgame->frames;
  *root = (struct frame){.layout = layout};
  endgame->variables = residual->variables.data;
  for (size_t i = 0; i < residual->variables.size; i++) {
    endgame->places[endgame->variables[i]] = (uint8_t)i;
    endgame->assignment[i] = positive_literal((uint32_t)i);
    root->unassigned |= (variable_set)1 << i;
  }
  memset(layout->columns, 0, 2 * residual->variables.size * layout->blocks * sizeof(block));
  const literal *longer = residual->longer.data;
  size_t clause = 0;
  for (size_t i = 0; i < residual->binary.size; i += 2)
    load_clause(endgame, clause++, residual->binary.data + i, 2);
  for (size_t i = 0; i < residual->ternary.size; i += 3)
    load_clause(endgame, clause++, residual->ternary.data + i, 3);
  for (size_t i = 0; i < residual->longer.size; i += 1 + longer[i])
    load_clause(endgame, clause++, longer + i + 1, longer[i]);
  endgame->ticks = residual_literals(residual) / 4;
}

/* Makes `to` the frame `from` with `lit` true and propagated. Returns false on a conflict. */
static inline bool propagate_blocks(struct endgame *endgame, struct frame *to,
                                    const struct frame *from, literal lit, size_t blocks,
                                    bool wide) {
  const struct layout layout = {blocks, from->layout->columns, from->layout->rows};
  variable_set unassigned = from->unassigned & ~((variable_set)1 << variable_of(lit));
  block open[MAX_BLOCKS], ones[MAX_BLOCKS], twos[MAX_BLOCKS], fours[MAX_BLOCKS];
  for (size_t i = 0; i < blocks; i++) {
    open[i] = from->planes[OPEN][i];
    ones[i] = from->planes[ONES][i];
    twos[i] = from->planes[TWOS][i];
    fours[i] = from->planes[FOURS][i];
  }
  for (;;) {
    endgame->assignment[variable_of(lit)] = lit;
    const block *satisfied = column_of(&layout, lit), *shortened = column_of(&layout, negate(lit));
    block units[MAX_BLOCKS], emptied = {0};
    uint64_t unit_words = 0;
    for (size_t i = 0; i < blocks; i++) {
      block borrow = (open[i] &= ~satisfied[i]) & shortened[i];
      borrow &= ones[i] ^= borrow;
      borrow &= twos[i] ^= borrow;
      borrow &= fours[i] ^= borrow;
      emptied |= borrow;
      units[i] = open[i] & ~(ones[i] | twos[i] | fours[i]);
      unit_words |= (uint64_t)block_nonzero_words(&units[i], wide) << i * BLOCK_WORDS;
    }
    if (block_nonzero_words(&emptied, wide))
      return false;
    if (!unit_words)
      break;
    const size_t word = (size_t)__builtin_ctzll(unit_words);
    const size_t clause = 64 * word + (size_t)__builtin_ctzll(words_of(units)[word]);
    const variable_set variable = layout.rows[clause] & unassigned;
    unassigned ^= variable;
    lit = literal_in(&layout, clause, first_variable(variable));
  }
  for (size_t i = 0; i < blocks; i++) {
    to->planes[OPEN][i] = open[i];
    to->planes[ONES][i] = ones[i];
    to->planes[TWOS][i] = twos[i];
    to->planes[FOURS][i] = fours[i];
  }
  to->layout = from->layout;
  to->unassigned = unassigned;
  return true;
}

/* With a constant number of blocks, the sizes stay in registers. */
static inline bool propagate(struct endgame *endgame, struct frame *to, const struct frame *from,
                             literal lit, bool wide) {
  switch (from->layout->blocks) {
  case 1:
    return propagate_blocks(endgame, to, from, lit, 1, wide);
  case 2:
    return propagate_blocks(endgame, to, from, lit, 2, wide);
  case 3:
    return propagate_blocks(endgame, to, from, lit, 3, wide);
  default:
    return propagate_blocks(endgame, to, from, lit, from->layout->blocks, wide);
  }
}

/* Keeps the bits under `mask`. `to` has `blocks` blocks, and may be `from`. */
static inline void squeeze_set(block *to, size_t blocks, const block *from, const uint64_t *mask,
                               size_t words, bool wide) {
  uint64_t *out = words_of(to), pending = 0;
  unsigned filled = 0;
  for (size_t i = 0; i < words; i++) {
    const uint64_t bits = extract_bits(words_of(from)[i], mask[i], wide);
    *out = pending |= bits << filled;
    const uint64_t overflow = bits >> 1 >> (63 - filled);
    filled += (unsigned)__builtin_popcountll(mask[i]);
    pending = filled >= 64 ? overflow : pending;
    out += filled / 64;
    filled %= 64;
  }
  for (; out < words_of(to + blocks); pending = 0)
    *out++ = pending;
}

/* Drops the satisfied clauses, if that saves a block. */
static inline void squeeze(struct endgame *endgame, struct frame *frame, bool wide) {
  const struct layout *from = frame->layout;
  block counts = {0};
  for (size_t i = 0; i < from->blocks; i++) {
    block open = frame->planes[OPEN][i];
    block_count_bits(&open, wide);
    counts += open;
  }
  const struct layout *to = &endgame->layouts[block_sum(&counts, wide) / BLOCK_BITS + 1];
  if (to >= from)
    return;
  const size_t words = from->blocks * BLOCK_WORDS;
  uint64_t open[MAX_WORDS];
  memcpy(open, frame->planes[OPEN], sizeof open);
  for (unsigned plane = 0; plane < PLANES; plane++)
    squeeze_set(frame->planes[plane], to->blocks, frame->planes[plane], open, words, wide);
  for (variable_set rest = frame->unassigned; rest; rest &= rest - 1)
    for (unsigned sign = 0; sign < 2; sign++) {
      const literal lit = make_literal(first_variable(rest), sign);
      squeeze_set(column_of(to, lit), to->blocks, column_of(from, lit), open, words, wide);
      endgame->ticks += words / 4;
    }
  variable_set *row = to->rows;
  for (size_t word = 0; word < words; word++)
    for (uint64_t rest = open[word]; rest; rest &= rest - 1)
      *row++ = from->rows[64 * word + (size_t)__builtin_ctzll(rest)];
  frame->layout = to;
}

/* The open clauses of two, three and four literals. */
struct short_clauses {
  block of_size[3][MAX_BLOCKS];
};

static inline void find_short(const struct frame *frame, size_t blocks,
                              struct short_clauses *found) {
  for (size_t i = 0; i < blocks; i++) {
    const block small = frame->planes[OPEN][i] & ~frame->planes[FOURS][i];
    found->of_size[0][i] = small & ~frame->planes[TWOS][i];
    found->of_size[1][i] = small & ~frame->planes[ONES][i];
    found->of_size[2][i] = small & frame->planes[TWOS][i] & frame->planes[ONES][i];
  }
}

/* The words of `weights` add up to the weight of the column's short clauses. The blocks are laid
 * over each other before counting: they are so sparse that few bits are lost. */
static inline void weigh_column(block *weights, const block *column, size_t blocks,
                                const struct short_clauses *clauses, bool wide) {
  block two = {0}, three = {0}, four = {0};
  for (size_t i = 0; i < blocks; i++) {
    two |= column[i] & clauses->of_size[0][i];
    three |= column[i] & clauses->of_size[1][i];
    four |= column[i] & clauses->of_size[2][i];
  }
  block_count_bits(&two, wide);
  block_count_bits(&three, wide);
  block_count_bits(&four, wide);
  *weights = 16 * two + 4 * three + four;
}

/* A literal to make true, and the product of the weights that each side of it shortens. */
struct branch {
  literal lit;
  uint64_t merit;
};

static inline struct branch best_branch_blocks(const struct frame *frame, size_t blocks,
                                               bool wide) {
  struct short_clauses clauses;
  find_short(frame, blocks, &clauses);
  const block *const columns = frame->layout->columns;
  uint64_t best = 0;
  for (unsigned half = 0; half < MAX_VARIABLES; half += 64)
    for (uint64_t rest = (uint64_t)(frame->unassigned >> half); rest; rest &= rest - 1) {
      const literal lit = positive_literal(half + (unsigned)__builtin_ctzll(rest));
      block first, second;
      weigh_column(&first, columns + lit * blocks, blocks, &clauses, wide);
      weigh_column(&second, columns + (lit + 1) * blocks, blocks, &clauses, wide);
      first += second << 32;
      const uint64_t both = block_sum(&first, wide);
      const uint64_t positive = (uint32_t)both, negative = both >> 32;
      const uint64_t merit = positive * negative + positive + negative;
      const uint64_t key = merit * MAX_LITERALS + lit + (negative > positive);
      best = key > best ? key : best;
    }
  return (struct branch){(literal)(best % MAX_LITERALS), best / MAX_LITERALS};
}

static inline struct branch best_branch(const struct frame *frame, bool wide) {
  switch (frame->layout->blocks) {
  case 1:
    return best_branch_blocks(frame, 1, wide);
  case 2:
    return best_branch_blocks(frame, 2, wide);
  case 3:
    return best_branch_blocks(frame, 3, wide);
  default:
    return best_branch_blocks(frame, frame->layout->blocks, wide);
  }
}

/* NO_LITERAL if every clause is satisfied. */
static inline literal any_open_literal(const struct frame *frame) {
  const struct layout *layout = frame->layout;
  for (size_t word = 0; word < layout->blocks * BLOCK_WORDS; word++) {
    const uint64_t open = words_of(frame->planes[OPEN])[word];
    if (open) {
      const size_t clause = 64 * word + (size_t)__builtin_ctzll(open);
      return literal_in(layout, clause, first_variable(layout->rows[clause] & frame->unassigned));
    }
  }
  return NO_LITERAL;
}

/* The second side of a branch takes the place of its frame, as the decision's negation is implied
 * by then. */
static inline enum answer search(struct endgame *endgame, bool wide) {
  struct frame *frame = endgame->frames;
  while (endgame->decisions < endgame->max_decisions) {
    const struct branch branch = best_branch(frame, wide);
    frame->decision = branch.merit ? branch.lit : any_open_literal(frame);
    if (frame->decision == NO_LITERAL)
      return ANSWER_SATISFIABLE;
    endgame->decisions++;
    endgame->ticks += 20 + 12 * frame->layout->blocks;
    if (branch.merit < SQUEEZE_BELOW_MERIT)
      squeeze(endgame, frame, wide);
    if (endgame->path)
      path_decide(endgame->path, outer_literal(endgame, frame->decision));
    const struct frame *from = frame++;
    for (literal lit = from->decision; !propagate(endgame, frame, from, lit, wide);) {
      if (frame == endgame->frames)
        return ANSWER_UNSATISFIABLE;
      if (endgame->path)
        path_refute(endgame->path);
      from = --frame;
      lit = negate(frame->decision);
    }
  }
  return ANSWER_UNKNOWN;
}

__attribute__((flatten)) WIDE_TARGET static enum answer search_wide(struct endgame *endgame) {
  return search(endgame, true);
}

__attribute__((flatten)) MEDIUM_TARGET static enum answer search_medium(struct endgame *endgame) {
  return search(endgame, false);
}

static enum answer search_fastest(struct endgame *endgame) {
  enum { PLAIN, AVX2, AVX512 };
  const int64_t allowed = endgame->context->options.lookahead_instructions;
  if (allowed >= AVX512 && has_wide_target())
    return search_wide(endgame);
  if (allowed >= AVX2 && has_medium_target())
    return search_medium(endgame);
  return search(endgame, false);
}

bool endgame_solve(struct endgame *endgame, struct node *node, struct path *path,
                   uint64_t max_decisions) {
  const size_t depth = path_depth(path);
  load(endgame, &node->residual);
  endgame->path = path->problem->proof ? path : NULL;
  endgame->decisions = 0;
  endgame->max_decisions = max_decisions;
  const enum answer answer = search_fastest(endgame);
  path_abandon(path, depth);
  node->conflicting = answer == ANSWER_UNSATISFIABLE;
  if (answer == ANSWER_SATISFIABLE)
    for (unsigned i = 0; i < node->residual.variables.size; i++)
      node_assign(node, outer_literal(endgame, endgame->assignment[i]));
  node->ticks += endgame->ticks;
  node->context->statistics.lookahead_decisions += endgame->decisions;
  return answer != ANSWER_UNKNOWN;
}
