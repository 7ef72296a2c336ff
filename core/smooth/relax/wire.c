#include "smooth/relax/wire.h"

/* The spacing of samples changes by at most this share from one to the next. It is finer where the tube is
 * narrow, and coarser far from any vertex. The differences take samples to be evenly spaced, so it has to be
 * small. */
#define GRADING 0.15
/* A sample that is past this share of its radius is pulled harder in the next round. Starting short of the
 * edge spares rounds in which samples only just leave the tube. */
#define COMFORTABLE 0.85
/* Whatever is outside the tube after these rounds is pulled in by force, so the number only limits the time.
 */
enum { MOST_ROUNDS = 16 };
/* With the end's own, these make three pinned springs, which is all that a third difference looks back on. */
enum { GUIDING_SPRINGS = 2 };

typedef struct {
    hl_footing footing;
    double place, radius, spacing;
} sample_place;

/* How many samples there are up to a length along the tube. */
typedef struct {
    double along, samples;
} tally;

typedef struct {
    const hl_wire *wire;
    hl_doubles sizes; /* the spacing at each element */
    HL_ARRAY(tally) tallies;
    HL_ARRAY(sample_place) samples;
    HL_ARRAY(hl_spring) springs;
    size_t lead; /* the springs before that of the first sample */
} wire_layout;

static bool grade_sizes(wire_layout *self)
{
    const hl_wire *wire = self->wire;
    const hl_tube *tube = wire->tube;
    size_t count = wire->last - wire->first + 1;
    if (!HL_RESIZE(self->sizes, count) || !self->sizes.at)
        return false;
    double *sizes = self->sizes.at, widest = hl_guide_reach(tube->guide, 0);
    const double *along = tube->along + wire->first;
    for (size_t i = 0; i < count; i++) {
        sizes[i] = fmin(wire->spacing, HL_SPACING_IN_RADII * fmin(tube->radius[wire->first + i], widest));
        if (i > 0)
            sizes[i] = fmin(sizes[i], sizes[i - 1] + GRADING * (along[i] - along[i - 1]));
    }
    for (size_t i = count - 1; i-- > 0;)
        sizes[i] = fmin(sizes[i], sizes[i + 1] + GRADING * (along[i + 1] - along[i]));
    return true;
}

/* The spacing at a distance from an element. */
static double size_beyond(const hl_wire *wire, double size, double distance)
{
    double steady_reach = size * HL_WIRE_MEMORY / 2;
    return fmin(size + GRADING * distance, fmax(wire->spacing, size + GRADING * (distance - steady_reach)));
}

static bool count_samples(wire_layout *self)
{
    const hl_wire *wire = self->wire;
    const double *along = wire->tube->along + wire->first, *sizes = self->sizes.at;
    tally now = {along[0], 0};
    bool ok = HL_PUSH(self->tallies, now);
    for (size_t i = 0; ok && i + 1 < self->sizes.count; i++)
        while (ok && now.along < along[i + 1]) {
            double size = fmin(size_beyond(wire, sizes[i], now.along - along[i]),
                               size_beyond(wire, sizes[i + 1], along[i + 1] - now.along));
            double next = fmin(fmax(now.along + size, nextafter(now.along, INFINITY)), along[i + 1]);
            now = (tally){next, now.samples + fmin((next - now.along) / size, 1)};
            ok = HL_PUSH(self->tallies, now);
        }
    return ok;
}

