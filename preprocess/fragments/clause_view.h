/* A list of clauses that someone else owns. No clause repeats a variable; units and empty clauses
 * are allowed. */
#ifndef PREPROCESS_FRAGMENTS_CLAUSE_VIEW_H
#define PREPROCESS_FRAGMENTS_CLAUSE_VIEW_H

#include "base/context.h"
#include "base/vector.h"

struct clause_view {
  struct context *context;
  uint32_t variables;
  size_t clauses;
  const size_t *starts; /* clause i is literals[starts[i]] up to literals[starts[i + 1]] */
  const literal *literals;
};

static inline const literal *view_clause(const struct clause_view *view, size_t index) {
  return view->literals + view->starts[index];
}

static inline uint32_t view_clause_size(const struct clause_view *view, size_t index) {
  return (uint32_t)(view->starts[index + 1] - view->starts[index]);
}

/* Storage for a view. A zeroed list is empty. */
struct clause_list {
  uint32_t variables;
  VECTOR(size_t) starts;
  literal_vector literals;
};

static inline void clause_list_add(struct context *context, struct clause_list *list,
                                   const literal *literals, size_t size) {
  if (!list->starts.size)
    vector_push(context, &list->starts, 0);
  for (size_t i = 0; i < size; i++)
    if (variable_of(literals[i]) >= list->variables)
      list->variables = variable_of(literals[i]) + 1;
  vector_append(context, &list->literals, literals, size);
  vector_push(context, &list->starts, list->literals.size);
}

static inline struct clause_view clause_list_view(struct context *context,
                                                  const struct clause_list *list) {
  const size_t clauses = list->starts.size ? list->starts.size - 1 : 0;
  return (struct clause_view){context, list->variables, clauses, list->starts.data,
                              list->literals.data};
}

static inline void clause_list_release(struct context *context, struct clause_list *list) {
  vector_release(context, &list->starts);
  vector_release(context, &list->literals);
}

#endif
