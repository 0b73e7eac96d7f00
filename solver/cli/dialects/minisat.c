/* The command lines of MiniSat 2.2 and of its descendant Glucose 4. */
#include "base/clock.h"
#include "solver/cli/dialects/dialect.h"

#include <inttypes.h>

static void print_totals(struct console *console, struct context *context) {
  const struct statistics *statistics = &context->statistics;
  const double seconds = clock_process_seconds();
  const struct {
    const char *name;
    uint64_t count;
  } rows[] = {{"conflicts", statistics->conflicts},
              {"decisions", statistics->decisions},
              {"propagations", statistics->propagations}};
  for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
    console_comment(console, "%-22s: %-12" PRIu64 "   (%.0f /sec)", rows[i].name, rows[i].count,
                    (double)rows[i].count / seconds);
  console_comment(console, "Memory used           : %.2f MB",
                  (double)peak_resident_bytes() / (1 << 20));
  console_comment(console, "CPU time              : %f s", seconds);
  console_comment(console, "%s", "");
}

static void read_strictly(const struct argument *argument) {
  request_of(argument)->mode = argument->on ? DIMACS_STRICT : DIMACS_ANY_HEADER;
}

static void refuse_when_off(const struct argument *argument) {
  struct argument negated = *argument;
  negated.on = !argument->on;
  flag_refuse(&negated);
}

/* clang-format off */
static const struct flag family_flags[] = {
  {"-h --help --help-verb", FLAG_ACTION, flag_show_help, .help = "print this text"},
  {"--version", FLAG_ACTION, flag_show_version, .help = "print klausel's version"},
  {"-verb", FLAG_VALUE, flag_verbosity_level, .value_name = "N", "0 prints only the answer"},
  {"-cpu-lim", FLAG_VALUE, flag_set_seconds, FIELD(process_seconds), .value_name = "S",
   .help = "limit the processor time"},
  {"-mem-lim", FLAG_VALUE, flag_set_option, .text = "memory", "MB", "limit the memory"},
  {"-pre", FLAG_SWITCH, flag_set_option, .text = "simplify",
   .help = "-no-pre searches without simplification"},
  {"-strict", FLAG_SWITCH, read_strictly, .help = "insist on the header's counts"},
  {"-dimacs", FLAG_VALUE, flag_refuse, .text = "run klausel -o FILE instead"},
  {"-solve", FLAG_SWITCH, refuse_when_off, .text = "run klausel -o FILE instead"},
  {"-rnd-init -luby -elim -rcheck -asymm", .kind = FLAG_SWITCH},
  {"-rnd-freq -rnd-seed -gc-frac -rinc -var-decay -cla-decay -rfirst -phase-saving -ccmin-mode "
   "-min-learnts -simp-gc-frac -sub-lim -grow -cl-lim", .kind = FLAG_VALUE},
  {0},
};
/* clang-format on */

static void drop_comment_prefix(struct request *request) {
  request->console->comment_prefix = "";
}

#define FAMILY_MANNERS                                                                             \
  .used_variables = true, .answer_last = true, .own_statistics_only = true,                        \
  .print_resources = print_totals, .has_error_codes = true, .syntax_error_code = 3,                \
  .start_error_code = 1, .survives_interrupt = true

static const struct answer_format minisat_screen = {"SATISFIABLE\n", "UNSATISFIABLE\n",
                                                    "INDETERMINATE\n", NULL, true};

const struct answer_format minisat_result_format = {"SAT\n", "UNSAT\n", "INDET\n", "", true};

const struct dialect minisat_dialect = {
    .name = "minisat",
    .operands = "[input [result]]",
    .second_operand = FIELD(result),
    .flags = family_flags,
    .mode = DIMACS_ANY_HEADER,
    .manners = {.screen = &minisat_screen, .result_file = &minisat_result_format, FAMILY_MANNERS},
    .before_flags = drop_comment_prefix,
};

/* clang-format off */
static const struct flag glucose_flags[] = {
  {"-model", FLAG_SWITCH, flag_show_model, .help = "print the model, on one line"},
  {"-certified", FLAG_SWITCH, flag_set_switch, FIELD(wants_proof), .help = "write a text proof"},
  {"-certified-output", FLAG_VALUE, flag_set_text, FIELD(proof), .value_name = "FILE",
   .help = "to this file, instead of standard output"},
  {"-vbyte", FLAG_SWITCH, flag_binary, .help = "make the proof binary"},
  {"-nthreads", FLAG_VALUE, flag_threads, .value_name = "N", "the number of threads"},
  {"-maxmemory", FLAG_VALUE, flag_set_option, .text = "memory", "MB", "limit the memory"},
  {"-adapt -forceunsat -gr -chanseok -lcm -lcm-update -fix-phas-rest -incremental -plingeling "
   "-reusedClauses -removeolder", .kind = FLAG_SWITCH},
  {"-vv -K -R -szLBDQueue -szTrailQueue -firstReduceDB -incReduceDB -specialIncReduceDB "
   "-minLBDFrozenClause -minSizeMinimizingClause -minLBDMinimizingClause -max-var-decay -co "
   "-luby-factor -phase-restart -maxnbthreads -statsinterval -fifosize", .kind = FLAG_VALUE},
  {0},
};
/* clang-format on */

static void set_glucose_defaults(struct request *request) {
  request->hide_model = true;
  request->proof = "-";
  request->proof_coding = CODING_TEXT;
}

static void settle_glucose_proof(struct context *context, struct request *request) {
  (void)context;
  if (!request->wants_proof)
    request->proof = NULL;
}

static const struct answer_format glucose_screen = {"s SATISFIABLE\n", "s UNSATISFIABLE\n",
                                                    "s INDETERMINATE\n", "v ", true};

static const struct answer_format glucose_result = {"", "UNSAT\n", "", "", true};

const struct dialect glucose_dialect = {
    .name = "glucose",
    .operands = "[input [result]]",
    .second_operand = FIELD(result),
    .flags = family_flags,
    .more_flags = glucose_flags,
    .mode = DIMACS_ANY_HEADER,
    .manners = {.screen = &glucose_screen, .result_file = &glucose_result, FAMILY_MANNERS},
    .before_flags = set_glucose_defaults,
    .after_flags = settle_glucose_proof,
};
