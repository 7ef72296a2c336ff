#include "generalize/stages.h"

#include "base/error.h"
#include "generalize/bends.h"
#include "generalize/built.h"
#include "generalize/cover_rounds.h"
#include "generalize/redraw.h"
#include "generalize/rounds.h"
#include "select/buildings/buildings.h"
#include "select/select.h"
#include "smooth/landings.h"
#include "topology/grid/rounding.h"
#include "topology/job.h"

/* About the share of a job's remaining time that one of the stages before the drawing takes. */
#define EARLY_STAGE 0.2

typedef struct {
    const hl_generalizing *layers;
    hl_selection *selections; /* for each layer */
    hl_gauge *widths;
    hl_landing *landings;
    bool *built; /* for each shape of the map; NULL if no layer keeps what is built square */
} stage_settings;

static bool is_in_cover_round(const hl_map *map)
{
    return map->cell && hl_is_cover_round(map->cell->round->purpose);
}

static hl_status run_stages(const void *context, hl_survey *survey, hl_error *error)
{
    const stage_settings *self = context;
    if (survey->rules->map->cell && survey->rules->map->cell->round->purpose == HL_WELDING_ROUND)
        return HL_OK;
    if (is_in_cover_round(survey->rules->map))
        return hl_team_status(survey->team, hl_run_cover_round(survey, self->selections), error);
    hl_class_areas classes = {0};
    hl_team_stage(survey->team, EARLY_STAGE);
    HL_TRY(hl_team_status(survey->team, hl_land_seams(survey, self->landings), error));
    hl_status status = hl_select(survey, self->selections, &classes, error);
    if (status == HL_OK)
        status = hl_cut_bends(survey, self->widths, error);
    if (status == HL_OK)
        status = hl_team_status(survey->team, hl_square_buildings(survey, self->selections), error);
    if (status == HL_OK)
        status = hl_redraw_layers(survey, self->layers, self->built, error);
    if (status == HL_OK)
        status = hl_arrange_buildings(survey, self->selections, error);
    if (status == HL_OK)
        status = hl_round_to_grid(survey, error);
    /* Drawing and rounding can make a patch too small. Merging it moves no line. */
    if (status == HL_OK && !survey->rules->map->cell)
        status =
            hl_team_status(survey->team, hl_merge_small_patches(survey, self->selections, &classes), error);
    hl_class_areas_free(&classes);
    return status;
}

hl_status hl_find_layer_terms(const hl_generalizing *settings, hl_length tolerance, hl_layer_terms *terms,
                              hl_error *error)
{
    const hl_generalize_options *options = &settings->options;
    *terms = (hl_layer_terms){.topology = options->topology,
                              .given = options->rules,
                              .ground = options->ground,
                              .keeps_vertices = options->keep_vertices,
                              .keeps_area = options->keep_area,
                              .mends_polygons = options->theme == HL_THEME_BUILDINGS,
                              .follows_z = !isnan(settings->z_tolerance),
                              .follows_m = !isnan(options->m_tolerance),
                              .z_tolerance = settings->z_tolerance,
                              .m_tolerance = options->m_tolerance,
                              .precision = options->precision};
    if (tolerance.unit == HL_UNSET)
        return hl_gauge_accuracy(&options->accuracy, &options->ground, &terms->tolerance, error);
    return hl_gauge_length(tolerance, &options->ground, 0, "the tolerance for VERTICES", &terms->tolerance,
                           error);
}

/* A CORNER_ANGLE past a right angle asks for those to be rounded. */
static bool keeps_built_square(const hl_generalize_options *options)
{
    return options->legible && options->smooth == hl_then_smooth(HL_RELAX) && options->corner_angle <= 90;
}

static bool find_built(const hl_rules *rules, stage_settings *settings)
{
    for (size_t layer = 0; layer < rules->layers.count; layer++) {
        if (!keeps_built_square(&settings->layers[layer].options))
            continue;
        if (!settings->built)
            settings->built = HL_NEW(bool, rules->map->shapes->shapes.count);
        if (!settings->built || !hl_find_built(rules, layer, settings->built))
            return false;
    }
    return true;
}

/* A rule that chooses features may rank a whole layer, and rounding reports on the whole map. */
static bool is_local(const hl_rules *rules, const stage_settings *settings)
{
    for (size_t layer = 0; layer < rules->layers.count; layer++)
        if (hl_chooses_features(&settings->selections[layer]))
            return false;
    return rules->grid.cell == 0;
}

hl_status hl_generalize_at(const hl_generalization *job, hl_length tolerance, bool quiet,
                           hl_map_result **result, hl_error *error)
{
    size_t count = job->map->layers.count;
    hl_rules rules = {0};
    hl_layer_terms *terms = HL_NEW(hl_layer_terms, count);
    stage_settings settings = {job->layers, HL_NEW(hl_selection, count), HL_NEW(hl_gauge, count),
                               HL_NEW(hl_landing, count)};
    hl_status status =
        hl_allocated(terms && settings.selections && settings.widths && settings.landings, error);
    for (size_t i = 0; status == HL_OK && i < count; i++) {
        settings.selections[i] = job->layers[i].selection;
        settings.widths[i] = job->layers[i].min_width;
        if (job->layers[i].options.smooth == hl_then_smooth(HL_RELAX))
            settings.landings[i] = HL_LAND_ANYWHERE;
        status = hl_map_blame_layer(job->map, i,
                                    hl_find_layer_terms(&job->layers[i], tolerance, &terms[i], error), error);
    }
    if (status == HL_OK)
        status = hl_rules_init(&rules, job->map, terms, error);
    if (status == HL_OK && !is_in_cover_round(job->map))
        status = hl_allocated(find_built(&rules, &settings), error);
    hl_team_stage(job->team, EARLY_STAGE);
    if (status == HL_OK)
        status = hl_run_map(
            &(hl_map_job){&rules, job->team, quiet, run_stages, &settings, is_local(&rules, &settings)},
            result, error);
    hl_rules_free(&rules);
    free(terms);
    free(settings.selections);
    free(settings.widths);
    free(settings.landings);
    free(settings.built);
    return status;
}
