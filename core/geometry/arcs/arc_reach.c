/* In a frame whose origin is the start, a circle through it is  y = s x + a (x^2 + y^2),  where s is its
 * slope there. It passes within t of a point if
 *
 *     | s x + a (x^2 + y^2 - t^2) - y |  <=  t,
 *
 * which is exact for s = 0 and otherwise a little strict. That is a strip in the plane of s and a. So the
 * circles that pass all of the vertices so far are a convex polygon there, which each vertex clips. */
#include "geometry/arcs/arc_reach.h"

/* A polygon with more corners loses one, which only leaves out a few circles. */
enum { MOST_CORNERS = 12 };
/* In tolerances: what is kept back for the segments between the vertices, and the tightest radius. */
#define KEPT_BACK (1.0 / 32)
#define TIGHTEST_RADIUS 1.5

/* From the middle of the polygon to a corner. The sample contours take the fewest pieces from 0.5 to 0.7. */
#define TOWARDS_EXTREME 0.6

/* x is s, and y is a. */
typedef struct {
    hl_point corners[MOST_CORNERS + 1];
    int count;
} circle_set;

/* Keeps the part on which the dot product with `normal` is at most `most`. False if there is none. */
static bool clip(circle_set *set, hl_point normal, double most)
{
    double excess[MOST_CORNERS];
    bool any_outside = false;
    for (int i = 0; i < set->count; i++) {
        excess[i] = hl_dot(normal, set->corners[i]) - most;
        any_outside |= excess[i] > 0;
    }
    if (!any_outside)
        return true;
    hl_point kept[2 * MOST_CORNERS];
    int count = 0;
    for (int before = set->count - 1, i = 0; i < set->count; before = i++) {
        if ((excess[before] > 0) != (excess[i] > 0))
            kept[count++] = hl_between(set->corners[before], set->corners[i],
                                       excess[before] / (excess[before] - excess[i]));
        if (!(excess[i] > 0))
            kept[count++] = set->corners[i];
    }
    set->count = HL_MIN(count, MOST_CORNERS);
    for (int i = 0; i < set->count; i++)
        set->corners[i] = kept[i];
    return count > 0;
}

static hl_circle circle_at(hl_point slope_and_bend, hl_point axis)
{
    hl_point tangent = hl_unit_vector((hl_point){1, slope_and_bend.x});
    return (hl_circle){hl_rotate(tangent, axis), 2 * slope_and_bend.y * tangent.x};
}

/* An arc's heading at its end is about s + 2 a times its length. */
static hl_circle_choice choice_among(const circle_set *set, hl_point axis, double length)
{
    hl_point sum = {0, 0}, leftwards = {1, 2 * length}, left = set->corners[0], right = left;
    for (int i = 0; i < set->count; i++) {
        hl_point corner = set->corners[i];
        sum = hl_add(sum, corner);
        if (hl_dot(corner, leftwards) > hl_dot(left, leftwards))
            left = corner;
        if (hl_dot(corner, leftwards) < hl_dot(right, leftwards))
            right = corner;
    }
    hl_point middle = hl_times(sum, 1.0 / set->count);
    return (hl_circle_choice){circle_at(hl_between(middle, left, TOWARDS_EXTREME), axis),
                              circle_at(hl_between(middle, right, TOWARDS_EXTREME), axis)};
}

size_t hl_circle_reach(const hl_fit_line *line, hl_circle_start start, size_t limit,
                       hl_circle_choice *circles)
{
    const hl_fit_vertex *vertices = line->vertices.at;
    double heading = (start.headings.low + start.headings.high) / 2,
           slope = tan(start.headings.high - heading);
    double bend = 1 / (2 * TIGHTEST_RADIUS * vertices[start.vertex + 1].tolerance), farthest2 = 0;
    double usual_error = line->medium ? line->medium->usual_error : 0;
    hl_point axis = {cos(heading), sin(heading)};
    circle_set set = {{{-slope, -bend}, {slope, -bend}, {slope, bend}, {-slope, bend}}, 4};
    for (size_t i = start.vertex + 1; i <= limit; i++) {
        double tolerance = HL_MIN(vertices[i].tolerance, vertices[HL_MIN(i + 1, limit)].tolerance);
        double within = HL_MAX((1 - KEPT_BACK) * tolerance - usual_error, tolerance / 4);
        hl_point p = hl_in_frame(hl_sub(vertices[i].at, start.at), axis);
        double distance2 = hl_dot(p, p);
        /* An arc goes ever farther from its start, until it has turned half a circle. */
        if (distance2 < farthest2 && sqrt(distance2) < sqrt(farthest2) - within / 4)
            return i - 1;
        farthest2 = HL_MAX(farthest2, distance2);
        if (distance2 > within * within) {
            hl_point normal = {p.x, distance2 - within * within};
            if (p.x < 0 || !clip(&set, normal, p.y + within) ||
                !clip(&set, hl_times(normal, -1), within - p.y))
                return i - 1;
        }
        if (circles)
            circles[i - start.vertex - 1] = choice_among(&set, axis, sqrt(distance2));
    }
    return limit;
}

hl_point hl_onto_circle(hl_point start, hl_circle circle, hl_point p)
{
    hl_point own = hl_in_frame(hl_sub(p, start), circle.tangent);
    /* This is the way from the centre, over the radius, and `excess` is d + k d^2 / 2 for a distance d. */
    hl_point outwards = {circle.curvature * own.x, circle.curvature * own.y - 1};
    double excess = circle.curvature * hl_dot(own, own) / 2 - own.y;
    double distance = 2 * excess / (1 + hl_norm(outwards));
    return hl_add(start, hl_rotate(hl_along(own, hl_unit_vector(outwards), -distance), circle.tangent));
}