static bool place_samples(wire_layout *self)
{
    const hl_wire *wire = self->wire;
    const hl_tube *tube = wire->tube;
    double total = HL_LAST(self->tallies).samples;
    size_t steps = (size_t)ceil(total), segment = wire->first;
    if (!HL_RESIZE(self->samples, steps + 1) || !self->samples.at)
        return false;
    const tally *at = self->tallies.at;
    for (size_t i = 0; steps && i <= steps; i++) {
        double wanted = total * (double)i / (double)steps;
        while (at + 1 < &HL_LAST(self->tallies) && at[1].samples < wanted)
            at++;
        double spacing = (at[1].along - at->along) / (at[1].samples - at->samples);
        double along = at->along + (wanted - at->samples) * spacing;
        while (segment + 1 < wire->last && tube->along[segment + 1] <= along)
            segment++;
        double length = tube->along[segment + 1] - tube->along[segment];
        hl_footing footing = {segment,
                              length > 0 ? HL_CLAMP((along - tube->along[segment]) / length, 0, 1) : 0};
        self->samples.at[i] =
            (sample_place){footing, hl_tube_place(tube, footing),
                           hl_guide_reach(tube->guide, hl_tube_level(tube, segment)), spacing};
        if (footing.share == 0)
            self->samples.at[i].radius = tube->radius[segment];
        else if (footing.share == 1)
            self->samples.at[i].radius = tube->radius[segment + 1];
    }
    self->samples.at[0].place = wire->from.place;
    self->samples.at[steps].place = wire->to.place;
    return true;
}

static hl_spring spring_for(const wire_layout *self, size_t index)
{
    const hl_wire *wire = self->wire;
    const sample_place *own = &self->samples.at[index];
    if (index == 0 || index + 1 == self->samples.count)
        return (hl_spring){hl_to_tube(wire->tube, index ? wire->to.at : wire->from.at),
                           .weight = HL_PINNED_WEIGHT};
    /* Sparse samples pull harder, so that the wire is as stiff there as elsewhere. */
    double sparseness = fmin(fmax(own->spacing / wire->spacing, 1), 100),
           cube = sparseness * sparseness * sparseness;
    return (hl_spring){hl_between(hl_tube_point(wire->tube, own->footing.segment),
                                  hl_tube_point(wire->tube, own->footing.segment + 1), own->footing.share),
                       .weight = cube * cube};
}

/* Pinned springs in a row beyond an end give the wire its direction there. `way` is -1 at the start. */
static void set_direction(hl_spring *end, int way, size_t steps, hl_point direction)
{
    ptrdiff_t inward = (ptrdiff_t)HL_MIN(steps, HL_WIRE_SAMPLES);
    double stride = hl_distance(end->sample, end[-way * inward].sample) / (double)inward;
    for (int i = 1; i <= GUIDING_SPRINGS; i++)
        end[way * i] =
            (hl_spring){hl_along(end->sample, direction, way * i * stride), .weight = HL_PINNED_WEIGHT};
}

static bool is_loose(const hl_wire *wire, hl_point direction)
{
    return !wire->ring && direction.x == 0 && direction.y == 0;
}

static bool set_springs(wire_layout *self)
{
    const hl_wire *wire = self->wire;
    size_t count = self->samples.count, beyond = wire->ring ? HL_WIRE_MEMORY : GUIDING_SPRINGS;
    self->lead = is_loose(wire, wire->leaves) ? 0 : beyond;
    if (!HL_RESIZE(self->springs, self->lead + count + (is_loose(wire, wire->arrives) ? 0 : beyond)) ||
        !self->springs.at)
        return false;
    hl_spring *springs = self->springs.at + self->lead;
    for (size_t i = 0; i < count; i++)
        springs[i] = spring_for(self, i);
    if (!wire->ring && self->lead)
        set_direction(springs, -1, count - 1, wire->leaves);
    if (!wire->ring && !is_loose(wire, wire->arrives))
        set_direction(springs + count - 1, 1, count - 1, wire->arrives);
    return true;
}

static void wrap_ring(const wire_layout *self)
{
    size_t period = self->samples.count - 1;
    hl_spring *springs = self->springs.at + self->lead;
    for (size_t i = 1; i <= HL_WIRE_MEMORY; i++) {
        springs[period + i] = springs[i % period];
        *(springs - i) = springs[period - i % period];
    }
}

