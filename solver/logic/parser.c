/* Operator precedence parsing with explicit stacks (Dijkstra's shunting yard), so that no input
 * can exhaust the call stack. */
#include "solver/logic/parser.h"

#include "solver/logic/lexer.h"

struct parser {
  struct circuit *circuit;
  struct lexer lexer;
  struct token token, previous;
  VECTOR(enum token_kind) operators;
  VECTOR(struct text_position) open_parentheses;
  literal_vector operands;
};

static void next_token(struct parser *parser) {
  if (context_stopped(parser->circuit->context))
    context_fail(parser->circuit->context, FAILURE_STOPPED, "stopped while reading");
  parser->previous = parser->token;
  parser->token = lexer_next(&parser->lexer);
}

/* How much of a token a message shows: whole characters only. */
static int shown_length(struct token token) {
  enum { MAX_SHOWN = 60 };
  size_t length = token.length < MAX_SHOWN ? token.length : MAX_SHOWN;
  while (length < token.length && ((uint8_t)token.text[length] & 0xc0) == 0x80)
    length++;
  return (int)length;
}

static _Noreturn void refuse_token(const struct parser *parser, const char *expected) {
  const struct token token = parser->token, previous = parser->previous;
  if (token.kind == TOKEN_END)
    lexer_fail(&parser->lexer, previous.position, "the file ends after '%.*s'; expected %s",
               shown_length(previous), previous.text, expected);
  lexer_fail(&parser->lexer, token.position, "found '%.*s', but expected %s", shown_length(token),
             token.text, expected);
}

static wire connect(struct circuit *circuit, enum token_kind connective, wire left, wire right) {
  switch (connective) {
  case TOKEN_AND:
    return circuit_and(circuit, left, right);
  case TOKEN_OR:
    return negate(circuit_and(circuit, negate(left), negate(right)));
  case TOKEN_IMPLIES:
    return negate(circuit_and(circuit, left, negate(right)));
  case TOKEN_XOR:
    return circuit_xor(circuit, left, right);
  default:
    return negate(circuit_xor(circuit, left, right));
  }
}

/* Applies the waiting connectives that bind at least as tightly as `weakest`. */
static void reduce(struct parser *parser, enum token_kind weakest) {
  while (parser->operators.size && vector_last(&parser->operators) >= weakest) {
    const enum token_kind connective = vector_pop(&parser->operators);
    const wire right = vector_pop(&parser->operands);
    const wire result = connective == TOKEN_NOT ? negate(right)
                                                : connect(parser->circuit, connective,
                                                          vector_pop(&parser->operands), right);
    vector_push(parser->circuit->context, &parser->operands, result);
  }
}

/* A name or a constant, after any negations and opening parentheses. */
static void read_operand(struct parser *parser) {
  struct context *context = parser->circuit->context;
  for (; parser->token.kind == TOKEN_NOT || parser->token.kind == TOKEN_OPEN; next_token(parser)) {
    vector_push(context, &parser->operators, parser->token.kind);
    if (parser->token.kind == TOKEN_OPEN)
      vector_push(context, &parser->open_parentheses, parser->token.position);
    if (parser->open_parentheses.size > MAX_NESTING)
      lexer_fail(&parser->lexer, parser->token.position,
                 "parentheses are nested past the limit of %d levels", MAX_NESTING);
  }
  const struct token token = parser->token;
  if (token.kind == TOKEN_NAME)
    vector_push(context, &parser->operands,
                circuit_variable(parser->circuit, token.text, token.length));
  else if (token.kind == TOKEN_TRUE || token.kind == TOKEN_FALSE)
    vector_push(context, &parser->operands, token.kind == TOKEN_TRUE ? WIRE_TRUE : WIRE_FALSE);
  else
    refuse_token(parser, "a name, a constant, a negation or '('");
  next_token(parser);
}

static void close_parentheses(struct parser *parser) {
  for (; parser->token.kind == TOKEN_CLOSE; next_token(parser)) {
    if (!parser->open_parentheses.size)
      lexer_fail(&parser->lexer, parser->token.position, "this ')' closes nothing");
    reduce(parser, TOKEN_IFF);
    parser->operators.size--;
    parser->open_parentheses.size--;
  }
}

static wire read_formula(struct parser *parser) {
  for (;; next_token(parser)) {
    read_operand(parser);
    close_parentheses(parser);
    const enum token_kind kind = parser->token.kind;
    if (kind < TOKEN_IFF || kind > TOKEN_AND)
      break;
    reduce(parser, kind == TOKEN_IMPLIES ? TOKEN_OR : kind); /* implication groups to the right */
    vector_push(parser->circuit->context, &parser->operators, kind);
  }
  if (parser->token.kind != TOKEN_SEMICOLON && parser->token.kind != TOKEN_END &&
      parser->token.position.line == parser->previous.position.line)
    refuse_token(parser, "a connective (a name with spaces goes in double quotes)");
  if (parser->open_parentheses.size)
    lexer_fail(&parser->lexer, vector_last(&parser->open_parentheses), "this '(' is not closed");
  reduce(parser, TOKEN_IFF);
  return vector_pop(&parser->operands);
}

static void read_text(struct context *context, struct input *input, byte_vector *text) {
  enum { CHUNK = 1 << 16 };
  for (size_t got = 1; got; text->size += got) {
    vector_reserve(context, text, CHUNK);
    got = input_read(input, text->data + text->size, CHUNK);
  }
  text->data[text->size] = 0;
}

wire parse_formulas(struct circuit *circuit, struct input *input) {
  struct context *context = circuit->context;
  byte_vector text = {0};
  read_text(context, input, &text);
  const char *start = (const char *)text.data;
  struct parser parser = {.circuit = circuit,
                          .lexer = {context, input_name(input), start, start + text.size, {1, 1}}};
  wire all = NO_LITERAL;
  for (next_token(&parser); parser.token.kind != TOKEN_END;) {
    if (parser.token.kind == TOKEN_SEMICOLON)
      next_token(&parser);
    else
      all = circuit_and(circuit, all == NO_LITERAL ? WIRE_TRUE : all, read_formula(&parser));
  }
  if (all == NO_LITERAL)
    context_fail_at(context, FAILURE_INPUT, (struct location){input_name(input), 0},
                    "there is no formula; write 'true' for one that always holds");
  vector_release(context, &parser.operators);
  vector_release(context, &parser.open_parentheses);
  vector_release(context, &parser.operands);
  vector_release(context, &text);
  return all;
}
