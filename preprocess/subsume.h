/* Subsumption and self-subsuming resolution among the irredundant clauses. */
#ifndef PREPROCESS_SUBSUME_H
#define PREPROCESS_SUBSUME_H

#include "base/budget.h"
#include "preprocess/formula.h"

bool subsume_clauses(struct formula *formula, struct budget *budget);

#endif
