#include "solver/cdcl/clauses.h"

clause_ref cdcl_add_learned(struct cdcl *cdcl, const literal *literals, uint32_t size,
                            uint32_t glue) {
  struct formula *formula = cdcl->formula;
  clause_ref ref = BINARY_CLAUSE;
  if (size == 2) {
    formula_touch(formula, literals, size, PENDING_SUBSUME | PENDING_FACTOR);
  } else {
    ref = arena_add(cdcl->context, &formula->arena, literals, size);
    cdcl->storage.watched_end = arena_end(&formula->arena);
    struct clause *clause = formula_clause(formula, ref);
    clause->redundant = true;
    clause->glue = glue < MAX_GLUE ? (uint8_t)glue : MAX_GLUE;
    clause->used = MAX_USED;
  }
  watch_pair(&cdcl->watches, literals[0], literals[1], ref);
  return ref;
}

clause_ref cdcl_replace_clause(struct cdcl *cdcl, struct clause *clause, const literal *literals,
                               uint32_t size) {
  clause_ref ref = arena_ref(&cdcl->formula->arena, clause);
  unwatch_long(&cdcl->watches, clause->literals[0], ref);
  unwatch_long(&cdcl->watches, clause->literals[1], ref);
  formula_replace(cdcl->formula, clause, literals, size);
  if (size == 2) {
    clause->garbage = true; /* it lives on in the watch lists */
    ref = BINARY_CLAUSE;
  }
  watch_pair(&cdcl->watches, literals[0], literals[1], ref);
  return ref;
}

void cdcl_delete_binary(struct cdcl *cdcl, literal first, literal second) {
  const literal literals[2] = {first, second};
  unwatch_binary(&cdcl->watches, first, second);
  formula_log_delete(cdcl->formula, literals, 2);
  formula_touch(cdcl->formula, literals, 2, PENDING_ELIMINATE);
}

void cdcl_make_irredundant(struct cdcl *cdcl, struct clause *clause) {
  clause->redundant = false;
  formula_touch(cdcl->formula, clause->literals, clause->size, PENDING_SUBSUME | PENDING_FACTOR);
}
