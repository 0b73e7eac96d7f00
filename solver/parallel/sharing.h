/* One engine's side of sharing: what it offers, what it takes in, and its part of the proof. */
#ifndef SOLVER_PARALLEL_SHARING_H
#define SOLVER_PARALLEL_SHARING_H

#include "solver/engine/engine.h"
#include "solver/parallel/fingerprints.h"

struct sharing {
  struct engine *engine;
  const struct fingerprints *common; /* the job's clauses, which all engines rely on */
  struct fingerprints shared;        /* those that this engine offered or took, and still holds */
  int_vector outbox, inbox;          /* see batch.h */
  literal_vector clause;
};

/* Makes the engine's proof a part. This comes before the engine deletes anything. */
void sharing_begin(struct sharing *sharing, struct engine *engine,
                   const struct fingerprints *common);

/* From now on good learned clauses go to the outbox. The engine must have its core. */
void sharing_offer(struct sharing *sharing);

/* Empties the inbox into the engine, which is attached and may be at any level. */
void sharing_import(struct sharing *sharing);

/* The engine is on its own again. It cannot fail. */
void sharing_end(struct sharing *sharing);

#endif
