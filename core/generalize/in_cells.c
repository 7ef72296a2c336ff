/* Generalizes a map that is too large for memory. */
#include "base/error.h"
#include "generalize/budget_rounds.h"
#include "generalize/built.h"
#include "generalize/cover_rounds.h"
#include "generalize/report.h"
#include "generalize/rounds.h"
#include "select/contents.h"
#include "topology/cells/listing.h"
#include "topology/cells/source_arcs.h"

/* On paper: a building may move, grow and join others, and each of those goes at most half a millimetre. */
#define BUILDING_REACH 0.002
/* A stage that leaves things out holds a second graph while the check compares the two. */
#define WEIGHT_OF_REVISIONS 1.6

const char *hl_generalize_needs_whole_map(const hl_map *map)
{
    HL_EACH (const hl_map_layer, layer, map->layers) {
        const hl_generalize_options *options = layer->options;
        if (layer->table == hl_generalize_option_table() &&
            (!options->topology || options->rules.scope == HL_SCOPE_SELF))
            return "this TOPOLOGY";
    }
    return NULL;
}

static void widen(hl_gauge *widest, hl_gauge gauge)
{
    bool spherical = widest->spherical || gauge.spherical;
    if (gauge.size > widest->size)
        *widest = gauge;
    widest->spherical = spherical;
}

/* A tolerance that does not suit the layer is left to the cells, which name its feature. */
hl_gauge hl_widest_tolerance(const hl_source_facts *source, const hl_generalize_options *options)
{
    hl_gauge widest = {0}, gauge;
    if (hl_gauge_accuracy(&options->accuracy, &options->ground, &gauge, NULL) == HL_OK)
        widest = gauge;
    for (size_t unit = HL_LAYER_UNITS; unit < HL_COUNT(source->widest); unit++)
        if (source->widest[unit] > 0 && hl_gauge_length((hl_length){source->widest[unit], (hl_unit)unit},
                                                        &options->ground, 0, "", &gauge, NULL) == HL_OK)
            widen(&widest, gauge);
    return widest;
}

unsigned hl_contents_in_plan(const hl_plan *plan, size_t layer)
{
    unsigned kinds = 0;
    HL_EACH (const hl_batch, batch, plan->batches)
        if (batch->layer == layer)
            kinds |= batch->kinds;
    return (kinds & 1U << HL_POINT ? HL_HAS_POINTS : 0) | (kinds & 1U << HL_LINE ? HL_HAS_LINES : 0) |
           (kinds & 1U << HL_SHELL ? HL_HAS_POLYGONS : 0);
}

/* Each stage starts where the one before it ended, so their reaches add up. */
static hl_status plan_layer(const hl_source_facts *source, const hl_generalize_options *options,
                            hl_round *round, hl_error *error)
{
    hl_generalizing settings;
    hl_gauge on_paper = {0};
    HL_TRY(hl_generalizing_init(&settings, options, true, error));
    double paper = 0;
    for (size_t i = 0; i < settings.selection.symbol_width_count; i++)
        paper = fmax(paper, settings.selection.symbol_widths[i]);
    if (options->theme == HL_THEME_BUILDINGS)
        paper += BUILDING_REACH + settings.selection.building_gap / 1000;
    if (paper > 0 && options->accuracy.scale > 0)
        HL_TRY(hl_gauge_length((hl_length){paper, HL_PAPER_METRES}, &options->ground, options->accuracy.scale,
                               "THEME", &on_paper, error));
    hl_gauge tolerance = hl_widest_tolerance(source, options), reach = tolerance;
    widen(&reach, settings.min_width);
    widen(&reach, settings.selection.min_size);
    widen(&reach, on_paper);
    reach.size =
        2 * tolerance.size + settings.min_width.size + settings.selection.min_size.size + on_paper.size;
    if (hl_is_cover_round(round->purpose)) {
        reach = tolerance;
        widen(&reach, hl_plan_cover_round(&settings.selection, round));
    } else if (round->purpose == HL_WELDING_ROUND) {
        reach = tolerance;
        round->only_selects = round->only_welds = true;
    } else {
        round->keeps_blocks |= settings.selection.squares;
        round->reshapes |= settings.selection.min_size.size > 0;
    }
    widen(&round->reach, reach);
    if (hl_leaves_things_out(&settings.selection))
        round->weight = WEIGHT_OF_REVISIONS;
    if (round->only_rounds)
        round->weight = HL_WEIGHT_OF_ROUNDING;
    else if (round->purpose == HL_DRAWING_ROUND && options->smooth &&
             options->smooth != hl_then_smooth(HL_RELAX))
        hl_plan_for_curves(round, cos(options->corner_angle * HL_RADIANS));
    round->keeps_areas |= round->purpose == HL_DRAWING_ROUND && options->keep_area;
    return HL_OK;
}

