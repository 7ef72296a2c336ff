/* Sorting that keeps equal items in their order. The C library's qsort orders them differently on each
 * system, and results would differ with it. */
#ifndef HL_BASE_SORT_H
#define HL_BASE_SORT_H

#include <stddef.h>
#include <stdint.h>

/* Takes what qsort takes. It cannot fail: with no memory to spare it is only slower. */
void hl_sort(void *items, size_t count, size_t size, int (*compare)(const void *first, const void *second));

/* The same, passing `context` to each comparison. */
void hl_sort_with(void *items, size_t count, size_t size,
                  int (*compare)(const void *first, const void *second, void *context), void *context);

/* Defines a binary search among sorted keys of one type, which lie `stride` bytes apart. */
#define HL_DEFINE_LOWER_BOUND(name, type)                                                                    \
    static inline size_t name(const type *keys, size_t count, size_t stride, type key)                       \
    {                                                                                                        \
        size_t low = 0, high = count;                                                                        \
        while (low < high) {                                                                                 \
            size_t middle = (low + high) / 2;                                                                \
            if (*(const type *)((const char *)keys + middle * stride) < key)                                 \
                low = middle + 1;                                                                            \
            else                                                                                             \
                high = middle;                                                                               \
        }                                                                                                    \
        return low;                                                                                          \
    }

HL_DEFINE_LOWER_BOUND(hl_lower_bound_uint32, uint32_t)
HL_DEFINE_LOWER_BOUND(hl_lower_bound_int64, int64_t)
HL_DEFINE_LOWER_BOUND(hl_lower_bound_double, double)

/* clang-format off */
#define HL_LOWER_BOUND_FOR(member)                                                                           \
    _Generic(member, uint32_t: hl_lower_bound_uint32, int64_t: hl_lower_bound_int64,                         \
             double: hl_lower_bound_double)
/* clang-format on */

/* In an HL_ARRAY of structs that is sorted by a member, the place of the first whose member is at least
 * `key`; or the count, if there is none. */
#define HL_LOWER_BOUND(array, member, key)                                                                   \
    ((array).count ? HL_LOWER_BOUND_FOR((array).at->member)(&(array).at->member, (array).count,              \
                                                            sizeof *(array).at, key)                         \
                   : 0)

#endif
