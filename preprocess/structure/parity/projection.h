/* Eliminates, all at once, the variables that occur in XOR constraints only. */
#ifndef PREPROCESS_STRUCTURE_PARITY_PROJECTION_H
#define PREPROCESS_STRUCTURE_PARITY_PROJECTION_H

#include "preprocess/structure/parity/sum_plan.h"

/* The formula must be as the plan's system was recovered from it. Returns whether it changed, and
 * then the system no longer describes it. */
bool project_linear_parts(struct sum_plan *plan, struct budget *budget);

#endif
