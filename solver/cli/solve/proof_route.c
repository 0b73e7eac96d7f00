#include "solver/cli/solve/proof_route.h"

#include "base/io/dimacs_writer.h"

#include <inttypes.h>
#include <stdio.h>

static bool is_binary(const struct request *request) {
  if (request->proof_kind == PROOF_RUP)
    return false;
  if (request->proof_coding != CODING_BY_PLACE)
    return request->proof_coding == CODING_BINARY;
  return !request->proof || strcmp(request->proof, "-") != 0;
}

static void write_lemmas_only(struct output *file, const char *steps, size_t size) {
  for (const char *end = steps + size, *next; steps < end; steps = next) {
    next = (const char *)memchr(steps, '\n', (size_t)(end - steps)) + 1;
    if (*steps != 'd')
      output_write(file, steps, (size_t)(next - steps));
  }
}

static void distribute(void *state, const void *steps, size_t size) {
  struct proof_route *route = state;
  if (route->spool)
    sink_write(spool_sink(route->spool), steps, size);
  if (!route->file || route->request->proof_kind == PROOF_LRAT)
    return;
  if (route->request->proof_kind == PROOF_RUP)
    write_lemmas_only(route->file, steps, size);
  else
    output_write(route->file, steps, size);
}

static struct output *open_if_named(struct context *context, const char *path) {
  return path ? output_open(context, path) : NULL;
}

static void close_if_open(struct output *output) {
  if (output)
    output_close(output);
}

/* The RUP format of the 2007 SAT Competition starts with a line of 256 characters. */
static void write_rup_header(struct output *file, int variables, uint64_t clauses) {
  char header[64];
  snprintf(header, sizeof header, "%%RUPD32 %d %" PRIu64, variables, clauses);
  output_printf(file, "%-256s\n", header);
}

void proof_route_open(struct proof_route *route, int variables, uint64_t clauses) {
  const struct request *request = route->request;
  route->file = open_if_named(route->context, request->proof);
  route->opened = true;
  if (route->file && request->proof_kind == PROOF_RUP)
    write_rup_header(route->file, variables, clauses);
  if (request_certifies(request))
    route->spool = spool_new(route->context);
  if (request->trace || (route->file && request->proof_kind == PROOF_RUP))
    route->context->options.extension_variables = false;
  const bool only_verified = !request->proof && !request->core && !request->trace;
  const bool elaborated = request->proof_kind == PROOF_LRAT;
  const struct proof_format format = {.binary = elaborated || is_binary(request),
                                      .witnesses =
                                          only_verified || request->proof_kind == PROOF_DSR};
  if (route->file || route->spool)
    route->proof = proof_new(route->context, format, (struct sink){distribute, route});
}

void proof_route_certify(struct proof_route *route, const struct clause_log *formula,
                         int variables) {
  if (!route->spool)
    return;
  const struct request *request = route->request;
  proof_flush(route->proof);
  const struct certification certification = {
      .formula = formula,
      .variables = variables,
      .assumptions = request->assumptions.data,
      .assumption_count = request->assumptions.size,
      .outputs = {.core = open_if_named(route->context, request->core),
                  .trace = open_if_named(route->context, request->trace),
                  .lrat = request->proof_kind == PROOF_LRAT ? route->file : NULL,
                  .binary = is_binary(request)}};
  if (certification.outputs.core && !request->manners.own_statistics_only)
    dimacs_write_comment(certification.outputs.core, CORE_HEADING);
  const struct check_result result =
      certify_refutation(route->context, route->spool, &certification);
  close_if_open(certification.outputs.core);
  close_if_open(certification.outputs.trace);
  context_message(route->context, MESSAGE_INFO,
                  "proof verified: it uses %" PRIu64 " clauses and %" PRIu64 " lemmas",
                  result.core_clauses, result.core_lemmas);
}

void proof_route_close(struct proof_route *route) {
  if (!route->opened)
    route->file = open_if_named(route->context, route->request->proof);
  route->spool = NULL;
  if (route->proof)
    proof_flush(route->proof);
  close_if_open(route->file);
}
