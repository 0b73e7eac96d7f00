#include "base/io/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct spool {
  struct context *context;
  int descriptor;
  uint64_t size;
  off_t read_position;
  char folder[PATH_MAX];
};

static void close_spool(void *state) {
  const struct spool *spool = state;
  if (spool->descriptor >= 0)
    close(spool->descriptor);
}

static _Noreturn void fail_spool(const struct spool *spool, const char *action) {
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

struct spool *spool_new(struct context *context) {
  struct spool *spool = memory_allocate_resource(context, sizeof *spool, close_spool);
  const char *folder = getenv("TMPDIR");
  spool->context = context;
  snprintf(spool->folder, sizeof spool->folder, "%s", folder && *folder ? folder : "/tmp");
  spool->descriptor = open_nameless(spool->folder);
  if (spool->descriptor < 0)
    fail_spool(spool, "create");
  return spool;
}

static void write_spool(void *state, const void *bytes, size_t size) {
  struct spool *spool = state;
  spool->size += size;
  for (size_t done = 0; done < size;) {
    const ssize_t written = write(spool->descriptor, (const char *)bytes + done, size - done);
    if (written >= 0)
      done += (size_t)written;
    else if (errno != EINTR)
      fail_spool(spool, "write");
  }
}

struct sink spool_sink(struct spool *spool) {
  return (struct sink){write_spool, spool};
}

uint64_t spool_size(const struct spool *spool) {
  return spool->size;
}

size_t spool_read(struct spool *spool, void *buffer, size_t capacity) {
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
