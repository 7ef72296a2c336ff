/* Sorting that keeps equal items in their order. The C library's qsort orders them differently on each
 * system, and results would differ with it. */
#ifndef HL_BASE_SORT_H
#define HL_BASE_SORT_H

#include <stddef.h>

/* Takes what qsort takes. It cannot fail: with no memory to spare it is only slower. */
void hl_sort(void *items, size_t count, size_t size, int (*compare)(const void *first, const void *second));

/* The same, passing `context` to each comparison. */
void hl_sort_with(void *items, size_t count, size_t size,
                  int (*compare)(const void *first, const void *second, void *context), void *context);

#endif
