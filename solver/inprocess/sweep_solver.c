/* The embedded solver of SAT sweeping.
 *
 * It is loaded anew for every neighbourhood, so its watch lists are linked through the clauses and
 * need no memory of their own. It learns first-UIP clauses and moves their variables to the front
 * of a queue. Its runs are too short for restarts or forgetting to pay.
 *
 * There are no blocking literals, so in a model every clause has a true watch. Flipping a variable
 * therefore only has to look at the clauses that watch it (Biere, Froleyks, Wang 2023). */
#include "solver/inprocess/sweep_solver.h"

#include "base/sort.h"

#include <assert.h>

enum {
  HEADER_WORDS = sizeof(struct sweep_clause) / sizeof(uint32_t),
  MAX_WORDS = 1 << 22, /* of clauses and antecedents; with more, answers are unknown */
};

void sweep_solver_init(struct sweep_solver *solver, struct budget *budget, uint32_t max_variables,
                       uint64_t seed) {
  struct context *context = budget->context;
  const size_t literals = 2 * (size_t)max_variables;
  *solver = (struct sweep_solver){.budget = budget, .random = {seed}};
  solver->info = memory_allocate(context, max_variables, sizeof *solver->info);
  solver->trail = memory_allocate(context, max_variables, sizeof *solver->trail);
  solver->values = memory_allocate(context, literals, sizeof *solver->values);
  solver->watches = memory_allocate(context, literals, sizeof *solver->watches);
  sweep_solver_reset(solver);
}

void sweep_solver_release(struct sweep_solver *solver) {
  struct context *context = solver->budget->context;
  memory_free(context, solver->info);
  memory_free(context, solver->trail);
  memory_free(context, solver->values);
  memory_free(context, solver->watches);
  vector_release(context, &solver->words);
  vector_release(context, &solver->antecedents);
  vector_release(context, &solver->explained);
  vector_release(context, &solver->lemma);
  vector_release(context, &solver->seen);
}

void sweep_solver_reset(struct sweep_solver *solver) {
  solver->variables = solver->assigned = solver->propagated = solver->fixed = 0;
  solver->level = solver->stamps = 0;
  solver->newest = solver->next_decision = NO_VARIABLE;
  solver->conflict = solver->conclusion = NO_CLAUSE;
  solver->words.size = solver->antecedents.size = solver->explained.size = 0;
}

static void enqueue(struct sweep_solver *solver, uint32_t variable) {
  struct sweep_variable *info = solver->info + variable;
  info->older = solver->newest;
  info->newer = NO_VARIABLE;
  info->stamp = ++solver->stamps;
  if (solver->newest != NO_VARIABLE)
    solver->info[solver->newest].newer = variable;
  solver->newest = variable;
}

/* The variable is assigned. */
static void bump(struct sweep_solver *solver, uint32_t variable) {
  const struct sweep_variable *info = solver->info + variable;
  if (info->newer == NO_VARIABLE)
    return;
  solver->info[info->newer].older = info->older;
  if (info->older != NO_VARIABLE)
    solver->info[info->older].newer = info->newer;
  enqueue(solver, variable);
}

uint32_t sweep_solver_add_variable(struct sweep_solver *solver) {
  const uint32_t variable = solver->variables++;
  const literal lit = positive_literal(variable);
  set_unassigned(solver->values, lit);
  solver->watches[lit] = solver->watches[negate(lit)] = NO_CLAUSE;
  solver->info[variable].seen = false;
  enqueue(solver, variable);
  solver->next_decision = variable;
  return variable;
}

static clause_ref store_clause(struct sweep_solver *solver, const literal *literals, uint32_t size,
                               bool known, size_t antecedents) {
  const clause_ref ref = (clause_ref)solver->words.size;
  vector_reserve(solver->budget->context, &solver->words, HEADER_WORDS + size);
  solver->words.size += HEADER_WORDS + size;
  struct sweep_clause *clause = sweep_solver_clause(solver, ref);
  *clause =
      (struct sweep_clause){.size = size, .known = known, .antecedents = (uint32_t)antecedents};
  for (uint32_t i = 0; i < size; i++)
    clause->literals[i] = literals[i];
  for (uint32_t side = 0; size > 1 && side < 2; side++) {
    clause->next[side] = solver->watches[literals[side]];
    solver->watches[literals[side]] = ref;
  }
  return ref;
}

void sweep_solver_add_clause(struct sweep_solver *solver, const literal *literals, uint32_t size) {
  assert(size > 1 && !solver->assigned);
  store_clause(solver, literals, size, true, 0);
}

static inline void assign(struct sweep_solver *solver, literal lit, clause_ref reason) {
  set_true(solver->values, lit);
  solver->info[variable_of(lit)].level = solver->level;
  solver->info[variable_of(lit)].reason = reason;
  solver->trail[solver->assigned++] = lit;
  solver->fixed += !solver->level;
}

