#include "select/select.h"

#include "base/error.h"
#include "select/contents.h"
#include "select/network/stages.h"
#include "select/small/small_parts.h"
#include "select/spacing.h"

hl_status hl_check_polygon_rules(const hl_selection *selection, unsigned contents, hl_error *error)
{
    const char *rule = NULL;
    if (selection->theme == HL_THEME_COVER)
        rule = "THEME=COVER is for polygons";
    else if (selection->min_area.size > 0)
        rule = "MIN_AREA is for polygons";
    else if (selection->min_gap.size > 0)
        rule = "MIN_GAP is for polygons";
    return rule ? hl_expect_kinds(contents, HL_HAS_POLYGONS, rule, error) : HL_OK;
}

/* A small polygon may have been all that lay between two of one class. */
static bool has_merged_among_classes(const hl_survey *survey, const hl_selection *layers)
{
    for (size_t i = 0; i < survey->omissions.layers.count; i++)
        if (layers[i].dissolves_classes && survey->omissions.layers.at[i].merged[HL_BY_MIN_SIZE])
            return true;
    return false;
}

static hl_status select_cover(hl_survey *survey, const hl_selection *layers, hl_class_areas *classes,
                              hl_error *error)
{
    const hl_map *map = survey->rules->map;
    for (size_t i = 0; i < map->layers.count; i++) {
        if (!hl_chooses_features(&layers[i]))
            continue;
        unsigned contents =
            hl_contents_of(map->shapes, map->layers.at[i].first_shape, hl_map_layer_end(map, i));
        HL_TRY(hl_map_blame_layer(map, i, hl_check_polygon_rules(&layers[i], contents, error), error));
    }
    return hl_team_status(survey->team,
                          hl_dissolve_classes(survey, layers) && hl_bridge_gaps(survey, layers) &&
                              hl_merge_small_patches(survey, layers, classes),
                          error);
}

hl_status hl_select(hl_survey *survey, const hl_selection *layers, hl_class_areas *classes, hl_error *error)
{
    /* In cells, land cover has had a round of its own. */
    if (!survey->rules->map->cell)
        HL_TRY(select_cover(survey, layers, classes, error));
    HL_TRY(hl_thin_to_spacing(survey, layers, error));
    HL_TRY(hl_team_status(survey->team, hl_join_lines(survey, layers), error));
    HL_TRY(hl_team_status(survey->team, hl_leave_out_small_parts(survey, layers), error));
    bool ok = !has_merged_among_classes(survey, layers) ||
              (hl_dissolve_classes(survey, layers) && hl_link_twins(survey, layers));
    if (ok && survey->rules->map->cell)
        ok = hl_put_off_small_parts(survey, layers);
    return hl_team_status(survey->team, ok, error);
}
