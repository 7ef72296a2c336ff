/* The grid of PRECISION. */
#ifndef HL_TOPOLOGY_GRID_GRID_H
#define HL_TOPOLOGY_GRID_GRID_H

#include "geometry/plane/predicates.h"

/* A tolerance of this many cells holds the whole margin for rounding, and leaves some to draw with. */
enum { HL_AMPLE_CELLS = 3 };

/* A cell is `digits` divided by `power`, both whole where it is a decimal number. Grid line n is then at the
 * very double that reading its decimals gives, which n times the cell need not be. */
typedef struct {
    double cell; /* 0 for no grid */
    double digits, power;
} hl_precision_grid;

static inline hl_precision_grid hl_grid_of(double cell)
{
    double power = 1;
    for (int decimals = 0; decimals <= 15; decimals++) {
        double digits = round(cell * power);
        if (digits < 1e6 && fabs(digits - cell * power) < 1e-12 * digits)
            return (hl_precision_grid){digits / power, digits, power};
        power *= 10;
    }
    return (hl_precision_grid){cell, cell, 1};
}

/* Whether doubles near a point are so much finer than a cell that a miss by rounding is no miss by a cell. */
static inline bool hl_grid_resolves(const hl_precision_grid *grid, hl_point p)
{
    return fmax(fabs(p.x), fabs(p.y)) < 0x1p43 * grid->cell;
}

/* Adding zero turns -0 into +0. */
static inline double hl_grid_multiple(const hl_precision_grid *grid, double number)
{
    return number * grid->digits / grid->power + 0.0;
}

/* The grid point that is so many cells from the one nearest to p. */
static inline hl_point hl_point_on_grid(const hl_precision_grid *grid, hl_point p, int east, int north)
{
    return (hl_point){hl_grid_multiple(grid, round(p.x / grid->cell) + east),
                      hl_grid_multiple(grid, round(p.y / grid->cell) + north)};
}

static inline bool hl_is_on_grid(const hl_precision_grid *grid, hl_point p)
{
    return hl_same(p, hl_point_on_grid(grid, p, 0, 0));
}

/* Whether three grid points are in a row, with p between the others. They may miss each other by rounding,
 * which the next program could see otherwise, so they count as touching. */
static inline bool hl_is_in_grid_row(const hl_precision_grid *grid, hl_point p, hl_point a, hl_point b)
{
    return hl_grazes(p, a, b) && hl_is_on_grid(grid, p) && hl_is_on_grid(grid, a) && hl_is_on_grid(grid, b);
}

#endif
