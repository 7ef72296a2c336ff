/* Lists of numbers in order. */
#ifndef HL_CONTOUR_NUMBERS_H
#define HL_CONTOUR_NUMBERS_H

#include "base/array.h"
#include "base/sort.h"

static inline int hl_order_numbers(const void *a, const void *b)
{
    return HL_ORDER(*(const double *)a, *(const double *)b);
}

/* Sorts the numbers, and returns the one that this share of them, less than 1, are below; or 0 for none. */
static inline double hl_quantile(double *numbers, size_t count, double share)
{
    if (count == 0)
        return 0;
    hl_sort(numbers, count, sizeof *numbers, hl_order_numbers);
    return numbers[(size_t)(share * (double)count)];
}

#endif
