/* The command line of CaDiCaL 1.5, with the proof options of later versions. */
#include "base/clock.h"
#include "solver/cli/dialects/dialect.h"
#include "solver/cli/solve/report.h"

#include <unistd.h>

static const struct answer_format answer_format = {"s SATISFIABLE\n", "s UNSATISFIABLE\n",
                                                   "c UNKNOWN\n", "v ", false};

static void print_totals(struct console *console, struct context *context) {
  console_comment(console, "total process time since initialization: %12.2f    seconds",
                  clock_process_seconds());
  console_comment(console, "total real time since initialization:    %12.2f    seconds",
                  elapsed_seconds(context));
  console_comment(console, "maximum resident set size of process:    %12.2f    MB",
                  (double)peak_resident_bytes() / (1 << 20));
}

static void force(const struct argument *argument) {
  request_of(argument)->force = argument->on;
  request_of(argument)->mode = argument->on ? DIMACS_ANY_COUNTS : DIMACS_STRICT;
}

/* clang-format off */
static const struct flag flags[] = {
  {"-h --help", FLAG_ACTION, flag_show_help, .help = "print this text"},
  {"--version --build --copyright", FLAG_ACTION, flag_show_version,
   .help = "print klausel's version"},
  {"-n", FLAG_ACTION, flag_set_switch, FIELD(hide_model), .help = "print no model"},
  {"--witness", FLAG_SWITCH, flag_show_model, .help = "--no-witness is the same as -n"},
  {"-q --quiet", FLAG_SWITCH, flag_quiet, .help = "print only the answer"},
  {"-v --verbose", FLAG_OPTIONAL, flag_verbose, .help = "report on every pass"},
  {"--color --colors --colour --colours", FLAG_SWITCH, flag_colour, .help = "use colour"},
  {"-f --force", FLAG_SWITCH, force,
   .help = "ignore the header's counts, and let the proof replace a CNF file"},
  {"-t", FLAG_VALUE, flag_set_seconds, FIELD(seconds), .value_name = "S",
   .help = "limit the wall-clock time"},
  {"-c", FLAG_VALUE, flag_set_option, .text = "conflicts", "N", "limit the conflicts"},
  {"-d", FLAG_VALUE, flag_set_option, .text = "decisions", "N", "limit the decisions"},
  {"-w", FLAG_VALUE, flag_set_text, FIELD(result), .value_name = "FILE",
   .help = "write the answer to this file"},
  {"--binary", FLAG_SWITCH, flag_binary, .help = "--no-binary writes the proof as text"},
  {"--lrat", FLAG_SWITCH, flag_lrat, .help = "write LRAT, without RAT steps or new variables"},
  {"--seed", FLAG_VALUE, flag_set_option, .text = "seed", "N", "seed the random choices"},
  TUNING_FLAGS,
  PLAIN_FLAG("--plain"),
  {"--factor", FLAG_SWITCH, flag_set_option, .text = "extension_variables",
   .help = "--no-factor keeps new variables out of the proof"},
  {"-o -e", FLAG_VALUE, flag_refuse, .text = "run klausel -o FILE --reconstruction=FILE instead"},
  {"--frat --idrup --lidrup --veripb", FLAG_OPTIONAL, flag_refuse,
   .text = "it writes DRAT, or LRAT with --lrat"},
  {"-r", .kind = FLAG_VALUE},
  {"-L -O -P --default --strict --arena* --backbone* --block* --bump* --check* --chrono* "
   "--compact* --condition* --congruence* --cover* --decompose* --deduplicate* --eagersubsume* "
   "--elim* --ema* --exteagerreasons --externallrat --factor* --fastelim* --flush* --forcephase "
   "--ilb* --inprobe* --inprobing --inprocessing --instantiate* --lratexternal --lucky* "
   "--minimize* --otfs --phase --preprocess* --probe* --profile --radixsortlim --randec* "
   "--realtime --recomputetier --reduce* --reluctant* --rephase* --report* --restart* --restore* "
   "--reverse --score* --shrink* --shuffle* --stabilize* --stats --subsume* --sweep* --target "
   "--terminateint --ternary* --tier* --transred* --vivify* --walk* --warmup",
   .kind = FLAG_OPTIONAL},
  {0},
};
/* clang-format on */

static void after_flags(struct context *context, struct request *request) {
  if (!request->proof)
    request->proof_kind = PROOF_DRAT;
  if (request->proof_kind == PROOF_LRAT) /* Lean's checker takes no RAT steps */
    context->options.extension_variables = false;
  if (request->proof_coding == CODING_BY_PLACE && !isatty(STDOUT_FILENO))
    request->proof_coding = CODING_BINARY;
}

const struct dialect cadical_dialect = {
    .name = "cadical",
    .operands = "[input [proof]]",
    .second_operand = FIELD(proof),
    .flags = flags,
    .mode = DIMACS_STRICT,
    .manners = {.screen = &answer_format,
                .result_file = &answer_format,
                .result_file_only = true,
                .print_resources = print_totals},
    .after_flags = after_flags,
};
