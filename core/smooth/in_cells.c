/* Smooths a map that is too large for memory. */
#include "base/error.h"
#include "smooth/job.h"
#include "topology/cells/batches.h"
#include "topology/cells/source_arcs.h"
#include "topology/grid/grid.h"

enum { CHORDS_ROUND = 1, CURVES_ROUND, GRID_ROUND, OFFSETS_ROUND, END_OF_ROUNDS };

/* How far a span stands out from its chord, over the chord's length. Handles of a third of the chord give at
 * most a quarter, and those of the spline and the parabola, which grow as they lean, at most 0.93. */
#define USUAL_BULGE 0.3
#define LEANING_BULGE 1.0
/* What each vertex that smoothing adds takes in memory, in bytes. Shores take about 60. */
enum { BYTES_PER_ADDED_VERTEX = 80 };
/* The first vertices of a layer tell whether it is a raster's stairs. */
enum { VERTICES_IN_SAMPLE = 10000 };

/* What the look at the source finds. It is the memo of every round. */
typedef struct {
    double mean_segment;
    double growth; /* as in hl_round */
    bool has_offsets;
} findings;

static findings findings_of(const hl_cells *cells)
{
    findings found;
    HL_READ_MEMO(cells->plan.state.round, found);
    return found;
}

/* About how many vertices a segment gains, by the turn from the one before it, in radians up to one. Without
 * a tolerance, there is a step for each tenth of a radian that the curve turns, to and fro. A relaxed curve
 * has a step in every few deviations, and none in the middle of a long segment. The figures fit the shores,
 * contours and borders of the benchmarks. */
static double vertices_added(const hl_smooth_options *options, double tolerance, double deviation,
                             hl_point before, hl_point chord)
{
    const double bulge_for_turn = 0.2, steps_for_turn = 16, most_relaxed_steps = 8;
    double length = hl_norm(chord), lengths = length * hl_norm(before);
    double turn = hl_dot(before, chord) > 0 && lengths > 0 ? fabs(hl_cross(before, chord)) / lengths : 1;
    if (options->divisions)
        return options->divisions - 1;
    if (options->method == HL_RELAX && deviation > 0)
        return fmin(length / deviation / 3, most_relaxed_steps) *
               (tolerance > 0 ? fmax(sqrt(deviation / tolerance) / 4, 1) : 1);
    if (tolerance == 0)
        return steps_for_turn * turn;
    return sqrt(fmin(bulge_for_turn * turn * length, deviation > 0 ? deviation : INFINITY) / tolerance);
}

/* Options that are not valid are left to the job to refuse. */
static double memory_added(const hl_smooth_options *options, const hl_shapes *shapes, size_t shape)
{
    hl_gauge tolerance = {0}, deviation = {0};
    hl_gauge_accuracy(&options->accuracy, &options->ground, &tolerance, NULL);
    hl_gauge_length(options->max_deviation, &options->ground, options->accuracy.scale, "", &deviation, NULL);
    double added = 0;
    for (size_t part = 0; part < hl_shapes_part_count(shapes, shape); part++) {
        hl_path path = hl_shapes_part(shapes, shape, part, NULL);
        for (size_t i = 1; i < path.count; i++)
            added += vertices_added(options, tolerance.size, deviation.size,
                                    hl_sub(path.points[i - 1], path.points[hl_previous(i - 1)]),
                                    hl_sub(path.points[i], path.points[i - 1]));
    }
    return BYTES_PER_ADDED_VERTEX * fmin(added, (double)HL_MAX_SHAPE_VERTICES);
}

double hl_smooth_added_memory(const hl_map *map)
{
    size_t count = map->shapes->shapes.count;
    if (!count || !map->layers.count || HL_LAST(map->layers).table != hl_smooth_option_table())
        return 0;
    return memory_added(HL_LAST(map->layers).options, map->shapes, count - 1);
}

/* The caller frees `*layers`, whatever the result. */
static hl_status read_layers(const hl_map *map, hl_smoothing **layers, hl_error *error)
{
    *layers = HL_NEW(hl_smoothing, map->layers.count);
    HL_TRY(hl_map_expect(map, hl_smooth_option_table(), error));
    HL_TRY(hl_allocated(*layers != NULL, error));
    for (size_t i = 0; i < map->layers.count; i++) {
        const hl_smooth_options *options = map->layers.at[i].options;
        if (!options->topology || options->rules.scope == HL_SCOPE_SELF)
            return hl_fail(error, HL_INVALID, "this TOPOLOGY needs no cells: smooth the shapes in batches");
        if (options->offsets || options->fair_moves)
            return hl_fail(error, HL_INVALID,
                           "in cells, a shape's own values come from hl_map_set_offset and "
                           "hl_map_set_fair_moves, and not from the options");
        HL_TRY(hl_map_blame_layer(map, i, hl_read_smoothing(map, i, &(*layers)[i], error), error));
    }
    return HL_OK;
}

