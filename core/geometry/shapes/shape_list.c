#include "geometry/shapes/shape_list.h"

#include <inttypes.h>

hl_shapes *hl_shapes_new(void)
{
    return HL_NEW(hl_shapes, 1);
}

void hl_shapes_release(hl_shapes *shapes)
{
    free(shapes->shapes.at);
    free(shapes->forms.at);
    free(shapes->parts.at);
    free(shapes->points.at);
    free(shapes->z.at);
    free(shapes->m.at);
    free(shapes->arcs.at);
    free(shapes->roles.at);
    *shapes = (hl_shapes){0};
}

void hl_shapes_free(hl_shapes *shapes)
{
    if (shapes)
        hl_shapes_release(shapes);
    free(shapes);
}

hl_status hl_shapes_deliver(hl_shapes *made, hl_status status, hl_shapes **result)
{
    if (status != HL_OK)
        hl_shapes_free(made);
    *result = status == HL_OK ? made : NULL;
    return status;
}

bool hl_may_hold(unsigned outer, unsigned inner)
{
    switch (outer) {
    case HL_WKB_COLLECTION:
        return true;
    case HL_WKB_SURFACE:
        return inner == HL_WKB_POLYGON;
    case HL_WKB_TIN:
        return inner == HL_WKB_TRIANGLE;
    default:
        return inner + 3 == outer;
    }
}

hl_shape hl_shape_start(const hl_shapes *shapes, size_t index)
{
    if (index < shapes->shapes.count)
        return shapes->shapes.at[index];
    return (hl_shape){0, (uint32_t)shapes->forms.count, (uint32_t)shapes->parts.count,
                      (uint32_t)shapes->points.count};
}

hl_path hl_part_path(const hl_shapes *shapes, size_t part)
{
    const hl_part *p = &shapes->parts.at[part];
    if (!p->count)
        return (hl_path){0};
    return (hl_path){shapes->points.at + p->first, p->count,
                     p->dimensions & HL_HAS_Z ? shapes->z.at + p->first : NULL,
                     p->dimensions & HL_HAS_M ? shapes->m.at + p->first : NULL};
}

hl_box hl_shape_box(const hl_shapes *shapes, size_t shape)
{
    size_t first = shapes->shapes.at[shape].first_vertex,
           end = hl_shape_start(shapes, shape + 1).first_vertex;
    return first < end ? hl_box_around(shapes->points.at + first, end - first) : HL_EMPTY_BOX;
}

bool hl_begin_shape(hl_shapes *shapes, int64_t id)
{
    hl_shape shape = hl_shape_start(shapes, shapes->shapes.count);
    shape.id = id;
    return HL_PUSH(shapes->shapes, shape);
}

bool hl_add_form(hl_shapes *shapes, unsigned type, unsigned dimensions, size_t count)
{
    return shapes->forms.count < HL_MAX_LIST_VERTICES &&
           HL_PUSH(shapes->forms, (hl_form){(uint32_t)count, (uint8_t)type, (uint8_t)dimensions});
}

bool hl_begin_part(hl_shapes *shapes, hl_part like)
{
    like.first = (uint32_t)shapes->points.count;
    like.count = 0;
    like.has_roles = false;
    return shapes->parts.count < HL_MAX_LIST_VERTICES && HL_PUSH(shapes->parts, like);
}

/* From a point to the last. */
static bool clear_roles(hl_shapes *shapes, size_t first)
{
    if (!HL_RESIZE(shapes->roles, shapes->points.count))
        return false;
    memset(shapes->roles.at + first, HL_OFF_ARC, shapes->points.count - first);
    return true;
}

bool hl_extend_part(hl_shapes *shapes, size_t count)
{
    hl_part *part = &HL_LAST(shapes->parts);
    size_t total = shapes->points.count + count;
    if (total > UINT32_MAX || ((part->dimensions & HL_HAS_Z) && !HL_RESIZE(shapes->z, total)) ||
        ((part->dimensions & HL_HAS_M) && !HL_RESIZE(shapes->m, total)) || !HL_RESIZE(shapes->points, total))
        return false;
    part->count += (uint32_t)count;
    return !part->has_roles || clear_roles(shapes, total - count);
}

