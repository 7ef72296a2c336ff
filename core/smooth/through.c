/* Each level halves a span's handles and its knots' moves. */
#include "smooth/through.h"

#include <inttypes.h>

#include "base/error.h"
#include "smooth/joints.h"
#include "topology/cells/seam.h"
#include "topology/engine.h"

typedef struct {
    hl_operation operation; /* first, so that the engine's pointer is also one to this */
    hl_smoothing smoothing;
    const hl_own_moves *own;
    const hl_graph *graph;
    hl_fitted fitted;
} smoother;

/* Their coordinates alone would take 6 GB. */
#define MOST_VERTICES 4e8

static hl_status check_size(const smoother *self, hl_error *error)
{
    const hl_smoothing *smoothing = &self->smoothing;
    const hl_graph *graph = self->graph;
    double total = 0, in_shape = 0;
    for (size_t u = 0; u < graph->uses.count; u++) {
        const hl_arc *arc = &graph->arcs.at[graph->uses.at[u].arc];
        uint32_t shape = graph->routes.at[graph->uses.at[u].route].shape;
        double steps = (double)arc->count * smoothing->options.divisions;
        for (size_t i = 0; i + 1 < arc->count && smoothing->tolerance.size > 0; i++) {
            hl_handles handles = self->fitted.handles[arc->first_segment + i];
            hl_cubic span = {hl_sub(arc->points[i + 1], arc->points[i]), handles.start, handles.end};
            steps += hl_cubic_step_estimate(&span, smoothing->tolerance.size);
        }
        if (u > 0 && graph->routes.at[graph->uses.at[u - 1].route].shape != shape)
            in_shape = 0;
        in_shape += steps;
        total += steps;
        if (in_shape > (double)HL_MAX_SHAPE_VERTICES || total > MOST_VERTICES)
            return hl_fail(error, HL_LIMIT,
                           "feature %" PRId64
                           ": the result would pass %zu vertices in one geometry, or %.0f at once: give %s",
                           graph->source->shapes.at[shape].id, HL_MAX_SHAPE_VERTICES, MOST_VERTICES,
                           smoothing->options.divisions ? "fewer DIVISIONS" : "a larger TOLERANCE");
    }
    return HL_OK;
}

static hl_status prepare(hl_operation *operation, const hl_survey *survey, hl_error *error)
{
    smoother *self = (smoother *)operation;
    self->graph = &survey->graph;
    HL_TRY(hl_team_status(survey->team, hl_fit_graph(survey, &self->smoothing, self->own, &self->fitted),
                          error));
    return check_size(self, error);
}

static hl_vertex place_knot(const hl_operation *operation, const hl_guide *guide, size_t vertex,
                            unsigned level, unsigned zone)
{
    (void)zone;
    const smoother *self = (const smoother *)operation;
    const hl_arc *arc = &self->graph->arcs.at[guide->arc];
    hl_vertex placed = {.at = guide->points[vertex], .place = (double)vertex};
    if (self->fitted.knots && level != HL_EXACT && !hl_is_dot(arc) && !self->fitted.rigid[guide->arc])
        placed.at = hl_between(placed.at, self->fitted.knots[arc->first_segment + guide->arc + vertex],
                               hl_level_scale(level));
    return placed;
}

static bool sample(const hl_smoothing *smoothing, double share, const hl_cubic *span, hl_point from,
                   hl_bytes *parameters)
{
    const hl_smooth_options *options = &smoothing->options;
    parameters->size = 0;
    if (options->divisions)
        return hl_sample_evenly((size_t)options->divisions, 0, 1, parameters);
    const hl_gauge *tolerance = &smoothing->tolerance;
    double weight = tolerance->size > 0 ? 1 : hl_ground_aspect(&options->ground, from.y + span->chord.y / 2);
    if (tolerance->size > 0 && tolerance->spherical) {
        hl_box box =
            hl_box_around((hl_point[]){{0, 0}, span->start, hl_add(span->chord, span->end), span->chord}, 4);
        weight = hl_gauge_weight(tolerance, from.y + box.ymin, from.y + box.ymax);
    }
    hl_cubic shape = hl_stretched_cubic(*span, weight, 1);
    if (tolerance->size > 0)
        return hl_sample_to_tolerance(&shape, HL_REACH * share * tolerance->size, parameters);
    return hl_sample_by_radius(&shape, options->mode != HL_PARAMETRIC, parameters);
}

