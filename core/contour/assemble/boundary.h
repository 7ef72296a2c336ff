/* The polygons that a job's results are clipped to. */
#ifndef HL_CONTOUR_ASSEMBLE_BOUNDARY_H
#define HL_CONTOUR_ASSEMBLE_BOUNDARY_H

#include "geometry/shapes/paths.h"
#include "hyperline/shapes.h"

typedef struct hl_boundary hl_boundary;

/* The union of the shapes' polygons, each mended if it is not valid; or if there are none, what their lines
 * enclose. With a `turn`, x is a longitude, and the polygons are taken at whichever turns meet `extent`. The
 * caller frees it either way. */
hl_status hl_boundary_new(const hl_shapes *shapes, double turn, hl_box extent, const hl_work *work,
                          hl_boundary **boundary, hl_error *error);
void hl_boundary_free(hl_boundary *boundary);

hl_box hl_boundary_box(const hl_boundary *boundary);
/* Its edge counts as inside. */
bool hl_boundary_holds(const hl_boundary *boundary, hl_point point);

/* Adds the pieces of a line that are inside, in its direction. False when out of memory. */
bool hl_boundary_clip_line(hl_boundary *boundary, hl_path line, hl_paths *pieces);
/* Adds the rings of what is inside of a polygon, each shell anticlockwise and before its holes. */
hl_status hl_boundary_clip_polygon(hl_boundary *boundary, const hl_path *rings, size_t count,
                                   hl_paths *clipped, hl_error *error);

#endif