static void backtrack(struct sweep_solver *solver, uint32_t level) {
  const struct sweep_variable *info = solver->info;
  uint32_t assigned = solver->assigned;
  uint32_t next = solver->next_decision;
  uint32_t stamp = next == NO_VARIABLE ? 0 : info[next].stamp;
  for (; assigned && info[variable_of(solver->trail[assigned - 1])].level > level; assigned--) {
    const uint32_t variable = variable_of(solver->trail[assigned - 1]);
    set_unassigned(solver->values, positive_literal(variable));
    next = info[variable].stamp > stamp ? variable : next;
    stamp = info[variable].stamp > stamp ? info[variable].stamp : stamp;
  }
  solver->next_decision = next;
  solver->assigned = assigned;
  solver->level = level;
  if (solver->propagated > assigned)
    solver->propagated = assigned;
}

/* Moves the watch that `*link` leads to, if another literal is not false. */
static inline bool move_watch(const truth *values, clause_ref *watches, clause_ref *link,
                              struct sweep_clause *clause, unsigned side) {
  for (uint32_t i = 2; i < clause->size; i++) {
    const literal replacement = clause->literals[i];
    if (values[replacement] < 0)
      continue;
    const clause_ref ref = *link;
    clause->literals[i] = clause->literals[side];
    clause->literals[side] = replacement;
    *link = clause->next[side];
    clause->next[side] = watches[replacement];
    watches[replacement] = ref;
    return true;
  }
  return false;
}

/* Returns a false clause, or NO_CLAUSE. */
static clause_ref propagate(struct sweep_solver *solver) {
  const truth *values = solver->values;
  clause_ref *watches = solver->watches;
  uint32_t *words = solver->words.data;
  clause_ref conflict = NO_CLAUSE;
  uint64_t ticks = 0;
  while (conflict == NO_CLAUSE && solver->propagated < solver->assigned) {
    const literal falsified = negate(solver->trail[solver->propagated++]);
    ticks++;
    for (clause_ref *link = watches + falsified; *link != NO_CLAUSE; ticks++) {
      struct sweep_clause *clause = (struct sweep_clause *)(words + *link);
      const unsigned side = clause->literals[1] == falsified;
      const literal other = clause->literals[0] ^ clause->literals[1] ^ falsified;
      if (values[other] <= 0) {
        if (move_watch(values, watches, link, clause, side))
          continue;
        if (values[other]) {
          conflict = *link;
          break;
        }
        assign(solver, other, *link);
      }
      link = clause->next + side;
    }
  }
  budget_spend(solver->budget, ticks);
  return conflict;
}

bool sweep_solver_flip(struct sweep_solver *solver, uint32_t variable) {
  const literal lit = make_literal(variable, solver->values[positive_literal(variable)] < 0);
  if (!solver->info[variable].level)
    return false;
  for (clause_ref *link = solver->watches + lit; *link != NO_CLAUSE;) {
    struct sweep_clause *clause = sweep_solver_clause(solver, *link);
    const unsigned side = clause->literals[1] == lit;
    budget_spend(solver->budget, 1);
    if (solver->values[clause->literals[!side]] > 0)
      link = clause->next + side;
    else if (!move_watch(solver->values, solver->watches, link, clause, side))
      return false;
  }
  set_true(solver->values, negate(lit));
  return true;
}

/* Adds the clause's literals of lower levels to the lemma. Returns how many of the present level
 * are new. */
static uint32_t resolve(struct sweep_solver *solver, clause_ref ref) {
  struct context *context = solver->budget->context;
  const struct sweep_clause *clause = sweep_solver_clause(solver, ref);
  uint32_t open = 0;
  if (clause->antecedents)
    vector_push(context, &solver->antecedents, ref);
  for (uint32_t i = 0; i < clause->size; i++) {
    const literal lit = clause->literals[i];
    struct sweep_variable *info = solver->info + variable_of(lit);
    if (info->seen || !info->level)
      continue;
    info->seen = true;
    vector_push(context, &solver->seen, variable_of(lit));
    if (info->level == solver->level)
      open++;
    else
      vector_push(context, &solver->lemma, lit);
  }
  budget_spend(solver->budget, 1 + clause->size);
  return open;
}

/* Returns where the lemma's antecedents start, which is never zero. */
static size_t open_lemma(struct sweep_solver *solver) {
  struct context *context = solver->budget->context;
  if (!solver->antecedents.size)
    vector_push(context, &solver->antecedents, NO_CLAUSE);
  solver->lemma.size = 0;
  vector_push(context, &solver->lemma, NO_LITERAL);
  return solver->antecedents.size;
}

