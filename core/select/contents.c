#include "select/contents.h"

#include "base/error.h"

static unsigned contents_of(const hl_map *map, size_t layer)
{
    static const unsigned flags[] = {[HL_POINT] = HL_HAS_POINTS,
                                     [HL_LINE] = HL_HAS_LINES,
                                     [HL_SHELL] = HL_HAS_POLYGONS,
                                     [HL_HOLE] = HL_HAS_POLYGONS};
    const hl_shapes *shapes = map->shapes;
    unsigned contents = 0;
    size_t end = hl_shape_start(shapes, hl_map_layer_end(map, layer)).first_part;
    for (size_t i = hl_shape_start(shapes, map->layers.at[layer].first_shape).first_part; i < end; i++)
        if (shapes->parts.at[i].count)
            contents |= flags[shapes->parts.at[i].kind];
    return contents;
}

hl_status hl_expect_contents(const hl_map *map, size_t layer, unsigned wanted, const char *rule,
                             hl_error *error)
{
    unsigned contents = contents_of(map, layer);
    if (!contents || (contents & wanted))
        return HL_OK;
    const char *found = "points";
    if (contents & HL_HAS_POLYGONS)
        found = "polygons";
    else if (contents & HL_HAS_LINES)
        found = "lines";
    hl_set_error(
        error, HL_INVALID,
        "%s, but the layer has %s: give it only for the layers that it suits, with FOR_ if there are several",
        rule, found);
    return hl_map_blame_layer(map, layer, HL_INVALID, error);
}
