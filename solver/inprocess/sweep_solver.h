/* A small CDCL solver for many easy questions about a few thousand clauses.
 *
 * It has its own variables. Decisions take random phases, so that models differ. It writes no
 * proof, but can tell afterwards which of its lemmas a result depends on. */
#ifndef SOLVER_INPROCESS_SWEEP_SOLVER_H
#define SOLVER_INPROCESS_SWEEP_SOLVER_H

#include "base/arena.h"
#include "base/budget.h"
#include "base/random.h"

struct sweep_clause {
  uint32_t size : 31;
  uint32_t known : 1;   /* to the caller: given by it, or explained to it */
  uint32_t antecedents; /* of a lemma: where the list of the lemmas that it came from starts */
  clause_ref next[2];   /* in the watch lists of the first two literals */
  literal literals[];
};

struct sweep_variable {
  uint32_t level;
  clause_ref reason;
  uint32_t older, newer; /* in the decision queue */
  uint32_t stamp;        /* ascends along the queue */
  bool seen;
};

struct sweep_solver {
  struct budget *budget;
  struct random random;
  uint32_t variables;
  struct sweep_variable *info;
  truth *values;       /* by literal; the model after a satisfiable answer */
  clause_ref *watches; /* by literal: the first clause of its list */
  index_vector words;  /* the clauses */

  literal *trail;
  uint32_t assigned, propagated;
  uint32_t fixed; /* the trail's first literals, which follow from the clauses alone */
  uint32_t level;

  uint32_t newest, stamps;
  uint32_t next_decision; /* no newer variable is unassigned */

  clause_ref conflict;      /* a clause that the fixed literals falsify, or NO_CLAUSE */
  clause_ref conclusion;    /* see sweep_solver_solve */
  index_vector antecedents; /* lists that end in NO_CLAUSE */
  index_vector explained;   /* lemmas, each after those that it depends on */
  literal_vector lemma;
  index_vector seen;
};

static inline struct sweep_clause *sweep_solver_clause(const struct sweep_solver *solver,
                                                       clause_ref ref) {
  return (struct sweep_clause *)(solver->words.data + ref);
}

static inline bool sweep_solver_is_fixed(const struct sweep_solver *solver, literal lit) {
  return solver->values[lit] && !solver->info[variable_of(lit)].level;
}

void sweep_solver_init(struct sweep_solver *solver, struct budget *budget, uint32_t max_variables,
                       uint64_t seed);
void sweep_solver_release(struct sweep_solver *solver);

/* Forgets all variables and clauses. New ones are added before the next solve, and not later. */
void sweep_solver_reset(struct sweep_solver *solver);
uint32_t sweep_solver_add_variable(struct sweep_solver *solver);

/* Two literals or more, of distinct variables. */
void sweep_solver_add_clause(struct sweep_solver *solver, const literal *literals, uint32_t size);

/* Takes up to two assumptions, of distinct variables. Unknown: it ran out of conflicts or budget.
 * Unsatisfiable: `conflict` is set, or an assumption is fixed to false, or else `conclusion` is the
 * lemma that negates both assumptions. */
enum answer sweep_solver_solve(struct sweep_solver *solver, const literal *assumptions,
                               uint32_t count, uint32_t max_conflicts);

/* After a satisfiable answer: changes this one variable, if that leaves a model. */
bool sweep_solver_flip(struct sweep_solver *solver, uint32_t variable);

/* Appends to `explained` the lemmas that the clause depends on, and that the caller does not know
 * yet. Each is RUP, and then the clause is, given the literals that were fixed before it. */
void sweep_solver_explain(struct sweep_solver *solver, clause_ref ref);

#endif