static hl_status check_map(const hl_map *map, hl_error *error)
{
    HL_TRY(hl_map_expect(map, hl_generalize_option_table(), error));
    const char *key = hl_generalize_needs_whole_map(map);
    if (key)
        return hl_fail(error, HL_INVALID, "%s needs the whole map at once, so it cannot be done in cells",
                       key);
    return HL_OK;
}

static bool needs_round(const hl_cells *cells, int purpose)
{
    const hl_generalize_options *first = cells->map->layers.at->options;
    switch (purpose) {
    case HL_CHORDS_ROUND:
        return cells->plan.state.source.has_arcs;
    case HL_WELDING_ROUND:
        return hl_needs_welding_round(cells);
    case HL_WHOLE_LAYERS_ROUND:
        return hl_needs_whole_layers(cells);
    case HL_GRID_ROUND:
        return first->precision.unit != HL_UNSET;
    case HL_LISTING_ROUND:
        return cells->job->lists_omissions;
    default:
        return !hl_is_cover_round(purpose) || hl_needs_cover_round(cells, purpose);
    }
}

static hl_status plan_round_of_try(const hl_cells *cells, hl_round *next, hl_error *error)
{
    const hl_map *map = cells->map;
    for (size_t i = 0; i < map->layers.count; i++)
        HL_TRY(hl_map_blame_layer(map, i, hl_check_cover_layer(cells, i, error), error));
    int purpose = cells->plan.state.round.purpose + 1;
    while (purpose < HL_ROUND_PURPOSE_COUNT && !needs_round(cells, purpose))
        purpose++;
    if (purpose == HL_ROUND_PURPOSE_COUNT)
        return HL_OK;
    next->purpose = purpose;
    next->lists = purpose == HL_LISTING_ROUND;
    next->is_on_whole_map = purpose == HL_CHORDS_ROUND || purpose == HL_WHOLE_LAYERS_ROUND || next->lists;
    next->only_rounds = purpose == HL_GRID_ROUND;
    if (purpose == HL_CHORDS_ROUND)
        next->time_share = 0.1;
    if (purpose == HL_WELDING_ROUND || purpose == HL_WHOLE_LAYERS_ROUND)
        next->time_share = 0.4;
    if (purpose == HL_DRAWING_ROUND && needs_round(cells, HL_GRID_ROUND))
        next->time_share = 0.6;
    for (size_t i = 0; i < map->layers.count; i++) {
        hl_status status = plan_layer(&cells->plan.state.source, map->layers.at[i].options, next, error);
        HL_TRY(hl_map_blame_layer(map, i, status, error));
    }
    return HL_OK;
}

/* Fills an empty map with the layers of the job, as the present try has them. The caller releases it. */
static hl_status copy_layers(const hl_cells *cells, hl_map *copy, hl_error *error)
{
    copy->shapes = &copy->own;
    HL_EACH (const hl_map_layer, layer, cells->map->layers)
        HL_TRY(hl_map_add_layer(copy, layer->name, layer->table, layer->options, error));
    hl_set_tolerance_of_try(cells, copy);
    return HL_OK;
}

