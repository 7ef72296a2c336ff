#include "contour/assemble/tidy.h"

#include "geometry/plane/predicates.h"

/* The crossings round one tie are a clearance from it, so vertices within this many are one cluster. */
enum { CLUSTER_CLEARANCES = 4 };

/* Makes vertex `first` the start of a ring. */
static void turn_ring(hl_point *points, size_t count, size_t first)
{
    if (first == 0)
        return;
    hl_reverse(points, first);
    hl_reverse(points + first, count - 1 - first);
    hl_reverse(points, count - 1);
    points[count - 1] = points[0];
}

/* Finds one vertex to stand for a cluster, unless the line doubles back there or has other detail as fine. A
 * tie counts as high ground, so the vertex goes to the low side. */
static bool find_stand_in(hl_point before, hl_point first, hl_point last, hl_point after, hl_point *found)
{
    hl_point in = hl_sub(first, before), out = hl_sub(after, last),
             course = hl_add(hl_unit_vector(in), hl_unit_vector(out));
    double size = hl_distance(first, last);
    *found = hl_along(hl_between(first, last, 0.5), hl_unit_vector(hl_left_of(course)), size);
    return hl_norm(course) > 0.5 && fmin(hl_norm(in), hl_norm(out)) > 1000 * size;
}

/* Returns the new count. A line's end stays, with those vertices of its cluster that lead round a corner of
 * the rim. */
static size_t merge_clusters(hl_point *points, size_t count, double near2, bool keep_ends)
{
    size_t kept = 0;
    for (size_t first = 0, last; first < count; first = last + 1) {
        for (last = first; last + 1 < count && hl_distance2(points[last], points[last + 1]) < near2;)
            last++;
        bool starts = keep_ends && first == 0, ends = keep_ends && last + 1 == count;
        hl_point before = points[0], after = points[last];
        if (!starts)
            before = points[kept > 0 ? kept - 1 : count - 1];
        if (!ends)
            after = points[last + 1 < count ? last + 1 : 0];
        hl_point stand_in;
        if (first < last && !starts && !ends &&
            find_stand_in(before, points[first], points[last], after, &stand_in)) {
            points[kept++] = stand_in;
            continue;
        }
        for (size_t i = first; i <= last; i++)
            if (!(starts || ends) || i == 0 || i + 1 == count || hl_side(before, after, points[i]) > 0)
                points[kept++] = points[i];
    }
    return kept;
}

/* In the tip of a thin patch, two crossings can be so close that rounding swaps them. Returns the new count.
 */
static size_t drop_repeats(hl_point *points, size_t count, double close_by)
{
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        if (hl_distance2(points[kept - 1], points[i]) >= close_by * close_by) {
            points[kept++] = points[i];
        } else if (i + 1 == count) {
            /* The end stays, in place of the vertex before it unless that is the start. */
            kept = HL_MAX(kept, 2);
            points[kept - 1] = points[i];
        }
    }
    return kept;
}

bool hl_is_speck(const hl_strand *line, const hl_contouring *settings)
{
    const hl_point *points = hl_strand_points(line);
    if (line->count < 2 || (hl_is_closed(points, line->count) && line->count < 4))
        return true;
    if (line->guards)
        return false;
    for (size_t i = 1; i < line->count; i++)
        if (hl_distance(points[0], points[i]) > 4 * settings->tie_width)
            return false;
    return true;
}

void hl_tidy_line(hl_strand *line, const hl_contouring *settings)
{
    hl_point *points = hl_strand_points(line);
    double near2 = CLUSTER_CLEARANCES * settings->clearance * CLUSTER_CLEARANCES * settings->clearance;
    if (settings->mirrored)
        hl_reverse(points, line->count);
    line->count = drop_repeats(points, line->count, settings->clearance / 32);
    if (!hl_is_closed(points, line->count)) {
        line->count = merge_clusters(points, line->count, near2, true);
        return;
    }
    size_t first = 0, least = 0;
    while (first + 1 < line->count &&
           hl_distance2(points[first ? first - 1 : line->count - 2], points[first]) < near2)
        first++;
    turn_ring(points, line->count, first);
    line->count = merge_clusters(points, line->count - 1, near2, false) + 1;
    points[line->count - 1] = points[0];
    for (size_t i = 1; i < line->count; i++)
        if (hl_before(points[i], points[least]))
            least = i;
    turn_ring(points, line->count, least);
    if (hl_is_speck(line, settings))
        line->count = 0;
}
