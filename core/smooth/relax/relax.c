#include "smooth/relax/relax.h"

#include "base/error.h"
#include "smooth/joints.h"
#include "smooth/relax/wire.h"
#include "topology/area.h"
#include "topology/cells/seam.h"

/* In tolerances: the length of the straight runs on both sides of a true corner, which is more than the
 * stairs of a curved outline have, and the length over which an arc's course from a junction is taken. */
#define CORNER_RUN 12
#define COURSE 3
/* A run is straight if its ends are this share of its length apart, which allows a turn of 5 degrees in its
 * middle. */
#define STRAIGHT_SHARE 0.999
/* In a built shape: the length of a wall, in tolerances, which is the least that shows as straight on paper;
 * and the cosines of the least turns that stay sharp at the end of a wall (2 degrees) and anywhere (80). */
#define WALL_RUN 2
#define WALL_END_COSINE 0.9994
#define SQUARE_COSINE 0.174

/* Steps this near the curve, in sample spacings, turn by about 20 degrees on the tightest bends. */
#define USUAL_FINENESS 0.1

typedef struct {
    hl_reducer reducer; /* first, so that the engine's pointer is also one to this */
    const hl_relaxing *settings;
    const hl_graph *graph;
    double *spacings;     /* for each arc, in tolerances */
    hl_point *directions; /* for each end: that in which the curve leaves its node, or zero */
    hl_point *shifts;     /* for each arc: how far the node moves that a ring has to itself */
    bool *rings;          /* for each arc: it is such a ring */
    double *slacks;
} relaxer;

static double aspect_at(const relaxer *self, hl_point point)
{
    return hl_gauge_weight(&self->reducer.operation.gauge, point.y, point.y);
}

static double true_length(const relaxer *self, const hl_point *points, size_t count)
{
    double length = 0, aspect = count ? aspect_at(self, points[0]) : 1;
    for (size_t i = 1; i < count; i++)
        length +=
            hl_norm((hl_point){(points[i].x - points[i - 1].x) * aspect, points[i].y - points[i - 1].y});
    return length;
}

static bool is_built(const relaxer *self, size_t arc)
{
    if (!self->settings->built)
        return false;
    HL_EACH_USE (use, self->graph, arc)
        if (self->settings
                ->built[hl_shape_in_map(self->graph->cutting.rules, hl_use_shape(self->graph, use))])
            return true;
    return false;
}

/* A wire that is stiff beside a small ring would shrink it, so it bends within half of the ring's radius. */
static void choose_spacings(relaxer *self, const hl_survey *survey)
{
    const hl_graph *graph = self->graph;
    double size = self->reducer.operation.gauge.size, room = 0;
    for (size_t arc = 0; arc < graph->arcs.count; arc++)
        self->spacings[arc] = HL_SPACING_IN_RADII * hl_arc_tolerance(survey, arc, &room) / size;
    for (size_t r = 0; r < graph->routes.count; r++) {
        hl_path path = graph->routes.at[r].path;
        if (!hl_is_closed(path.points, path.count))
            continue;
        double spacing = true_length(self, path.points, path.count) / size / (4 * HL_PI * HL_WIRE_SAMPLES);
        for (size_t u = graph->routes.at[r].first_use; spacing > 0 && u < hl_uses_end(graph, r); u++)
            self->spacings[graph->uses.at[u].arc] = fmin(self->spacings[graph->uses.at[u].arc], spacing);
    }
}

/* Samples an arc from an end on, for the springs on one side of `middle`, and returns how many it made. A
 * ring is gone round again if need be. */
static int sample_from(const relaxer *self, uint32_t end, double spacing, hl_spring *middle, int way)
{
    hl_arc_walk walk = {self->graph, end, aspect_at(self, hl_end_point(self->graph, end, 0))};
    walk.goes_round = self->rings[hl_end_arc(end)];
    int made = 0;
    while (made < HL_WIRE_MEMORY && hl_walk_on(&walk, spacing))
        middle[way * ++made] = (hl_spring){walk.at, .weight = 1};
    return made;
}

/* Gives two ends the direction in which the wire would pass their node if there were none, and returns how
 * far from the node that would be. */
static hl_point pass_through(relaxer *self, uint32_t end, uint32_t other)
{
    hl_spring springs[2 * HL_WIRE_MEMORY + 1], *middle = springs + HL_WIRE_MEMORY;
    double spacing = self->spacings[hl_end_arc(end)] * self->reducer.operation.gauge.size;
    *middle = (hl_spring){.weight = 1};
    int ahead = sample_from(self, end, spacing, middle, 1);
    int behind = sample_from(self, other, spacing, middle, -1);
    hl_solve_wire(middle - behind, (size_t)behind + 1 + (size_t)ahead, behind < HL_WIRE_MEMORY,
                  ahead < HL_WIRE_MEMORY);
    double aspect = aspect_at(self, hl_end_point(self->graph, end, 0));
    hl_point course = hl_sub(middle[HL_MIN(ahead, 1)].at, middle[-HL_MIN(behind, 1)].at);
    self->directions[end] = (hl_point){course.x / aspect, course.y};
    self->directions[other] = (hl_point){-course.x / aspect, -course.y};
    return (hl_point){middle->at.x / aspect, middle->at.y};
}

