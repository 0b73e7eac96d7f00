#include "solver/logic/network.h"

#include "base/random.h"

static wire add_node(struct network *network, struct node node) {
  if (network->nodes.size == MAX_USER_VARIABLE)
    context_fail(network->context, FAILURE_INPUT,
                 "the formula passes the limit of %d variables and connectives", MAX_USER_VARIABLE);
  vector_push(network->context, &network->nodes, node);
  return positive_literal((uint32_t)network->nodes.size - 1);
}

void network_init(struct network *network, struct context *context) {
  *network = (struct network){.context = context};
  add_node(network, (struct node){.kind = NODE_CONSTANT});
}

/* The slot that holds this name, or the empty one where it belongs. */
static uint32_t *find_slot(const struct network *network, const char *name, size_t length) {
  uint64_t hash = 0;
  for (size_t i = 0; i < length; i++)
    hash = mix_bits(hash + (uint8_t)name[i]);
  for (;; hash++) {
    uint32_t *slot = &network->slots.data[hash & (network->slots.size - 1)];
    if (!*slot)
      return slot;
    const char *known = network_name(network, *slot - 1);
    if (!strncmp(known, name, length) && !known[length])
      return slot;
  }
}

static void grow_slots(struct network *network) {
  const size_t size = network->slots.size ? 2 * network->slots.size : 64;
  vector_release(network->context, &network->slots);
  network->slots.data = memory_allocate(network->context, size, sizeof *network->slots.data);
  network->slots.size = network->slots.capacity = size;
  for (uint32_t variable = 0; variable < network->variables.size; variable++) {
    const char *name = network_name(network, variable);
    *find_slot(network, name, strlen(name)) = variable + 1;
  }
}

wire network_variable(struct network *network, const char *name, size_t length) {
  if (2 * network->variables.size >= network->slots.size)
    grow_slots(network);
  uint32_t *slot = find_slot(network, name, length);
  if (!*slot) {
    const uint32_t variable = (uint32_t)network->variables.size;
    const wire output = add_node(network, (struct node){NODE_VARIABLE, variable, 0, 0});
    vector_push(network->context, &network->variables,
                (struct named_variable){network->text.size, output});
    vector_append(network->context, &network->text, name, length);
    vector_push(network->context, &network->text, 0);
    *slot = variable + 1;
  }
  return network->variables.data[*slot - 1].wire;
}

wire network_and(struct network *network, wire left, wire right) {
  if (left == WIRE_FALSE || right == WIRE_FALSE)
    return WIRE_FALSE;
  if (left == WIRE_TRUE || right == WIRE_TRUE)
    return left == WIRE_TRUE ? right : left;
  return add_node(network, (struct node){NODE_AND, 0, left, right});
}

wire network_xor(struct network *network, wire left, wire right) {
  if (left == WIRE_TRUE || left == WIRE_FALSE)
    return left == WIRE_TRUE ? negate(right) : right;
  if (right == WIRE_TRUE || right == WIRE_FALSE)
    return right == WIRE_TRUE ? negate(left) : left;
  return add_node(network, (struct node){NODE_XOR, 0, left, right});
}

static uint64_t read_wire(const uint64_t *outputs, wire input) {
  return is_negative(input) ? ~outputs[variable_of(input)] : outputs[variable_of(input)];
}

uint64_t network_evaluate(const struct network *network, wire root, const uint64_t *inputs,
                          uint64_t *scratch) {
  scratch[0] = UINT64_MAX;
  for (uint32_t i = 1; i <= variable_of(root); i++) {
    const struct node *node = &network->nodes.data[i];
    if (node->kind == NODE_VARIABLE)
      scratch[i] = inputs[node->variable];
    else if (node->kind == NODE_AND)
      scratch[i] = read_wire(scratch, node->left) & read_wire(scratch, node->right);
    else
      scratch[i] = read_wire(scratch, node->left) ^ read_wire(scratch, node->right);
  }
  return read_wire(scratch, root);
}