static void close_lemma(struct sweep_solver *solver) {
  vector_push(solver->budget->context, &solver->antecedents, NO_CLAUSE);
  while (solver->seen.size) {
    const uint32_t variable = vector_pop(&solver->seen);
    solver->info[variable].seen = false;
    bump(solver, variable);
  }
}

static void learn(struct sweep_solver *solver, clause_ref conflict) {
  const size_t antecedents = open_lemma(solver);
  const literal *position = solver->trail + solver->assigned;
  for (uint32_t open = resolve(solver, conflict);;) {
    while (!solver->info[variable_of(*--position)].seen)
      ;
    if (!--open)
      break;
    open += resolve(solver, solver->info[variable_of(*position)].reason);
  }
  close_lemma(solver);
  literal *lemma = solver->lemma.data;
  const uint32_t size = (uint32_t)solver->lemma.size;
  lemma[0] = negate(*position);
  uint32_t backjump_level = 0;
  for (uint32_t i = 1; i < size; i++) {
    const literal lit = lemma[i];
    if (solver->info[variable_of(lit)].level <= backjump_level)
      continue;
    backjump_level = solver->info[variable_of(lit)].level;
    lemma[i] = lemma[1];
    lemma[1] = lit;
  }
  backtrack(solver, backjump_level);
  assign(solver, lemma[0], store_clause(solver, lemma, size, false, antecedents));
}

/* The first assumption, the only decision, has made the second false. */
static void conclude(struct sweep_solver *solver, const literal *assumptions) {
  const size_t antecedents = open_lemma(solver);
  resolve(solver, solver->info[variable_of(assumptions[1])].reason);
  for (uint32_t i = solver->assigned - 1; i > solver->fixed; i--) {
    const uint32_t variable = variable_of(solver->trail[i]);
    if (solver->info[variable].seen && variable != variable_of(assumptions[1]))
      resolve(solver, solver->info[variable].reason);
  }
  close_lemma(solver);
  backtrack(solver, 0);
  const literal lemma[2] = {negate(assumptions[0]), negate(assumptions[1])};
  solver->conclusion = store_clause(solver, lemma, 2, false, antecedents);
}

/* The first assumption that is not true, or else any unassigned literal, or else NO_LITERAL. */
static literal next_decision(struct sweep_solver *solver, const literal *assumptions,
                             uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    if (solver->values[assumptions[i]] <= 0)
      return assumptions[i];
  if (solver->assigned == solver->variables)
    return NO_LITERAL;
  uint32_t variable = solver->next_decision;
  while (solver->values[positive_literal(variable)])
    variable = solver->info[variable].older;
  solver->next_decision = variable;
  return make_literal(variable, random_bool(&solver->random));
}

enum answer sweep_solver_solve(struct sweep_solver *solver, const literal *assumptions,
                               uint32_t count, uint32_t max_conflicts) {
  assert(count <= 2);
  backtrack(solver, 0);
  while (solver->conflict == NO_CLAUSE) {
    const clause_ref conflict = propagate(solver);
    if (conflict != NO_CLAUSE && !solver->level) {
      solver->conflict = conflict;
    } else if (conflict != NO_CLAUSE) {
      learn(solver, conflict);
      if (!max_conflicts-- || budget_exhausted(solver->budget) ||
          solver->words.size + solver->antecedents.size > MAX_WORDS)
        return ANSWER_UNKNOWN;
    } else {
      const literal decision = next_decision(solver, assumptions, count);
      if (decision == NO_LITERAL)
        return ANSWER_SATISFIABLE;
      if (solver->values[decision]) {
        if (!sweep_solver_is_fixed(solver, decision))
          conclude(solver, assumptions);
        break;
      }
      solver->level++;
      assign(solver, decision, NO_CLAUSE);
    }
  }
  return ANSWER_UNSATISFIABLE;
}

static void collect_antecedents(struct sweep_solver *solver, clause_ref ref) {
  const clause_ref *list = solver->antecedents.data + sweep_solver_clause(solver, ref)->antecedents;
  for (; *list != NO_CLAUSE; list++) {
    struct sweep_clause *antecedent = sweep_solver_clause(solver, *list);
    if (!antecedent->known)
      vector_push(solver->budget->context, &solver->explained, *list);
    antecedent->known = true;
  }
}

void sweep_solver_explain(struct sweep_solver *solver, clause_ref ref) {
  struct sweep_clause *clause = sweep_solver_clause(solver, ref);
  if (clause->known)
    return;
  const size_t start = solver->explained.size;
  collect_antecedents(solver, ref);
  for (size_t i = start; i < solver->explained.size; i++)
    collect_antecedents(solver, solver->explained.data[i]);
  if (solver->explained.size > start)
    sort_literals(solver->explained.data + start, solver->explained.size - start);
}