/* The other cells count on a span to bulge no more than this. Only the graph of a function ever would. */
static hl_cubic within_bulge(const hl_cell *cell, const hl_point source[2], const hl_point knots[2],
                             hl_cubic span)
{
    if (!cell || cell->round->bulge.share == 0)
        return span;
    hl_gauge bound = cell->round->reach;
    bound.size = hl_most_bulge(cell->round->bulge, source[0], source[1]);
    if (bound.size == cell->round->bulge.most) /* MAX_DEVIATION has seen to that. */
        return span;
    return hl_bounded_span(&bound, knots, knots, (hl_handles){span.start, span.end}, 1);
}

/* Appends the vertices inside a span. Their places, and so their Z and M, go by length. */
static bool draw_span(const smoother *self, const hl_guide *guide, size_t segment, hl_point to,
                      hl_bytes *parameters, hl_trace *trace)
{
    const hl_point knots[] = {HL_LAST(*trace).at, to};
    hl_handles handles = self->fitted.handles[self->graph->arcs.at[guide->arc].first_segment + segment];
    hl_gauge bound = self->smoothing.deviation;
    bound.size *= guide->share;
    hl_cubic span = hl_bounded_span(&bound, guide->points + segment, knots, handles,
                                    hl_level_scale(hl_segment_level(guide, segment)));
    span = within_bulge(hl_cell_of(self->graph), guide->points + segment, knots, span);
    if (!sample(&self->smoothing, guide->share, &span, knots[0], parameters))
        return false;
    size_t inner = parameters->size / sizeof(double) - 1, first = trace->count;
    if (!HL_RESERVE(*trace, first + inner))
        return false;
    double length = 0, quarter = guide->gauge->quarter_turn, middle = guide->gauge->meridian;
    bool clamps = quarter > 0 && inner &&
                  fmax(fabs(knots[0].x - middle), fabs(to.x - middle)) <= 2 * quarter &&
                  fmax(fabs(knots[0].y), fabs(to.y)) <= quarter;
    for (size_t i = 0; i < inner; i++) {
        hl_point at = hl_add(knots[0], hl_cubic_point(&span, ((const double *)parameters->data)[i]));
        if (clamps)
            at = (hl_point){HL_CLAMP(at.x, middle - 2 * quarter, middle + 2 * quarter),
                            HL_CLAMP(at.y, -quarter, quarter)};
        double step = hl_distance(at, HL_LAST(*trace).at);
        length += step;
        if (step > 0 && !hl_same(at, to))
            trace->at[trace->count++] = (hl_vertex){.at = at, .place = length, .bound = true};
    }
    length += hl_distance(to, HL_LAST(*trace).at);
    for (hl_vertex *vertex = trace->at + first; vertex < trace->at + trace->count; vertex++)
        vertex->place = (double)segment + HL_CLAMP(vertex->place / length, 0x1p-24, 1 - 0x1p-24);
    return true;
}

static bool draw(const hl_operation *operation, const hl_guide *guide, const hl_stretch *stretch,
                 hl_scratch *scratch, hl_trace *trace)
{
    const smoother *self = (const smoother *)operation;
    for (size_t i = (size_t)stretch->from.place, end = (size_t)stretch->to.place; i < end; i++) {
        hl_vertex to = i + 1 == end ? stretch->to
                                    : place_knot(operation, guide, i + 1, hl_vertex_level(guide, i + 1), 0);
        bool exact = hl_segment_level(guide, i) == HL_EXACT || self->fitted.rigid[guide->arc];
        if ((!exact && !draw_span(self, guide, i, to.at, &scratch->bytes, trace)) || !HL_PUSH(*trace, to) ||
            (i % 256 == 255 && !hl_team_goes_on(guide->team)))
            return false;
    }
    return true;
}

hl_status hl_smooth_through(const hl_smoothing *smoothing, const hl_own_moves *own, hl_survey *survey,
                            hl_error *error)
{
    smoother self = {{.z_tolerance = NAN,
                      .m_tolerance = NAN,
                      .prepare = prepare,
                      .place_vertex = place_knot,
                      .draw = draw},
                     *smoothing,
                     own};
    hl_smoothing *used = &self.smoothing;
    hl_gauge gauge = hl_pass_gauge(survey);
    used->team = survey->team;
    hl_gauge *bound = used->deviation.size > 0 ? &used->deviation : &used->tolerance;
    if (bound->size > 0)
        bound->size = gauge.size;
    used->tolerance.meridian = used->fair.meridian = gauge.meridian;
    /* Chords of circular arcs have used some of the bound, unless an earlier drawing has paid for them. */
    HL_EACH (const hl_route, route, survey->graph.routes)
        if (route->curved && used->deviation.size > 0 && !survey->pass.halves)
            used->deviation.size = (1 - HL_ARC_SHARE / (1 - survey->rules->snap / gauge.size)) * gauge.size;
    hl_status status = hl_engine_draw(survey, &self.operation, error);
    hl_fitted_free(&self.fitted);
    return status;
}
