#include "topology/reduce.h"

#include "topology/area.h"

static hl_vertex place_vertex(const hl_operation *operation, const hl_guide *guide, size_t vertex,
                              unsigned level, unsigned zone)
{
    hl_vertex placed = operation->place_vertex(operation, guide, vertex, level, zone);
    placed.place = (double)vertex;
    return placed;
}

hl_vertex hl_keep_vertex(const hl_operation *self, const hl_guide *guide, size_t vertex, unsigned level,
                         unsigned zone)
{
    (void)self, (void)level, (void)zone;
    return (hl_vertex){.at = guide->points[vertex]};
}

hl_vertex hl_place_element(const hl_operation *operation, const hl_tube *tube, size_t element)
{
    size_t vertex = tube->offset + element;
    return place_vertex(operation, tube->guide, vertex, hl_vertex_level(tube->guide, vertex), tube->zone);
}

static bool is_exact(const hl_guide *guide, size_t segment)
{
    unsigned level = hl_segment_level(guide, segment);
    return !hl_is_resolvable(guide->gauge, guide->points[segment], level) ||
           !hl_is_resolvable(guide->gauge, guide->points[segment + 1], level);
}

/* Whether lon/lat needs a vertex here: where the zone changes, where the line reaches or leaves the edge of
 * the world, and at both ends of a jump across the antimeridian. */
static bool is_seam(const hl_guide *guide, size_t vertex)
{
    const hl_point *p = guide->points + vertex;
    double half_turn = 2 * guide->gauge->quarter_turn;
    if (hl_segment_zone(guide, vertex - 1) != hl_segment_zone(guide, vertex) ||
        fabs(p[1].x - p->x) > half_turn || fabs(p->x - p[-1].x) > half_turn)
        return true;
    return hl_turns_at_world_edge(guide->gauge, p[-1], p[0], p[1]);
}

/* By how many tolerances a profile's value at an element misses the step from a to b. */
static double profile_error(const hl_profile *profile, const hl_vertex *a, const hl_vertex *b, size_t vertex,
                            double t)
{
    double value = profile->first[(ptrdiff_t)vertex * profile->stride];
    double from = hl_value_at(profile->first, profile->stride, a->place);
    double to = hl_value_at(profile->first, profile->stride, b->place);
    if ((value == from && value == to) || (isnan(value) && isnan(from) && isnan(to)))
        return 0;
    double error = fabs(value - (from * (1 - t) + to * t));
    if (isnan(error))
        return INFINITY;
    return error == 0 ? 0 : error / profile->tolerance;
}

/* The element at which to split a step that strays in the plane or in a profile, or 0 if it is sound. */
static size_t split_element(const hl_tube *tube, const hl_vertex *a, const hl_vertex *b)
{
    hl_point from = hl_to_tube(tube, a->at), to = hl_to_tube(tube, b->at);
    size_t first = (size_t)a->place + 1 - tube->offset, end = (size_t)ceil(b->place) - tube->offset,
           chosen = 0;
    double worst = 1;
    for (size_t i = first; i < end; i++) {
        hl_point p = hl_tube_point(tube, i);
        double t = hl_foot(p, from, to), error = hl_distance(p, hl_between(from, to, t)) / tube->radius[i];
        for (size_t k = 0; k < tube->guide->profile_count; k++)
            error = fmax(error, profile_error(&tube->guide->profiles[k], a, b, tube->offset + i, t));
        if (error > worst) {
            worst = error;
            chosen = i;
        }
    }
    /* Splitting a long step near its end every time would take quadratic time. */
    enum { LONG_STEP = 256, LEAST_PART = 16 };
    size_t margin = chosen && end - first > LONG_STEP ? (end - first) / LEAST_PART : 0;
    return chosen ? HL_CLAMP(chosen, first + margin, end - 1 - margin) : 0;
}

/* Splits the steps from `start` on until every profile is followed. */
static bool follow_profiles(const hl_operation *operation, hl_scratch *scratch, hl_trace *trace, size_t start)
{
    hl_trace *pending = &scratch->pending;
    pending->count = 0;
    for (; trace->count > start; trace->count--)
        if (!HL_PUSH(*pending, HL_LAST(*trace)))
            return false;
    while (pending->count) {
        size_t element = split_element(&scratch->tube, &HL_LAST(*trace), &HL_LAST(*pending));
        if (!element) {
            if (!HL_PUSH(*trace, HL_LAST(*pending)))
                return false;
            pending->count--;
            continue;
        }
        /* Vertices that depended on this step now stand alone. */
        for (size_t i = trace->count - 1; trace->at[i].bound; i--)
            trace->at[i].bound = false;
        for (size_t i = pending->count - 1; pending->at[i].bound; i--)
            pending->at[i].bound = false;
        if (!HL_PUSH(*pending, hl_place_element(operation, &scratch->tube, element)))
            return false;
    }
    return true;
}

bool hl_reduce(const hl_operation *self, const hl_guide *guide, const hl_stretch *stretch,
               hl_scratch *scratch, hl_trace *trace)
{
    const hl_reducer *reducer = (const hl_reducer *)self;
    hl_stretch section = *stretch;
    size_t first = HL_MIN((size_t)stretch->from.place, guide->count - 2);
    bool exact = is_exact(guide, first), lonlat = guide->gauge->quarter_turn > 0;
    for (size_t vertex = first + 1;; vertex++) {
        bool last = (double)vertex >= stretch->to.place, next_exact = !last && is_exact(guide, vertex);
        if (!last && !exact && !next_exact && !(lonlat && is_seam(guide, vertex)))
            continue;
        section.to =
            last ? stretch->to
                 : place_vertex(self, guide, vertex,
                                exact || next_exact ? HL_EXACT : hl_vertex_level(guide, vertex),
                                HL_MIN(hl_segment_zone(guide, vertex - 1), hl_segment_zone(guide, vertex)));
        section.after = last ? stretch->after : section.to.at;
        size_t start = trace->count;
        bool ok = vertex == first + 1
                      ? HL_PUSH(*trace, section.to)
                      : hl_tube_lay(&scratch->tube, guide, section.from.place, section.to.place) &&
                            reducer->search(reducer, &section, scratch, trace) &&
                            (!reducer->area_slack ||
                             hl_keep_area(reducer, scratch, trace, start - 1, section.area)) &&
                            (!guide->profile_count || follow_profiles(self, scratch, trace, start));
        if (!ok || last)
            return ok;
        if (section.area != 0)
            section.area -= hl_area_beside(guide, trace->at + start - 1, trace->count - start + 1);
        section.from = section.to;
        section.before = trace->at[trace->count - 2].at;
        first = vertex;
        exact = next_exact;
    }
}