/* How far the source's vertices between two samples are from the wire, over their radius. */
static double corner_strain(const wire_layout *self, size_t index)
{
    const hl_tube *tube = self->wire->tube;
    const hl_spring *springs = self->springs.at + self->lead + index;
    double worst = 0;
    for (size_t i = self->samples.at[index].footing.segment + 1;
         i <= self->samples.at[index + 1].footing.segment; i++)
        worst = fmax(worst, hl_segment_distance2(hl_tube_point(tube, i), springs[0].at, springs[1].at) /
                                (tube->radius[i] * tube->radius[i]));
    return worst;
}

/* Pulls harder wherever the wire is near the tube's edge, and returns whether it is outside anywhere. */
static bool tighten(const wire_layout *self)
{
    hl_spring *springs = self->springs.at + self->lead;
    bool outside = false;
    double before = corner_strain(self, 0);
    for (size_t i = 1; i + 1 < self->samples.count; i++) {
        double after = corner_strain(self, i), radius = self->samples.at[i].radius;
        double strain2 =
            fmax(hl_distance2(springs[i].at, springs[i].sample) / (radius * radius), fmax(before, after));
        if (strain2 > 1)
            outside = true;
        if (strain2 > COMFORTABLE * COMFORTABLE) {
            double excess = sqrt(strain2) / COMFORTABLE;
            springs[i].weight = fmin(springs[i].weight * excess * excess * excess, HL_PINNED_WEIGHT);
        }
        before = after;
    }
    return outside;
}

static bool pull_into_tube(const wire_layout *self)
{
    const hl_wire *wire = self->wire;
    bool outside = true;
    for (int round = 0; outside && round < MOST_ROUNDS; round++) {
        if (!hl_team_goes_on(wire->tube->guide->team))
            return false;
        if (wire->ring)
            wrap_ring(self);
        hl_solve_wire(self->springs.at, self->springs.count, is_loose(wire, wire->leaves),
                      is_loose(wire, wire->arrives));
        outside = tighten(self);
    }
    return true;
}

/* A point of the wire that is within reach of its place. */
typedef struct {
    hl_point at;
    double place;
} wire_point;

typedef HL_ARRAY(wire_point) wire_points;

static hl_point within_reach(const hl_tube *tube, hl_point at, hl_point sample, double radius)
{
    double distance = hl_distance(at, sample);
    if (distance > radius)
        at = hl_between(sample, at, (1 - 1e-9) * radius / distance);
    return hl_inside_world(tube->guide->gauge, hl_from_tube(tube, at)) ? at : sample;
}

/* For a tolerance that is finer than the samples, the wire between two of them is the cubic through four. */
static bool add_between(const wire_layout *self, size_t index, wire_points *points)
{
    const hl_tube *tube = self->wire->tube;
    const hl_spring *p = self->springs.at + self->lead + index;
    const sample_place *samples = self->samples.at + index;
    hl_point bends[2] = {{0, 0}, {0, 0}};
    for (int i = 0; i < 2; i++)
        if (p + i > self->springs.at && p + i < &HL_LAST(self->springs))
            bends[i] = hl_add(hl_sub(p[i - 1].at, p[i].at), hl_sub(p[i + 1].at, p[i].at));
    hl_point across = hl_left_of(hl_unit_vector(hl_sub(p[1].at, p[0].at)));
    double sag = fmax(fabs(hl_dot(bends[0], across)), fabs(hl_dot(bends[1], across))) / 8;
    int parts = (int)fmin(ceil(sqrt(sag / (self->wire->fineness / 2))), 4096);
    for (int k = 1; k < parts; k++) {
        double t = (double)k / parts, place = samples[0].place + t * (samples[1].place - samples[0].place);
        hl_point bend = hl_between(bends[0], bends[1], (1 + t) / 3);
        hl_point at =
            hl_along(hl_between(p[0].at, p[1].at, t), across, -t * (1 - t) / 2 * hl_dot(bend, across));
        size_t element = (size_t)place - tube->offset;
        if (place > HL_LAST(*points).place && place < samples[1].place &&
            hl_distance(at, hl_to_tube(tube, hl_point_at(tube->guide->points, place))) <
                fmin(tube->radius[element], tube->radius[element + 1]) &&
            hl_inside_world(tube->guide->gauge, hl_from_tube(tube, at)) &&
            !HL_PUSH(*points, (wire_point){at, place}))
            return false;
    }
    return true;
}

