/* The entry to smoothing: checks a map's layers, draws their curves, and offsets those. */
#include <inttypes.h>

#include "base/option_table.h"
#include "base/text.h"
#include "offset/offset.h"
#include "smooth/job.h"
#include "smooth/landings.h"
#include "smooth/passes.h"
#include "smooth/stairs.h"
#include "topology/grid/rounding.h"
#include "topology/job.h"

typedef struct {
    const hl_smoothing *layers; /* the settings of each */
    hl_landing *landings;       /* for each layer */
    hl_own_moves own;
} stage_settings;

/* Where a layer's shapes, parts and vertices start among the map's, and where they end. */
typedef struct {
    size_t first_shape, end_shape;
    hl_shape first, end;
} layer_span;

static layer_span span_of(const hl_map *map, size_t layer)
{
    size_t first = map->layers.at[layer].first_shape, end = hl_map_layer_end(map, layer);
    return (layer_span){first, end, hl_shape_start(map->shapes, first), hl_shape_start(map->shapes, end)};
}

hl_status hl_check_functions(const hl_smoothing *smoothing, const hl_shapes *shapes, size_t shape,
                             hl_error *error)
{
    for (size_t part = 0; part < hl_shapes_part_count(shapes, shape); part++)
        if (hl_check_function(smoothing, hl_shapes_part(shapes, shape, part, NULL), error) != HL_OK) {
            hl_error_place(error, "feature %" PRId64, hl_shapes_id(shapes, shape));
            return HL_INVALID;
        }
    return HL_OK;
}

static uint8_t own_move(const hl_map *map, layer_span span, const uint8_t *layers_moves, size_t vertex)
{
    if (vertex < map->fair_moves.count && map->fair_moves.at[vertex] != HL_NO_OWN_MOVE)
        return map->fair_moves.at[vertex];
    return layers_moves ? layers_moves[vertex - span.first.first_vertex] : HL_NO_OWN_MOVE;
}

/* Where vertices at one point disagree, it does not move. */
static bool add_own_moves(const hl_map *map, layer_span span, const uint8_t *layers_moves, hl_own_moves *own)
{
    for (size_t i = span.first.first_vertex; i < span.end.first_vertex; i++) {
        uint8_t move = own_move(map, span, layers_moves, i);
        if (move == HL_NO_OWN_MOVE)
            continue;
        uint32_t number = hl_point_map_add(&own->points, map->shapes->points.at[i]);
        if (number == HL_NONE || (number == own->moves.count && !HL_PUSH(own->moves, move)))
            return false;
        if (own->moves.at[number] != move)
            own->moves.at[number] = HL_FAIR_NONE;
    }
    return true;
}

static void note_on_layer(const hl_map *map, size_t layer, const char *message, const hl_work *work)
{
    const char *name = map->layers.at[layer].name;
    if (name && map->layers.count > 1)
        hl_note(work, "layer %s: %s", name, message);
    else
        hl_note(work, "%s", message);
}

void hl_suggest_relaxing(const hl_map *map, size_t layer, const hl_shapes *shapes, size_t first_part,
                         size_t end_part, const hl_work *work)
{
    const hl_smooth_options *options = map->layers.at[layer].options;
    double cell = 0;
    if (options->method == HL_RELAX || !hl_looks_like_stairs(shapes, first_part, end_part, &cell))
        return;
    char message[256];
    hl_format(message, sizeof message,
              "these look like the outlines of a raster's cells, and a curve through their corners keeps the "
              "stairs: try METHOD=RELAX with MAX_DEVIATION=%.4g%s",
              cell, options->ground.kind == HL_GROUND_LONLAT ? "deg" : "");
    note_on_layer(map, layer, message, work);
}

/* The rules take the grid's margin out of a layer's bound. Where that is MAX_DEVIATION, the margin has to
 * come out of the tolerance too. */
