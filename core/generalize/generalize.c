#include "hyperline/generalize.h"

#include "base/error.h"
#include "base/option_table.h"
#include "generalize/budget.h"
#include "generalize/order.h"
#include "generalize/report.h"

/* The key of a rule that works on the map once it is drawn, or NULL. */
static const char *rule_after_drawing(const hl_generalizing *layer)
{
    if (layer->selection.min_area.size > 0 || layer->selection.least_patch_width.size > 0)
        return layer->options.theme == HL_THEME_COVER ? "THEME=COVER" : "MIN_AREA";
    if (layer->options.theme == HL_THEME_BUILDINGS)
        return "THEME=BUILDINGS";
    return layer->options.precision.unit != HL_UNSET ? "PRECISION" : NULL;
}

static hl_status check_arcs_come_last(const hl_generalizing *layers, size_t count, hl_error *error)
{
    bool has_arcs = false;
    for (size_t i = 0; i < count; i++)
        has_arcs = has_arcs || layers[i].options.arcs;
    for (size_t i = 0; has_arcs && i < count; i++)
        if (rule_after_drawing(&layers[i]))
            return hl_refuse_with_arcs(rule_after_drawing(&layers[i]), error);
    return HL_OK;
}

hl_status hl_read_layer_settings(const hl_map *map, hl_generalizing *layers, hl_error *error)
{
    for (size_t i = 0; i < map->layers.count; i++) {
        const hl_map_layer *layer = &map->layers.at[i];
        const hl_generalize_options *options = layer->options;
        bool own_tolerances = options->rules.tolerances || map->tolerances.count > layer->first_shape;
        hl_status status = hl_generalizing_init(&layers[i], options, own_tolerances, error);
        const hl_budget *first = &layers[0].options.vertices;
        if (status == HL_OK &&
            (options->vertices.value != first->value || options->vertices.is_percent != first->is_percent))
            status = hl_fail(error, HL_INVALID,
                             "VERTICES is a budget for the whole map, so give it once for all its layers");
        HL_TRY(hl_map_blame_layer(map, i, status, error));
    }
    return check_arcs_come_last(layers, map->layers.count, error);
}

static hl_status run(const hl_generalization *job, hl_map_result **result, hl_error *error)
{
    hl_length found = {0};
    if (job->layers->options.vertices.value > 0)
        HL_TRY(hl_generalize_to_budget(job, &found, result, error));
    else
        HL_TRY(hl_generalize_at(job, found, false, result, error));
    hl_report_omissions(job, *result, found);
    return HL_OK;
}

static hl_status run_sorted(hl_generalization job, hl_map_result **result, hl_error *error)
{
    hl_sorted_map sorted = {0};
    hl_status status = hl_sort_map(job.map, &sorted, error);
    job.map = &sorted.map;
    if (status == HL_OK)
        status = run(&job, result, error);
    if (status == HL_OK && !hl_restore_order(&sorted, *result)) {
        hl_map_result_free(*result);
        *result = NULL;
        status = hl_no_memory(error);
    }
    hl_sorted_map_free(&sorted);
    return status;
}

static bool chooses_features(const hl_generalization *job)
{
    for (size_t i = 0; i < job->map->layers.count; i++)
        if (hl_chooses_features(&job->layers[i].selection))
            return true;
    return false;
}

hl_status hl_generalize_map(const hl_map *map, const hl_work *work, hl_map_result **result, hl_error *error)
{
    const hl_work silent = {0};
    hl_team team;
    *result = NULL;
    HL_TRY(hl_map_expect(map, hl_generalize_option_table(), error));
    hl_team_init(&team, work ? work : &silent);
    hl_generalizing *layers = HL_NEW(hl_generalizing, map->layers.count);
    hl_status status = layers ? hl_read_layer_settings(map, layers, error) : hl_no_memory(error);
    hl_generalization job = {map, layers, &team};
    if (status == HL_OK)
        status =
            chooses_features(&job) && !map->cell ? run_sorted(job, result, error) : run(&job, result, error);
    free(layers);
    return status;
}

hl_status hl_generalize(const hl_shapes *shapes, const hl_generalize_options *options, hl_shapes **result,
                        hl_error *error)
{
    hl_generalize_options own;
    hl_map map;
    hl_map_result *made = NULL;
    *result = NULL;
    HL_TRY(hl_options_adopt(hl_generalize_option_table(), options, &own, error));
    hl_status status = hl_map_of_list(&map, shapes, &own.rules, hl_generalize_option_table(), &own, error);
    if (status == HL_OK)
        status = hl_generalize_map(&map, &own.work, &made, error);
    hl_map_release(&map);
    return hl_map_result_to_list(made, status, result, error);
}
