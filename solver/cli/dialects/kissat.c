/* The command line of Kissat 4. */
#include "base/clock.h"
#include "solver/cli/dialects/dialect.h"

#include <inttypes.h>

static void print_resources(struct console *console, struct context *context) {
  (void)context;
  const uint64_t bytes = peak_resident_bytes();
  console_comment(console, "maximum-resident-set-size: %16" PRIu64 " bytes %10" PRIu64 " MB", bytes,
                  bytes >> 20);
  console_comment(console, "process-time: %49.2f seconds", clock_process_seconds());
}

/* clang-format off */
static const struct flag flags[] = {
  {"-h --help --range", FLAG_ACTION, flag_show_help, .help = "print this text"},
  {"--version --banner --build --compiler --copyright --id", FLAG_ACTION, flag_show_version,
   .help = "print klausel's version"},
  {"-f --force", FLAG_ACTION, flag_set_switch, FIELD(force),
   .help = "let the proof replace a CNF file"},
  {"-n", FLAG_ACTION, flag_set_switch, FIELD(hide_model), .help = "print no model"},
  {"-q --quiet", FLAG_SWITCH, flag_quiet, .help = "print only the answer"},
  {"-v --verbose", FLAG_OPTIONAL, flag_verbose, .help = "report on every pass"},
  {"--color --colors --colour --colours", FLAG_SWITCH, flag_colour, .help = "use colour"},
  {"--relaxed", FLAG_ACTION, flag_ignore_counts, .help = "ignore the header's counts"},
  {"--binary", FLAG_SWITCH, flag_binary, .help = "--no-binary writes the proof as text"},
  {"--time", FLAG_VALUE, flag_set_seconds, FIELD(seconds), .value_name = "S",
   .help = "limit the wall-clock time"},
  {"--conflicts", FLAG_VALUE, flag_set_option, .text = "conflicts", "N", "limit the conflicts"},
  {"--decisions", FLAG_VALUE, flag_set_option, .text = "decisions", "N", "limit the decisions"},
  {"--seed", FLAG_VALUE, flag_set_option, .text = "seed", "N", "seed the random choices"},
  TUNING_FLAGS,
  PLAIN_FLAG("--plain --basic"),
  {"--factor", FLAG_SWITCH, flag_set_option, .text = "extension_variables",
   .help = "--no-factor keeps new variables out of the proof"},
  {"-s --default --strict --partial --statistics --ands --autarky* --backbone* --backward "
   "--bigbig* --bump* --cache* --chrono* --compact* --congruence* --decay --definition* --defrag* "
   "--delay --eagersubsume --eliminate* --ema* --equivalences --extract --factor* --failed* "
   "--fastel* --flushproof --focusedtiers --forcephase --forward* --hyper --ifthenelse "
   "--incremental --jumpreasons --lucky* --mineffort --minimize* --mode* --otfs --phase* "
   "--preprocess* --probe* --profile --promote --randec* --really --reduce* --reluctant* "
   "--reorder* --rephase* --restart* --shrink* --simplify --smallclauses --stable --substitute* "
   "--subsume* --sweep* --target --ternary* --tier* --transitive* --tumble --vivify* --walk* "
   "--warmup --xors*", .kind = FLAG_OPTIONAL},
  {0},
};
/* clang-format on */

const struct dialect kissat_dialect = {
    .name = "kissat",
    .operands = "[input [proof]]",
    .second_operand = FIELD(proof),
    .flags = flags,
    .mode = DIMACS_STRICT,
    .manners = {.print_resources = print_resources},
};
