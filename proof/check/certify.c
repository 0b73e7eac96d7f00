#include "proof/check/certify.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

struct proof_spool {
  struct context *context;
  int descriptor;
  off_t read_position;
  char folder[PATH_MAX];
};

static void close_spool(void *state) {
  const struct proof_spool *spool = state;
  if (spool->descriptor >= 0)
    close(spool->descriptor);
}

static _Noreturn void fail_spool(const struct proof_spool *spool, const char *action) {
  context_fail(spool->context, FAILURE_IO,
               "cannot %s the temporary proof in '%s': %s; set TMPDIR to a folder with room",
               action, spool->folder, strerror(errno));
}

/* Where the file system has no nameless files, signals wait for the moment that one has a name. */
static int open_nameless(const char *folder) {
#ifdef O_TMPFILE
  const int nameless = open(folder, O_TMPFILE | O_RDWR | O_EXCL | O_CLOEXEC, 0600);
  if (nameless >= 0)
    return nameless;
#endif
  char path[PATH_MAX + sizeof "/klausel-XXXXXX"];
  snprintf(path, sizeof path, "%s/klausel-XXXXXX", folder);
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  const int descriptor = mkostemp(path, O_CLOEXEC), error = errno;
  if (descriptor >= 0)
    unlink(path);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  errno = error;
  return descriptor;
}

struct proof_spool *proof_spool_new(struct context *context) {
  struct proof_spool *spool = memory_allocate_resource(context, sizeof *spool, close_spool);
  const char *folder = getenv("TMPDIR");
  spool->context = context;
  snprintf(spool->folder, sizeof spool->folder, "%s", folder && *folder ? folder : "/tmp");
  spool->descriptor = open_nameless(spool->folder);
  if (spool->descriptor < 0)
    fail_spool(spool, "create");
  return spool;
}

static void write_spool(void *state, const void *bytes, size_t size) {
  const struct proof_spool *spool = state;
  for (size_t done = 0; done < size;) {
    const ssize_t written = write(spool->descriptor, (const char *)bytes + done, size - done);
    if (written >= 0)
      done += (size_t)written;
    else if (errno != EINTR)
      fail_spool(spool, "write");
  }
}

struct sink proof_spool_sink(struct proof_spool *spool) {
  return (struct sink){write_spool, spool};
}

static size_t read_spool(void *state, void *buffer, size_t capacity) {
  struct proof_spool *spool = state;
  for (;;) {
    const ssize_t size = pread(spool->descriptor, buffer, capacity, spool->read_position);
    if (size >= 0) {
      spool->read_position += size;
      return (size_t)size;
    }
    if (errno != EINTR)
      fail_spool(spool, "read");
  }
}

struct check_result certify_refutation(struct context *context, struct proof_spool *spool,
                                       const struct certification *certification) {
  const struct check_outputs *outputs = &certification->outputs;
  const struct check_options options = {.keep_core = outputs->core,
                                        .keep_lemmas = outputs->lemmas,
                                        .keep_hints = outputs->lrat || outputs->trace};
  struct checker *checker = checker_new(context, &options);
  checker_add_clauses(checker, certification->formula);
  for (size_t i = 0; i < certification->assumption_count; i++)
    checker_add_clause(checker, &certification->assumptions[i], 1);
  spool->read_position = 0;
  const struct check_result result =
      checker_run_source(checker, (struct byte_source){read_spool, spool, "the temporary proof"});
  if (result.verdict != CHECK_REFUTATION)
    context_fail(context, FAILURE_INTERNAL, "the solver's own proof is wrong, which is a bug: %s",
                 result.reason);
  checker_write(checker, outputs, certification->variables);
  checker_free(checker);
  return result;
}
