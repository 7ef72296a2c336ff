#include "generalize/cover_rounds.h"

#include "generalize/rounds.h"
#include "generalize/settings.h"
#include "select/contents.h"
#include "select/select.h"
#include "topology/cells/seam.h"

/* No point of a patch is farther from its border than this share of the root of its area. */
#define DEEPEST_IN_PATCH 0.6
/* Of the job's remaining time. On land cover from a raster, the first round takes most vertices away. */
#define MERGING_SHARE 0.7
#define JOINING_SHARE 0.1

static bool joins(int purpose)
{
    return purpose == HL_COVER_JOINING_ROUND || purpose == HL_LAST_JOINING_ROUND;
}

bool hl_is_cover_round(int purpose)
{
    return purpose == HL_COVER_ROUND || purpose == HL_LEFTOVER_ROUND || joins(purpose);
}

hl_status hl_check_cover_layer(const hl_cells *cells, size_t layer, hl_error *error)
{
    hl_generalizing settings;
    HL_TRY(hl_generalizing_init(&settings, cells->map->layers.at[layer].options, true, error));
    return hl_check_polygon_rules(&settings.selection, hl_contents_in_plan(&cells->plan, layer), error);
}

static bool merges_in_layer(const hl_cells *cells, size_t layer, int purpose)
{
    hl_generalizing settings;
    if (!(hl_contents_in_plan(&cells->plan, layer) & HL_HAS_POLYGONS) ||
        hl_generalizing_init(&settings, cells->map->layers.at[layer].options, true, NULL) != HL_OK)
        return false;
    const hl_selection *selection = &settings.selection;
    if (selection->min_area.size > 0 || selection->least_patch_width.size > 0)
        return true;
    return purpose == HL_COVER_ROUND && (selection->dissolves_classes || selection->min_gap.size > 0);
}

bool hl_needs_cover_round(const hl_cells *cells, int purpose)
{
    if (joins(purpose))
        return cells->plan.links.count > 0;
    for (size_t layer = 0; layer < cells->map->layers.count; layer++)
        if (merges_in_layer(cells, layer, purpose))
            return true;
    return false;
}

hl_gauge hl_plan_cover_round(const hl_selection *selection, hl_round *round)
{
    const hl_gauge *area = &selection->min_area, *gap = &selection->min_gap;
    round->only_selects = round->reshapes = true;
    round->joins = joins(round->purpose);
    round->time_share = round->joins ? JOINING_SHARE : MERGING_SHARE;
    hl_gauge reach = area->size > 0 ? *area : *gap;
    reach.spherical = area->spherical || gap->spherical;
    reach.size = fmax(DEEPEST_IN_PATCH * area->size, HL_GAPS_IN_REACH * gap->size);
    return reach.size > selection->least_patch_width.size ? reach : selection->least_patch_width;
}

/* Each group comes as a class. Without CLASS_FIELD, only MIN_GAP can have linked it. */
static bool join_groups(hl_survey *survey, const hl_selection *layers)
{
    size_t count = survey->rules->layers.count;
    hl_selection *joining = HL_NEW(hl_selection, count);
    for (size_t i = 0; joining && i < count; i++)
        joining[i] = (hl_selection){.has_classes = true, .dissolves_classes = true};
    bool may_overlap = survey->rules->map->cell->round->purpose == HL_COVER_JOINING_ROUND;
    bool ok =
        joining && (!may_overlap || hl_bridge_gaps(survey, joining)) && hl_dissolve_classes(survey, joining);
    free(joining);
    HL_EACH (hl_omission, omission, survey->omissions.shapes)
        if (!hl_selection_for(survey, layers, omission->shape)->has_classes)
            omission->cause = HL_BY_MIN_GAP;
    for (size_t i = 0; i < survey->omissions.layers.count; i++) {
        size_t *merged = survey->omissions.layers.at[i].merged;
        if (!layers[i].has_classes)
            HL_SWAP(size_t, merged[HL_BY_MIN_GAP], merged[HL_BY_CLASS_FIELD]);
    }
    return ok;
}

bool hl_run_cover_round(hl_survey *survey, const hl_selection *layers)
{
    int purpose = survey->rules->map->cell->round->purpose;
    if (joins(purpose))
        return join_groups(survey, layers);
    /* By then the borders are welded and the classes dissolved, so only small patches have to wait. */
    survey->rules->map->cell->skips_seams = purpose == HL_LEFTOVER_ROUND;
    if (purpose == HL_COVER_ROUND && !(hl_dissolve_classes(survey, layers) && hl_bridge_gaps(survey, layers)))
        return false;
    hl_class_areas classes = {0};
    bool ok = hl_merge_small_patches(survey, layers, &classes) && hl_link_twins(survey, layers);
    hl_class_areas_free(&classes);
    return ok;
}