static hl_status make_room_for_grid(hl_smoothing *smoothing, hl_error *error)
{
    const hl_smooth_options *options = &smoothing->options;
    hl_gauge cell;
    HL_TRY(hl_gauge_length(options->precision, &options->ground, 0, "PRECISION", &cell, error));
    if (cell.size > 0 && smoothing->offsets)
        return hl_fail(
            error, HL_INVALID,
            "an offset path is made after the rounding, so it cannot go with PRECISION: put GENERALIZE "
            "with PRECISION in front of SMOOTH");
    if (cell.size == 0 || smoothing->deviation.size == 0 || smoothing->tolerance.size == 0)
        return HL_OK;
    if (HL_AMPLE_CELLS * cell.size > smoothing->tolerance.size)
        return hl_fail(
            error, HL_INVALID,
            "PRECISION is too coarse: beside MAX_DEVIATION, it can be at most a third of the tolerance");
    smoothing->tolerance.size = hl_less_grid_margin(smoothing->tolerance.size, cell.size);
    return HL_OK;
}

hl_status hl_read_smoothing(const hl_map *map, size_t layer, hl_smoothing *smoothing, hl_error *error)
{
    HL_TRY(hl_smoothing_init(smoothing, map->layers.at[layer].options, error));
    if (map->layers.at[layer].has_offsets)
        smoothing->offsets = true;
    return make_room_for_grid(smoothing, error);
}

static hl_status read_layer(const hl_map *map, size_t layer, hl_smoothing *smoothing, const hl_work *work,
                            hl_error *error)
{
    layer_span span = span_of(map, layer);
    HL_TRY(hl_read_smoothing(map, layer, smoothing, error));
    for (size_t shape = span.first_shape; shape < span.end_shape; shape++)
        HL_TRY(hl_check_functions(smoothing, map->shapes, shape, error));
    hl_suggest_relaxing(map, layer, map->shapes, span.first.first_part, span.end.first_part, work);
    return HL_OK;
}

/* The distance of which snapping may use a share: MAX_DEVIATION, or else the tolerance. Its size may be 0. */
static hl_gauge given_bound(const hl_smoothing *smoothing)
{
    return smoothing->deviation.size > 0 ? smoothing->deviation : smoothing->tolerance;
}

/* A layer that gives no bound takes the widest of the others', which narrows none of their borders. If none
 * has one, snapping still has to be small beside the lines' own detail, so it is a tenth of their mean
 * segment. */
hl_gauge hl_default_bound(const hl_smoothing *layers, size_t count, double mean_segment)
{
    const double share_of_segment = 0.1;
    hl_gauge gauge = given_bound(layers);
    for (size_t i = 1; i < count; i++)
        if (given_bound(&layers[i]).size > gauge.size)
            gauge = given_bound(&layers[i]);
    if (gauge.size == 0)
        gauge.size = mean_segment > 0 && isfinite(mean_segment) ? share_of_segment * mean_segment : 1;
    return gauge;
}

static double mean_segment_of(const hl_shapes *shapes)
{
    double length = 0;
    HL_EACH (const hl_part, part, shapes->parts)
        length += hl_line_length(shapes->points.at + part->first, part->count);
    return length / (double)HL_MAX(shapes->points.count, 1);
}

static hl_layer_terms terms_of(const hl_smoothing *smoothing, hl_gauge default_gauge)
{
    const hl_smooth_options *options = &smoothing->options;
    hl_layer_terms terms = {options->topology, options->rules, options->ground, given_bound(smoothing)};
    terms.precision = options->precision;
    hl_gauge snap, cell;
    if (terms.tolerance.size > 0)
        return terms;
    terms.tolerance = default_gauge;
    /* Snapping may use half of the bound. */
    if (hl_gauge_length(options->rules.snap, &options->ground, 0, "SNAP", &snap, NULL) == HL_OK &&
        snap.size > 0)
        terms.tolerance = (hl_gauge){2 * snap.size, snap.quarter_turn, snap.spherical};
    if (hl_gauge_length(options->precision, &options->ground, 0, "PRECISION", &cell, NULL) == HL_OK)
        terms.tolerance.size += HL_AMPLE_CELLS * cell.size;
    return terms;
}

