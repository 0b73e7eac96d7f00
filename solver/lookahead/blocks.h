/* Sets of 512 clauses, and the few operations on them that C's operators do not give.
 *
 * With `wide` each is an AVX-512 instruction or so, and otherwise a loop with the same result.
 * Callers pass a constant, and are compiled once for each instruction set. */
#ifndef SOLVER_LOOKAHEAD_BLOCKS_H
#define SOLVER_LOOKAHEAD_BLOCKS_H

#include <stdbool.h>
#include <stdint.h>

enum { BLOCK_WORDS = 8, BLOCK_BITS = 64 * BLOCK_WORDS };

typedef uint64_t block __attribute__((vector_size(64), aligned(64), may_alias));

#if defined(__x86_64__)
#include <immintrin.h>

#define WIDE_TARGET __attribute__((target("avx512f,avx512vpopcntdq,bmi,bmi2,popcnt")))
#define MEDIUM_TARGET __attribute__((target("avx2,bmi,popcnt")))

static inline bool has_wide_target(void) {
  return __builtin_cpu_supports("avx512vpopcntdq") && __builtin_cpu_supports("bmi2");
}

static inline bool has_medium_target(void) {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi");
}

WIDE_TARGET static inline unsigned wide_nonzero_words(const block *bits) {
  return _mm512_test_epi64_mask((__m512i)*bits, (__m512i)*bits);
}

WIDE_TARGET static inline void wide_count_bits(block *words) {
  *words = (block)_mm512_popcnt_epi64((__m512i)*words);
}

WIDE_TARGET static inline uint64_t wide_sum(const block *words) {
  return (uint64_t)_mm512_reduce_add_epi64((__m512i)*words);
}

WIDE_TARGET static inline uint64_t wide_extract(uint64_t bits, uint64_t mask) {
  return _pext_u64(bits, mask);
}

#define IF_WIDE(wide, statement)                                                                   \
  if (wide)                                                                                        \
  statement

#else

#define WIDE_TARGET
#define MEDIUM_TARGET
#define IF_WIDE(wide, statement) (void)(wide)

static inline bool has_wide_target(void) {
  return false;
}

static inline bool has_medium_target(void) {
  return false;
}

#endif

/* Bit i tells whether word i is not zero. */
static inline unsigned block_nonzero_words(const block *bits, bool wide) {
  IF_WIDE(wide, return wide_nonzero_words(bits));
  unsigned nonzero = 0;
  for (unsigned i = 0; i < BLOCK_WORDS; i++)
    nonzero |= (unsigned)((*bits)[i] != 0) << i;
  return nonzero;
}

static inline uint64_t block_sum(const block *words, bool wide) {
  IF_WIDE(wide, return wide_sum(words));
  uint64_t sum = 0;
  for (unsigned i = 0; i < BLOCK_WORDS; i++)
    sum += (*words)[i];
  return sum;
}

/* Replaces each word by its number of bits. */
static inline void block_count_bits(block *words, bool wide) {
  IF_WIDE(wide, {
    wide_count_bits(words);
    return;
  });
  for (unsigned i = 0; i < BLOCK_WORDS; i++)
    (*words)[i] = (uint64_t)__builtin_popcountll((*words)[i]);
}

/* The bits under the mask, moved together at the low end. */
static inline uint64_t extract_bits(uint64_t bits, uint64_t mask, bool wide) {
  IF_WIDE(wide, return wide_extract(bits, mask));
  uint64_t packed = 0;
  for (bits &= mask; bits; bits &= bits - 1)
    packed |= (uint64_t)1 << __builtin_popcountll(mask & ~bits & (bits - 1));
  return packed;
}

#endif
