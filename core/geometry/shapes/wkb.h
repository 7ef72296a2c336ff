/* The pieces of ISO well-known binary, in this machine's byte order. A failure is left in `wkb`. */
#ifndef HL_GEOMETRY_SHAPES_WKB_H
#define HL_GEOMETRY_SHAPES_WKB_H

#include "geometry/shapes/shape_list.h"

/* The type numbers that hl_wkb_type leaves out. */
enum {
    HL_WKB_CIRCULAR_STRING = 8,
    HL_WKB_COMPOUND_CURVE,
    HL_WKB_CURVE_POLYGON,
    HL_WKB_MULTICURVE,
    HL_WKB_MULTISURFACE
};

void hl_put_wkb_type(hl_bytes *wkb, unsigned type, unsigned dimensions);
void hl_put_wkb_count(hl_bytes *wkb, size_t count);
void hl_put_wkb_vertex(hl_bytes *wkb, hl_path path, size_t index);
/* One node of a type tree, with the parts that it owns from `*part` on. */
void hl_put_wkb_form(hl_bytes *wkb, const hl_shapes *shapes, hl_form form, size_t *part);

#endif
