/* hl_shapes as ISO well-known binary with the curve types, in which marked chords are circular arcs again. */
#include "geometry/shapes/wkb.h"

static bool starts_arc(const hl_shapes *shapes, size_t part, size_t vertex)
{
    return hl_role_of(shapes, part, vertex + 1) != HL_OFF_ARC;
}

/* Where the run of arcs, or of straight segments, ends that starts at a vertex. */
static size_t end_of_run(const hl_shapes *shapes, size_t part, size_t first)
{
    size_t last = first + 1, count = shapes->parts.at[part].count;
    while (last + 1 < count && (hl_role_of(shapes, part, last) != HL_OFF_ARC ||
                                starts_arc(shapes, part, last) == starts_arc(shapes, part, first)))
        last++;
    return last;
}

static void put_run(hl_bytes *wkb, const hl_shapes *shapes, size_t part, size_t first, size_t last)
{
    hl_path path = hl_part_path(shapes, part);
    size_t count = 0;
    for (size_t i = first; i <= last; i++)
        if (hl_role_of(shapes, part, i) != HL_ON_ARC)
            count++;
    hl_put_wkb_type(wkb, starts_arc(shapes, part, first) ? HL_WKB_CIRCULAR_STRING : HL_WKB_LINE,
                    shapes->parts.at[part].dimensions);
    hl_put_wkb_count(wkb, count);
    for (size_t i = first; i <= last; i++)
        if (hl_role_of(shapes, part, i) != HL_ON_ARC)
            hl_put_wkb_vertex(wkb, path, i);
}

/* A line of one vertex, which a CompoundCurve cannot hold, gets it twice. */
static void put_compound_curve(hl_bytes *wkb, const hl_shapes *shapes, size_t part)
{
    const hl_part *own = &shapes->parts.at[part];
    size_t runs = 0;
    for (size_t first = 0; first + 1 < own->count; first = end_of_run(shapes, part, first))
        runs++;
    hl_put_wkb_type(wkb, HL_WKB_COMPOUND_CURVE, own->dimensions);
    hl_put_wkb_count(wkb, own->count == 1 ? 1 : runs);
    if (own->count == 1) {
        hl_put_wkb_type(wkb, HL_WKB_LINE, own->dimensions);
        hl_put_wkb_count(wkb, 2);
        hl_put_wkb_vertex(wkb, hl_part_path(shapes, part), 0);
        hl_put_wkb_vertex(wkb, hl_part_path(shapes, part), 0);
    }
    for (size_t first = 0, last = 0; first + 1 < own->count; first = last) {
        last = end_of_run(shapes, part, first);
        put_run(wkb, shapes, part, first, last);
    }
}

/* A CurvePolygon's rings have to close, which a broken source's may not. */
static bool has_closed_rings(const hl_shapes *shapes, size_t part, size_t count)
{
    for (size_t i = part; i < part + count; i++) {
        hl_path ring = hl_part_path(shapes, i);
        if (ring.count && !hl_is_closed(ring.points, ring.count))
            return false;
    }
    return true;
}

hl_status hl_shapes_curved_wkb(const hl_shapes *shapes, size_t shape, hl_bytes *wkb, hl_error *error)
{
    size_t part = shapes->shapes.at[shape].first_part, end = hl_shape_start(shapes, shape + 1).first_form;
    for (size_t i = shapes->shapes.at[shape].first_form; i < end; i++) {
        hl_form form = shapes->forms.at[i];
        if (form.type == HL_WKB_MULTILINE || form.type == HL_WKB_MULTIPOLYGON) {
            hl_put_wkb_type(wkb, form.type == HL_WKB_MULTILINE ? HL_WKB_MULTICURVE : HL_WKB_MULTISURFACE,
                            form.dimensions);
            hl_put_wkb_count(wkb, form.count);
        } else if (form.type == HL_WKB_LINE && form.count) {
            put_compound_curve(wkb, shapes, part++);
        } else if (form.type == HL_WKB_POLYGON && !(form.count && shapes->parts.at[part].rigid) &&
                   has_closed_rings(shapes, part, form.count)) {
            hl_put_wkb_type(wkb, HL_WKB_CURVE_POLYGON, form.dimensions);
            hl_put_wkb_count(wkb, form.count);
            for (size_t ring = 0; ring < form.count; ring++)
                put_compound_curve(wkb, shapes, part++);
        } else {
            hl_put_wkb_form(wkb, shapes, form, &part);
        }
    }
    return hl_allocated(!wkb->failed, error);
}
