#include "topology/area.h"

#include "topology/cells/seam.h"

enum { SLIDES = 8, HALVINGS = 4, MOST_ADDITIONS = 12 };

/* Within this many radii of a fixed end a vertex slides less, which keeps a curve's direction there. */
#define TAPER 2.0

typedef struct {
    const hl_tube *tube;
    hl_vertex *vertices; /* the first and the last stay where they are */
    size_t count;
} stretch;

static hl_point source_at(const hl_tube *tube, double place)
{
    return hl_to_tube(tube, hl_point_at(tube->guide->points, place));
}

/* The links at the ends of each step's loop cancel between neighbouring steps. */
double hl_area_beside(const hl_guide *guide, const hl_vertex *vertices, size_t count)
{
    double twice = 0;
    for (const hl_vertex *step = vertices; step + 1 < vertices + count; step++) {
        hl_point origin = step[0].at, last = hl_sub(hl_point_at(guide->points, step[1].place), origin);
        twice += hl_cross(hl_sub(step[1].at, origin), last);
        for (size_t i = (size_t)ceil(step[1].place); i-- > (size_t)step[0].place + 1;) {
            hl_point next = hl_sub(guide->points[i], origin);
            twice += hl_cross(last, next);
            last = next;
        }
        twice += hl_cross(last, hl_sub(hl_point_at(guide->points, step[0].place), origin));
    }
    return twice / 2;
}

static double in_tube_frame(const hl_tube *tube, double area)
{
    return area * tube->scale.x * tube->scale.y;
}

static double step_area(const hl_tube *tube, const hl_vertex *step)
{
    return in_tube_frame(tube, hl_area_beside(tube->guide, step, 2));
}

static double radius_at(const hl_tube *tube, double place)
{
    return fmin(tube->radius[(size_t)place - tube->offset], tube->radius[(size_t)ceil(place) - tube->offset]);
}

static bool may_stand(const hl_tube *tube, const hl_vertex *vertex, hl_point at)
{
    return hl_distance(at, source_at(tube, vertex->place)) <= radius_at(tube, vertex->place) &&
           hl_inside_world(tube->guide->gauge, hl_from_tube(tube, at)) &&
           hl_tube_allows(tube, hl_to_tube(tube, vertex[-1].at), vertex[-1].place, at, vertex->place) &&
           hl_tube_allows(tube, at, vertex->place, hl_to_tube(tube, vertex[1].at), vertex[1].place);
}

/* The area is linear in each vertex; this is its gradient. */
static hl_point gradient_at(const hl_tube *tube, const hl_vertex *vertex)
{
    return hl_times(hl_left_of(hl_to_tube(tube, hl_sub(vertex[-1].at, vertex[1].at))), 0.5);
}

static double freedom_of(const stretch *steps, size_t index)
{
    const hl_tube *tube = steps->tube;
    const hl_vertex *vertex = &steps->vertices[index];
    double along = tube->along[(size_t)vertex->place - tube->offset];
    along += hl_distance(hl_tube_point(tube, (size_t)vertex->place - tube->offset),
                         source_at(tube, vertex->place));
    double radius = radius_at(tube, vertex->place);
    return vertex->bound ? 0 : fmin(radius, fmin(along, tube->along[tube->count - 1] - along) / TAPER);
}

/* Moves every vertex sideways by about the same distance, or as far as it can go. One that can go nowhere is
 * marked as bound, so that the others do its share. Returns the area that is left. */
static double slide(const stretch *steps, double area)
{
    const hl_tube *tube = steps->tube;
    double capacity = 0;
    for (size_t i = 1; i + 1 < steps->count; i++)
        capacity += freedom_of(steps, i) * hl_norm(gradient_at(tube, &steps->vertices[i]));
    double share = capacity > 0 ? HL_CLAMP(-area / capacity, -2, 2) : 0;
    for (size_t i = 1; share != 0 && i + 1 < steps->count; i++) {
        hl_vertex *vertex = &steps->vertices[i];
        hl_point gradient = gradient_at(tube, vertex), at = hl_to_tube(tube, vertex->at);
        hl_point move = hl_times(hl_unit_vector(gradient), share * freedom_of(steps, i));
        int halvings = 0;
        for (; !vertex->bound && !may_stand(tube, vertex, hl_add(at, move)); move = hl_times(move, 0.5))
            vertex->bound = ++halvings > HALVINGS;
        if (!vertex->bound) {
            vertex->at = hl_from_tube(tube, hl_add(at, move));
            area += hl_dot(gradient, move);
        }
    }
    return area;
}

