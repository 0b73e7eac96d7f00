/* Counting across two levels, where the holes of a board are only resting places. */
#ifndef PREPROCESS_STRUCTURE_COUNTING_RELAY_H
#define PREPROCESS_STRUCTURE_COUNTING_RELAY_H

#include "preprocess/structure/counting/growth.h"

/* A quick test of the grown board, which reads no clause. */
bool relay_is_plausible(const struct demands *demands, const struct growth *growth,
                        const struct board *board);

/* Returns whether the places of a plausible board lead to fewer holes than it has pigeons. It then
 * refutes the formula, unless the proof would be too long. */
bool refute_relay(struct demands *demands, const struct growth *growth, const struct board *board,
                  struct budget *budget);

#endif
