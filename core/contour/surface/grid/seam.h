/* A grid that goes all the way round the globe is traced as a wider one, which repeats it on both sides. */
#ifndef HL_CONTOUR_SURFACE_GRID_SEAM_H
#define HL_CONTOUR_SURFACE_GRID_SEAM_H

#include "contour/surface/grid/raster.h"

/* Whether its rows run along parallels, and its last column is the neighbour of its first. */
bool hl_is_global_grid(const hl_grid *grid, const hl_ground *ground);

typedef struct {
    hl_grid source;
    size_t margin; /* the columns that are repeated on each side */
} hl_repeated_grid;

/* The wider grid, which reads through `repeated` and is valid while that stays where it is. */
hl_grid hl_widen_global_grid(hl_repeated_grid *repeated);

#endif