typedef struct {
    const hl_cell_task *task;
    hl_smoothing *layers;
    hl_shapes *samples; /* for each layer */
    double length, vertices, added;
    bool has_offsets;
} inspection;

static hl_status inspect_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    inspection *self = context;
    const hl_shapes *shapes = &shape->shapes;
    const hl_smoothing *smoothing = &self->layers[label.layer];
    hl_shapes *sample = &self->samples[label.layer];
    HL_TRY(hl_map_blame_layer(self->task->cells->map, label.layer,
                              hl_check_functions(smoothing, shapes, 0, error), error));
    HL_EACH (const hl_part, part, shapes->parts)
        self->length += hl_line_length(shapes->points.at + part->first, part->count);
    self->vertices += (double)shapes->points.count;
    self->added += memory_added(&smoothing->options, shapes, 0);
    self->has_offsets |= label.has_offset || smoothing->offsets;
    return hl_allocated(sample->points.count >= VERTICES_IN_SAMPLE || hl_copy_shape(sample, shapes, 0),
                        error);
}

static hl_status inspect_source(const hl_cell_task *task, hl_round *first, hl_error *error)
{
    const hl_map *map = task->cells->map;
    inspection self = {task, .samples = HL_NEW(hl_shapes, map->layers.count)};
    hl_status status = read_layers(map, &self.layers, error);
    if (status == HL_OK)
        status = self.samples ? hl_visit_map(task, inspect_shape, &self, error) : hl_no_memory(error);
    for (size_t i = 0; self.samples && i < map->layers.count; i++) {
        if (status == HL_OK)
            hl_suggest_relaxing(map, i, &self.samples[i], 0, self.samples[i].parts.count, task->team->work);
        hl_shapes_release(&self.samples[i]);
    }
    findings found = {self.length / fmax(self.vertices, 1), self.added / fmax(self.vertices, 1),
                      self.has_offsets};
    HL_WRITE_MEMO(*first, found);
    free(self.samples);
    free(self.layers);
    return status;
}

/* A weld and fairing move the knots, and the curve stands out from those. */
static hl_status plan_curves(const hl_smoothing *smoothing, hl_gauge default_bound, hl_round *round,
                             hl_error *error)
{
    const double automatic_snap = 0.025; /* of the bound, and a little more */
    const hl_smooth_options *options = &smoothing->options;
    hl_gauge reach, snap, cell;
    /* A curve on lon/lat is true to shape, whatever the units of its bounds. */
    hl_unit unit = options->ground.kind == HL_GROUND_LONLAT ? HL_METRES : HL_LAYER_UNITS;
    HL_TRY(hl_gauge_length((hl_length){1, unit}, &options->ground, 0, "", &reach, error));
    HL_TRY(hl_gauge_length(options->rules.snap, &options->ground, 0, "SNAP", &snap, error));
    HL_TRY(hl_gauge_length(options->precision, &options->ground, 0, "PRECISION", &cell, error));
    double bound = fmax(fmax(smoothing->deviation.size, smoothing->tolerance.size), default_bound.size);
    reach.size = 4 * fmax(snap.size, automatic_snap * bound) + 2 * smoothing->fair.size +
                 HL_AMPLE_CELLS * cell.size + (options->method == HL_RELAX ? 2 * bound : 0);
    if (reach.size > round->reach.size)
        round->reach = reach;
    if (options->method == HL_RELAX || round->purpose != CURVES_ROUND)
        return HL_OK;
    bool leans =
        options->method == HL_SPLINE || options->method == HL_FRENCH || options->mode != HL_PARAMETRIC;
    hl_plan_for_curves(round, options->mode == HL_PARAMETRIC ? smoothing->corner_cosine : -1);
    round->bulge.share = fmax(round->bulge.share, leans ? LEANING_BULGE : USUAL_BULGE);
    round->bulge.most =
        fmax(round->bulge.most, smoothing->deviation.size > 0 ? smoothing->deviation.size : INFINITY);
    return HL_OK;
}

