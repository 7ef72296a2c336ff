#include "geometry/shapes/shape_record.h"

typedef struct {
    int64_t id;
    uint32_t forms, parts, arcs;
    uint32_t first_vertex; /* from which the arcs count */
} heading;

static bool put_part(hl_byte_sink put, void *context, const hl_shapes *shapes, size_t part)
{
    hl_path path = hl_part_path(shapes, part);
    return put(context, &shapes->parts.at[part], sizeof(hl_part)) &&
           (!path.count || (put(context, path.points, path.count * sizeof *path.points) &&
                            (!path.z || put(context, path.z, path.count * sizeof *path.z)) &&
                            (!path.m || put(context, path.m, path.count * sizeof *path.m))));
}

bool hl_put_shape_record(hl_byte_sink put, void *context, const hl_shapes *shapes, size_t shape)
{
    hl_shape start = shapes->shapes.at[shape], end = hl_shape_start(shapes, shape + 1);
    size_t first_arc = HL_LOWER_BOUND(shapes->arcs, first, start.first_vertex);
    size_t arcs = HL_LOWER_BOUND(shapes->arcs, first, end.first_vertex) - first_arc;
    heading head = {start.id, end.first_form - start.first_form, end.first_part - start.first_part,
                    (uint32_t)arcs, start.first_vertex};
    bool ok =
        put(context, &head, sizeof head) &&
        (!head.forms || put(context, shapes->forms.at + start.first_form, head.forms * sizeof(hl_form)));
    for (size_t part = start.first_part; ok && part < end.first_part; part++)
        ok = put_part(put, context, shapes, part);
    return ok && (!arcs || put(context, shapes->arcs.at + first_arc, arcs * sizeof(hl_source_arc)));
}

static bool get_part(hl_byte_source get, void *context, hl_shapes *shapes)
{
    size_t first = shapes->points.count;
    hl_part part = {0};
    if (!get(context, &part, sizeof part) || !hl_begin_part(shapes, part) ||
        !hl_extend_part(shapes, part.count))
        return false;
    size_t values = part.count * sizeof(double);
    return !part.count || (get(context, shapes->points.at + first, part.count * sizeof(hl_point)) &&
                           (!(part.dimensions & HL_HAS_Z) || get(context, shapes->z.at + first, values)) &&
                           (!(part.dimensions & HL_HAS_M) || get(context, shapes->m.at + first, values)));
}

bool hl_get_shape_record(hl_byte_source get, void *context, hl_shapes *shapes)
{
    size_t first_form = shapes->forms.count;
    heading head = {0};
    bool ok = get(context, &head, sizeof head) && hl_begin_shape(shapes, head.id) &&
              HL_RESIZE(shapes->forms, first_form + head.forms) &&
              (!head.forms || get(context, shapes->forms.at + first_form, head.forms * sizeof(hl_form)));
    for (size_t part = 0; ok && part < head.parts; part++)
        ok = get_part(get, context, shapes);
    for (size_t i = 0; ok && i < head.arcs; i++) {
        hl_source_arc arc = {0};
        ok = get(context, &arc, sizeof arc);
        arc.first = arc.first - head.first_vertex + HL_LAST(shapes->shapes).first_vertex;
        arc.last = arc.last - head.first_vertex + HL_LAST(shapes->shapes).first_vertex;
        ok = ok && HL_PUSH(shapes->arcs, arc);
    }
    return ok;
}
