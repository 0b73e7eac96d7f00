#include "base/io/input.h"

#include "base/io/codec.h"
#include "base/io/descriptor.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { RAW_BYTES = 1 << 16 };

struct input {
  struct context *context;
  struct descriptor descriptor;
  bool exhausted; /* nothing follows the pending bytes */

  const uint8_t *pending; /* as they are in the file */
  size_t pending_size;
  uint8_t *raw;

  const struct codec *codec;
  struct coder *coder; /* NULL for plain data */
  bool between_streams;

  char name[];
};

static void finalize(void *resource) {
  descriptor_close(&((struct input *)resource)->descriptor);
}

static struct input *input_new(struct context *context, const char *name) {
  const size_t name_size = strlen(name) + 1;
  struct input *input = memory_allocate_resource(context, sizeof *input + name_size, finalize);
  input->context = context;
  memcpy(input->name, name, name_size);
  return input;
}

static _Noreturn void fail(const struct input *input, const char *action, int error) {
  context_fail_at(input->context, error == ECANCELED ? FAILURE_STOPPED : FAILURE_IO,
                  (struct location){input->name, 0}, "cannot %s: %s", action,
                  error == ECANCELED ? "the run was stopped" : strerror(error));
}

static size_t read_file(struct input *input, void *buffer, size_t capacity) {
  size_t size = 0;
  const int error =
      input->exhausted ? 0 : descriptor_read(&input->descriptor, buffer, capacity, &size);
  if (error)
    fail(input, "read", error);
  input->exhausted = !size;
  return size;
}

static void detect_compression(struct input *input) {
  input->codec = codec_by_content(input->pending, input->pending_size);
  if (input->codec)
    input->coder = coder_new(input->context, input->codec, false, input->name);
}

struct input *input_open(struct context *context, const char *path) {
  const bool standard = !path || !strcmp(path, "-");
  struct input *input = input_new(context, standard ? "<stdin>" : path);
  if (standard) {
    descriptor_borrow(&input->descriptor, context, STDIN_FILENO);
  } else {
    const int error = descriptor_open_to_read(&input->descriptor, context, path);
    if (error)
      fail(input, "open", error);
  }
  input->pending = input->raw = memory_resize(context, NULL, RAW_BYTES, 1);
  while (input->pending_size < CODEC_MAGIC_BYTES && !input->exhausted)
    input->pending_size +=
        read_file(input, input->raw + input->pending_size, RAW_BYTES - input->pending_size);
  detect_compression(input);
  return input;
}

struct input *input_open_memory(struct context *context, const char *name, const void *bytes,
                                size_t size) {
  struct input *input = input_new(context, name);
  input->exhausted = true;
  input->pending = bytes;
  input->pending_size = size;
  detect_compression(input);
  return input;
}

static size_t read_plain(struct input *input, void *buffer, size_t capacity) {
  if (!input->pending_size)
    return read_file(input, buffer, capacity);
  const size_t size = capacity < input->pending_size ? capacity : input->pending_size;
  memcpy(buffer, input->pending, size);
  input->pending += size;
  input->pending_size -= size;
  return size;
}

static void refill(struct input *input) {
  if (input->pending_size || input->exhausted)
    return;
  input->pending = input->raw;
  input->pending_size = read_file(input, input->raw, RAW_BYTES);
}

/* Streams may follow each other, with zero bytes as padding. */
static bool find_next_stream(struct input *input) {
  for (refill(input); input->pending_size; refill(input)) {
    if (*input->pending)
      return true;
    input->pending++;
    input->pending_size--;
  }
  return false;
}

static size_t read_compressed(struct input *input, void *buffer, size_t capacity) {
  for (;;) {
    if (input->between_streams && !find_next_stream(input))
      return 0;
    refill(input);
    const bool starved = !input->pending_size;
    struct codec_buffers buffers = {input->pending, input->pending_size, buffer, capacity};
    input->between_streams = coder_step(input->coder, &buffers, false);
    input->pending = buffers.in;
    input->pending_size = buffers.in_size;
    if (buffers.out_size < capacity)
      return capacity - buffers.out_size;
    if (starved && !input->between_streams)
      context_fail_at(input->context, FAILURE_INPUT, (struct location){input->name, 0},
                      "the %s data is truncated; fetch or compress the file again",
                      codec_name(input->codec));
  }
}

size_t input_read(struct input *input, void *buffer, size_t capacity) {
  if (context_check_stop(input->context))
    fail(input, "read", ECANCELED);
  return (input->coder ? read_compressed : read_plain)(input, buffer, capacity);
}

void input_check_integrity(struct input *input) {
  uint8_t discarded[1 << 14];
  while (input->coder && input_read(input, discarded, sizeof discarded))
    continue;
}

const char *input_name(const struct input *input) {
  return input->name;
}

void input_close(struct input *input) {
  memory_free(input->context, input->coder);
  memory_free(input->context, input->raw);
  memory_free(input->context, input);
}
