#include "solver/logic/circuit.h"

#include "base/random.h"

static wire add_node(struct circuit *circuit, struct node node) {
  if (circuit->nodes.size == MAX_USER_VARIABLE)
    context_fail(circuit->context, FAILURE_INPUT,
                 "the formula passes the limit of %d variables and connectives", MAX_USER_VARIABLE);
  vector_push(circuit->context, &circuit->nodes, node);
  return positive_literal((uint32_t)circuit->nodes.size - 1);
}

void circuit_init(struct circuit *circuit, struct context *context) {
  *circuit = (struct circuit){.context = context};
  add_node(circuit, (struct node){.kind = NODE_CONSTANT});
}

/* The slot that holds this name, or the empty one where it belongs. */
static uint32_t *find_slot(const struct circuit *circuit, const char *name, size_t length) {
  uint64_t hash = 0;
  for (size_t i = 0; i < length; i++)
    hash = mix_bits(hash + (uint8_t)name[i]);
  for (;; hash++) {
    uint32_t *slot = &circuit->slots.data[hash & (circuit->slots.size - 1)];
    if (!*slot)
      return slot;
    const char *known = circuit_name(circuit, *slot - 1);
    if (!strncmp(known, name, length) && !known[length])
      return slot;
  }
}

static void grow_slots(struct circuit *circuit) {
  const size_t size = circuit->slots.size ? 2 * circuit->slots.size : 64;
  vector_release(circuit->context, &circuit->slots);
  circuit->slots.data = memory_allocate(circuit->context, size, sizeof *circuit->slots.data);
  circuit->slots.size = circuit->slots.capacity = size;
  for (uint32_t variable = 0; variable < circuit->variables.size; variable++) {
    const char *name = circuit_name(circuit, variable);
    *find_slot(circuit, name, strlen(name)) = variable + 1;
  }
}

wire circuit_variable(struct circuit *circuit, const char *name, size_t length) {
  if (2 * circuit->variables.size >= circuit->slots.size)
    grow_slots(circuit);
  uint32_t *slot = find_slot(circuit, name, length);
  if (!*slot) {
    const uint32_t variable = (uint32_t)circuit->variables.size;
    const wire output = add_node(circuit, (struct node){NODE_VARIABLE, variable, 0, 0});
    vector_push(circuit->context, &circuit->variables,
                (struct named_variable){circuit->text.size, output});
    vector_append(circuit->context, &circuit->text, name, length);
    vector_push(circuit->context, &circuit->text, 0);
    *slot = variable + 1;
  }
  return circuit->variables.data[*slot - 1].wire;
}

wire circuit_and(struct circuit *circuit, wire left, wire right) {
  if (left == WIRE_FALSE || right == WIRE_FALSE)
    return WIRE_FALSE;
  if (left == WIRE_TRUE || right == WIRE_TRUE)
    return left == WIRE_TRUE ? right : left;
  return add_node(circuit, (struct node){NODE_AND, 0, left, right});
}

wire circuit_xor(struct circuit *circuit, wire left, wire right) {
  if (left == WIRE_TRUE || left == WIRE_FALSE)
    return left == WIRE_TRUE ? negate(right) : right;
  if (right == WIRE_TRUE || right == WIRE_FALSE)
    return right == WIRE_TRUE ? negate(left) : left;
  return add_node(circuit, (struct node){NODE_XOR, 0, left, right});
}

static uint64_t read_wire(const uint64_t *outputs, wire input) {
  return is_negative(input) ? ~outputs[variable_of(input)] : outputs[variable_of(input)];
}

uint64_t circuit_evaluate(const struct circuit *circuit, wire root, const uint64_t *inputs,
                          uint64_t *scratch) {
  scratch[0] = UINT64_MAX;
  for (uint32_t i = 1; i <= variable_of(root); i++) {
    const struct node *node = &circuit->nodes.data[i];
    if (node->kind == NODE_VARIABLE)
      scratch[i] = inputs[node->variable];
    else if (node->kind == NODE_AND)
      scratch[i] = read_wire(scratch, node->left) & read_wire(scratch, node->right);
    else
      scratch[i] = read_wire(scratch, node->left) ^ read_wire(scratch, node->right);
  }
  return read_wire(scratch, root);
}
