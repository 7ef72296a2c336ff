/* The first pass over a grid, for the range of its heights. */
#ifndef HL_CONTOUR_SURFACE_GRID_RANGE_H
#define HL_CONTOUR_SURFACE_GRID_RANGE_H

#include "contour/contour_settings.h"
#include "contour/surface/grid/raster.h"

/* Chooses the levels for the heights in a block, and notes what is odd about them. */
hl_status hl_choose_grid_levels(const hl_grid *grid, hl_grid_block block, hl_contouring *settings,
                                hl_error *error);

#endif