static bool collect_points(const wire_layout *self, wire_points *points)
{
    const hl_wire *wire = self->wire;
    const hl_spring *springs = self->springs.at + self->lead;
    bool ok = HL_PUSH(*points, (wire_point){springs->sample, wire->from.place});
    for (size_t i = 1; ok && i + 1 < self->samples.count; i++) {
        const sample_place *own = &self->samples.at[i];
        ok = add_between(self, i - 1, points);
        if (ok && own->place > HL_LAST(*points).place && own->place < wire->to.place)
            ok = HL_PUSH(*points,
                         (wire_point){within_reach(wire->tube, springs[i].at, springs[i].sample, own->radius),
                                      own->place});
    }
    return ok && add_between(self, self->samples.count - 2, points) &&
           HL_PUSH(*points, (wire_point){hl_to_tube(wire->tube, wire->to.at), wire->to.place});
}

static bool may_step(const wire_layout *self, const wire_point *from, const wire_point *to)
{
    const hl_tube *tube = self->wire->tube;
    /* Where the tube is narrow the curve is finer in every way. */
    double narrowing =
        HL_SPACING_IN_RADII * tube->radius[(size_t)from->place - tube->offset] / self->wire->spacing;
    double within = self->wire->fineness / 2 * fmin(narrowing, 1);
    for (const wire_point *one = from + 1; one < to; one++)
        if (hl_segment_distance2(one->at, from->at, to->at) > within * within)
            return false;
    return hl_tube_allows(tube, from->at, from->place, to->at, to->place);
}

/* The farthest point that one step reaches, by doubling and then halving; `from` if none does. */
static const wire_point *longest_step(const wire_layout *self, const wire_point *from, const wire_point *last)
{
    const wire_point *reached = from;
    ptrdiff_t stride = 1;
    for (; stride <= last - reached && may_step(self, from, reached + stride); stride *= 2)
        reached += stride;
    while ((stride /= 2) > 0)
        if (stride <= last - reached && may_step(self, from, reached + stride))
            reached += stride;
    return reached;
}

static bool draw_steps(const wire_layout *self, const wire_points *points, hl_trace *trace)
{
    const hl_wire *wire = self->wire;
    for (const wire_point *from = points->at, *last = &HL_LAST(*points), *to = NULL; from < last; from = to) {
        to = longest_step(self, from, last);
        /* The wire has passed too far from a vertex of the source, so the line goes by way of it. */
        if (to == from) {
            to++;
            for (size_t i = (size_t)from->place + 1; (double)i < to->place; i++)
                if (!HL_PUSH(*trace,
                             hl_place_element(&wire->reducer->operation, wire->tube, i - wire->tube->offset)))
                    return false;
        }
        if (!HL_PUSH(*trace, to == last
                                 ? wire->to
                                 : (hl_vertex){.at = hl_from_tube(wire->tube, to->at), .place = to->place}))
            return false;
    }
    return true;
}

bool hl_draw_wire(const hl_wire *wire, hl_trace *trace)
{
    /* Nothing bends a wire along one segment, such as a wall between two corners. */
    if (wire->last == wire->first + 1 && is_loose(wire, wire->leaves) && is_loose(wire, wire->arrives))
        return HL_PUSH(*trace, wire->to);
    wire_layout self = {wire};
    wire_points points = {0};
    bool ok = grade_sizes(&self) && count_samples(&self) && place_samples(&self);
    if (ok && self.samples.count > 1)
        ok = set_springs(&self) && pull_into_tube(&self) && collect_points(&self, &points) &&
             draw_steps(&self, &points, trace);
    else if (ok)
        ok = HL_PUSH(*trace, wire->to);
    free(points.at);
    free(self.sizes.at);
    free(self.tallies.at);
    free(self.samples.at);
    free(self.springs.at);
    return ok;
}
