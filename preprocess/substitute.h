/* Equivalent-literal substitution, in linear time. */
#ifndef PREPROCESS_SUBSTITUTE_H
#define PREPROCESS_SUBSTITUTE_H

#include "base/budget.h"
#include "preprocess/formula.h"

bool substitute_equivalents(struct formula *formula, struct budget *budget);

#endif
