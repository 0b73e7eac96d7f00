#include "preprocess/fragments/classify.h"

#include "preprocess/fragments/horn.h"

#include <stdlib.h>

struct classifier {
  struct context *context;
  uint32_t *numbers; /* by name: one more than its variable */
  uint32_t variables;
  VECTOR(uint8_t) marks; /* by literal */
  literal_vector clause;
};

static literal import_literal(struct classifier *classifier, int user_literal) {
  uint32_t *number = classifier->numbers + abs(user_literal);
  if (!*number) {
    *number = ++classifier->variables;
    vector_push(classifier->context, &classifier->marks, 0);
    vector_push(classifier->context, &classifier->marks, 0);
  }
  return make_literal(*number - 1, user_literal < 0);
}

/* Returns false for a tautology. */
static bool import_clause(struct classifier *classifier, const int_vector *user_clause) {
  bool tautology = false;
  classifier->clause.size = 0;
  for (size_t i = 0; i < user_clause->size; i++) {
    const literal lit = import_literal(classifier, user_clause->data[i]);
    tautology |= classifier->marks.data[negate(lit)];
    if (!classifier->marks.data[lit])
      vector_push(classifier->context, &classifier->clause, lit);
    classifier->marks.data[lit] = 1;
  }
  for (size_t i = 0; i < classifier->clause.size; i++)
    classifier->marks.data[classifier->clause.data[i]] = 0;
  return !tautology;
}

static void read_clauses(struct context *context, const struct clause_log *log,
                         struct classification *result, struct clause_list *list) {
  struct classifier classifier = {.context = context};
  classifier.numbers = memory_allocate(context, (size_t)log->max_variable + 1, sizeof(uint32_t));
  struct clause_cursor cursor = {0};
  int_vector user_clause = {0};
  while (!context_stopped(context) && clause_log_next(context, log, &cursor, &user_clause)) {
    if (!import_clause(&classifier, &user_clause))
      continue;
    const uint32_t size = (uint32_t)classifier.clause.size;
    const bool horn = is_horn_clause(classifier.clause.data, size);
    result->uniform &= !list->starts.size || size == result->k;
    result->horn &= horn;
    result->mixed_horn &= horn || size == 2;
    if (size > result->k)
      result->k = size;
    clause_list_add(context, list, classifier.clause.data, size);
  }
  result->variables = classifier.variables;
  vector_release(context, &user_clause);
  vector_release(context, &classifier.clause);
  vector_release(context, &classifier.marks);
  memory_free(context, classifier.numbers);
}

static bool is_renamable(struct context *context, const struct clause_list *list) {
  const struct clause_view view = clause_list_view(context, list);
  truth *renaming = memory_allocate(context, 2 * (size_t)view.variables + 1, sizeof *renaming);
  const enum answer answer = horn_find_renaming(&view, renaming);
  memory_free(context, renaming);
  return answer == ANSWER_SATISFIABLE;
}

struct classification classify(struct context *context, const struct clause_log *log) {
  struct classification result = {
      .clauses = log->clauses, .uniform = true, .horn = true, .mixed_horn = true};
  struct clause_list list = {0};
  read_clauses(context, log, &result, &list);
  result.two_cnf = result.k <= 2;
  result.renamable_horn = result.horn || is_renamable(context, &list);
  if (result.variables)
    result.clause_ratio = (double)result.clauses / (double)result.variables;
  clause_list_release(context, &list);
  if (context_stopped(context))
    context_fail(context, FAILURE_STOPPED, "stopped while classifying the formula");
  return result;
}
