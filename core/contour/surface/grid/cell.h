/* Sibson and Thomson's element: a smooth surface on a square from the heights and slopes at its corners. */
#ifndef HL_CONTOUR_SURFACE_GRID_CELL_H
#define HL_CONTOUR_SURFACE_GRID_CELL_H

#include "contour/surface/grid/raster.h"
#include "contour/trace/element.h"

/* The corners are at columns and rows (0,0), (1,0), (1,1) and (0,1). Slopes are for one step. */
typedef struct {
    ptrdiff_t column, row;
    double z[4], along[4], down[4];
    bool open[4]; /* there is no cell beyond this side */
} hl_cell;

static inline int hl_corner_column(int corner)
{
    return corner == 1 || corner == 2 ? 1 : 0;
}

static inline int hl_corner_row(int corner)
{
    return corner / 2;
}

/* `subdivision` is hl_quartered_subdivision(). Only the grid's size and transform are used. False when out of
 * memory.
 */
bool hl_trace_cell(hl_tracer *tracer, const hl_subdivision *subdivision, const hl_grid *grid,
                   const hl_cell *cell);

/* A cell that lacks some of its corners, which are NaN. The quarters at the others are traced, with heights
 * from `low` to `high` at each. `subdivision` is hl_fan_subdivision(2). */
bool hl_trace_partial_cell(hl_tracer *tracer, const hl_subdivision *subdivision, const hl_grid *grid,
                           const hl_cell *cell, const double low[4], const double high[4]);

#endif
