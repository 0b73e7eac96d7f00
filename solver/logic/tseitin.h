/* From a network to clauses of linear size, and to an answer. */
#ifndef SOLVER_LOGIC_TSEITIN_H
#define SOLVER_LOGIC_TSEITIN_H

#include "solver/logic/cnf.h"
#include "solver/logic/network.h"

/* Clauses whose models, cut down to the first variables, are those of `root`: the network's
 * variable v is number v + 1. With `two_sided`, each model of `root` extends in exactly one way. */
struct cnf tseitin_encode(const struct network *network, wire root, bool two_sided);

/* Solves `root` through the driver. A model, by variable, is checked on the network itself. */
enum answer tseitin_solve(const struct network *network, wire root, bool *model);

#endif
