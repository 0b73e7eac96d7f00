#include "solver/backend/problem.h"

#include "base/sort.h"

#include <stdio.h>
#include <stdlib.h>

static void end_clause(struct problem *problem) {
  vector_push(problem->context, &problem->starts, problem->literals.size);
  problem->clauses = problem->starts.size - 1;
}

static void begin(struct problem *problem, struct context *context, struct proof *proof,
                  uint32_t variables) {
  *problem = (struct problem){.context = context, .proof = proof, .variables = variables};
  problem->names = memory_allocate(context, variables, sizeof *problem->names);
  problem->model = memory_allocate(context, variables, 2);
  vector_reserve(context, &problem->literals, 1);
  end_clause(problem);
}

/* Appends the clause without its repeats, unless it is a tautology. The model serves as marks. */
static bool append_normalised(struct problem *problem, const int_vector *clause,
                              const uint32_t *variable_by_name) {
  literal_vector *literals = &problem->literals;
  const size_t start = literals->size;
  bool tautology = false;
  vector_reserve(problem->context, literals, clause->size);
  for (size_t i = 0; i < clause->size; i++) {
    const literal lit = make_literal(variable_by_name[abs(clause->data[i])], clause->data[i] < 0);
    tautology |= problem->model[negate(lit)] != 0;
    if (!problem->model[lit])
      literals->data[literals->size++] = lit;
    problem->model[lit] = 1;
  }
  for (size_t i = start; i < literals->size; i++)
    problem->model[literals->data[i]] = 0;
  if (tautology)
    literals->size = start;
  return !tautology;
}

void problem_from_input(struct problem *problem, struct context *context,
                        const struct clause_log *input, struct proof *proof) {
  uint32_t *variable_by_name =
      memory_allocate(context, (size_t)input->max_variable + 1, sizeof *variable_by_name);
  int_vector clause = {0};
  uint32_t variables = 0;
  for (struct clause_cursor cursor = {0}; clause_log_next(context, input, &cursor, &clause);)
    for (size_t i = 0; i < clause.size; i++) {
      variables += !variable_by_name[abs(clause.data[i])];
      variable_by_name[abs(clause.data[i])] = 1;
    }
  begin(problem, context, proof, variables);
  problem->input = input;
  for (uint32_t name = 1, variable = 0; variable < variables; name++)
    if (variable_by_name[name]) {
      problem->names[variable] = (int)name;
      variable_by_name[name] = variable++;
    }
  for (struct clause_cursor cursor = {0}; clause_log_next(context, input, &cursor, &clause);)
    if (append_normalised(problem, &clause, variable_by_name))
      end_clause(problem);
  vector_release(context, &clause);
  memory_free(context, variable_by_name);
}

void problem_from_formula(struct problem *problem, const struct formula *formula) {
  begin(problem, formula->context, formula->proof, formula->variables);
  for (uint32_t variable = 0; variable < formula->variables; variable++)
    problem->names[variable] = formula->names[variable];
  FOR_EACH_CLAUSE (ref, &formula->arena) {
    const struct clause *clause = formula_clause(formula, ref);
    if (clause->redundant)
      continue;
    vector_append(formula->context, &problem->literals, clause->literals, (size_t)clause->size);
    end_clause(problem);
  }
}

void problem_release(struct problem *problem) {
  memory_free(problem->context, problem->names);
  memory_free(problem->context, problem->model);
  vector_release(problem->context, &problem->starts);
  vector_release(problem->context, &problem->literals);
  vector_release(problem->context, &problem->named);
}

static const int *name_literals(struct problem *problem, const literal *literals, size_t size) {
  vector_reserve(problem->context, &problem->named, size);
  for (size_t i = 0; i < size; i++)
    problem->named.data[i] = problem_name_literal(problem, literals[i]);
  return problem->named.data;
}

void problem_log_add(struct problem *problem, const literal *literals, size_t size) {
  if (problem->proof)
    proof_add(problem->proof, name_literals(problem, literals, size), size);
}

void problem_log_delete(struct problem *problem, const literal *literals, size_t size) {
  if (problem->proof && size > 1)
    proof_delete(problem->proof, name_literals(problem, literals, size), size);
}

static bool is_tautology(struct context *context, const int_vector *clause, literal_vector *codes) {
  codes->size = 0;
  for (size_t i = 0; i < clause->size; i++)
    vector_push(context, codes, make_literal((uint32_t)abs(clause->data[i]), clause->data[i] < 0));
  sort_literals(codes->data, codes->size);
  for (size_t i = 1; i < codes->size; i++)
    if (codes->data[i] == negate(codes->data[i - 1]))
      return true;
  return false;
}

/* Counting from one, with the tautologies that the problem left out. */
static size_t number_in_input(struct problem *problem, size_t index) {
  struct clause_cursor cursor = {0};
  literal_vector codes = {0};
  size_t number = 0;
  for (size_t kept = 0; kept <= index; number++) {
    clause_log_next(problem->context, problem->input, &cursor, &problem->named);
    kept += !is_tautology(problem->context, &problem->named, &codes);
  }
  vector_release(problem->context, &codes);
  return number;
}

void problem_reject_clause(struct problem *problem, size_t index, const char *complaint) {
  enum { SHOWN = 12, LITERAL_WIDTH = 12 };
  char text[SHOWN * LITERAL_WIDTH + 1] = "";
  const uint32_t size = problem_clause_size(problem, index);
  size_t length = 0;
  for (uint32_t i = 0; i < size && i < SHOWN; i++)
    length += (size_t)snprintf(text + length, sizeof text - length, i ? " %d" : "%d",
                               problem_name_literal(problem, problem_clause(problem, index)[i]));
  context_fail(problem->context, FAILURE_INPUT, "clause %zu%s (%s%s) %s",
               problem->input ? number_in_input(problem, index) : index + 1,
               problem->input ? "" : " after preprocessing", text, size > SHOWN ? " ..." : "",
               complaint);
}
