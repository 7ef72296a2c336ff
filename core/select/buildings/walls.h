/* Reads a line as the walls of a building. Each wall is a straight line that leaves as much area on one side
 * as it takes on the other, and the corners are where those lines meet. */
#ifndef HL_SELECT_BUILDINGS_WALLS_H
#define HL_SELECT_BUILDINGS_WALLS_H

#include "geometry/shapes/paths.h"

/* Functions that return bool are false when out of memory, unless they ask a question. */

/* Finds the unit vector that most of the length of the rings runs along or across. Wiggles that are smaller
 * than `noise` are ignored where they would mislead. */
bool hl_building_direction(const hl_paths *rings, double noise, hl_points *scratch, hl_point *direction);

/* Whichever of a direction's four quarter turns is nearest to `along`. */
hl_point hl_nearest_axis(hl_point direction, hl_point along);

typedef struct {
    double noise;     /* a line that is straight to within this is one wall */
    double shortest;  /* a shorter wall is taken out */
    double most_turn; /* the sine of the angle by which a wall may turn to be square; 0 squares none */
    double most_sway; /* how far that may move its ends */
    bool widens;      /* a wing or a slot that is narrower than `shortest` is made that wide */
} hl_wall_style;

typedef struct {
    hl_point start;          /* the corner at which it begins */
    hl_point through, along; /* its line */
    double weight;           /* the length of source that it stands for */
    bool is_square;          /* it runs exactly along or across a direction of the building */
    uint32_t before, after;  /* its neighbours while walls are being taken out */
} hl_wall;

/* Starts as all zeros, and can be used again. */
typedef struct {
    HL_ARRAY(hl_wall) all;
    hl_point end; /* where the last wall ends */
    hl_points turned, thinned;
} hl_walls;

/* A ring keeps its area, and may start anywhere. Any other line keeps its first and its last wall, and begins
 * and ends where it did, so the caller has to find those two corners. */
bool hl_fit_walls(hl_walls *walls, hl_path line, bool is_ring, hl_point direction,
                  const hl_wall_style *style);
void hl_walls_free(hl_walls *walls);

bool hl_are_parallel(const hl_wall *a, const hl_wall *b);

/* Where two walls meet. If that is not within `reach` of `guess`, it gives a point by `guess` instead. */
hl_point hl_wall_corner(const hl_wall *a, const hl_wall *b, hl_point guess, double reach);

/* Adds the corners to `paths` as a new path. */
bool hl_add_walls(const hl_walls *walls, hl_paths *paths);

#endif
