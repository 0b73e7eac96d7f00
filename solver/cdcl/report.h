/* The progress table. */
#ifndef SOLVER_CDCL_REPORT_H
#define SOLVER_CDCL_REPORT_H

#include "solver/cdcl/state.h"

/* One row, which starts with a letter for what just happened. */
void cdcl_report(struct cdcl *cdcl, char event, enum message_kind kind);

#endif
