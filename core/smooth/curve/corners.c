/* Where a line is meant to be sharp or straight. */
#include "smooth/curve/curve.h"

/* A straight run stays straight when it is this many times as long as the runs beside it: any run, and one
 * that ends at a corner. The chords of a digitized bend seldom differ by as much. */
#define LONG_RUN 5
#define LONG_RUN_TO_CORNER 2

static double turn_cosine(hl_point a, hl_point b)
{
    double lengths = sqrt(hl_dot(a, a) * hl_dot(b, b));
    return lengths > 0 ? hl_dot(a, b) / lengths : 0;
}

/* The line's course over some length before a knot (`way` -1) or after it. It takes at most a quarter of a
 * ring, and few enough chords that dense lines take linear time. */
static hl_point course(const hl_curve *curve, size_t knot, int way, double length)
{
    ptrdiff_t count = (ptrdiff_t)curve->chords.count, index = way < 0 ? (ptrdiff_t)knot - 1 : (ptrdiff_t)knot;
    enum { MOST_CHORDS = 64 };
    hl_point sum = {0, 0};
    for (ptrdiff_t steps = 0; steps < MOST_CHORDS && length > 0; steps++, index += way) {
        if (curve->closed ? 4 * steps >= count : index < 0 || index >= count)
            break;
        hl_point chord = curve->chords.at[(index + count) % count];
        sum = hl_along(sum, chord, fmin(length / hl_norm(chord), 1));
        length -= hl_norm(chord);
    }
    return sum;
}

static bool is_corner(const hl_curve *curve, const hl_smoothing *smoothing, size_t knot)
{
    double cosine =
        turn_cosine(curve->chords.at[knot ? knot - 1 : curve->chords.count - 1], curve->chords.at[knot]);
    bool fairs = smoothing->fair.size > 0;
    bool splines = smoothing->options.method == HL_SPLINE;
    if (splines && cosine < HL_SPLINE_TURN_COSINE)
        return true;
    if (!splines && smoothing->options.mode == HL_PARAMETRIC && cosine < -1 + 1e-12)
        return true; /* the line doubles back on itself */
    double reach = HL_JITTER_LENGTH * smoothing->fair.size;
    return cosine < smoothing->corner_cosine &&
           (!fairs || turn_cosine(course(curve, knot, -1, reach), course(curve, knot, 1, reach)) <
                          smoothing->corner_cosine + 0.1);
}

typedef struct {
    size_t first, count;
    double length;
} run;

/* The chords in a row from `first` on; none past the end of an open line. In a ring the numbers wrap. */
static run run_from(const hl_curve *curve, size_t first)
{
    size_t count = curve->chords.count;
    run found = {first, 0, 0};
    if (count == 0)
        return found;
    hl_point along = hl_unit_vector(curve->chords.at[first < count ? first : first % count]);
    for (size_t i = first; i < (curve->closed ? first + count : count); i++, found.count++) {
        hl_point chord = curve->chords.at[i < count ? i : i % count];
        double ahead = hl_dot(along, chord);
        if (i > first &&
            (fabs(hl_cross(along, chord)) > 1e-3 * ahead || (curve->marks.at[i % count] & HL_CORNER)))
            break;
        found.length += ahead;
    }
    return found;
}

/* How many times as long as those beside it a run has to be, to stay straight. */
static double length_to_stay_straight(const run *own, bool ends_at_corner, bool fairs)
{
    if (ends_at_corner)
        return own->count > 1 ? 1 : LONG_RUN_TO_CORNER;
    return fairs ? INFINITY : LONG_RUN;
}

static void mark_straight_runs(hl_curve *curve, bool fairs)
{
    size_t count = curve->chords.count, start = curve->closed ? run_from(curve, 0).count : 0;
    uint8_t *marks = curve->marks.at;
    run before = curve->closed ? run_from(curve, start) : (run){0};
    start += before.count;
    for (run own = run_from(curve, start), after; own.count && own.first < start + count;
         before = own, own = after) {
        after = run_from(curve, own.first + own.count);
        bool sharp_start = marks[own.first % count] & HL_CORNER,
             sharp_end = after.count && (marks[after.first % count] & HL_CORNER);
        double beside = fmax(sharp_start ? 0 : before.length, sharp_end ? 0 : after.length);
        bool sharp = sharp_start || sharp_end;
        if (!(own.length > length_to_stay_straight(&own, sharp, fairs) * beside && (beside > 0 || sharp)))
            continue;
        for (size_t i = 0; i < own.count; i++)
            marks[(own.first + i) % count] |= HL_STRAIGHT;
    }
}

/* Lon/lat data is cut along the edge of the world, and jumps across it. */
static bool is_seam(const hl_gauge *gauge, hl_point a, hl_point b)
{
    return gauge->quarter_turn > 0 && (fabs(a.x - b.x) > 2 * gauge->quarter_turn ||
                                       (hl_on_world_edge(gauge, a) && hl_on_world_edge(gauge, b)));
}

void hl_mark_corners(hl_curve *curve, const hl_smoothing *smoothing)
{
    size_t count = curve->chords.count;
    uint8_t *marks = curve->marks.at;
    const hl_point *points = curve->points.at;
    for (size_t i = 0; i < count; i++) {
        if ((i > 0 || curve->closed) && is_corner(curve, smoothing, i))
            marks[i] |= HL_CORNER;
        if (hl_on_world_edge(&smoothing->tolerance, points[i]))
            marks[i] |= HL_FIXED;
        if (is_seam(&smoothing->tolerance, points[i], points[i + 1])) {
            marks[i] |= HL_CORNER | HL_STRAIGHT;
            marks[curve->closed ? (i + 1) % count : i + 1] |= HL_CORNER;
        }
    }
    if (smoothing->corner_cosine > -1 && smoothing->options.mode == HL_PARAMETRIC &&
        !hl_is_given(curve->start) && !hl_is_given(curve->end))
        mark_straight_runs(curve, smoothing->fair.size > 0);
}
