#include "select/contents.h"

#include "base/error.h"

unsigned hl_contents_of(const hl_shapes *shapes, size_t first, size_t end)
{
    static const unsigned flags[] = {[HL_POINT] = HL_HAS_POINTS,
                                     [HL_LINE] = HL_HAS_LINES,
                                     [HL_SHELL] = HL_HAS_POLYGONS,
                                     [HL_HOLE] = HL_HAS_POLYGONS};
    unsigned contents = 0;
    for (size_t i = hl_shape_start(shapes, first).first_part; i < hl_shape_start(shapes, end).first_part; i++)
        if (shapes->parts.at[i].count)
            contents |= flags[shapes->parts.at[i].kind];
    return contents;
}

hl_status hl_expect_kinds(unsigned contents, unsigned wanted, const char *rule, hl_error *error)
{
    if (!contents || (contents & wanted))
        return HL_OK;
    const char *found = "points";
    if (contents & HL_HAS_POLYGONS)
        found = "polygons";
    else if (contents & HL_HAS_LINES)
        found = "lines";
    return hl_fail(
        error, HL_INVALID,
        "%s, but the layer has %s: give it only for the layers that it suits, with FOR_ if there are several",
        rule, found);
}

hl_status hl_expect_contents(const hl_map *map, size_t layer, unsigned wanted, const char *rule,
                             hl_error *error)
{
    unsigned contents =
        hl_contents_of(map->shapes, map->layers.at[layer].first_shape, hl_map_layer_end(map, layer));
    return hl_map_blame_layer(map, layer, hl_expect_kinds(contents, wanted, rule, error), error);
}
