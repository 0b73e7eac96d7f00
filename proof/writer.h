/* The proof writer: every step of every technique goes through these functions.
 *
 * Literals are users' literals. Add a lemma before deleting what it follows from, put a RAT step's
 * pivot first, and never delete a unit. Steps after the empty clause are dropped. */
#ifndef PROOF_WRITER_H
#define PROOF_WRITER_H

#include "base/context.h"
#include "base/sink.h"

struct proof;

struct proof_format {
  bool binary;
  bool witnesses; /* DSR rather than DRAT */
};

/* What makes a clause redundant in a DSR step (Codel, Avigad, Heule 2024). The clause's first
 * literal is set true as well, and is in neither list. */
struct witness {
  const int *true_literals;
  size_t true_count;
  const int *substitution; /* pairs: a variable, and the literal that replaces it */
  size_t pair_count;
};

struct proof *proof_new(struct context *context, struct proof_format format, struct sink sink);

bool proof_takes_witnesses(const struct proof *proof);

void proof_add(struct proof *proof, const int *literals, size_t size);
void proof_add_witnessed(struct proof *proof, const int *literals, size_t size,
                         const struct witness *witness);
void proof_delete(struct proof *proof, const int *literals, size_t size);

/* Several writers can make one proof, each of them a part. A part leaves the empty clause to the
 * whole, and drops the deletions that `keeps` says yes to. */
struct proof_part {
  bool (*keeps)(void *state, const int *literals, size_t size);
  void *state;
};

/* With a zeroed part, the writer is the whole again. */
void proof_set_part(struct proof *proof, struct proof_part part);

struct proof_format proof_format_of(const struct proof *proof);

/* Takes whole steps from the writer of another part, and puts them after this one's so far. */
struct sink proof_sink_for_parts(struct proof *proof);

/* Flushes, and sends later steps to another sink. Returns the sink so far. */
struct sink proof_redirect(struct proof *proof, struct sink sink);

/* Hands the buffered steps to the sink, which only ever receives whole steps. */
void proof_flush(struct proof *proof);

#endif
