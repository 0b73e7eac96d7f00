/* The end of a proof of satisfiability, which adds any clauses and deletes redundant ones. */
#ifndef PROOF_CHECK_SATISFIABILITY_H
#define PROOF_CHECK_SATISFIABILITY_H

#include "proof/check/run.h"

/* Gives the verdict after the forward pass. */
void conclude_satisfiability(struct checker *checker);

#endif
