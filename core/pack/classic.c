#include "pack/classic.h"

/* Epsilon as a share of the tolerance; the rest is for rounded lengths and the final fit. Both of these are
 * part of the format. */
#define SHARE 0.9
/* Epsilon in units of a stored length. */
#define LENGTH_UNITS (HL_CLASSIC_EPSILON / HL_COARSE)

/* The published hyperbola, for an epsilon of 1. */
static double branch(double ahead)
{
    return (8.000894 * ahead + 13.615) / (ahead + 2.82);
}

static bool is_between_branches(hl_point p)
{
    return fabs(p.y) < branch(fmax(p.x, 0));
}

hl_point hl_classic_step(double length)
{
    /* Bisection uses only operations that IEEE 754 rounds the same way everywhere. */
    double low = 0, high = fabs(length);
    for (int i = 0; i < 40; i++) {
        double middle = (low + high) / 2, side = branch(middle);
        if (middle * middle + side * side < length * length)
            low = middle;
        else
            high = middle;
    }
    return (hl_point){low, length < 0 ? -branch(low) : branch(low)};
}

void hl_classic_run(const int32_t *lengths, size_t count, hl_lattice_point from, hl_lattice_point to,
                    hl_lattice_point *between)
{
    hl_point chain[HL_MAX_RUN], step = {abs(lengths[0]) / LENGTH_UNITS, 0}, end = step;
    for (size_t i = 1; i < count; i++) {
        chain[i - 1] = end;
        step = hl_rotate(hl_classic_step(lengths[i] / LENGTH_UNITS), hl_unit_vector(step));
        end = hl_add(end, step);
    }
    hl_point fit = hl_in_frame((hl_point){(double)(to.x - from.x), (double)(to.y - from.y)}, end);
    double norm = hl_dot(end, end);
    fit = norm > 0 ? (hl_point){fit.x / norm, fit.y / norm} : (hl_point){0, 0};
    for (size_t i = 0; i + 1 < count; i++) {
        hl_point offset = hl_rotate(chain[i], fit);
        between[i] = (hl_lattice_point){from.x + hl_nearest(offset.x), from.y + hl_nearest(offset.y)};
    }
}

/* A run as the packer lays it, in the tube's frame. */
typedef struct {
    const hl_tube *tube;
    hl_vertex corner;
    hl_footing footing; /* the corner's */
    unsigned level;
    double epsilon;
    size_t count;
    int32_t lengths[HL_MAX_RUN];
    hl_point ends[HL_MAX_RUN];
    size_t segments[HL_MAX_RUN];
} run;

/* The farthest element that one chord reaches, with those that it skips within epsilon. */
static size_t longest_chord(const run *laid)
{
    const hl_tube *tube = laid->tube;
    hl_point from = hl_to_tube(tube, laid->corner.at);
    hl_wedge wedge = {0};
    size_t best = laid->footing.segment + 1;
    for (size_t i = best; i < tube->count; i++) {
        hl_point offset = hl_sub(hl_tube_point(tube, i), from);
        double distance = hl_norm(offset);
        if (hl_wedge_holds(&wedge, offset) && distance >= wedge.farthest)
            best = i;
        if (!hl_wedge_add(&wedge, offset, distance, SHARE * tube->radius[i]))
            break;
    }
    return best;
}

static void add_length(run *laid, double length, hl_point end, size_t segment)
{
    laid->lengths[laid->count] = (int32_t)length;
    laid->ends[laid->count] = end;
    laid->segments[laid->count++] = segment;
}

/* Finds where the source first leaves the area between the two branches, and adds the step to there. */
static bool extend(run *laid)
{
    const hl_tube *tube = laid->tube;
    hl_point from = laid->ends[laid->count - 1];
    hl_point back = laid->count > 1 ? laid->ends[laid->count - 2] : hl_to_tube(tube, laid->corner.at);
    hl_point heading = hl_unit_vector(hl_sub(from, back)), axis = hl_times(heading, 1 / laid->epsilon);
    hl_point inside = {0, 0};
    hl_wedge wedge = {0};
    for (size_t first = laid->segments[laid->count - 1] + 1, i = first; i < tube->count; i++) {
        hl_point offset = hl_sub(hl_tube_point(tube, i), from), outside = hl_in_frame(offset, axis);
        if (hl_tube_level(tube, i - 1) != laid->level || (outside.x <= 0 && hl_norm(outside) > 1))
            return false;
        if (is_between_branches(outside)) {
            if (!hl_wedge_add(&wedge, offset, hl_norm(offset), tube->radius[i]))
                return false;
            inside = outside;
            continue;
        }
        if (i == first) /* a step that passes no source vertex saves nothing */
            return false;
        for (int k = 0; k < 24; k++) {
            hl_point middle = hl_between(inside, outside, 0.5);
            if (is_between_branches(middle))
                inside = middle;
            else
                outside = middle;
        }
        double length = copysign(round(hl_norm(outside) * LENGTH_UNITS), outside.y);
        hl_point end =
            hl_along(from, hl_rotate(hl_classic_step(length / LENGTH_UNITS), heading), laid->epsilon);
        if (!(fabs(length) < HL_MAX_LENGTH) || !tube->covers(tube, from, end, first, i))
            return false;
        add_length(laid, length, end, i - 1);
        return true;
    }
    return false;
}

