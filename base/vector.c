#include "base/vector.h"

void *vector_grow(struct context *context, void *data, size_t *capacity, size_t needed,
                  size_t element_size) {
  /* Large blocks grow without a copy, and the memory limit counts capacity: smaller steps there. */
  const bool large = *capacity * element_size >= (size_t)4 << 20;
  size_t grown = large ? *capacity + *capacity / 4 : 2 * *capacity + 8;
  if (grown < needed)
    grown = needed;
  data = memory_resize(context, data, grown, element_size);
  *capacity = grown;
  return data;
}
