/* Conflict analysis. */
#ifndef SOLVER_CDCL_ANALYZE_H
#define SOLVER_CDCL_ANALYZE_H

#include "solver/cdcl/state.h"

enum learning_scheme { LEARN_UIP, LEARN_DECISION };

/* Learns from a false clause, backjumps and asserts a literal, or refutes the formula. */
void cdcl_analyze(struct cdcl *cdcl, struct clause *conflict);

#endif
