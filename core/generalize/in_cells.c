/* Generalizes a map that is too large for memory. */
#include "base/error.h"
#include "base/text.h"
#include "generalize/settings.h"
#include "topology/cells/cells.h"

/* On paper: a building may move, grow and join others, and each of those goes at most half a millimetre. */
#define BUILDING_REACH 0.002
/* A stage that leaves things out holds a second graph while the check compares the two. */
#define WEIGHT_OF_REVISIONS 1.6

static const char *whole_map_option(const hl_generalize_options *options)
{
    bool is_buildings = options->theme == HL_THEME_BUILDINGS;
    const struct {
        bool is_given;
        const char *key;
    } rules[] = {{options->vertices.value > 0, "VERTICES"},
                 {!options->topology || options->rules.scope == HL_SCOPE_SELF, "this TOPOLOGY"},
                 {options->theme != HL_THEME_NONE && !is_buildings, "this THEME"},
                 {options->class_field != NULL, "CLASS_FIELD"},
                 {options->rank_field != NULL, "RANK_FIELD"},
                 {options->min_area.value > 0, "MIN_AREA"},
                 {options->min_gap.value > 0 && !is_buildings, "MIN_GAP"},
                 {options->min_spacing.value > 0, "MIN_SPACING"},
                 {options->arcs, "ARCS"},
                 {options->keep_area, "KEEP_AREA"},
                 {options->keep_features, "KEEP_FEATURES"},
                 {options->precision.unit != HL_UNSET, "PRECISION"}};
    for (size_t i = 0; i < HL_COUNT(rules); i++)
        if (rules[i].is_given)
            return rules[i].key;
    return NULL;
}

const char *hl_generalize_needs_whole_map(const hl_map *map)
{
    const char *key = NULL;
    HL_EACH (const hl_map_layer, layer, map->layers)
        if (!key && layer->table == hl_generalize_option_table())
            key = whole_map_option(layer->options);
    return key;
}

static void widen(hl_gauge *widest, hl_gauge gauge)
{
    bool spherical = widest->spherical || gauge.spherical;
    if (gauge.size > widest->size)
        *widest = gauge;
    widest->spherical = spherical;
}

/* A tolerance that does not suit the layer is left to the cells, which name its feature. */
static hl_gauge widest_tolerance(const hl_cells *cells, const hl_generalize_options *options)
{
    hl_gauge widest = {0}, gauge;
    if (hl_gauge_accuracy(&options->accuracy, &options->ground, &gauge, NULL) == HL_OK)
        widest = gauge;
    for (size_t unit = HL_LAYER_UNITS; unit < HL_COUNT(cells->widest); unit++)
        if (cells->widest[unit] > 0 && hl_gauge_length((hl_length){cells->widest[unit], (hl_unit)unit},
                                                       &options->ground, 0, "", &gauge, NULL) == HL_OK)
            widen(&widest, gauge);
    return widest;
}

/* Each stage starts where the one before it ended, so their reaches add up. */
static hl_status plan_layer(const hl_cells *cells, const hl_generalize_options *options, hl_cell_job *job,
                            hl_error *error)
{
    hl_generalizing settings;
    hl_gauge on_paper = {0};
    HL_TRY(hl_generalizing_init(&settings, options, true, error));
    double paper = settings.selection.symbol_width_count ? settings.selection.symbol_widths[0] : 0;
    if (options->theme == HL_THEME_BUILDINGS)
        paper += BUILDING_REACH + settings.selection.building_gap / 1000;
    if (paper > 0 && options->accuracy.scale > 0)
        HL_TRY(hl_gauge_length((hl_length){paper, HL_PAPER_METRES}, &options->ground, options->accuracy.scale,
                               "THEME", &on_paper, error));
    hl_gauge tolerance = widest_tolerance(cells, options), reach = tolerance;
    widen(&reach, settings.min_width);
    widen(&reach, settings.selection.min_size);
    widen(&reach, on_paper);
    reach.size =
        2 * tolerance.size + settings.min_width.size + settings.selection.min_size.size + on_paper.size;
    widen(&job->reach, reach);
    job->keeps_blocks |= settings.selection.squares;
    if (hl_leaves_things_out(&settings.selection))
        job->weight = WEIGHT_OF_REVISIONS;
    return HL_OK;
}

/* A cell takes a feature for left out when only the parts in that cell are, so the count is made anew. */
static size_t *omitted_count(const hl_map_layer *layer)
{
    hl_generalize_report *report = ((const hl_generalize_options *)layer->options)->report;
    return report && report->size > offsetof(hl_generalize_report, omitted) ? &report->omitted : NULL;
}

static hl_status run(hl_cells *cells, const hl_cell_job *job, const hl_work *work, hl_error *error)
{
    const hl_map_layer *layers = job->layers->layers.at;
    size_t count = cells->layers.count, *before = HL_NEW(size_t, count);
    HL_TRY(hl_allocated(before != NULL, error));
    for (size_t i = 0; i < count; i++)
        before[i] = omitted_count(&layers[i]) ? *omitted_count(&layers[i]) : 0;
    hl_status status = hl_run_in_cells(cells, job, work, error);
    for (size_t i = 0; i < count; i++)
        if (omitted_count(&layers[i]))
            *omitted_count(&layers[i]) = before[i];
    for (size_t i = 0; i < count; i++)
        if (omitted_count(&layers[i]))
            *omitted_count(&layers[i]) += cells->layers.at[i].omitted;
    free(before);
    if (status == HL_OK && cells->invalid)
        hl_note(work, "at least %zu invalid feature%s in the source", cells->invalid,
                hl_plural(cells->invalid));
    return status;
}

hl_status hl_generalize_cells(hl_cells *cells, const hl_map *map, const hl_work *work, hl_error *error)
{
    const hl_work silent = {0};
    hl_cell_job job = {map, .weight = 1, .run = hl_generalize_map};
    HL_TRY(hl_map_expect(map, hl_generalize_option_table(), error));
    if (map->shapes->shapes.count || map->layers.count != cells->layers.count || cells->counts.passes)
        return hl_fail(error, HL_INVALID, "cells run one job, after hl_cells_take has had all of its map");
    const char *key = hl_generalize_needs_whole_map(map);
    if (key)
        return hl_fail(error, HL_INVALID, "%s needs the whole map at once, so it cannot be done in cells",
                       key);
    for (size_t i = 0; i < map->layers.count; i++)
        HL_TRY(hl_map_blame_layer(map, i, plan_layer(cells, map->layers.at[i].options, &job, error), error));
    /* With every shape held as it is, any size will do. */
    if (job.reach.size == 0)
        job.reach.size = 1e-6 * hl_box_diagonal(cells->extent) + 1e-9;
    return run(cells, &job, work ? work : &silent, error);
}
