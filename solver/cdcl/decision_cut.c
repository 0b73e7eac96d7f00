#include "solver/cdcl/decision_cut.h"

#include "solver/cdcl/marks.h"

static void visit(struct cdcl *cdcl, struct reason reason) {
  for (uint32_t i = 0; i < reason.size; i++) {
    const struct assignment *assignment = assignment_of(&cdcl->trail, reason.literals[i]);
    if (assignment->level && !assignment->mark)
      mark_analyzed(cdcl, variable_of(reason.literals[i]));
  }
}

bool cdcl_collect_decisions(struct cdcl *cdcl, struct reason literals, literal_vector *decisions) {
  const index_vector *analyzed = &cdcl->analysis.analyzed;
  bool through_learned = false;
  decisions->size = 0;
  visit(cdcl, literals);
  for (size_t i = 0; i < analyzed->size; i++) {
    const struct assignment *assignment = &cdcl->trail.assignments[analyzed->data[i]];
    if (is_decision(assignment)) {
      vector_push(cdcl->context, decisions, cdcl->trail.literals[assignment->position]);
      continue;
    }
    if (!assignment->binary)
      through_learned |= formula_clause(cdcl->formula, assignment->reason)->redundant;
    visit(cdcl, reason_of(cdcl, assignment));
  }
  return through_learned;
}
