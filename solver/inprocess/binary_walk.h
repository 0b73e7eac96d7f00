/* Following the binary clauses from a literal, without touching the trail. */
#ifndef SOLVER_INPROCESS_BINARY_WALK_H
#define SOLVER_INPROCESS_BINARY_WALK_H

#include "base/budget.h"
#include "solver/cdcl/state.h"

/* The watches that hold what `lit` implies, at the cost of reading them. */
static inline const struct watch_list *implications_of(const struct cdcl *cdcl, literal lit,
                                                       struct budget *budget) {
  const struct watch_list *list = &cdcl->watches.lists[negate(lit)];
  budget_spend(budget, ticks_to_scan(list->size, sizeof *list->watches));
  return list;
}

/* Unmarks the reached literals from `start` on, and drops them. */
static inline void forget_reached(struct formula *formula, literal_vector *reached, size_t start) {
  while (reached->size > start)
    formula->marks[vector_pop(reached)] = 0;
}

#endif
