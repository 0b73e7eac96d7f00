/* Grows a board from one demand, finding its at-most-one groups on the way. */
#ifndef PREPROCESS_STRUCTURE_COUNTING_GROWTH_H
#define PREPROCESS_STRUCTURE_COUNTING_GROWTH_H

#include "preprocess/structure/counting/board.h"
#include "preprocess/structure/counting/demands.h"

struct growth;

struct growth_style {
  bool wide; /* take every demand in reach, and not only those that mostly fit the present holes */
  bool deep; /* follow chains of binary clauses, and not only single ones */
  bool ternary_last; /* treat ternary demands as likely strays, as binary ones always are */
};

struct growth *growth_new(const struct demands *demands, struct budget *budget);
void growth_free(struct growth *growth);

/* Replaces the last board. Once the budget's ticks pass `soft_limit`, it only goes on while the
 * holes are filling up. */
const struct board *growth_run(struct growth *growth, uint32_t seed, struct growth_style style,
                               uint64_t soft_limit);

/* The demand that became this pigeon. */
uint32_t growth_demand(const struct growth *growth, uint32_t pigeon);

/* Literals that every member of the hole excludes. */
const literal *growth_excluded(const struct growth *growth, uint32_t hole, uint32_t *count);

#endif
