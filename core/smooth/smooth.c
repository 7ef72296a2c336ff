/* The entry to smoothing: checks the source, and picks the operation. */
#include <inttypes.h>

#include "base/text.h"
#include "offset/offset.h"
#include "smooth/relax/relax.h"
#include "smooth/through.h"
#include "topology/job.h"

typedef struct {
    hl_smoothing smoothing;
    hl_own_moves own;
} job;

static hl_status check_functions(const hl_smoothing *smoothing, const hl_shapes *shapes, hl_error *error)
{
    for (size_t shape = 0; shape < shapes->shapes.count; shape++)
        for (size_t part = 0; part < hl_shapes_part_count(shapes, shape); part++)
            if (hl_check_function(smoothing, hl_shapes_part(shapes, shape, part, NULL), error) != HL_OK) {
                hl_error_place(error, "feature %" PRId64, hl_shapes_id(shapes, shape));
                return HL_INVALID;
            }
    return HL_OK;
}

/* Where vertices at one point disagree, it does not move. */
static bool find_own_moves(const hl_shapes *shapes, const uint8_t *moves, hl_own_moves *own)
{
    for (size_t i = 0; moves && i < shapes->points.count; i++) {
        uint32_t number = hl_point_map_add(&own->points, shapes->points.at[i]);
        if (number == HL_NONE || (number == own->moves.count && !HL_PUSH(own->moves, moves[i])))
            return false;
        if (own->moves.at[number] != moves[i])
            own->moves.at[number] = HL_FAIR_NONE;
    }
    return true;
}

/* Whether every segment is along an axis; and if so, the length of the shortest that has one. */
static bool runs_along_axes(const hl_shapes *shapes, double *shortest)
{
    *shortest = INFINITY;
    HL_EACH (const hl_part, part, shapes->parts)
        for (size_t i = part->first + 1; i < part->first + part->count; i++) {
            hl_point step = hl_sub(shapes->points.at[i], shapes->points.at[i - 1]);
            double length = fabs(step.x) + fabs(step.y);
            if (fmin(fabs(step.x), fabs(step.y)) > 1e-6 * length)
                return false;
            if (length > 0)
                *shortest = fmin(*shortest, length);
        }
    return true;
}

/* What a polygonized raster shows: every segment is along an axis, and nearly all are a few cells long. */
static bool looks_like_stairs(const hl_shapes *shapes, double *cell)
{
    /* A few rectangles are buildings or parcels. So it takes two dozen segments, and rings of five vertices
     * do not count. */
    enum { FEW_SEGMENTS = 24, FEW_CELLS = 3, RECTANGLE = 5 };
    if (!runs_along_axes(shapes, cell))
        return false;
    size_t segments = 0, steps = 0;
    HL_EACH (const hl_part, part, shapes->parts)
        for (size_t i = part->first + 1; i < part->first + part->count; i++) {
            hl_point step = hl_sub(shapes->points.at[i], shapes->points.at[i - 1]);
            segments++;
            if (part->count > RECTANGLE && fabs(step.x) + fabs(step.y) < (FEW_CELLS + 0.5) * *cell)
                steps++;
        }
    return segments >= FEW_SEGMENTS && 2 * steps > segments;
}

static void suggest_relaxing(const hl_smoothing *smoothing, const hl_shapes *shapes)
{
    double cell = 0;
    if (smoothing->options.method != HL_RELAX && looks_like_stairs(shapes, &cell))
        hl_note(
            &smoothing->options.work,
            "these look like the outlines of a raster's cells, and a curve through their corners keeps the "
            "stairs: try METHOD=RELAX with MAX_DEVIATION=%.4g%s",
            cell, smoothing->options.ground.kind == HL_GROUND_LONLAT ? "deg" : "");
}

/* The distance of which snapping may use a share: MAX_DEVIATION, or else the tolerance. With neither,
 * snapping still has to be small beside the lines' own detail, so it is a tenth of their mean segment. */