static double slide_until_kept(const stretch *steps, double wanted, double enough)
{
    double area = in_tube_frame(steps->tube,
                                hl_area_beside(steps->tube->guide, steps->vertices, steps->count) - wanted);
    for (int i = 0; i < SLIDES && fabs(area) > enough; i++)
        area = slide(steps, area);
    for (size_t i = 1; i + 1 < steps->count; i++)
        steps->vertices[i].bound = false;
    return area;
}

/* A vertex to put on a step, from where it can slide towards the source. Its place is 0 if there is none. */
static hl_vertex vertex_on_step(const hl_tube *tube, const hl_vertex *step, double area)
{
    hl_point a = hl_to_tube(tube, step[0].at), b = hl_to_tube(tube, step[1].at);
    hl_vertex chosen = {.place = 0};
    double farthest = 0;
    for (size_t i = (size_t)step[0].place + 1; (double)i < step[1].place; i++) {
        hl_point p = hl_tube_point(tube, i - tube->offset), foot = hl_between(a, b, hl_foot(p, a, b));
        double off = hl_cross(hl_sub(b, a), hl_sub(p, a)) * (area > 0 ? 1 : -1);
        if (off > farthest) {
            farthest = off;
            chosen = (hl_vertex){.at = hl_from_tube(tube, foot), .place = (double)i};
        }
    }
    hl_vertex three[] = {step[0], chosen, step[1]};
    if (chosen.place > 0 && !may_stand(tube, &three[1], hl_to_tube(tube, chosen.at)))
        three[1].at = tube->guide->points[(size_t)chosen.place];
    return chosen.place > 0 && may_stand(tube, &three[1], hl_to_tube(tube, three[1].at)) ? three[1]
                                                                                         : (hl_vertex){0};
}

/* Adds a vertex to the steps that are most to blame, as many as could make up the area. */
static bool add_vertices(hl_scratch *scratch, hl_trace *trace, size_t first, double area)
{
    const hl_tube *tube = &scratch->tube;
    hl_trace *old = &scratch->pending;
    old->count = 0;
    if (!HL_APPEND(*old, trace->at + first, trace->count - first))
        return false;
    double sign = area > 0 ? 1 : -1, largest = 0, left = fabs(area);
    for (size_t i = 0; i + 1 < old->count; i++)
        if (vertex_on_step(tube, old->at + i, area).place > 0)
            largest = fmax(largest, sign * step_area(tube, old->at + i));
    trace->count = first + 1;
    for (size_t i = 0; i + 1 < old->count; i++) {
        double own = sign * step_area(tube, old->at + i);
        hl_vertex added =
            left > 0 && own >= largest / 2 ? vertex_on_step(tube, old->at + i, area) : (hl_vertex){0};
        left -= added.place > 0 ? fmax(own, largest) : 0;
        if ((added.place > 0 && !HL_PUSH(*trace, added)) || !HL_PUSH(*trace, old->at[i + 1]))
            return false;
    }
    return true;
}

