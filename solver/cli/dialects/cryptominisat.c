/* The command line of CryptoMiniSat 5. */
#include "base/clock.h"
#include "solver/cli/dialects/dialect.h"

#include <inttypes.h>

static const struct answer_format screen_format = {"s SATISFIABLE\n", "s UNSATISFIABLE\n",
                                                   "s INDETERMINATE\n", "v ", false};

static void print_totals(struct console *console, struct context *context) {
  (void)context;
  console_comment(console, "Max Memory (rss) used    : %" PRIu64 " kB",
                  peak_resident_bytes() >> 10);
  console_comment(console, "Total time (this thread) : %.2f", clock_process_seconds());
}

static void show_solution(const struct argument *argument) {
  request_of(argument)->hide_model = !argument_integer(argument, 0, 1);
}

static void limit_solutions(const struct argument *argument) {
  struct request *request = request_of(argument);
  request->max_models = (uint64_t)argument_integer(argument, 1, INT64_MAX);
  request->enumerate = request->max_models > 1;
}

static void refuse_unless_zero(const struct argument *argument) {
  if (strcmp(argument->value, "0") != 0)
    flag_refuse(argument);
}

/* clang-format off */
static const struct flag flags[] = {
  {"-h --help --hhelp", FLAG_ACTION, flag_show_help, .help = "print this text"},
  {"-v --version", FLAG_ACTION, flag_show_version, .help = "print klausel's version"},
  {"--verb", FLAG_VALUE, flag_verbosity_level, .value_name = "N", "0 prints only the answer"},
  {"-r --random", FLAG_VALUE, flag_set_option, .text = "seed", "N", "seed the random choices"},
  {"-t --threads", FLAG_VALUE, flag_threads, .value_name = "N", "the number of threads"},
  {"--maxtime", FLAG_VALUE, flag_set_seconds, FIELD(seconds), .value_name = "S",
   .help = "limit the wall-clock time"},
  {"--maxconfl", FLAG_VALUE, flag_set_option, .text = "conflicts", "N", "limit the conflicts"},
  {"--maxsol", FLAG_VALUE, limit_solutions, .value_name = "N", "print up to N models"},
  {"-s --printsol", FLAG_VALUE, show_solution, .value_name = "0|1", "whether to print the model"},
  {"--dumpresult", FLAG_VALUE, flag_set_text, FIELD(result), .value_name = "FILE",
   .help = "write the answer to this file too"},
  {"-p --preproc", FLAG_VALUE, refuse_unless_zero, .text = "run klausel -o FILE instead"},
  {"--nobansol", FLAG_ACTION, flag_refuse, .text = "every model is printed once"},
  {"--debuglib --assump --sampling", FLAG_VALUE, flag_refuse,
   .text = "run klausel --assume or --all, or use its library"},
  {"-m -n --adjustglue --allpresimp --autodisablegauss --blockingglue --branchstr --breakid* "
   "--bva* --cardfind --confbtwsimp* --decbased --detach* --diffdeclevelchrono --distill* "
   "--emptyelim --eratio --everylev* --forcepreservexors --fullwatchconseveryn --gate* --gauss* "
   "--glue* --impl* --intree* --lev1usewithin --locgmult --lwrbndblkrest --maxgluehistltlimited "
   "--maxmatrix* --maxnum* --maxxor* --memoutmult --minmatrixrows --more* --mult --must* --nextm "
   "--nonstop --occ* --otfhyper --polar* --preschedule --presimp --printgatedot --ratiogluegeom "
   "--recur --renumber --restart* --rstfirst --savemem --scc --sched* --sls* --str* --sub* --sync "
   "--tern* --transred --updateglueonanalysis --useallmatrixes --varelim* --varsperxorcut "
   "--verb* --walksatruns --weakentimelim --xor* --yalsatmems", .kind = FLAG_VALUE},
  {0},
};
/* clang-format on */

const struct dialect cryptominisat_dialect = {
    .name = "cryptominisat5",
    .operands = "[input [proof]]",
    .second_operand = FIELD(proof),
    .flags = flags,
    .mode = DIMACS_ANY_HEADER,
    .manners = {.screen = &screen_format,
                .result_file = &minisat_result_format,
                .answers_last_solve = true,
                .answer_last = true,
                .print_resources = print_totals,
                .unknown_code = 15,
                .has_error_codes = true,
                .syntax_error_code = 255,
                .start_error_code = 1},
};
