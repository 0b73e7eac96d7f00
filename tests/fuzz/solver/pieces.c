/* Densities lie around each kind's threshold, so that both answers are common. */
#include "tests/fuzz/solver/pieces.h"

enum { MAX_CLAUSE = 40, MAX_PARITY = 6, MAX_NODES = 24 };

static int at_most(int value, int limit) {
  return value < limit ? value : limit;
}

static int square_root(int value) {
  int root = 1;
  while ((root + 1) * (root + 1) <= value)
    root++;
  return root;
}

void emit_short(struct builder *builder, int first, int second, int third) {
  const int literals[] = {first, second, third};
  for (int i = 0; i < 3; i++)
    if (literals[i])
      emit(builder, literals[i]);
  emit(builder, 0);
}

void emit_parity(struct builder *builder, const int *literals, int size, bool odd) {
  for (unsigned signs = 0; signs < 1U << size; signs++) {
    if (__builtin_parity(signs) == odd)
      continue;
    for (int i = 0; i < size; i++)
      emit(builder, (signs >> i) & 1 ? -literals[i] : literals[i]);
    emit(builder, 0);
  }
}

static int any_literal(struct builder *builder) {
  return either_sign(builder->random, between(builder->random, 1, builder->size));
}

/* Literals of different variables. Returns how many, which is fewer if the piece is small. */
static int draw_clause(struct builder *builder, int *literals, int wanted) {
  wanted = at_most(wanted, builder->size);
  for (int size = 0; size < wanted;) {
    literals[size] = any_literal(builder);
    int same = 0;
    while (abs(literals[same]) != abs(literals[size]))
      same++;
    size += same == size;
  }
  return wanted;
}

static void emit_clause(struct builder *builder, const int *literals, int size) {
  for (int i = 0; i < size; i++)
    emit(builder, literals[i]);
  emit(builder, 0);
}

/* From `low` to `high` clauses of one length for every hundred variables. */
static void add_random_clauses(struct builder *builder, int length, int low, int high) {
  int literals[MAX_CLAUSE];
  for (int left = builder->size * between(builder->random, low, high) / 100; left > 0; left--)
    emit_clause(builder, literals, draw_clause(builder, literals, length));
}

void add_two_cnf(struct builder *builder) {
  add_random_clauses(builder, 2, 70, 220);
}

void add_three_cnf(struct builder *builder) {
  const bool small = builder->size < 30;
  add_random_clauses(builder, 3, small ? 300 : 400, small ? 650 : 480);
}

void add_uniform(struct builder *builder) {
  const int length = between(builder->random, 4, 5);
  builder->size = at_most(builder->size, 8 + builder->size / (length == 4 ? 4 : 8));
  add_random_clauses(builder, length, length == 4 ? 900 : 1900, length == 4 ? 1200 : 2600);
}

void add_mixed(struct builder *builder) {
  add_random_clauses(builder, 2, 0, 50);
  add_random_clauses(builder, 3, 220, 380);
  add_random_clauses(builder, 4, 0, 250);
  add_random_clauses(builder, between(builder->random, 5, MAX_CLAUSE), 0, 50);
}

/* With chains of implications, some of which close into equivalences. */
void add_binary_heavy(struct builder *builder) {
  add_random_clauses(builder, 2, 30, 80);
  add_random_clauses(builder, 3, 80, 240);
  for (int chains = between(builder->random, 0, 1 + builder->size / 12); chains > 0; chains--) {
    int chain[MAX_CLAUSE] = {0};
    const int length = draw_clause(builder, chain, between(builder->random, 2, 6));
    for (int i = one_in(builder->random, 3); i < length; i++)
      emit_short(builder, -chain[i], chain[(i + 1) % length], 0);
  }
}

void add_horn(struct builder *builder) {
  struct random *random = builder->random;
  int literals[MAX_CLAUSE];
  const uint32_t fact_odds = (uint32_t)between(random, 4, 40);
  for (int left = builder->size * between(random, 1, 4); left > 0; left--) {
    const int size =
        draw_clause(builder, literals, one_in(random, fact_odds) ? 1 : between(random, 2, 4));
    for (int i = 0; i < size; i++)
      literals[i] = i || one_in(random, 6) ? -abs(literals[i]) : abs(literals[i]);
    emit_clause(builder, literals, size);
  }
}

/* Every one of some literals joined with every one of some clauses: what variable addition seeks.
 */
void add_products(struct builder *builder) {
  struct random *random = builder->random;
  add_random_clauses(builder, 3, 150, 350);
  for (int products = between(random, 1, 1 + builder->size / 10); products > 0; products--) {
    int factors[MAX_CLAUSE], rest[MAX_CLAUSE];
    const int count = draw_clause(builder, factors, between(random, 2, 7));
    const int length = between(random, 1, 3);
    for (int clauses = between(random, 2, 7); clauses > 0; clauses--) {
      const int size = draw_clause(builder, rest, length);
      for (int i = 0; i < count; i++) {
        rest[size] = factors[i];
        emit_clause(builder, rest, size + 1);
      }
    }
  }
}

/* Random clauses with all their images under a rotation within blocks of variables. In one that is
 * twisted, a variable comes back negated. */
