/* Tracing assignments back to the decisions that caused them. */
#ifndef SOLVER_CDCL_DECISION_CUT_H
#define SOLVER_CDCL_DECISION_CUT_H

#include "solver/cdcl/trail.h"

/* Replaces the content of `decisions` by those on which the values of these literals depend. The
 * variables on the way stay marked as analyzed. Returns whether a learned clause was a reason. */
bool cdcl_collect_decisions(struct cdcl *cdcl, struct reason literals, literal_vector *decisions);

#endif
