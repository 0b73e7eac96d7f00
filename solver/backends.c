#include "solver/backends.h"

#include <string.h>

const struct backend backend_table[] = {
    {.name = "cdcl",
     .input_class = "CNF",
     .bound = "2^n",
     .complete = true,
     .refutes = true,
     .proves = true},
};

const size_t backend_table_size = sizeof backend_table / sizeof *backend_table;

const struct backend *backend_find(const char *name) {
  for (size_t i = 0; i < backend_table_size; i++)
    if (!strcmp(backend_table[i].name, name))
      return &backend_table[i];
  return NULL;
}