void add_symmetric(struct builder *builder) {
  struct random *random = builder->random;
  const int block = between(random, 1, 4);
  const bool twisted = block == 1 || one_in(random, 4);
  const int order = twisted ? 2 * block : block;
  builder->size += (block - builder->size % block) % block;
  for (int left = builder->size * between(random, 30, 50) / 10; left > 0; left -= order) {
    int literals[MAX_CLAUSE];
    const int size = draw_clause(builder, literals, one_in(random, 4) ? between(random, 2, 4) : 3);
    for (int turn = 0; turn < order; turn++) {
      emit_clause(builder, literals, size);
      for (int i = 0; i < size; i++) {
        const int sign = literals[i] < 0 ? -1 : 1, variable = abs(literals[i]);
        literals[i] = variable % block ? sign * (variable + 1)
                                       : (twisted ? -sign : sign) * (variable + 1 - block);
      }
    }
  }
}

/* Pairwise, or with Sinz's sequential counter, whose variables follow `*last`. */
static void emit_at_most_one(struct builder *builder, const int *literals, int size, int *last) {
  for (int i = 0; i + 1 < size; i++) {
    if (!last) {
      for (int j = i + 1; j < size; j++)
        emit_short(builder, -literals[i], -literals[j], 0);
      continue;
    }
    const int seen = ++*last;
    emit_short(builder, -literals[i], seen, 0);
    emit_short(builder, -seen, -literals[i + 1], 0);
    if (i)
      emit_short(builder, -(seen - 1), seen, 0);
  }
}

static void emit_at_most_two(struct builder *builder, const int *literals, int size) {
  for (int i = 0; i < size; i++)
    for (int j = i + 1; j < size; j++)
      for (int k = j + 1; k < size; k++)
        emit_short(builder, -literals[i], -literals[j], -literals[k]);
}

/* Pigeons into holes, on a complete or a thinned bipartite graph. */
void add_pigeons(struct builder *builder) {
  struct random *random = builder->random;
  const bool pairs = one_in(random, 6), thinned = random_bool(random);
  const int holes = at_most(square_root(pairs ? builder->size / 2 : builder->size), pairs ? 3 : 6);
  const int pigeons = holes * (1 + pairs) + between(random, 0, 2) - one_in(random, 8);
  int last = pigeons * holes;
  int *counters = one_in(random, 4) ? &last : NULL;
  const bool functional = one_in(random, 3), onto = one_in(random, 4);
  int columns[MAX_NODES][MAX_NODES], heights[MAX_NODES] = {0};
  for (int pigeon = 0; pigeon < pigeons; pigeon++) {
    int row[MAX_NODES], size = 0;
    for (int hole = 0; hole < holes; hole++)
      if (!thinned || !one_in(random, 4) || (!size && hole + 1 == holes))
        row[size++] = columns[hole][heights[hole]++] = pigeon * holes + hole + 1;
    emit_clause(builder, row, size);
    if (functional)
      emit_at_most_one(builder, row, size, counters);
  }
  for (int hole = 0; hole < holes; hole++) {
    if (pairs)
      emit_at_most_two(builder, columns[hole], heights[hole]);
    else
      emit_at_most_one(builder, columns[hole], heights[hole], counters);
    if (onto && heights[hole])
      emit_clause(builder, columns[hole], heights[hole]);
  }
}

void add_colouring(struct builder *builder) {
  struct random *random = builder->random;
  const int colours = between(random, 2, at_most(1 + square_root(builder->size), 5));
  const int nodes = 2 + builder->size / colours;
  const bool one_colour = random_bool(random);
  for (int node = 0; node < nodes; node++) {
    int row[MAX_NODES];
    for (int colour = 0; colour < colours; colour++)
      row[colour] = node * colours + colour + 1;
    emit_clause(builder, row, colours);
    if (one_colour)
      emit_at_most_one(builder, row, colours, NULL);
  }
  for (int edges = nodes * colours * colours * between(random, 18, 36) / 100; edges > 0; edges--) {
    const int one = between(random, 0, nodes - 1);
    const int other = (one + between(random, 1, nodes - 1)) % nodes;
    for (int colour = 1; colour <= colours; colour++)
      emit_short(builder, -(one * colours + colour), -(other * colours + colour), 0);
  }
}

/* A linear system, alone or among other clauses. */
void add_parities(struct builder *builder) {
  struct random *random = builder->random;
  builder->size = at_most(builder->size, 16 + builder->size / 6);
  const bool alone = random_bool(random);
  const int longest = between(random, 3, 5);
  int left = builder->size * (alone ? between(random, 80, 115) : between(random, 20, 70)) / 100;
  for (; left > 0; left--) {
    int literals[MAX_CLAUSE];
    const int size = draw_clause(builder, literals, between(random, 2, longest));
    emit_parity(builder, literals, size, random_bool(random));
  }
  if (!alone)
    add_random_clauses(builder, 3, 100, 300);
}

/* Tseitin's formula on a ring with random chords: every edge is in the parity of both its ends. */
void add_parity_graph(struct builder *builder) {
  struct random *random = builder->random;
  const int nodes = at_most(2 + builder->size / 3, 8 + builder->size / 16);
  int edges[MAX_NODES][MAX_PARITY], degrees[MAX_NODES] = {0};
  for (int edge = 0; edge < 2 * nodes; edge++) {
    const int one = edge % nodes;
    const int other = (one + (edge < nodes ? 1 : between(random, 1, nodes - 1))) % nodes;
    if (degrees[one] < MAX_PARITY - 1 && degrees[other] < MAX_PARITY - 1)
      edges[one][degrees[one]++] = edges[other][degrees[other]++] = edge + 1;
  }
  for (int node = 0; node < nodes; node++)
    emit_parity(builder, edges[node], degrees[node], random_bool(random));
}
