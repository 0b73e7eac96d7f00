/* Growing arrays. A zeroed vector is empty. The macros evaluate `vector` more than once. */
#ifndef BASE_VECTOR_H
#define BASE_VECTOR_H

#include "base/literal.h"
#include "base/memory.h"

#include <string.h>

#define VECTOR(type)                                                                               \
  struct {                                                                                         \
    type *data;                                                                                    \
    size_t size, capacity;                                                                         \
  }

typedef VECTOR(literal) literal_vector;
typedef VECTOR(int) int_vector;
typedef VECTOR(uint8_t) byte_vector;
typedef literal_vector index_vector; /* of uint32_t: variables, clause references, positions */

void *vector_grow(struct context *context, void *data, size_t *capacity, size_t needed,
                  size_t element_size);

/* Makes room for `extra` more elements. */
#define vector_reserve(context, vector, extra)                                                     \
  ((vector)->size + (extra) > (vector)->capacity                                                   \
       ? (void)((vector)->data = vector_grow(context, (vector)->data, &(vector)->capacity,         \
                                             (vector)->size + (extra), sizeof *(vector)->data))    \
       : (void)0)

/* The element may be a compound literal, but must not read the vector's size. */
#define vector_push(context, vector, ...)                                                          \
  (vector_reserve(context, vector, 1), (void)((vector)->data[(vector)->size++] = (__VA_ARGS__)))

#define vector_append(context, vector, elements, count)                                            \
  ((count) != 0                                                                                    \
       ? (vector_reserve(context, vector, count),                                                  \
          memcpy((vector)->data + (vector)->size, elements, (count) * sizeof *(vector)->data),     \
          (void)((vector)->size += (count)))                                                       \
       : (void)0)

#define vector_pop(vector) ((vector)->data[--(vector)->size])

#define vector_last(vector) ((vector)->data[(vector)->size - 1])

#define vector_release(context, vector)                                                            \
  (memory_free(context, (vector)->data), (vector)->data = NULL,                                    \
   (void)((vector)->size = (vector)->capacity = 0))

#endif
