/* Somewhere to put bytes: a file, a buffer, another thread. */
#ifndef BASE_SINK_H
#define BASE_SINK_H

#include <stddef.h>

struct sink {
  /* Takes all the bytes, or fails its context. */
  void (*write)(void *state, const void *bytes, size_t size);
  void *state;
};

static inline void sink_write(struct sink sink, const void *bytes, size_t size) {
  sink.write(sink.state, bytes, size);
}

#endif