static bool needs_round(const hl_cells *cells, int purpose)
{
    const hl_smooth_options *options = cells->map->layers.at->options;
    if (purpose == CHORDS_ROUND)
        return cells->plan.state.source.has_arcs;
    if (purpose == GRID_ROUND)
        return options->precision.unit != HL_UNSET;
    return purpose != OFFSETS_ROUND || findings_of(cells).has_offsets;
}

static hl_status plan_round(const hl_cells *cells, hl_round *next, hl_error *error)
{
    int purpose = cells->plan.state.round.purpose + 1;
    while (purpose < END_OF_ROUNDS && !needs_round(cells, purpose))
        purpose++;
    if (purpose == END_OF_ROUNDS)
        return HL_OK;
    next->purpose = purpose;
    next->is_on_whole_map = purpose == CHORDS_ROUND || purpose == OFFSETS_ROUND;
    next->only_rounds = purpose == GRID_ROUND;
    if (purpose == CHORDS_ROUND)
        next->time_share = 0.1;
    if (purpose == CURVES_ROUND && (needs_round(cells, GRID_ROUND) || needs_round(cells, OFFSETS_ROUND)))
        next->time_share = 0.3;
    if (purpose == GRID_ROUND)
        next->weight = HL_WEIGHT_OF_ROUNDING;
    else
        next->growth = findings_of(cells).growth;
    size_t count = cells->map->layers.count;
    hl_smoothing *layers = NULL;
    hl_status status = read_layers(cells->map, &layers, error);
    for (size_t i = 0; status == HL_OK && i < count; i++)
        status = plan_curves(&layers[i], hl_default_bound(layers, count, findings_of(cells).mean_segment),
                             next, error);
    free(layers);
    return status;
}

static hl_status run(const hl_cells *cells, hl_map *map, const hl_work *work, hl_map_result **result,
                     hl_error *error)
{
    hl_smoothing *layers = NULL;
    hl_status status = read_layers(map, &layers, error);
    if (status == HL_OK)
        status = hl_draw_curves(map, layers, findings_of(cells).mean_segment, work, result, error);
    free(layers);
    return status;
}

typedef struct {
    const hl_map *map;
    hl_smoothing *layers;
    hl_stock path;
    hl_omissions tallies;
} offsetter;

static hl_status offset_shape(void *context, hl_label *label, hl_stock **shape, hl_error *error)
{
    offsetter *self = context;
    const hl_smoothing *smoothing = &self->layers[label->layer];
    if (!smoothing->offsets && !label->has_offset)
        return HL_OK;
    hl_tally *tally = hl_tally_of(&self->tallies, label->layer);
    HL_TRY(hl_allocated(tally != NULL, error));
    hl_stock_clear(&self->path);
    hl_status status = hl_offset_curves(smoothing, &(*shape)->shapes, 0, 1, &label->offset,
                                        &self->path.shapes, &tally->vanished, error);
    HL_TRY(hl_map_blame_layer(self->map, label->layer, status, error));
    *shape = &self->path;
    return hl_allocated(hl_stock_clear_marks(&self->path), error);
}

static hl_status offset_map(hl_cell_task *task, hl_error *error)
{
    offsetter self = {task->cells->map};
    hl_status status = read_layers(self.map, &self.layers, error);
    if (status == HL_OK)
        status = hl_rewrite_map(task, offset_shape, &self, &self.tallies, error);
    hl_stock_free(&self.path);
    hl_omissions_free(&self.tallies);
    free(self.layers);
    return status;
}

static hl_status run_on_whole_map(hl_cell_task *task, hl_error *error)
{
    if (task->plan->state.round.purpose == OFFSETS_ROUND)
        return offset_map(task, error);
    hl_chord_rules rules = {0};
    HL_EACH (const hl_map_layer, layer, task->cells->map->layers) {
        const hl_smooth_options *options = layer->options;
        hl_allow_for_snap(&rules, options->rules.snap, &options->ground);
    }
    return hl_choose_chords_of_map(task, rules, error);
}

static void report(const hl_cells *cells, const hl_work *work)
{
    const hl_plan *plan = &cells->plan;
    for (size_t layer = 0; layer < plan->tallies.layers.count; layer++)
        hl_report_vanished(cells->map, layer, plan->tallies.layers.at[layer].vanished, work);
    hl_note_invalid_in_cells(cells, work);
}

const hl_cell_job *hl_smooth_in_cells(void)
{
    static const hl_cell_job job = {.inspect_source = inspect_source,
                                    .plan_round = plan_round,
                                    .run = run,
                                    .run_on_whole_map = run_on_whole_map,
                                    .report = report};
    return &job;
}
