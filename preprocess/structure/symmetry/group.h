/* A group of symmetries, given by generators, and the orbit of one literal under it. */
#ifndef PREPROCESS_STRUCTURE_SYMMETRY_GROUP_H
#define PREPROCESS_STRUCTURE_SYMMETRY_GROUP_H

#include "preprocess/structure/symmetry/search.h"

struct generator {
  uint32_t start, size; /* in `links` */
  bool dropped;
};

/* One move of a generator, in the list of all moves of the same literal. */
struct link {
  struct move move;
  uint32_t generator, next;
};

struct group {
  struct budget *budget;
  VECTOR(struct generator) generators;
  VECTOR(struct link) links; /* the first is unused, so that 0 ends a list */
  uint32_t *first_links;     /* by literal */

  literal_vector orbit; /* its leader comes first */
  uint32_t *arrivals;   /* by literal: the link by which the orbit reached it; 0 outside */

  literal *images; /* by literal; the identity between calls */
  move_vector product, step;
};

void group_init(struct group *group, uint32_t literals, struct budget *budget);
void group_release(struct group *group);

/* Computes the orbit of `leader`, in place of the last one. */
void group_start_orbit(struct group *group, literal leader);

/* Adds a generator, and extends the orbit. */
void group_add(struct group *group, const move_vector *moves);

static inline bool in_orbit(const struct group *group, literal lit) {
  return group->arrivals[lit];
}

/* The moves that it takes to compute group_witness. */
uint64_t group_witness_cost(const struct group *group, literal member);

/* A symmetry that maps the leader to another member of its orbit. It lasts until the next call. */
const move_vector *group_witness(struct group *group, literal member);

/* How many generators move this literal. */
uint32_t group_count_movers(struct group *group, literal lit);

/* Drops them. */
void group_stabilise(struct group *group, literal lit);

#endif
