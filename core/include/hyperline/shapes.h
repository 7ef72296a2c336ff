/* A list of geometries: what the library takes and returns wherever there is more than one line.
 *
 * A shape is one feature's geometry, of any simple-features type. Its parts are its points, lines and rings.
 */
#ifndef HYPERLINE_SHAPES_H
#define HYPERLINE_SHAPES_H

#include "base.h"

/* The list. It owns its coordinates. */
typedef struct hl_shapes hl_shapes;

/* What a part is. */
typedef enum {
    HL_POINT, /* one vertex */
    HL_LINE,  /* a line string, closed or not */
    HL_SHELL, /* the outer ring of a polygon */
    HL_HOLE   /* an inner ring of the shell before it */
} hl_part_kind;

/* Returns NULL when out of memory. */
HL_API hl_shapes *hl_shapes_new(void);
HL_API void hl_shapes_free(hl_shapes *shapes);

/* Each of these copies one shape to the end of the list, or fails and leaves the list as it was. `id` names
 * the shape in messages and follows it into results. x, y and z must be finite; m may be anything. */
HL_API hl_status hl_shapes_add_line(hl_shapes *shapes, int64_t id, hl_path line, hl_error *error);
HL_API hl_status hl_shapes_add_polygon(hl_shapes *shapes, int64_t id, const hl_path *rings, size_t ring_count,
                                       hl_error *error);

/* Takes ISO or extended WKB in either byte order; `size` 0 adds a null geometry. Circular arcs become chords
 * that stay within `arc_tolerance` (in coordinate units), or that turn by 2 degrees each where that is 0. The
 * list remembers the arcs: a job that keeps topology chooses their chords again, so that arcs of one circle
 * share them and nothing changes sides. */
HL_API hl_status hl_shapes_add_wkb(hl_shapes *shapes, int64_t id, const void *wkb, size_t size,
                                   double arc_tolerance, hl_error *error);

/* Gives a new list of the same shapes, whose circular arcs have such chords as a job would choose. The caller
 * frees it with hl_shapes_free. */
HL_API hl_status hl_shapes_linearize(const hl_shapes *shapes, hl_shapes **result, hl_error *error);

/* Packing and generalizing leave this share of their tolerance for `arc_tolerance`. */
#define HL_ARC_SHARE 0.25

/* The number of shapes, null geometries included; and of the vertices in all of them. */
HL_API size_t hl_shapes_count(const hl_shapes *shapes);
HL_API size_t hl_shapes_vertex_count(const hl_shapes *shapes);

/* Below, `shape` and `part` must be less than their counts. */
HL_API int64_t hl_shapes_id(const hl_shapes *shapes, size_t shape);
HL_API size_t hl_shapes_part_count(const hl_shapes *shapes, size_t shape);

/* Whether the shape came with circular arcs. */
HL_API bool hl_shapes_was_curved(const hl_shapes *shapes, size_t shape);

/* The path is valid until the list changes. `kind` may be NULL. */
HL_API hl_path hl_shapes_part(const hl_shapes *shapes, size_t shape, size_t part, hl_part_kind *kind);

/* Appends the shape as ISO WKB; a null geometry appends nothing. */
HL_API hl_status hl_shapes_wkb(const hl_shapes *shapes, size_t shape, hl_bytes *wkb, hl_error *error);
/* The same with lines as CompoundCurves and polygons as CurvePolygons, which hold the circular arcs of a job
 * with `arcs`. Every other function gives such an arc as chords, within an eighth of that job's tolerance of
 * it. */
HL_API hl_status hl_shapes_curved_wkb(const hl_shapes *shapes, size_t shape, hl_bytes *wkb, hl_error *error);

#endif
