#include "select/spacing.h"

#include "base/error.h"
#include "select/network/stages.h"
#include "select/places/places.h"
#include "select/ranks.h"

typedef struct {
    bool points, lines, polygons;
} contents;

static contents contents_of(const hl_map *map, size_t layer)
{
    const hl_shapes *shapes = map->shapes;
    contents has = {0};
    size_t end = hl_shape_start(shapes, hl_map_layer_end(map, layer)).first_part;
    for (size_t i = hl_shape_start(shapes, map->layers.at[layer].first_shape).first_part; i < end; i++) {
        const hl_part *part = &shapes->parts.at[i];
        has.points |= part->count && part->kind == HL_POINT;
        has.lines |= part->count && part->kind == HL_LINE;
        has.polygons |= part->count && hl_is_ring(part);
    }
    return has;
}

/* A layer that is empty suits every rule, and in one that is mixed the other kinds are left alone. */
static hl_status check_contents(const hl_map *map, size_t layer, const hl_selection *selection,
                                hl_error *error)
{
    contents has = contents_of(map, layer);
    if ((has.lines && hl_thins_lines(selection)) || (has.points && hl_thins_points(selection)) ||
        !(has.points || has.lines || has.polygons))
        return HL_OK;
    const char *rule = "MIN_SPACING is for lines and points", *found = "polygons";
    if (selection->theme == HL_THEME_ROADS)
        rule = "THEME=ROADS is for lines";
    else if (selection->theme == HL_THEME_RIVERS)
        rule = "THEME=RIVERS is for lines";
    else if (selection->theme == HL_THEME_PLACES)
        rule = "THEME=PLACES is for points";
    if (!has.polygons)
        found = has.lines ? "lines" : "points";
    hl_set_error(error, HL_INVALID, "%s, but the layer has %s%s", rule, found,
                 map->layers.count > 1 ? ": give it for the layers that it suits, with FOR_" : "");
    return hl_map_blame_layer(map, layer, HL_INVALID, error);
}

static hl_status read_layers(const hl_survey *survey, const hl_selection *layers, uint32_t *ranks,
                             hl_error *error)
{
    const hl_map *map = survey->rules->map;
    for (size_t shape = 0; shape < map->shapes->shapes.count; shape++)
        ranks[shape] = HL_NONE;
    for (size_t i = 0; i < map->layers.count; i++) {
        if (layers[i].min_spacing.size == 0)
            continue;
        HL_TRY(check_contents(map, i, &layers[i], error));
        if (layers[i].has_ranks)
            HL_TRY(hl_rank_layer(map, i, layers[i].rank_list, survey->quiet ? NULL : survey->team->work,
                                 ranks, error));
    }
    return HL_OK;
}

hl_status hl_thin_to_spacing(hl_survey *survey, const hl_selection *layers, hl_error *error)
{
    bool asked = false;
    for (size_t i = 0; i < survey->rules->layers.count; i++)
        asked |= layers[i].min_spacing.size > 0 || layers[i].closes_gaps;
    if (!asked)
        return HL_OK;
    uint32_t *ranks = HL_NEW(uint32_t, survey->rules->map->shapes->shapes.count);
    hl_status status = ranks ? read_layers(survey, layers, ranks, error) : hl_no_memory(error);
    if (status == HL_OK)
        status = hl_team_status(survey->team,
                                hl_close_gaps(survey, layers) && hl_thin_networks(survey, layers, ranks) &&
                                    hl_thin_places(survey, layers, ranks),
                                error);
    free(ranks);
    return status;
}
