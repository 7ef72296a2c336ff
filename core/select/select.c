#include "select/select.h"

#include "base/error.h"
#include "select/contents.h"
#include "select/network/stages.h"
#include "select/small/small_parts.h"
#include "select/spacing.h"

static hl_status check_polygon_rules(const hl_map *map, const hl_selection *layers, hl_error *error)
{
    for (size_t i = 0; i < map->layers.count; i++) {
        const char *rule = NULL;
        if (layers[i].theme == HL_THEME_COVER)
            rule = "THEME=COVER is for polygons";
        else if (layers[i].min_area.size > 0)
            rule = "MIN_AREA is for polygons";
        else if (layers[i].min_gap.size > 0)
            rule = "MIN_GAP is for polygons";
        if (rule)
            HL_TRY(hl_expect_contents(map, i, HL_HAS_POLYGONS, rule, error));
    }
    return HL_OK;
}

/* A small polygon may have been all that lay between two of one class. */
static bool has_merged_among_classes(const hl_survey *survey, const hl_selection *layers)
{
    for (size_t i = 0; i < survey->omissions.layers.count; i++)
        if (layers[i].dissolves_classes && survey->omissions.layers.at[i].merged[HL_BY_MIN_SIZE])
            return true;
    return false;
}

hl_status hl_select(hl_survey *survey, const hl_selection *layers, hl_class_areas *classes, hl_error *error)
{
    HL_TRY(check_polygon_rules(survey->rules->map, layers, error));
    HL_TRY(hl_team_status(survey->team,
                          hl_dissolve_classes(survey, layers) && hl_bridge_gaps(survey, layers) &&
                              hl_merge_small_patches(survey, layers, classes),
                          error));
    HL_TRY(hl_thin_to_spacing(survey, layers, error));
    HL_TRY(hl_team_status(survey->team, hl_join_lines(survey, layers), error));
    HL_TRY(hl_team_status(survey->team, hl_leave_out_small_parts(survey, layers), error));
    if (!has_merged_among_classes(survey, layers))
        return HL_OK;
    return hl_team_status(survey->team, hl_dissolve_classes(survey, layers), error);
}