static hl_status smooth_stage(const void *context, hl_survey *survey, hl_error *error)
{
    const stage_settings *self = context;
    HL_TRY(hl_team_status(survey->team, hl_land_seams(survey, self->landings), error));
    HL_TRY(hl_smooth_layers(survey, self->layers, &self->own, error));
    return hl_round_to_grid(survey, error);
}

static hl_landing landing_for(const hl_smoothing *smoothing)
{
    if (smoothing->options.method == HL_RELAX)
        return HL_LAND_ANYWHERE;
    return smoothing->fair.size > 0 ? HL_LAND_AT_VERTEX : HL_NO_LANDING;
}

hl_status hl_draw_curves(const hl_map *map, const hl_smoothing *layers, double mean_segment,
                         const hl_work *work, hl_map_result **result, hl_error *error)
{
    size_t count = map->layers.count;
    hl_layer_terms *terms = HL_NEW(hl_layer_terms, count);
    stage_settings settings = {layers, HL_NEW(hl_landing, count)};
    hl_gauge default_gauge = hl_default_bound(layers, count, mean_segment);
    bool ok = terms && settings.landings;
    for (size_t i = 0; ok && i < count; i++) {
        terms[i] = terms_of(&layers[i], default_gauge);
        settings.landings[i] = landing_for(&layers[i]);
        ok = add_own_moves(map, span_of(map, i), layers[i].options.fair_moves, &settings.own);
    }
    hl_team team;
    hl_rules rules = {0};
    hl_team_init(&team, work);
    hl_status status = ok ? hl_rules_init(&rules, map, terms, error) : hl_no_memory(error);
    if (status == HL_OK)
        status = hl_run_map(&(hl_map_job){&rules, &team, false, smooth_stage, &settings}, result, error);
    hl_rules_free(&rules);
    hl_point_map_free(&settings.own.points);
    free(settings.own.moves.at);
    free(settings.landings);
    free(terms);
    return status;
}

/* A new array, or NULL when out of memory: for each shape of a layer, the map's offset and the layer's own.
 */
static double *offsets_by_shape(const hl_map *map, layer_span span, const double *layers_offsets)
{
    double *offsets = HL_NEW(double, span.end_shape - span.first_shape);
    for (size_t shape = span.first_shape; offsets && shape < span.end_shape; shape++) {
        size_t place = shape - span.first_shape;
        if (layers_offsets)
            offsets[place] = layers_offsets[place];
        if (shape < map->offsets.count)
            offsets[place] += map->offsets.at[shape];
    }
    return offsets;
}

hl_status hl_offset_curves(const hl_smoothing *smoothing, const hl_shapes *curves, size_t first, size_t end,
                           const double *by_shape, hl_shapes *result, size_t *vanished, hl_error *error)
{
    const hl_smooth_options *options = &smoothing->options;
    double unit = options->ground.kind == HL_GROUND_LONLAT ? hl_ground_metres(&options->ground) : 1;
    hl_offsetting offsetting = {.constant = smoothing->offset.size * unit,
                                .by_shape = by_shape,
                                .by_m = options->offset_by_m,
                                .tolerance = smoothing->tolerance.size * unit,
                                .ground = options->ground};
    return hl_offset_shapes(curves, first, end, &offsetting, result, vanished, error);
}

void hl_report_vanished(const hl_map *map, size_t layer, size_t vanished, const hl_work *work)
{
    const hl_smooth_options *options = map->layers.at[layer].options;
    if (options->vanished) {
        *options->vanished += vanished;
    } else if (vanished) {
        char message[256];
        hl_format(message, sizeof message,
                  "no room for the offset beside %zu part%s: give a smaller offset to get a path there",
                  vanished, hl_plural(vanished));
        note_on_layer(map, layer, message, work);
    }
}

