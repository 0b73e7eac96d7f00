/* Clauses by their ids, which may be sparse. A container for the LRAT kernel. */
#ifndef PROOF_CHECK_CLAUSE_TABLE_H
#define PROOF_CHECK_CLAUSE_TABLE_H

#include "base/vector.h"
#include "proof/check/recycler.h"

struct table_clause {
  struct table_clause *next; /* in its bucket */
  int64_t id;
  uint32_t size;
  literal literals[];
};

struct clause_table {
  struct table_clause **buckets;
  unsigned bits; /* of a bucket's number */
  size_t count;
  struct recycler recycler;
};

void table_init(struct context *context, struct clause_table *table);
void table_release(struct context *context, struct clause_table *table);

static inline size_t table_buckets(const struct clause_table *table) {
  return (size_t)1 << table->bits;
}

/* Neighbouring ids get neighbouring buckets. */
static inline struct table_clause **table_bucket(const struct clause_table *table, int64_t id) {
  const uint64_t spread =
      (uint64_t)id + (((uint64_t)id >> table->bits) * 0x9e3779b97f4a7c15U >> 32);
  return &table->buckets[spread & (table_buckets(table) - 1)];
}

/* NULL if there is none. */
static inline struct table_clause *table_find(const struct clause_table *table, int64_t id) {
  struct table_clause *clause = *table_bucket(table, id);
  while (clause && clause->id != id)
    clause = clause->next;
  return clause;
}

/* The id must be free. */
void table_add(struct context *context, struct clause_table *table, int64_t id,
               const literal *literals, uint32_t size);

void table_remove(struct clause_table *table, struct table_clause *clause);

#endif
