/* The checker's second pass, which checks the lemmas that the conflict rests on. */
#ifndef PROOF_CHECK_BACKWARD_H
#define PROOF_CHECK_BACKWARD_H

#include "proof/check/run.h"

/* Returns false if it has rejected a step. */
bool check_backward(struct checker *checker);

#endif