bool hl_set_role(hl_shapes *shapes, size_t point, hl_vertex_role role)
{
    hl_part *part = &HL_LAST(shapes->parts);
    if (!part->has_roles && !clear_roles(shapes, part->first))
        return false;
    part->has_roles = true;
    shapes->roles.at[point] = (uint8_t)role;
    return true;
}

bool hl_add_vertex(hl_shapes *shapes, hl_point point, double z, double m)
{
    if (!hl_extend_part(shapes, 1))
        return false;
    HL_LAST(shapes->points) = point;
    if (HL_LAST(shapes->parts).dimensions & HL_HAS_Z)
        HL_LAST(shapes->z) = z;
    if (HL_LAST(shapes->parts).dimensions & HL_HAS_M)
        HL_LAST(shapes->m) = m;
    return true;
}

bool hl_add_part(hl_shapes *shapes, hl_part like, hl_path path)
{
    size_t first = shapes->points.count;
    if (!hl_begin_part(shapes, like) || !hl_extend_part(shapes, path.count))
        return false;
    if (!path.count)
        return true;
    memcpy(shapes->points.at + first, path.points, path.count * sizeof *path.points);
    if (path.z && (like.dimensions & HL_HAS_Z))
        memcpy(shapes->z.at + first, path.z, path.count * sizeof *path.z);
    if (path.m && (like.dimensions & HL_HAS_M))
        memcpy(shapes->m.at + first, path.m, path.count * sizeof *path.m);
    return true;
}

bool hl_begin_like(hl_shapes *shapes, const hl_shapes *source, size_t shape)
{
    hl_shape start = source->shapes.at[shape];
    size_t forms = hl_shape_start(source, shape + 1).first_form - start.first_form;
    return hl_begin_shape(shapes, start.id) &&
           HL_APPEND(shapes->forms, source->forms.at + start.first_form, forms);
}

