/* Hall's condition (Hall 1935), by augmenting paths.
 *
 * If no alternating path leads from an unmatched pigeon to a free hole, then the pigeons that such
 * paths reach are one more than their holes. */
#include "preprocess/structure/counting/board.h"

#define NOBODY UINT32_MAX

struct matched_hole {
  uint32_t owner;
  uint32_t reached_from; /* a pigeon */
  uint32_t search;       /* the last root that reached it */
};

struct matching {
  const struct board *board;
  struct matched_hole *holes;
  uint32_t *hole_of; /* by pigeon */
};

static void augment(struct matching *matching, uint32_t hole) {
  while (hole != NOBODY) {
    const uint32_t pigeon = matching->holes[hole].reached_from;
    const uint32_t left = matching->hole_of[pigeon];
    matching->holes[hole].owner = pigeon;
    matching->hole_of[pigeon] = hole;
    hole = left;
  }
}

/* Breadth first. On failure `reached` is a violator. */
static bool match_pigeon(struct matching *matching, uint32_t root, index_vector *reached,
                         struct budget *budget) {
  const struct board *board = matching->board;
  matching->hole_of[root] = NOBODY;
  reached->size = 0;
  vector_push(budget->context, reached, root);
  for (size_t next = 0; next < reached->size; next++) {
    const uint32_t pigeon = reached->data[next];
    for (uint32_t i = board->starts.data[pigeon]; i < board->starts.data[pigeon + 1]; i++) {
      struct matched_hole *hole = &matching->holes[board->cells.data[i].hole];
      budget_spend(budget, 1);
      if (hole->search == root)
        continue;
      hole->search = root;
      hole->reached_from = pigeon;
      if (hole->owner == NOBODY) {
        augment(matching, board->cells.data[i].hole);
        return true;
      }
      vector_push(budget->context, reached, hole->owner);
    }
  }
  return false;
}

bool board_find_hall_violator(const struct board *board, index_vector *violator,
                              struct budget *budget) {
  struct context *context = budget->context;
  struct matching matching = {
      .board = board,
      .holes = memory_allocate(context, board->holes, sizeof *matching.holes),
      .hole_of = memory_allocate(context, board->pigeons, sizeof *matching.hole_of)};
  for (uint32_t hole = 0; hole < board->holes; hole++)
    matching.holes[hole].owner = matching.holes[hole].search = NOBODY;
  bool found = false;
  for (uint32_t root = 0; !found && root < board->pigeons && !budget_exhausted(budget); root++)
    found = !match_pigeon(&matching, root, violator, budget);
  memory_free(context, matching.holes);
  memory_free(context, matching.hole_of);
  return found;
}
