#include "tests/fuzz/api/script.h"

#include "solver/klausel.h"
#include "tests/fuzz/solver/pieces.h"

#include <inttypes.h>
#include <stdio.h>

struct author {
  struct context *context;
  struct random *random;
  struct script script;
  int variables; /* in use so far */
};

static void append(struct author *author, struct api_call call) {
  vector_push(author->context, &author->script.calls, call);
}

static int any_literal(struct author *author) {
  return either_sign(author->random, between(author->random, 1, author->variables));
}

static void append_short(struct author *author, int first, int second, int third) {
  append(author, (struct api_call){CALL_ADD, {first, second, third}, .size = third ? 3 : 2});
}

static void append_clause(struct author *author) {
  static const int sizes[] = {2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, SCRIPT_CLAUSE_SIZE};
  struct random *random = author->random;
  struct api_call call = {.kind = one_in(random, 4) ? CALL_IPASIR_ADD : CALL_ADD};
  call.size = one_in(random, 100) ? !one_in(random, 20) : sizes[random_below(random, 16)];
  for (int i = 0; i < call.size; i++)
    call.literals[i] = any_literal(author);
  if (call.kind == CALL_ADD && one_in(random, 100))
    call.literals[0] = 0;
  append(author, call);
}

/* Definitions are what elimination, substitution and congruence closure remove. */
static void append_gate(struct author *author) {
  const int left = any_literal(author), right = any_literal(author);
  const int output =
      author->variables < SCRIPT_VARIABLES ? ++author->variables : any_literal(author);
  switch (random_below(author->random, 3)) {
  case 0:
    append_short(author, -output, left, 0);
    append_short(author, output, -left, 0);
    break;
  case 1:
    append_short(author, -output, left, 0);
    append_short(author, -output, right, 0);
    append_short(author, output, -left, -right);
    break;
  default:
    for (int a = -1; a <= 1; a += 2)
      for (int b = -1; b <= 1; b += 2)
        append_short(author, a * b * output, a * left, b * right);
  }
}

static bool is_interval(const struct option_row *row) {
  return row->kind == OPTION_NUMBER && strstr(row->field, "_interval");
}

static void append_option(struct author *author, const struct option_row *row) {
  if (row->kind == OPTION_TOPIC || row == option_find("memory") ||
      row == option_find("incremental") || row == option_find("check_model"))
    return;
  const uint64_t range = (uint64_t)option_maximum(row) - (uint64_t)row->minimum;
  const uint64_t spread = is_interval(row) ? 4 : 200;
  const uint32_t choices = (uint32_t)(range < spread ? range : spread) + 1;
  int64_t value = row->minimum + random_below(author->random, choices);
  if (row == option_find("threads"))
    value = between(author->random, 1, 3);
  if (one_in(author->random, 20))
    value = row->minimum - 1; /* misuse */
  append(author,
         (struct api_call){CALL_OPTION, .which = (int)(row - option_table), .value = value});
}

static void append_anything(struct author *author) {
  struct random *random = author->random;
  static const enum call_kind kinds[] = {CALL_VALUE,     CALL_FAILED,    CALL_LIMIT, CALL_LIMIT,
                                         CALL_INTERRUPT, CALL_TERMINATE, CALL_LEARN, CALL_PROOF};
  if (one_in(random, 3)) {
    append_option(author, &option_table[random_below(random, (uint32_t)option_table_size)]);
    return;
  }
  struct api_call call = {.kind = kinds[random_below(random, 8)], .size = 1};
  call.literals[0] = one_in(random, 10) ? 0 : any_literal(author);
  call.which = one_in(random, 10) ? -1 : (int)random_bool(random);
  call.value = call.kind == CALL_PROOF ? random_bool(random) : random_below(random, 12);
  append(author, call);
}

static void append_solve(struct author *author) {
  struct random *random = author->random;
  if (author->variables < SCRIPT_VARIABLES && one_in(random, 8))
    author->variables++;
  for (int count = one_in(random, 4) ? 0 : between(random, 1, 7); count; count--)
    append(author, (struct api_call){
                       CALL_ASSUME, {one_in(random, 100) ? 0 : any_literal(author)}, .size = 1});
  while (one_in(random, 4))
    append_anything(author);
  append(author, (struct api_call){.kind = CALL_SOLVE});
  while (one_in(random, 4))
    append_anything(author);
}

struct script script_generate(struct context *context, uint64_t seed) {
  struct random *random = &(struct random){mix_bits(seed)};
  struct author author = {context, random, .variables = between(random, 3, SCRIPT_VARIABLES - 10)};
  if (one_in(random, 10))
    author.script.failing_allocation = 1 + random_below(random, 400);
  const bool hurried = !one_in(random, 5);
  for (const struct option_row *row = option_table; row < option_table + option_table_size; row++)
    if (is_interval(row) ? hurried : one_in(random, 16))
      append_option(&author, row);
  if (random_bool(random))
    append(&author, (struct api_call){CALL_PROOF, .value = random_bool(random)});
  const uint32_t gate_odds = (uint32_t)between(random, 3, 40);
  int additions = author.variables * between(random, 0, 30) / 10;
  for (int round = between(random, 1, 14); round; round--) {
    for (; additions; additions--)
      (one_in(random, gate_odds) ? append_gate : append_clause)(&author);
    do
      append_solve(&author);
    while (random_bool(random));
    additions = between(random, 0, author.variables / 3);
  }
  return author.script;
}

void script_print(const struct script *script) {
  static const char *const names[] = {"add",       "ipasir-add", "assume", "solve",
                                      "value",     "failed",     "option", "limit",
                                      "interrupt", "terminate",  "learn",  "proof"};
  if (script->failing_allocation)
    printf("  allocation %" PRIu64 " fails\n", script->failing_allocation);
  for (size_t i = 0; i < script->calls.size; i++) {
    const struct api_call *call = &script->calls.data[i];
    printf("  %s", names[call->kind]);
    for (int j = 0; call->kind < CALL_OPTION && j < call->size; j++)
      printf(" %d", call->literals[j]);
    if (call->kind == CALL_OPTION)
      printf(" %s", option_table[call->which].field);
    if (call->kind == CALL_LIMIT)
      printf(" of kind %d:", call->which);
    if (call->kind >= CALL_OPTION && call->kind != CALL_INTERRUPT)
      printf(" %" PRId64, call->value);
    putchar('\n');
  }
}
