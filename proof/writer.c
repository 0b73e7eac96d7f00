/* Text steps are DIMACS clauses, with `d ` before a deletion. A binary step is `a` or `d`, each
 * literal as `2 * variable + sign` in 7-bit groups with the low group first, and a zero byte. */
#include "proof/writer.h"

#include "base/vector.h"

#include <assert.h>
#include <stdlib.h>

enum { FLUSH_BYTES = 1 << 16, MAX_LITERAL_BYTES = 12, FRAME_LITERALS = 4 };

struct proof {
  struct context *context;
  struct proof_format format;
  struct sink sink;
  struct proof_part part;
  byte_vector buffer;
  bool ended;
};

struct proof *proof_new(struct context *context, struct proof_format format, struct sink sink) {
  struct proof *proof = memory_allocate(context, 1, sizeof *proof);
  *proof = (struct proof){.context = context, .format = format, .sink = sink};
  return proof;
}

bool proof_takes_witnesses(const struct proof *proof) {
  return proof->format.witnesses;
}

static inline uint8_t *put_binary(uint8_t *out, int lit) {
  uint32_t code = 2 * (uint32_t)abs(lit) + (lit < 0);
  if (code < 1 << 14) { /* one or two groups, without a branch on which */
    const bool two_groups = code > 0x7f;
    out[0] = (uint8_t)(code | (uint32_t)two_groups << 7);
    out[1] = (uint8_t)(code >> 7);
    return out + 1 + two_groups;
  }
  for (; code > 0x7f; code >>= 7)
    *out++ = (uint8_t)(code | 0x80);
  *out++ = (uint8_t)code;
  return out;
}

static uint8_t *put_text(uint8_t *out, int lit) {
  if (lit < 0)
    *out++ = '-';
  uint8_t digits[MAX_LITERAL_BYTES];
  size_t count = 0;
  for (uint32_t rest = (uint32_t)abs(lit); rest; rest /= 10)
    digits[count++] = (uint8_t)('0' + rest % 10);
  while (count)
    *out++ = digits[--count];
  *out++ = ' ';
  return out;
}

static inline uint8_t *put_literals(const struct proof *proof, uint8_t *out, const int *literals,
                                    size_t size) {
  if (proof->format.binary)
    for (size_t i = 0; i < size; i++)
      out = put_binary(out, literals[i]);
  else
    for (size_t i = 0; i < size; i++)
      out = put_text(out, literals[i]);
  return out;
}

static uint8_t *begin_step(struct proof *proof, char kind, size_t literals) {
  vector_reserve(proof->context, &proof->buffer, (literals + FRAME_LITERALS) * MAX_LITERAL_BYTES);
  uint8_t *out = proof->buffer.data + proof->buffer.size;
  if (proof->format.binary) {
    *out++ = (uint8_t)kind;
  } else if (kind == 'd') {
    *out++ = 'd';
    *out++ = ' ';
  }
  return out;
}

static void end_step(struct proof *proof, uint8_t *out) {
  if (proof->format.binary) {
    *out++ = 0;
  } else {
    *out++ = '0';
    *out++ = '\n';
  }
  proof->buffer.size = (size_t)(out - proof->buffer.data);
  if (proof->buffer.size >= FLUSH_BYTES)
    proof_flush(proof);
}

void proof_add(struct proof *proof, const int *literals, size_t size) {
  if (proof->ended)
    return;
  proof->ended = !size;
  if (!size && proof->part.keeps)
    return;
  proof->context->statistics.proof_lemmas++;
  end_step(proof, put_literals(proof, begin_step(proof, 'a', size), literals, size));
}

void proof_add_witnessed(struct proof *proof, const int *literals, size_t size,
                         const struct witness *witness) {
  assert(size && proof->format.witnesses);
  if (proof->ended)
    return;
  proof->context->statistics.proof_lemmas++;
  uint8_t *out = begin_step(proof, 'a', size + witness->true_count + 2 * witness->pair_count);
  out = put_literals(proof, out, literals, size);
  out = put_literals(proof, out, literals, 1);
  out = put_literals(proof, out, witness->true_literals, witness->true_count);
  if (witness->pair_count) {
    out = put_literals(proof, out, literals, 1);
    out = put_literals(proof, out, witness->substitution, 2 * witness->pair_count);
  }
  end_step(proof, out);
}

void proof_delete(struct proof *proof, const int *literals, size_t size) {
  assert(size > 1);
  if (proof->ended || (proof->part.keeps && proof->part.keeps(proof->part.state, literals, size)))
    return;
  proof->context->statistics.proof_deletions++;
  end_step(proof, put_literals(proof, begin_step(proof, 'd', size), literals, size));
}

void proof_set_part(struct proof *proof, struct proof_part part) {
  proof->part = part;
  proof->ended = false;
}

struct proof_format proof_format_of(const struct proof *proof) {
  return proof->format;
}

static void append_steps(void *state, const void *bytes, size_t size) {
  struct proof *proof = state;
  proof_flush(proof);
  sink_write(proof->sink, bytes, size);
}

struct sink proof_sink_for_parts(struct proof *proof) {
  return (struct sink){append_steps, proof};
}

struct sink proof_redirect(struct proof *proof, struct sink sink) {
  proof_flush(proof);
  const struct sink before = proof->sink;
  proof->sink = sink;
  return before;
}

void proof_flush(struct proof *proof) {
  const size_t size = proof->buffer.size;
  proof->buffer.size = 0;
  proof->context->statistics.proof_bytes += size;
  if (size)
    sink_write(proof->sink, proof->buffer.data, size);
}
