#include "proof/check/clause_table.h"

enum { FIRST_BITS = 8 };

static size_t clause_bytes(uint32_t size) {
  return offsetof(struct table_clause, literals) + size * sizeof(literal);
}

static void make_buckets(struct context *context, struct clause_table *table, unsigned bits) {
  table->buckets = memory_allocate(context, (size_t)1 << bits, sizeof(struct table_clause *));
  table->bits = bits;
}

void table_init(struct context *context, struct clause_table *table) {
  *table = (struct clause_table){0};
  make_buckets(context, table, FIRST_BITS);
}

void table_release(struct context *context, struct clause_table *table) {
  memory_free(context, (void *)table->buckets);
  pool_release(context, &table->recycler.pool);
}

static void link_clause(struct clause_table *table, struct table_clause *clause) {
  struct table_clause **bucket = table_bucket(table, clause->id);
  clause->next = *bucket;
  *bucket = clause;
}

static void grow(struct context *context, struct clause_table *table) {
  struct table_clause **old = table->buckets;
  const size_t old_count = table_buckets(table);
  make_buckets(context, table, table->bits + 1);
  for (size_t i = 0; i < old_count; i++)
    for (struct table_clause *clause = old[i], *next; clause; clause = next) {
      next = clause->next;
      link_clause(table, clause);
    }
  memory_free(context, (void *)old);
}

void table_add(struct context *context, struct clause_table *table, int64_t id,
               const literal *literals, uint32_t size) {
  if (2 * ++table->count > table_buckets(table))
    grow(context, table);
  struct table_clause *clause = recycler_take(context, &table->recycler, clause_bytes(size));
  clause->id = id;
  clause->size = size;
  if (size)
    memcpy(clause->literals, literals, size * sizeof *literals);
  link_clause(table, clause);
}

void table_remove(struct clause_table *table, struct table_clause *clause) {
  struct table_clause **link = table_bucket(table, clause->id);
  while (*link != clause)
    link = &(*link)->next;
  *link = clause->next;
  table->count--;
  recycler_give(&table->recycler, clause, clause_bytes(clause->size));
}
