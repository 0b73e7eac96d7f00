/* The reader of formulas with named variables. docs/formula-tools.md gives the language. */
#ifndef SOLVER_LOGIC_PARSER_H
#define SOLVER_LOGIC_PARSER_H

#include "base/io/input.h"
#include "solver/logic/network.h"

/* Of parentheses. */
enum { MAX_NESTING = 100000 };

/* Adds the input's formulas to the network, and returns their conjunction. A syntax error fails
 * with FAILURE_INPUT, at its line and column. */
wire parse_formulas(struct network *network, struct input *input);

#endif
