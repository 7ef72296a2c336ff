/* Gives an outline a shape that can be read on paper. Its unit is a millimetre. */
#ifndef HL_SELECT_BUILDINGS_SHAPING_H
#define HL_SELECT_BUILDINGS_SHAPING_H

#include "select/buildings/walls.h"
#include "select/outlines/outline.h"

/* Functions that return bool are false when out of memory, unless they ask a question. */

/* Starts as all zeros, and can be used again. */
typedef struct {
    hl_walls walls;
    hl_sides sides;
    hl_points steps;
} hl_shaper;

void hl_shaper_free(hl_shaper *shaper);

typedef struct {
    hl_point centre, direction;
    hl_point size;  /* along the direction, and across it */
    bool is_enough; /* the outline is too small or too narrow to show more than this */
} hl_rectangle;

/* The rectangle with the area, the direction and the proportions of some polygons, but at least the smallest
 * building. */
bool hl_fit_rectangle(hl_shaper *shaper, const hl_paths *outline, hl_rectangle *rectangle);
hl_rectangle hl_smallest_building(hl_point centre, hl_point direction);
bool hl_draw_rectangle(const hl_rectangle *rectangle, hl_paths *shape);

typedef enum { HL_SQUARE_BUILDING, HL_FREE_BUILDING, HL_BUILT_UP_AREA } hl_shape_kind;

/* Makes a valid polygon with no short wall, no narrow wing and no small yard out of another. `shape` is left
 * empty if no way is found, as for two large wings that meet at a point. */
bool hl_shape_polygon(hl_shaper *shaper, const hl_paths *polygon, hl_shape_kind kind, hl_paths *shape);

/* Whether a polygon is valid, large enough and without short walls. `sides` are its own. */
bool hl_is_legible(const hl_paths *polygon, const hl_sides *sides);

#endif
