/* hl_shapes as ISO well-known binary, with straight edges. */
#include "geometry/shapes/wkb.h"

void hl_put_wkb_count(hl_bytes *wkb, size_t count)
{
    uint32_t word = (uint32_t)count;
    hl_put(wkb, &word, sizeof word);
}

void hl_put_wkb_type(hl_bytes *wkb, unsigned type, unsigned dimensions)
{
    /* Its first byte is 1 on a little-endian machine, as WKB's mark is. */
    const uint16_t one = 1;
    hl_put(wkb, &one, 1);
    hl_put_wkb_count(wkb, type + 1000U * dimensions);
}

void hl_put_wkb_vertex(hl_bytes *wkb, hl_path path, size_t index)
{
    hl_put(wkb, &path.points[index], sizeof *path.points);
    if (path.z)
        hl_put(wkb, &path.z[index], sizeof *path.z);
    if (path.m)
        hl_put(wkb, &path.m[index], sizeof *path.m);
}

static void put_vertices(hl_bytes *wkb, hl_path path)
{
    if (!path.z && !path.m) {
        hl_put(wkb, path.points, path.count * sizeof *path.points);
        return;
    }
    for (size_t i = 0; i < path.count; i++)
        hl_put_wkb_vertex(wkb, path, i);
}

void hl_put_wkb_form(hl_bytes *wkb, const hl_shapes *shapes, hl_form form, size_t *part)
{
    static const double empty_point[] = {NAN, NAN, NAN, NAN};
    hl_put_wkb_type(wkb, form.type, form.dimensions);
    if (form.type > HL_WKB_LINE)
        hl_put_wkb_count(wkb, form.count);
    for (size_t k = 0; k < form.count && !hl_is_collection(form.type); k++) {
        hl_path path = hl_part_path(shapes, (*part)++);
        if (form.type != HL_WKB_POINT)
            hl_put_wkb_count(wkb, path.count);
        else if (!path.count)
            hl_put(wkb, empty_point, sizeof(double) * (size_t)(2 + hl_bit_count(form.dimensions)));
        put_vertices(wkb, path);
    }
}

hl_status hl_shapes_wkb(const hl_shapes *shapes, size_t shape, hl_bytes *wkb, hl_error *error)
{
    size_t part = shapes->shapes.at[shape].first_part, end = hl_shape_start(shapes, shape + 1).first_form;
    /* WKB is in preorder too, so the forms need no recursion. */
    for (size_t i = shapes->shapes.at[shape].first_form; i < end; i++)
        hl_put_wkb_form(wkb, shapes, shapes->forms.at[i], &part);
    return hl_allocated(!wkb->failed, error);
}
