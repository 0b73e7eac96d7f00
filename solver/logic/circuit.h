/* Formulas with named variables, as circuits of AND and XOR gates with negation on the wires.
 *
 * A wire is a literal over nodes. A node comes after its inputs, so no walk needs recursion, and
 * constants are folded away, so no gate has one as an input. */
#ifndef SOLVER_LOGIC_CIRCUIT_H
#define SOLVER_LOGIC_CIRCUIT_H

#include "base/context.h"
#include "base/vector.h"

typedef literal wire;

enum { WIRE_TRUE = 0, WIRE_FALSE = 1 };

enum node_kind { NODE_CONSTANT, NODE_VARIABLE, NODE_AND, NODE_XOR };

struct node {
  enum node_kind kind;
  uint32_t variable; /* of a variable node; they count from zero, in order of first use */
  wire left, right;  /* of a gate */
};

struct named_variable {
  size_t name; /* a position in `text` */
  wire wire;
};

struct circuit {
  struct context *context;
  VECTOR(struct node) nodes;
  VECTOR(struct named_variable) variables;
  VECTOR(char) text;
  index_vector slots; /* a hash table of variables plus one, by name */
};

void circuit_init(struct circuit *circuit, struct context *context);

/* The variable of this name, which is made on first use. The name holds no zero byte. */
wire circuit_variable(struct circuit *circuit, const char *name, size_t length);

wire circuit_and(struct circuit *circuit, wire left, wire right);
wire circuit_xor(struct circuit *circuit, wire left, wire right);

static inline const struct node *circuit_node(const struct circuit *circuit, wire output) {
  return &circuit->nodes.data[variable_of(output)];
}

static inline const char *circuit_name(const struct circuit *circuit, size_t variable) {
  return circuit->text.data + circuit->variables.data[variable].name;
}

/* The values of `root` under 64 assignments at once, one a bit. `inputs` is by variable, and
 * `scratch` has room for a word a node. */
uint64_t circuit_evaluate(const struct circuit *circuit, wire root, const uint64_t *inputs,
                          uint64_t *scratch);

#endif