/* A ring's node goes to where the wire would pass if there were none. */
static void free_ring(relaxer *self, size_t arc)
{
    /* Below this the squares of its lengths are zero, and sampling would go round the ring for ever. */
    const double least_perimeter = 1e-150;
    const hl_arc *ring = &self->graph->arcs.at[arc];
    if (true_length(self, ring->points, ring->count) < least_perimeter)
        return;
    self->rings[arc] = true;
    self->shifts[arc] = pass_through(self, hl_end_of(arc, 0), hl_end_of(arc, 1));
}

/* Whether a node is only there because a cell's seam cuts a line. */
static bool is_seam(const relaxer *self, const hl_joinery *joinery, uint32_t end)
{
    return hl_cell_fixes(hl_cell_of(self->graph), hl_end_point(self->graph, end, 0)) &&
           hl_is_mere_joint(self->graph, end) && joinery->joints[end].role == HL_NO_LINE_ENDS;
}

/* Has the curve go on as an earlier pass over the cells left it. */
static void follow_on(relaxer *self, uint32_t end, uint32_t drawn)
{
    if (hl_was_drawn(self->graph, drawn))
        self->directions[end] =
            hl_sub(hl_end_point(self->graph, drawn, 0), hl_end_point(self->graph, drawn, 1));
}

static bool runs_straight(const relaxer *self, uint32_t end, double length, hl_point *course)
{
    *course = hl_sub(hl_point_inward(self->graph, end, length), hl_end_point(self->graph, end, 0));
    return hl_norm(*course) > STRAIGHT_SHARE * length;
}

static void join_ends(relaxer *self, const hl_joinery *joinery, uint32_t end, uint32_t other)
{
    size_t arc = hl_end_arc(end);
    double run = CORNER_RUN * self->reducer.operation.gauge.size;
    hl_point ahead, behind;
    bool corner = runs_straight(self, end, run, &ahead) && runs_straight(self, other, run, &behind) &&
                  -hl_dot(ahead, behind) < self->settings->corner_cosine * run * run;
    hl_point node = hl_end_point(self->graph, end, 0);
    if (corner || is_built(self, arc) || is_built(self, hl_end_arc(other)) ||
        hl_on_world_edge(&self->reducer.operation.gauge, node))
        return;
    if (hl_end_arc(other) == arc && hl_is_mere_joint(self->graph, end)) {
        free_ring(self, arc);
    } else if (is_seam(self, joinery, end)) {
        pass_through(self, end, other);
    } else if (joinery->joints[end].cosine > HL_THROUGH_COSINE) {
        hl_point course =
            hl_sub(hl_unit_vector(hl_sub(hl_point_inward(self->graph, end, joinery->reach), node)),
                   hl_unit_vector(hl_sub(hl_point_inward(self->graph, other, joinery->reach), node)));
        self->directions[end] = course;
        self->directions[other] = hl_times(course, -1);
    } else {
        return;
    }
    follow_on(self, end, other);
    follow_on(self, other, end);
}

static hl_status prepare(hl_operation *operation, const hl_survey *survey, hl_error *error)
{
    relaxer *self = (relaxer *)operation;
    const hl_graph *graph = self->graph = &survey->graph;
    bool *rigid = hl_find_rigid(survey);
    hl_joinery joinery = {graph, self->settings->ground, COURSE * operation->gauge.size, rigid};
    self->spacings = HL_NEW(double, graph->arcs.count);
    self->directions = HL_NEW(hl_point, 2 * graph->arcs.count);
    self->shifts = HL_NEW(hl_point, graph->arcs.count);
    self->rings = HL_NEW(bool, graph->arcs.count);
    self->reducer.area_slack = self->slacks = hl_area_slacks(survey, self->settings->area_share, INFINITY);
    bool ok = rigid && self->spacings && self->directions && self->shifts && self->rings && self->slacks &&
              hl_find_joints(&joinery);
    if (ok)
        choose_spacings(self, survey);
    for (uint32_t end = 0; ok && end < 2 * graph->arcs.count; end++) {
        uint32_t other = hl_partner(joinery.joints, end);
        if (other != HL_NONE && other > end)
            join_ends(self, &joinery, end, other);
    }
    free(joinery.joints);
    free(rigid);
    return hl_allocated(ok, error);
}

