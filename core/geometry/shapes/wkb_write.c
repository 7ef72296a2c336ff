/* hl_shapes as ISO well-known binary, in this machine's byte order. */
#include "geometry/shapes/shape_list.h"

static void put_word(hl_bytes *wkb, size_t value)
{
    uint32_t word = (uint32_t)value;
    hl_put(wkb, &word, sizeof word);
}

static void put_vertices(hl_bytes *wkb, hl_path path)
{
    if (!path.z && !path.m) {
        hl_put(wkb, path.points, path.count * sizeof *path.points);
        return;
    }
    for (size_t i = 0; i < path.count; i++) {
        hl_put(wkb, &path.points[i], sizeof *path.points);
        if (path.z)
            hl_put(wkb, &path.z[i], sizeof *path.z);
        if (path.m)
            hl_put(wkb, &path.m[i], sizeof *path.m);
    }
}

hl_status hl_shapes_wkb(const hl_shapes *shapes, size_t shape, hl_bytes *wkb, hl_error *error)
{
    static const double empty_point[] = {NAN, NAN, NAN, NAN};
    size_t part = shapes->shapes.at[shape].first_part, end = hl_shape_start(shapes, shape + 1).first_form;
    /* WKB is in preorder too, so the forms need no recursion. */
    for (size_t i = shapes->shapes.at[shape].first_form; i < end; i++) {
        hl_form form = shapes->forms.at[i];
        hl_put_byte(wkb, __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
        put_word(wkb, form.type + 1000U * form.dimensions);
        if (form.type > HL_WKB_LINE)
            put_word(wkb, form.count);
        for (size_t k = 0; k < form.count && !hl_is_collection(form.type); k++) {
            hl_path path = hl_part_path(shapes, part++);
            if (form.type != HL_WKB_POINT)
                put_word(wkb, path.count);
            else if (!path.count)
                hl_put(wkb, empty_point, sizeof(double) * (size_t)(2 + hl_bit_count(form.dimensions)));
            put_vertices(wkb, path);
        }
    }
    return hl_allocated(!wkb->failed, error);
}
