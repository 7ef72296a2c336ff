/* Growing arrays. Each starts as all zeros. The macros evaluate the array more than once. */
#ifndef HL_BASE_ARRAY_H
#define HL_BASE_ARRAY_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/sort.h"

#define HL_ARRAY(type)                                                                                       \
    struct {                                                                                                 \
        type *at;                                                                                            \
        size_t count, capacity;                                                                              \
    }

/* `items` is the address of the array's pointer. On failure nothing changes. */
bool hl_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

/* Each of these is false when out of memory. */
#define HL_RESERVE(array, total)                                                                             \
    ((total) <= (array).capacity || hl_grow(&(array).at, &(array).capacity, total, sizeof *(array).at))
#define HL_PUSH(array, ...)                                                                                  \
    (HL_RESERVE(array, (array).count + 1) && ((array).at[(array).count] = (__VA_ARGS__), ++(array).count))
#define HL_RESIZE(array, total) (HL_RESERVE(array, total) && ((array).count = (total), true))
#define HL_APPEND(array, items, added)                                                                       \
    ((added) == 0 ||                                                                                         \
     (HL_RESERVE(array, (array).count + (added)) && (array).at &&                                            \
      (memcpy((array).at + (array).count, items, (added) * sizeof *(array).at), (array).count += (added))))

#define HL_LAST(array) ((array).at[(array).count - 1])
#define HL_EACH(type, item, array)                                                                           \
    for (type *item = (array).at; item && item < (array).at + (array).count; item++)
#define HL_RELEASE(array) (free((array).at), (array).at = NULL, (array).count = (array).capacity = 0)
#define HL_SORT(array, compare) hl_sort((array).at, (array).count, sizeof *(array).at, compare)

/* `count` zeroed items, never a NULL for a count of 0. */
#define HL_NEW(type, count) ((type *)calloc((count) + ((count) == 0), sizeof(type)))

#define HL_COUNT(items) (sizeof(items) / sizeof *(items))
#define HL_MIN(a, b) ((a) < (b) ? (a) : (b))
#define HL_MAX(a, b) ((a) > (b) ? (a) : (b))
#define HL_CLAMP(value, low, high) HL_MIN(HL_MAX(value, low), high)
#define HL_ORDER(a, b) (((a) > (b)) - ((a) < (b)))
#define HL_SWAP(type, a, b)                                                                                  \
    do {                                                                                                     \
        type swapped_ = (a);                                                                                 \
        (a) = (b);                                                                                           \
        (b) = swapped_;                                                                                      \
    } while (0)

/* The index before this one, or 0 for the first. */
static inline size_t hl_previous(size_t index)
{
    return index > 0 ? index - 1 : 0;
}

#define HL_NONE UINT32_MAX

typedef HL_ARRAY(double) hl_doubles;
typedef HL_ARRAY(uint32_t) hl_indices;

#endif
