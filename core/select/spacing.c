#include "select/spacing.h"

#include "base/error.h"
#include "select/contents.h"
#include "select/network/stages.h"
#include "select/places/places.h"
#include "select/ranks.h"

hl_status hl_check_spaced_contents(unsigned contents, hl_theme theme, hl_error *error)
{
    if (theme == HL_THEME_ROADS)
        return hl_expect_kinds(contents, HL_HAS_LINES, "THEME=ROADS is for lines", error);
    if (theme == HL_THEME_RIVERS)
        return hl_expect_kinds(contents, HL_HAS_LINES, "THEME=RIVERS is for lines", error);
    if (theme == HL_THEME_PLACES)
        return hl_expect_kinds(contents, HL_HAS_POINTS, "THEME=PLACES is for points", error);
    return hl_expect_kinds(contents, HL_HAS_LINES | HL_HAS_POINTS, "MIN_SPACING is for lines and points",
                           error);
}

/* Roads go by their bands, and all else by its ranks. */
static hl_status read_layers(const hl_survey *survey, const hl_selection *layers, uint32_t *ranks,
                             uint32_t *bands, hl_error *error)
{
    const hl_map *map = survey->rules->map;
    for (size_t shape = 0; shape < map->shapes->shapes.count; shape++)
        ranks[shape] = bands[shape] = HL_NONE;
    for (size_t i = 0; i < map->layers.count; i++) {
        if (!hl_is_spaced(&layers[i]))
            continue;
        unsigned contents =
            hl_contents_of(map->shapes, map->layers.at[i].first_shape, hl_map_layer_end(map, i));
        HL_TRY(hl_map_blame_layer(map, i, hl_check_spaced_contents(contents, layers[i].theme, error), error));
        if (layers[i].has_ranks)
            HL_TRY(hl_rank_layer(map, i, layers[i].rank_list, survey->quiet ? NULL : survey->team->work,
                                 ranks, bands, error));
    }
    return HL_OK;
}

hl_status hl_thin_to_spacing(hl_survey *survey, const hl_selection *layers, hl_error *error)
{
    const hl_map *map = survey->rules->map;
    bool asked = false;
    for (size_t i = 0; i < map->layers.count; i++)
        asked |= hl_is_spaced(&layers[i]);
    if (!asked || map->cell)
        return HL_OK;
    size_t count = map->shapes->shapes.count;
    uint32_t *ranks = HL_NEW(uint32_t, count), *bands = HL_NEW(uint32_t, count);
    hl_status status =
        ranks && bands ? read_layers(survey, layers, ranks, bands, error) : hl_no_memory(error);
    if (status == HL_OK)
        status =
            hl_team_status(survey->team,
                           hl_close_gaps(survey, layers) && hl_thin_networks(survey, layers, ranks, bands) &&
                               hl_thin_places(survey, layers, ranks),
                           error);
    free(ranks);
    free(bands);
    return status;
}
