/* The user's assumptions for one call, and which of them failed. */
#ifndef SOLVER_ENGINE_ASSUMPTIONS_H
#define SOLVER_ENGINE_ASSUMPTIONS_H

#include "solver/cdcl/state.h"

struct user_assumptions {
  int_vector literals;
  int_vector failed; /* sorted */
};

/* Brings their variables into the formula, and keeps passes from removing them, or ends that. */
void assumptions_freeze(const struct user_assumptions *assumptions, struct formula *formula,
                        bool frozen);

/* Gives the core the assumptions under the present numbering. Returns false, with `failed` set, if
 * one of them is false at the root. */
bool assumptions_hand_over(struct user_assumptions *assumptions, struct cdcl *cdcl);

/* Sets `failed` from the core's. */
void assumptions_take_failed(struct user_assumptions *assumptions, const struct cdcl *cdcl);

/* Adds the clause that says so to the proof. */
void assumptions_log_failed(const struct user_assumptions *assumptions, struct formula *formula);

bool assumption_failed(const struct user_assumptions *assumptions, int user_literal);

#endif
