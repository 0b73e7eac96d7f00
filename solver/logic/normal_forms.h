/* Equivalent normal forms and truth tables, as text. The normal forms can be read back.
 *
 * All can be exponential. One past its limit fails with FAILURE_INPUT before anything is written.
 */
#ifndef SOLVER_LOGIC_NORMAL_FORMS_H
#define SOLVER_LOGIC_NORMAL_FORMS_H

#include "base/sink.h"
#include "solver/logic/network.h"

enum {
  MAX_FORM_LITERALS = 10000000,
  MAX_EXPANSION_STEPS = 100000000,
  MAX_TABLE_VARIABLES = 20,
};

/* Only AND and OR, over variables and their negations. */
void write_negation_form(const struct network *network, wire root, struct sink sink);

/* An OR of ANDs, and an AND of ORs, one a line. */
void write_disjunctive_form(const struct network *network, wire root, struct sink sink);
void write_conjunctive_form(const struct network *network, wire root, struct sink sink);

/* Tab-separated, with a heading. The first variable changes slowest. */
void write_truth_table(const struct network *network, wire root, struct sink sink);

/* A variable's name, in quotes if it needs them. */
void write_variable(const struct network *network, size_t variable, struct sink sink);

#endif
