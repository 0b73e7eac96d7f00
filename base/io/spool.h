/* A temporary file that has no name, so that it is gone however the process ends. It is written
 * to the end, and then read from the start. */
#ifndef BASE_IO_SPOOL_H
#define BASE_IO_SPOOL_H

#include "base/context.h"
#include "base/sink.h"

struct spool;

/* In $TMPDIR, or else /tmp. memory_free closes it, as does releasing the context. */
struct spool *spool_new(struct context *context);

struct sink spool_sink(struct spool *spool);

/* The bytes written so far. */
uint64_t spool_size(const struct spool *spool);

/* Reads on from the last read, and returns 0 only at the end. */
size_t spool_read(struct spool *spool, void *buffer, size_t capacity);

#endif
