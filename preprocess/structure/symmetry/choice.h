/* Which symmetry to spend next. Each step gives up those that move one literal, so it should go
 * where it fixes most. */
#ifndef PREPROCESS_STRUCTURE_SYMMETRY_CHOICE_H
#define PREPROCESS_STRUCTURE_SYMMETRY_CHOICE_H

#include "preprocess/structure/symmetry/partition.h"

/* From the least promising to the most. */
enum promise {
  PROMISE_NONE,
  PROMISE_CUTS,     /* a cell of literals that are alike */
  PROMISE_ONE_UNIT, /* both literals of a binary clause, or a literal and its negation */
  PROMISE_ROW,      /* several literals of a longer clause, of which one may be enough */
  PROMISE_CLAUSE,   /* all that is left of such a clause */
};

struct step_choice {
  enum promise promise;
  literal lit;
  vertex partner; /* the long clause or the other literal; unset for PROMISE_CUTS */
};

struct step_chooser {
  const struct partition *partition;
  const truth *values;
  index_vector open_cells; /* of two or more unassigned literals */
  uint32_t seen_cells;
  uint32_t *stamps, stamp; /* by cell */
  VECTOR(struct step_choice) ties;
};

/* `values` is by literal, and the same throughout each cell. */
void step_chooser_init(struct step_chooser *chooser, const struct partition *partition,
                       const truth *values);
void step_chooser_release(struct step_chooser *chooser);

/* The partition must be refined. */
struct step_choice choose_step(struct step_chooser *chooser);

#endif