/* The number of the first arc that starts at this vertex or after it. */
static size_t first_arc_from(const hl_shapes *shapes, size_t vertex)
{
    size_t low = 0, high = shapes->arcs.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (shapes->arcs.at[middle].first < vertex)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Gives the last shape, which is a copy, the arcs of its original. */
static bool copy_arcs(hl_shapes *shapes, const hl_shapes *source, size_t shape)
{
    uint32_t from = source->shapes.at[shape].first_vertex, to = HL_LAST(shapes->shapes).first_vertex;
    size_t end = first_arc_from(source, hl_shape_start(source, shape + 1).first_vertex);
    for (size_t i = first_arc_from(source, from); i < end; i++) {
        hl_source_arc arc = source->arcs.at[i];
        arc.first = arc.first - from + to;
        arc.last = arc.last - from + to;
        if (!HL_PUSH(shapes->arcs, arc))
            return false;
    }
    return true;
}

bool hl_copy_shape(hl_shapes *shapes, const hl_shapes *source, size_t shape)
{
    bool ok = hl_begin_like(shapes, source, shape);
    size_t end = hl_shape_start(source, shape + 1).first_part;
    for (size_t part = source->shapes.at[shape].first_part; ok && part < end; part++) {
        size_t first = shapes->points.count;
        ok = hl_add_part(shapes, source->parts.at[part], hl_part_path(source, part));
        for (size_t i = 0; ok && source->parts.at[part].has_roles && i < source->parts.at[part].count; i++)
            ok = hl_set_role(shapes, first + i, hl_role_of(source, part, i));
    }
    return ok && copy_arcs(shapes, source, shape);
}

void hl_shapes_truncate(hl_shapes *shapes, size_t count)
{
    hl_shape end = hl_shape_start(shapes, count);
    shapes->shapes.count = HL_MIN(count, shapes->shapes.count);
    shapes->forms.count = end.first_form;
    shapes->parts.count = end.first_part;
    shapes->points.count = end.first_vertex;
    shapes->arcs.count = first_arc_from(shapes, end.first_vertex);
}

static hl_status check_last_shape(const hl_shapes *shapes, hl_error *error)
{
    hl_shape start = HL_LAST(shapes->shapes);
    if (shapes->points.count - start.first_vertex > HL_MAX_SHAPE_VERTICES)
        return hl_fail(error, HL_LIMIT, "more than %zu vertices in one geometry", HL_MAX_SHAPE_VERTICES);
    if (shapes->points.count > HL_MAX_LIST_VERTICES)
        return hl_fail(error, HL_LIMIT, "more than %zu vertices at once; TOPOLOGY=NO has no such limit",
                       HL_MAX_LIST_VERTICES);
    for (size_t part = start.first_part; part < shapes->parts.count; part++) {
        hl_path path = hl_part_path(shapes, part);
        for (size_t i = 0; i < path.count; i++)
            if (!isfinite(path.points[i].x) || !isfinite(path.points[i].y) ||
                (path.z && !isfinite(path.z[i])))
                return hl_fail(error, HL_INVALID, "vertex %zu of part %zu has a NaN or infinite coordinate",
                               i + 1, part - start.first_part + 1);
    }
    return HL_OK;
}

hl_status hl_end_shape(hl_shapes *shapes, hl_status status, hl_error *error)
{
    if (status == HL_OK)
        status = check_last_shape(shapes, error);
    if (status != HL_OK) {
        hl_error_place(error, "feature %" PRId64, HL_LAST(shapes->shapes).id);
        hl_shapes_truncate(shapes, shapes->shapes.count - 1);
    }
    return status;
}

static hl_status add_paths(hl_shapes *shapes, int64_t id, hl_wkb_type type, const hl_path *paths,
                           size_t count, hl_error *error)
{
    for (size_t i = 0; i < count; i++)
        if ((paths[i].count && !paths[i].points) || !paths[i].z != !paths->z || !paths[i].m != !paths->m)
            return hl_fail(error, HL_INVALID,
                           "feature %" PRId64 ": path %zu lacks its points, or differs from the "
                           "first in having Z or M",
                           id, i + 1);
    if (!hl_begin_shape(shapes, id))
        return hl_no_memory(error);
    uint8_t dimensions = count ? (paths->z ? HL_HAS_Z : 0) | (paths->m ? HL_HAS_M : 0) : 0;
    bool ok = hl_add_form(shapes, type, dimensions, count);
    for (size_t i = 0; ok && i < count; i++) {
        uint8_t kind = type == HL_WKB_LINE ? HL_LINE : i ? HL_HOLE : HL_SHELL;
        ok = hl_add_part(shapes, (hl_part){.kind = kind, .dimensions = dimensions}, paths[i]);
    }
    return hl_end_shape(shapes, hl_allocated(ok, error), error);
}

hl_status hl_shapes_add_line(hl_shapes *shapes, int64_t id, hl_path line, hl_error *error)
{
    return add_paths(shapes, id, HL_WKB_LINE, &line, 1, error);
}

hl_status hl_shapes_add_polygon(hl_shapes *shapes, int64_t id, const hl_path *rings, size_t ring_count,
                                hl_error *error)
{
    return add_paths(shapes, id, HL_WKB_POLYGON, rings, ring_count, error);
}

size_t hl_shapes_count(const hl_shapes *shapes)
{
    return shapes->shapes.count;
}

size_t hl_shapes_vertex_count(const hl_shapes *shapes)
{
    return shapes->points.count;
}

int64_t hl_shapes_id(const hl_shapes *shapes, size_t shape)
{
    return shapes->shapes.at[shape].id;
}

size_t hl_shapes_part_count(const hl_shapes *shapes, size_t shape)
{
    return hl_shape_start(shapes, shape + 1).first_part - shapes->shapes.at[shape].first_part;
}

bool hl_shapes_was_curved(const hl_shapes *shapes, size_t shape)
{
    for (size_t i = 0; i < hl_shapes_part_count(shapes, shape); i++)
        if (shapes->parts.at[shapes->shapes.at[shape].first_part + i].curved)
            return true;
    return false;
}

hl_path hl_shapes_part(const hl_shapes *shapes, size_t shape, size_t part, hl_part_kind *kind)
{
    part += shapes->shapes.at[shape].first_part;
    if (kind)
        *kind = (hl_part_kind)shapes->parts.at[part].kind;
    return hl_part_path(shapes, part);
}