static hl_gauge bound_of(const hl_smoothing *smoothing, const hl_shapes *shapes)
{
    const double share_of_segment = 0.1;
    hl_gauge gauge = smoothing->deviation.size > 0 ? smoothing->deviation : smoothing->tolerance, snap;
    if (gauge.size > 0 || !shapes->points.count)
        return gauge;
    HL_EACH (const hl_part, part, shapes->parts)
        gauge.size += hl_line_length(shapes->points.at + part->first, part->count);
    gauge.size *= share_of_segment / (double)shapes->points.count;
    if (hl_gauge_length(smoothing->options.rules.snap, &smoothing->options.ground, 0, "SNAP", &snap, NULL) ==
            HL_OK &&
        snap.size > 0)
        gauge = (hl_gauge){2 * snap.size, snap.quarter_turn, snap.spherical};
    if (!(gauge.size > 0 && isfinite(gauge.size)))
        gauge.size = 1;
    return gauge;
}

static hl_status smooth_stage(const void *context, hl_survey *survey, hl_error *error)
{
    const job *self = context;
    const hl_smoothing *smoothing = &self->smoothing;
    if (smoothing->options.method != HL_RELAX)
        return hl_smooth_through(smoothing, &self->own, survey, error);
    hl_relaxing relaxing = {.ground = &smoothing->options.ground,
                            .fineness = smoothing->tolerance.size / survey->rules->gauge.size,
                            .corner_cosine = smoothing->corner_cosine};
    return hl_relax(&relaxing, survey, error);
}

static hl_status smooth_in_scope(job *self, const hl_shapes *shapes, hl_shapes **result, hl_error *error)
{
    const hl_smooth_options *options = &self->smoothing.options;
    hl_layer_terms terms = {options->topology, options->rules, options->ground,
                            bound_of(&self->smoothing, shapes)};
    hl_team team;
    hl_map map;
    hl_rules rules = {0};
    hl_map_result *made = NULL;
    hl_team_init(&team, &options->work);
    hl_status status = hl_map_of_list(&map, shapes, &options->rules, NULL, NULL, error);
    if (status == HL_OK)
        status = hl_rules_init(&rules, &map, &terms, error);
    if (status == HL_OK)
        status = hl_allocated(find_own_moves(shapes, options->fair_moves, &self->own), error);
    if (status == HL_OK)
        status = hl_run_map(&(hl_map_job){&rules, &team, false, smooth_stage, self}, &made, error);
    hl_rules_free(&rules);
    hl_map_release(&map);
    hl_point_map_free(&self->own.points);
    free(self->own.moves.at);
    return hl_map_result_to_list(made, status, result, error);
}

static hl_status offset_curves(const hl_smoothing *smoothing, const hl_shapes *curves, hl_shapes **result,
                               hl_error *error)
{
    const hl_smooth_options *options = &smoothing->options;
    double unit = options->ground.kind == HL_GROUND_LONLAT ? hl_ground_metres(&options->ground) : 1;
    hl_offsetting offsetting = {.constant = smoothing->offset.size * unit,
                                .by_shape = options->offsets,
                                .by_m = options->offset_by_m,
                                .tolerance = smoothing->tolerance.size * unit,
                                .ground = options->ground};
    size_t vanished = 0;
    HL_TRY(hl_offset_shapes(curves, &offsetting, result, &vanished, error));
    if (options->vanished)
        *options->vanished += vanished;
    else if (vanished)
        hl_note(&options->work,
                "no room for the offset beside %zu part%s: give a smaller offset to get a path there",
                vanished, hl_plural(vanished));
    return HL_OK;
}

hl_status hl_smooth(const hl_shapes *shapes, const hl_smooth_options *options, hl_shapes **result,
                    hl_error *error)
{
    job self = {0};
    hl_shapes *smoothed = NULL;
    *result = NULL;
    HL_TRY(hl_smoothing_init(&self.smoothing, options, error));
    HL_TRY(check_functions(&self.smoothing, shapes, error));
    suggest_relaxing(&self.smoothing, shapes);
    if (!self.smoothing.offsets)
        return smooth_in_scope(&self, shapes, result, error);
    HL_TRY(smooth_in_scope(&self, shapes, &smoothed, error));
    hl_status status = offset_curves(&self.smoothing, smoothed, result, error);
    hl_shapes_free(smoothed);
    return status;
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
