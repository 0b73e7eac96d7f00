/* Reading a file or a pipe, plain or compressed. The compression is recognised by content. */
#ifndef BASE_IO_INPUT_H
#define BASE_IO_INPUT_H

#include "base/context.h"

struct input;

/* NULL or "-" is standard input. */
struct input *input_open(struct context *context, const char *path);

/* The bytes, which may be compressed too, must outlive the input. */
struct input *input_open_memory(struct context *context, const char *name, const void *bytes,
                                size_t size);

/* Reads up to `capacity` decompressed bytes, and returns 0 only at the end. A damaged or truncated
 * stream fails with FAILURE_INPUT, and a stop request with FAILURE_STOPPED. */
size_t input_read(struct input *input, void *buffer, size_t capacity);

/* The name for messages. */
const char *input_name(const struct input *input);

void input_close(struct input *input);

#endif
