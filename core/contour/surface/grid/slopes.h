/* The loops that visit every sample of a grid. */
#ifndef HL_CONTOUR_SURFACE_GRID_SLOPES_H
#define HL_CONTOUR_SURFACE_GRID_SLOPES_H

#include <stddef.h>

#include "base/array.h"
#include "base/elementary.h"

/* A slope depends on the samples up to this far away. */
enum { HL_STENCIL = 3 };

/* A row of samples. Slopes are for one step of the grid, and the surface in the four quarter cells around a
 * sample is a mean of heights between `low` and `high` at it and its neighbours. All are NaN at a hole. */
typedef struct {
    const double *z;
    double *along, *down, *low, *high;
} hl_sample_row;

typedef struct {
    /* Fills a row from its heights, which have HL_STENCIL values, or NaN, on every side. */
    void (*slopes)(const hl_sample_row *row, size_t count, ptrdiff_t stride);
    /* The first cell from `first` on with a sample that is a hole or is not within the two heights; or `end`.
     */
    size_t (*cull)(const hl_sample_row rows[2], size_t first, size_t end, double floor, double ceiling);
} hl_grid_loops;

/* The two give the same bits. */
hl_grid_loops hl_plain_grid_loops(void);
hl_grid_loops hl_fastest_grid_loops(void);

/* The height that the surface passes beside a sample, where it goes below or above all the samples that way;
 * or NaN. */
static inline double hl_passed_height(const double *z, ptrdiff_t stride, double along, double down)
{
    ptrdiff_t x = along > 0 ? 1 : -1, y = down > 0 ? stride : -stride;
    double reach = (fabs(along) + fabs(down)) / 4;
    double low = HL_MIN(HL_MIN(z[-x - y], z[-x]), HL_MIN(z[-y], z[0])),
           high = HL_MAX(HL_MAX(z[x + y], z[x]), HL_MAX(z[y], z[0]));
    bool turns = (((z[0] - z[-1]) * (z[1] - z[0]) <= 0) & (along != 0)) |
                 (((z[0] - z[-stride]) * (z[stride] - z[0]) <= 0) & (down != 0));
    return z[0] - reach < low ? low : z[0] + reach > high ? high : turns ? z[0] : NAN;
}

/* These only ever make slopes gentler, so a row's `low` and `high` still hold. */

/* Keeps the surface from passing that height, unless the samples are those of a quadratic. */
void hl_calm_slopes(const double *z, ptrdiff_t stride, double height, double *along, double *down);
/* Keeps the surface above the lowest of a sample and its neighbours, or else below the highest. */
void hl_hold_slopes(const double *z, ptrdiff_t stride, bool above, double *along, double *down);
/* The least and the greatest of a sample and its eight neighbours. */
void hl_range_around(const double *z, ptrdiff_t stride, double *low, double *high);

#endif
