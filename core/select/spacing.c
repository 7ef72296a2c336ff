#include "select/spacing.h"

#include "base/error.h"
#include "select/contents.h"
#include "select/network/stages.h"
#include "select/places/places.h"
#include "select/ranks.h"

static hl_status check_contents(const hl_map *map, size_t layer, hl_theme theme, hl_error *error)
{
    if (theme == HL_THEME_ROADS)
        return hl_expect_contents(map, layer, HL_HAS_LINES, "THEME=ROADS is for lines", error);
    if (theme == HL_THEME_RIVERS)
        return hl_expect_contents(map, layer, HL_HAS_LINES, "THEME=RIVERS is for lines", error);
    if (theme == HL_THEME_PLACES)
        return hl_expect_contents(map, layer, HL_HAS_POINTS, "THEME=PLACES is for points", error);
    return hl_expect_contents(map, layer, HL_HAS_LINES | HL_HAS_POINTS, "MIN_SPACING is for lines and points",
                              error);
}

static hl_status read_layers(const hl_survey *survey, const hl_selection *layers, uint32_t *ranks,
                             hl_error *error)
{
    const hl_map *map = survey->rules->map;
    for (size_t shape = 0; shape < map->shapes->shapes.count; shape++)
        ranks[shape] = HL_NONE;
    for (size_t i = 0; i < map->layers.count; i++) {
        if (layers[i].min_spacing.size == 0 && !layers[i].closes_gaps)
            continue;
        HL_TRY(check_contents(map, i, layers[i].theme, error));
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