typedef struct {
    const hl_map *map;
    const hl_work *work;
    hl_smoothing *layers; /* the settings of each */
} job;

/* Adds a layer's curves to `result`, offset if its options say so. */
static hl_status offset_layer(const job *self, size_t layer, const hl_shapes *curves, hl_shapes *result,
                              hl_error *error)
{
    const hl_smoothing *smoothing = &self->layers[layer];
    layer_span span = span_of(self->map, layer);
    if (!smoothing->offsets) {
        for (size_t shape = span.first_shape; shape < span.end_shape; shape++)
            HL_TRY(hl_allocated(hl_copy_shape(result, curves, shape), error));
        return HL_OK;
    }
    double *by_shape = offsets_by_shape(self->map, span, smoothing->options.offsets);
    if (!by_shape)
        return hl_no_memory(error);
    size_t vanished = 0;
    hl_status status = hl_offset_curves(smoothing, curves, span.first_shape, span.end_shape, by_shape, result,
                                        &vanished, error);
    free(by_shape);
    if (status == HL_OK)
        hl_report_vanished(self->map, layer, vanished, self->work);
    return status;
}

/* Puts the offset paths in the curves' place. */
static hl_status offset_layers(const job *self, hl_shapes *curves, hl_error *error)
{
    bool any = false;
    for (size_t i = 0; i < self->map->layers.count; i++)
        any = any || self->layers[i].offsets;
    if (!any)
        return HL_OK;
    hl_shapes paths = {0};
    hl_status status = HL_OK;
    for (size_t i = 0; status == HL_OK && i < self->map->layers.count; i++)
        status = hl_map_blame_layer(self->map, i, offset_layer(self, i, curves, &paths, error), error);
    HL_SWAP(hl_shapes, *curves, paths);
    hl_shapes_release(&paths);
    return status;
}

static hl_status run(const job *self, hl_map_result **result, hl_error *error)
{
    const hl_map *map = self->map;
    for (size_t i = 0; i < map->layers.count; i++)
        HL_TRY(hl_map_blame_layer(map, i, read_layer(map, i, &self->layers[i], self->work, error), error));
    HL_TRY(hl_draw_curves(map, self->layers, mean_segment_of(map->shapes), self->work, result, error));
    return offset_layers(self, &(*result)->shapes, error);
}

hl_status hl_smooth_map(const hl_map *map, const hl_work *work, hl_map_result **result, hl_error *error)
{
    const hl_work silent = {0};
    *result = NULL;
    HL_TRY(hl_map_expect(map, hl_smooth_option_table(), error));
    job self = {map, work ? work : &silent, HL_NEW(hl_smoothing, map->layers.count)};
    hl_status status = self.layers ? run(&self, result, error) : hl_no_memory(error);
    if (status != HL_OK) {
        hl_map_result_free(*result);
        *result = NULL;
    }
    free(self.layers);
    return status;
}

hl_status hl_smooth(const hl_shapes *shapes, const hl_smooth_options *options, hl_shapes **result,
                    hl_error *error)
{
    hl_smooth_options own;
    hl_map map;
    hl_map_result *made = NULL;
    *result = NULL;
    HL_TRY(hl_options_adopt(hl_smooth_option_table(), options, &own, error));
    hl_status status = hl_map_of_list(&map, shapes, &own.rules, hl_smooth_option_table(), &own, error);
    if (status == HL_OK)
        status = hl_smooth_map(&map, &own.work, &made, error);
    hl_map_release(&map);
    return hl_map_result_to_list(made, status, result, error);
}

hl_status hl_smooth_line(hl_path line, const hl_smooth_options *options, hl_shapes **result, hl_error *error)
{
    hl_shapes shapes = {0};
    *result = NULL;
    hl_status status = hl_shapes_add_line(&shapes, 0, line, error);
    if (status == HL_OK)
        status = hl_smooth(&shapes, options, result, error);
    hl_shapes_release(&shapes);
    return status;
}
