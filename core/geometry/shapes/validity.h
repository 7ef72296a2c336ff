/* Which shapes are invalid, as GEOS judges it. */
#ifndef HL_GEOMETRY_SHAPES_VALIDITY_H
#define HL_GEOMETRY_SHAPES_VALIDITY_H

#include "base/threads.h"
#include "geometry/shapes/shape_list.h"

/* Sets one flag for each shape. False when out of memory. */
bool hl_find_invalid(const hl_shapes *shapes, hl_team *team, bool *invalid);

typedef struct {
    bool invalid;
    bool not_simple; /* its lines cross or touch, other than at their ends */
    hl_point where;  /* a place at which a polygon is invalid, or NaN */
} hl_flaw;

/* The same with more detail, which takes longer for lines. */
bool hl_find_flaws(const hl_shapes *shapes, hl_team *team, hl_flaw *flaws);

#endif