/* Closes the run with a corner at its last vertex, and checks what the reader will make of it. */
static bool close_run(run *laid, hl_vertex *vertices, hl_footing *footing)
{
    const hl_tube *tube = laid->tube;
    const hl_gauge *gauge = tube->guide->gauge;
    unsigned level = laid->level + HL_CLASSIC_LEVELS;
    hl_point cell = hl_lattice(gauge->size, level, tube->zone), end = laid->ends[laid->count - 1];
    hl_vertex corner =
        hl_snap(gauge, (hl_point){end.x / tube->scale.x, end.y / tube->scale.y}, level, tube->zone);
    if (corner.level != level)
        return false;
    hl_lattice_point between[HL_MAX_RUN];
    hl_classic_run(laid->lengths, laid->count, hl_to_cells(laid->corner.at, cell),
                   hl_to_cells(corner.at, cell), between);
    hl_point from = hl_to_tube(tube, laid->corner.at);
    double place = laid->corner.place;
    for (size_t i = 0, segment = laid->footing.segment; i < laid->count; segment = laid->segments[i++]) {
        vertices[i] = corner;
        vertices[i].code = laid->lengths[i];
        vertices[i].bound = i + 1 < laid->count;
        if (vertices[i].bound)
            vertices[i].at = hl_from_cells(between[i], cell);
        hl_point to = hl_to_tube(tube, vertices[i].at);
        if (!hl_inside_world(gauge, vertices[i].at) || !hl_tube_land(tube, to, laid->segments[i], footing) ||
            !tube->covers(tube, from, to, segment + 1, laid->segments[i] + 1))
            return false;
        vertices[i].place = hl_tube_place(tube, *footing);
        if (vertices[i].place <= place || vertices[i].place >= tube->last_place)
            return false;
        place = vertices[i].place;
        from = to;
    }
    return true;
}

/* Lays as long a run as holds, starting with the chord to `element`. Its count is below 2 if there is none.
 */
static void lay_run(run *laid, size_t element, hl_vertex *vertices, hl_footing *footing)
{
    const hl_tube *tube = laid->tube;
    hl_point from = hl_to_tube(tube, laid->corner.at), chord = hl_sub(hl_tube_point(tube, element), from);
    double length = round(hl_norm(chord) / laid->epsilon * LENGTH_UNITS);
    if (element + 1 == tube->count || length < 1 || length >= HL_MAX_LENGTH)
        return;
    add_length(laid, length, hl_along(from, hl_unit_vector(chord), length / LENGTH_UNITS * laid->epsilon),
               element);
    while (laid->count < HL_MAX_RUN && extend(laid))
        continue;
    while (laid->count > 1 && !close_run(laid, vertices, footing))
        laid->count--;
}

static bool search(const hl_reducer *self, const hl_stretch *stretch, hl_scratch *scratch, hl_trace *trace)
{
    const hl_tube *tube = &scratch->tube;
    hl_vertex vertices[HL_MAX_RUN];
    hl_footing footing = {0, 0};
    for (hl_vertex corner = stretch->from;; corner = HL_LAST(*trace)) {
        if (!hl_team_goes_on(tube->guide->team))
            return false;
        run laid = {.tube = tube,
                    .corner = corner,
                    .footing = footing,
                    .level = hl_tube_level(tube, footing.segment)};
        laid.epsilon = SHARE * fmin(tube->guide->share, 1) * hl_level_scale(laid.level);
        size_t element = longest_chord(&laid), first = footing.segment + 1;
        lay_run(&laid, element, vertices, &footing);
        if (laid.count > 1) {
            if (!HL_APPEND(*trace, vertices, laid.count))
                return false;
            continue;
        }
        for (size_t back = 1;; back *= 2) {
            *vertices =
                element + 1 == tube->count ? stretch->to : hl_place_element(&self->operation, tube, element);
            if (tube->covers(tube, hl_to_tube(tube, corner.at), hl_to_tube(tube, vertices->at), first,
                             element))
                break;
            element -= HL_MIN(back, element - first);
        }
        if (!HL_PUSH(*trace, *vertices))
            return false;
        if (element + 1 == tube->count)
            return true;
        footing = (hl_footing){element, 0};
    }
}

static hl_vertex snap_vertex(const hl_operation *self, const hl_guide *guide, size_t vertex, unsigned level,
                             unsigned zone)
{
    return hl_snap(&self->gauge, guide->points[vertex], level + HL_CLASSIC_LEVELS, zone);
}

void hl_classic_init(hl_reducer *reducer)
{
    reducer->operation.place_vertex = snap_vertex;
    reducer->search = search;
}