static hl_status plan_round(const hl_cells *cells, hl_round *next, hl_error *error)
{
    HL_TRY(check_map(cells->map, error));
    hl_map layers = {0};
    hl_cells in_try = *cells;
    in_try.map = &layers;
    hl_status status = copy_layers(cells, &layers, error);
    if (status == HL_OK)
        status = plan_round_of_try(&in_try, next, error);
    hl_map_release(&layers);
    HL_TRY(status);
    if (next->purpose == HL_NO_ROUND || next->lists)
        return hl_end_try(cells, next, error);
    if (next->keeps_source) /* Nobody knows how many tries there will be. */
        next->time_share *= 0.6;
    return HL_OK;
}

/* The counts are reported once, for all cells together, and the map is welded once. */
static hl_status run(const hl_cells *cells, hl_map *map, const hl_work *work, hl_map_result **result,
                     hl_error *error)
{
    int purpose = map->cell->round->purpose;
    bool is_welded = (purpose > HL_WELDING_ROUND && needs_round(cells, HL_WELDING_ROUND)) ||
                     (purpose > HL_COVER_ROUND && needs_round(cells, HL_COVER_ROUND));
    HL_EACH (hl_map_layer, layer, map->layers) {
        hl_generalize_options *options = layer->options;
        options->report = NULL;
        options->dropped = NULL;
        if (is_welded)
            options->rules.snap = (hl_length){0, HL_LAYER_UNITS};
    }
    hl_set_tolerance_of_try(cells, map);
    return hl_generalize_map(map, work, result, error);
}

static hl_status run_whole_round(hl_cell_task *task, hl_error *error)
{
    if (task->plan->state.round.purpose == HL_WHOLE_LAYERS_ROUND)
        return hl_run_on_whole_layers(task, error);
    if (task->plan->state.round.lists)
        return hl_list_omissions(task, error);
    hl_chord_rules rules = {0};
    HL_EACH (const hl_map_layer, layer, task->cells->map->layers) {
        const hl_generalize_options *options = layer->options;
        hl_allow_for_snap(&rules, options->rules.snap, &options->ground);
        rules.keeps_area |= options->keep_area;
    }
    return hl_choose_chords_of_map(task, rules, error);
}

static hl_status run_on_whole_map(hl_cell_task *task, hl_error *error)
{
    hl_map layers = {0}, *given = task->cells->map;
    hl_status status = copy_layers(task->cells, &layers, error);
    task->cells->map = &layers;
    if (status == HL_OK)
        status = run_whole_round(task, error);
    task->cells->map = given;
    hl_map_release(&layers);
    return status;
}

static void report(const hl_cells *cells, const hl_work *work)
{
    const hl_plan *plan = &cells->plan;
    for (size_t layer = 0; layer < cells->map->layers.count; layer++) {
        size_t omitted = 0;
        HL_EACH (const hl_batch, batch, plan->batches)
            if (batch->layer == layer)
                omitted += (size_t)batch->omitted;
        hl_report_layer(cells->map, layer, &plan->tallies, omitted, hl_found_tolerance(cells), work);
    }
    hl_note_invalid_in_cells(cells, work);
}

const hl_cell_job *hl_generalize_in_cells(void)
{
    static const hl_cell_job job = {.count_source = hl_count_corners,
                                    .inspect_source = hl_begin_budget,
                                    .plan_round = plan_round,
                                    .run = run,
                                    .run_on_whole_map = run_on_whole_map,
                                    .report = report};
    return &job;
}

const hl_cell_job *hl_generalize_omissions_in_cells(void)
{
    static const hl_cell_job job = {.count_source = hl_count_corners,
                                    .inspect_source = hl_begin_budget,
                                    .plan_round = plan_round,
                                    .run = run,
                                    .run_on_whole_map = run_on_whole_map,
                                    .report = report,
                                    .lists_omissions = true};
    return &job;
}