bool hl_keep_area(const hl_reducer *reducer, hl_scratch *scratch, hl_trace *trace, size_t first,
                  double wanted)
{
    const hl_tube *tube = &scratch->tube;
    const double rounding = 1e-6; /* in square tolerances */
    double slack = in_tube_frame(tube, reducer->area_slack[tube->guide->arc]) *
                   sqrt((tube->last_place - tube->first_place) / (double)(tube->guide->count - 1));
    /* A mended stretch is in a tight place, so it makes up only for what the arc's slack does not cover. */
    wanted = copysign(fmax(fabs(wanted) - reducer->area_slack[tube->guide->arc], 0), wanted);
    for (int round = 0; !isnan(slack); round++) {
        size_t count = trace->count;
        double area = slide_until_kept(&(stretch){tube, trace->at + first, count - first}, wanted,
                                       fmin(rounding, slack));
        if (fabs(area) <= slack || round == MOST_ADDITIONS)
            return true;
        if (!add_vertices(scratch, trace, first, area))
            return false;
        if (trace->count == count)
            return true;
    }
    return true;
}

/* The first pass has a half, the second a quarter, and so on. The pieces of a clipped ring share that by
 * their areas, and the cells that get a ring whole by the lengths that they enclose. */
double hl_part_of_area_change(const hl_survey *survey, size_t ring)
{
    const hl_graph *graph = &survey->graph;
    const hl_route *route = &graph->routes.at[ring];
    const hl_cell *cell = survey->rules->map->cell;
    if (!cell || !hl_rules_for(survey->rules, route->shape)->terms.keeps_area)
        return 1;
    bool is_all_free = true;
    HL_EACH_USE_OF_ROUTE (use, graph, ring)
        is_all_free = is_all_free && !hl_cell_freezes(cell, &graph->arcs.at[use->arc]);
    if (is_all_free)
        return 1;
    double part = ldexp(1, -1 - (int)cell->pass), inside = 0, all = 0;
    if (hl_tagged_arrival(graph->source->parts.at[route->origin].tag) == HL_CLIPPED)
        return part;
    for (const hl_point *p = route->path.points; p + 1 < route->path.points + route->path.count; p++) {
        all += hl_distance(p[0], p[1]);
        if (hl_cell_encloses(cell->box, p[0]) && hl_cell_encloses(cell->box, p[1]))
            inside += hl_distance(p[0], p[1]);
    }
    return inside > 0 ? part * inside / all : part;
}

double hl_slack_in_cut_hole(const hl_survey *survey, size_t number)
{
    const double mean_shift = 1e-6; /* in tolerances */
    const hl_cell *cell = survey->rules->map->cell;
    const hl_arc *arc = &survey->graph.arcs.at[number];
    for (size_t i = 1; cell && i + 1 < arc->count; i++)
        if (hl_cell_vertex(cell, arc->points[i]).marks & HL_MARK_CUT_HOLE)
            return mean_shift * survey->rules->gauge.size * hl_line_length(arc->points, arc->count);
    return INFINITY;
}

/* The errors of a ring's arcs fall on both sides, so they add up as their squares do. */
static double slack_of_ring(const hl_graph *graph, size_t ring, double share)
{
    const hl_route *route = &graph->routes.at[ring];
    double area = fabs(hl_ring_area2(route->path.points, route->path.count)) / 2;
    return share / 2 * area / sqrt((double)(hl_uses_end(graph, ring) - route->first_use));
}

double *hl_area_slacks(const hl_survey *survey, double share, double otherwise)
{
    const hl_graph *graph = &survey->graph;
    double *slacks = HL_NEW(double, graph->arcs.count);
    for (size_t arc = 0; slacks && arc < graph->arcs.count; arc++)
        slacks[arc] = NAN;
    for (size_t r = 0; slacks && r < graph->routes.count; r++) {
        const hl_route *route = &graph->routes.at[r];
        if (!hl_route_is_ring(route))
            continue;
        bool keeps_area = hl_rules_for(survey->rules, route->shape)->terms.keeps_area;
        double slack =
            keeps_area ? slack_of_ring(graph, r, share * hl_part_of_area_change(survey, r)) : otherwise;
        HL_EACH_USE_OF_ROUTE (use, graph, r) {
            slacks[use->arc] = fmin(slacks[use->arc], slack);
            if (keeps_area)
                slacks[use->arc] = fmin(slacks[use->arc], hl_slack_in_cut_hole(survey, use->arc) / 4);
        }
    }
    return slacks;
}