static hl_vertex place_node(const hl_operation *operation, const hl_guide *guide, size_t vertex,
                            unsigned level, unsigned zone)
{
    const relaxer *self = (const relaxer *)operation;
    hl_vertex placed = {.at = guide->points[vertex]};
    if ((vertex > 0 && vertex + 1 < guide->count) || !self->rings[guide->arc] ||
        !hl_is_resolvable(guide->gauge, placed.at, level))
        return placed;
    hl_point shift = self->shifts[guide->arc];
    double length = hl_norm((hl_point){shift.x / hl_zone_stretch(zone), shift.y});
    double most = 0.9 * guide->gauge->size * hl_guide_reach(guide, level);
    hl_point moved = hl_along(placed.at, shift, length > most ? most / length : 1);
    if (hl_inside_world(guide->gauge, moved))
        placed.at = moved;
    return placed;
}

/* Whether the source runs straight from an element for so many tolerances. */
static bool is_straight_from(const hl_tube *tube, size_t element, int way, double tolerances)
{
    for (size_t i = element + (size_t)way; i < tube->count; i += (size_t)way) {
        double along = fabs(tube->along[i] - tube->along[element]);
        if (hl_distance(hl_tube_point(tube, i), hl_tube_point(tube, element)) < STRAIGHT_SHARE * along)
            break;
        if (along >= tolerances * tube->radius[element])
            return true;
    }
    return false;
}

static bool turns_past(const hl_tube *tube, size_t element, double cosine)
{
    hl_point in = hl_sub(hl_tube_point(tube, element), hl_tube_point(tube, element - 1));
    hl_point out = hl_sub(hl_tube_point(tube, element + 1), hl_tube_point(tube, element));
    return hl_dot(in, out) < cosine * hl_norm(in) * hl_norm(out);
}

static bool is_corner(const relaxer *self, const hl_tube *tube, size_t element)
{
    return turns_past(tube, element, self->settings->corner_cosine) &&
           is_straight_from(tube, element, -1, CORNER_RUN) && is_straight_from(tube, element, 1, CORNER_RUN);
}

static bool is_built_corner(const hl_tube *tube, size_t element)
{
    if (turns_past(tube, element, SQUARE_COSINE))
        return true;
    return turns_past(tube, element, WALL_END_COSINE) &&
           (is_straight_from(tube, element, -1, WALL_RUN) || is_straight_from(tube, element, 1, WALL_RUN));
}

static bool search(const hl_reducer *reducer, const hl_stretch *stretch, hl_scratch *scratch, hl_trace *trace)
{
    const relaxer *self = (const relaxer *)reducer;
    const hl_tube *tube = &scratch->tube;
    size_t arc = tube->guide->arc;
    bool starts = stretch->from.place == 0, ends = stretch->to.place + 1 == (double)tube->guide->count;
    hl_point leaves =
        starts ? self->directions[hl_end_of(arc, 0)] : hl_sub(stretch->from.at, stretch->before);
    hl_point arrives =
        ends ? hl_times(self->directions[hl_end_of(arc, 1)], -1) : hl_sub(stretch->after, stretch->to.at);
    bool built = is_built(self, arc);
    if (built)
        leaves = arrives = (hl_point){0, 0};
    double asked = self->settings->fineness * tube->guide->share, spacing = self->spacings[arc];
    hl_wire wire = {reducer,
                    tube,
                    .from = stretch->from,
                    .leaves = hl_unit_vector(hl_to_tube(tube, leaves)),
                    .spacing = spacing,
                    .fineness = asked > 0 ? fmin(asked, 2 * spacing) : USUAL_FINENESS * spacing};
    for (wire.last = 1; wire.last < tube->count; wire.last++) {
        bool last = wire.last + 1 == tube->count;
        if (!last && !(built ? is_built_corner(tube, wire.last) : is_corner(self, tube, wire.last)))
            continue;
        wire.to = last ? stretch->to : hl_place_element(&reducer->operation, tube, wire.last);
        wire.arrives = last ? hl_unit_vector(hl_to_tube(tube, arrives)) : (hl_point){0, 0};
        wire.ring = self->rings[arc] && starts && ends && last && wire.first == 0;
        if (!hl_draw_wire(&wire, trace))
            return false;
        wire.first = wire.last;
        wire.from = wire.to;
        wire.leaves = (hl_point){0, 0};
    }
    return true;
}

hl_status hl_relax(const hl_relaxing *relaxing, hl_survey *survey, hl_error *error)
{
    relaxer self = {{{.reduces = true,
                      .z_tolerance = NAN,
                      .m_tolerance = NAN,
                      .area_share = relaxing->area_share,
                      .prepare = prepare,
                      .place_vertex = place_node,
                      .draw = hl_reduce},
                     search},
                    relaxing};
    hl_status status = hl_engine_draw(survey, &self.reducer.operation, error);
    free(self.spacings);
    free(self.directions);
    free(self.shifts);
    free(self.rings);
    free(self.slacks);
    return status;
}
