/* The command lines that klausel takes: its own, and those of the solvers that it stands in for.
 * Each is a table of flags that fill in one request. */
#ifndef SOLVER_CLI_DIALECTS_DIALECT_H
#define SOLVER_CLI_DIALECTS_DIALECT_H

#include "solver/cli/common/flags.h"
#include "solver/cli/solve/request.h"

#define FIELD(name) offsetof(struct request, name)

struct dialect {
  const char *name;
  const char *operands;  /* for the usage line */
  size_t second_operand; /* the FIELD that it sets; 0 if the formula is the only one */
  const struct flag *flags, *more_flags;
  bool takes_solver_options;
  enum dimacs_mode mode;
  struct manners manners;

  /* What the table cannot say. Each may be NULL. */
  void (*before_flags)(struct request *request);
  void (*after_flags)(struct context *context, struct request *request);
};

extern const struct dialect klausel_dialect, kissat_dialect, cadical_dialect, minisat_dialect,
    glucose_dialect, picosat_dialect, cryptominisat_dialect;

/* `SAT` and the model on one line, or `UNSAT`, or `INDET`. */
extern const struct answer_format minisat_result_format;

/* Fills in a request that so far has only its console and link. `words` does not include the
 * program. */
void dialect_parse(struct context *context, const struct dialect *dialect, char *const *words,
                   struct request *request);

static inline struct request *request_of(const struct argument *argument) {
  return argument->target;
}

/* The actions that several dialects have. */
void flag_show_help(const struct argument *argument);
void flag_show_version(const struct argument *argument);
void flag_quiet(const struct argument *argument);
void flag_verbose(const struct argument *argument);
void flag_verbosity_level(const struct argument *argument); /* 0 is quiet, 1 normal */
void flag_colour(const struct argument *argument);
void flag_binary(const struct argument *argument);
void flag_lrat(const struct argument *argument);
void flag_show_model(const struct argument *argument);
void flag_assume(const struct argument *argument);
void flag_threads(const struct argument *argument); /* takes any count, and uses the nearest */
void flag_ignore_counts(const struct argument *argument);

/* Rows that several dialects have. */
/* clang-format off */
#define PLAIN_FLAG(names)                                                                          \
  {names, FLAG_ACTION, flag_set_preset, .text = "simplify=0", .help = "search without simplification"}
#define TUNING_FLAGS                                                                               \
  {"--sat", FLAG_ACTION, flag_set_preset, .text = "target=always restart_interval=50",             \
   .help = "tune for satisfiable formulas"},                                                       \
  {"--unsat", FLAG_ACTION, flag_set_preset, .text = "mode=focused",                                \
   .help = "tune for unsatisfiable formulas"}
/* clang-format on */

#endif
