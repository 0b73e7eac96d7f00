/* The orbit is a Schreier tree (Sims 1970): each member knows the generator that reached it. */
#include "preprocess/structure/symmetry/group.h"

enum { AT_LEADER = -1 };

void group_init(struct group *group, uint32_t literals, struct budget *budget) {
  struct context *context = budget->context;
  *group = (struct group){
      .budget = budget,
      .first_links = memory_allocate(context, literals, sizeof(uint32_t)),
      .arrivals = memory_allocate(context, literals, sizeof(uint32_t)),
      .images = memory_allocate(context, literals, sizeof(literal)),
  };
  for (literal lit = 0; lit < literals; lit++)
    group->images[lit] = lit;
  vector_push(context, &group->links, (struct link){0});
}

void group_release(struct group *group) {
  struct context *context = group->budget->context;
  vector_release(context, &group->generators);
  vector_release(context, &group->links);
  vector_release(context, &group->orbit);
  vector_release(context, &group->product);
  vector_release(context, &group->step);
  memory_free(context, group->first_links);
  memory_free(context, group->arrivals);
  memory_free(context, group->images);
}

/* The link at `*place`, after taking those of dropped generators out of the list. */
static uint32_t live_link(struct group *group, uint32_t *place) {
  while (*place && group->generators.data[group->links.data[*place].generator].dropped)
    *place = group->links.data[*place].next;
  budget_spend(group->budget, 1);
  return *place;
}

static uint32_t first_link(struct group *group, literal lit) {
  return live_link(group, &group->first_links[lit]);
}

static uint32_t next_link(struct group *group, uint32_t link) {
  return live_link(group, &group->links.data[link].next);
}

static void follow(struct group *group, uint32_t link) {
  const struct move move = group->links.data[link].move;
  if (in_orbit(group, move.from) && !in_orbit(group, move.to)) {
    group->arrivals[move.to] = link;
    vector_push(group->budget->context, &group->orbit, move.to);
  }
}

static void close_orbit(struct group *group, size_t first_new) {
  for (size_t i = first_new; i < group->orbit.size; i++)
    for (uint32_t link = first_link(group, group->orbit.data[i]); link;
         link = next_link(group, link))
      follow(group, link);
}

void group_start_orbit(struct group *group, literal leader) {
  while (group->orbit.size)
    group->arrivals[vector_pop(&group->orbit)] = 0;
  group->arrivals[leader] = (uint32_t)AT_LEADER;
  vector_push(group->budget->context, &group->orbit, leader);
  close_orbit(group, 0);
}

void group_add(struct group *group, const move_vector *moves) {
  struct context *context = group->budget->context;
  const uint32_t generator = (uint32_t)group->generators.size;
  const size_t first_new = group->orbit.size;
  vector_push(context, &group->generators,
              (struct generator){(uint32_t)group->links.size, (uint32_t)moves->size, false});
  for (size_t i = 0; i < moves->size; i++) {
    uint32_t *first = &group->first_links[moves->data[i].from];
    vector_push(context, &group->links, (struct link){moves->data[i], generator, *first});
    *first = (uint32_t)group->links.size - 1;
    follow(group, *first);
  }
  budget_spend(group->budget, moves->size);
  close_orbit(group, first_new);
}

static const struct link *arrival(const struct group *group, literal member) {
  return &group->links.data[group->arrivals[member]];
}

uint64_t group_witness_cost(const struct group *group, literal member) {
  uint64_t cost = 0;
  for (; member != group->orbit.data[0]; member = arrival(group, member)->move.from) {
    cost += group->generators.data[arrival(group, member)->generator].size;
    budget_spend(group->budget, 1);
  }
  return cost;
}

/* Makes `images` apply the generator first. `product` lists what may have moved. */
static void prepend(struct group *group, struct generator generator) {
  struct context *context = group->budget->context;
  group->step.size = 0;
  for (uint32_t i = 0; i < generator.size; i++) {
    const struct move move = group->links.data[generator.start + i].move;
    vector_push(context, &group->step, (struct move){move.from, group->images[move.to]});
  }
  for (size_t i = 0; i < group->step.size; i++) {
    const struct move move = group->step.data[i];
    if (group->images[move.from] == move.from)
      vector_push(context, &group->product, move);
    group->images[move.from] = move.to;
  }
}

/* Two swaps that lead over a hub make a rotation of three rows. Repeating the first puts the hub
 * back, which spares a checker a third of its work. */
static void restore_hub(struct group *group, literal member) {
  const literal leader = group->orbit.data[0], hub = arrival(group, member)->move.from;
  if (hub == leader || arrival(group, hub)->move.from != leader)
    return;
  const struct generator first = group->generators.data[arrival(group, hub)->generator];
  for (uint32_t i = 0; i < first.size; i++)
    if (group->links.data[first.start + i].move.from == member)
      return;
  prepend(group, first);
}

const move_vector *group_witness(struct group *group, literal member) {
  move_vector *product = &group->product;
  product->size = 0;
  restore_hub(group, member);
  for (; member != group->orbit.data[0]; member = arrival(group, member)->move.from)
    prepend(group, group->generators.data[arrival(group, member)->generator]);
  size_t kept = 0;
  for (size_t i = 0; i < product->size; i++) {
    const literal from = product->data[i].from;
    if (group->images[from] != from)
      product->data[kept++] = (struct move){from, group->images[from]};
    group->images[from] = from;
  }
  product->size = kept;
  return product;
}

uint32_t group_count_movers(struct group *group, literal lit) {
  uint32_t count = 0;
  for (uint32_t link = first_link(group, lit); link; link = next_link(group, link))
    count++;
  return count;
}

void group_stabilise(struct group *group, literal lit) {
  for (uint32_t link = first_link(group, lit); link; link = next_link(group, link))
    group->generators.data[group->links.data[link].generator].dropped = true;
}
