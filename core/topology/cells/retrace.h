/* Makes polygons of loose rings. Clipping a polygon, and putting one together from cells, can both leave
 * rings that touch where those of a valid polygon may not. */
#ifndef HL_TOPOLOGY_CELLS_RETRACE_H
#define HL_TOPOLOGY_CELLS_RETRACE_H

#include "topology/cells/stock.h"

/* In both functions, each part of `rings` is a shell if the ground is inside it, and else a hole. The
 * polygons are added to `result`, with their forms. False when out of memory. */

/* Gives each hole to the innermost shell that has it, or else to the largest. */
bool hl_nest_holes(const hl_stock *rings, hl_stock *result);

/* Also follows the rings anew wherever they share a vertex, so that none touches itself and each polygon is
 * in one piece. Shells run the way that is asked for, and holes the other. No segment is lost or added. */
bool hl_retrace_rings(const hl_stock *rings, bool anticlockwise, hl_stock *result);

/* Whether a shape's rings may be followed anew. The polygons of a collection may overlap, so theirs may not.
 */
static inline bool hl_may_reshape(const hl_shapes *shapes, size_t shape)
{
    unsigned type = shapes->forms.at[shapes->shapes.at[shape].first_form].type;
    return type == HL_WKB_POLYGON || type == HL_WKB_MULTIPOLYGON;
}

/* Whether the ground is on the left of a ring. */
static inline bool hl_has_ground_on_left(const hl_shapes *shapes, size_t ring)
{
    hl_path path = hl_part_path(shapes, ring);
    return (hl_ring_area2(path.points, path.count) > 0) == (shapes->parts.at[ring].kind == HL_SHELL);
}

#endif
