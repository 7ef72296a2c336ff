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

/* Among items sorted by the uint32_t at `offset`, the place of the first with at least `key`, or `count`. */
static inline size_t hl_lower_bound(const void *items, size_t count, size_t size, size_t offset, size_t key)
{
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (*(const uint32_t *)((const char *)items + middle * size + offset) < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The same for an HL_ARRAY of structs that is sorted by a uint32_t member. */
#define HL_LOWER_BOUND(array, member, key)                                                                   \
    ((array).count                                                                                           \
         ? hl_lower_bound((array).at, (array).count, sizeof *(array).at,                                     \
                          (size_t)((const char *)&(array).at->member - (const char *)(array).at), key)       \
         : 0)

#endif
