#include "contour/tidy.h"

enum { CLUSTER_HAIRS = 4 };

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

/* Keeps the middle vertex of each cluster, or the end of the line. Returns the new count. */
static size_t merge_clusters(hl_point *points, size_t count, double near2, bool keep_ends)
{
    size_t kept = 0;
    for (size_t first = 0, last; first < count; first = last + 1) {
        for (last = first; last + 1 < count && hl_distance2(points[last], points[last + 1]) < near2;)
            last++;
        bool starts = keep_ends && first == 0, ends = keep_ends && last + 1 == count;
        if (starts)
            points[kept++] = points[0];
        if (ends || !starts)
            points[kept++] = points[ends ? last : (first + last) / 2];
    }
    return kept;
}

bool hl_is_speck(const hl_point *points, size_t count, double hair)
{
    double length = 0;
    for (size_t i = 1; i < count; i++)
        length += fabs(points[i].x - points[i - 1].x) + fabs(points[i].y - points[i - 1].y);
    return hl_is_closed(points, count) ? fabs(hl_ring_area2(points, count)) <= CLUSTER_HAIRS * hair * length
                                       : length <= 4 * CLUSTER_HAIRS * hair;
}

void hl_tidy_line(hl_strand *line, const hl_contouring *settings)
{
    hl_point *points = hl_strand_points(line);
    double near2 = CLUSTER_HAIRS * settings->hair * CLUSTER_HAIRS * settings->hair;
    if (settings->mirrored)
        hl_reverse(points, line->count);
    if (!hl_is_closed(points, line->count)) {
        line->count = merge_clusters(points, line->count, near2, true);
        return;
    }
    size_t first = 0, least = 0;
    while (first + 1 < line->count && hl_distance2(points[first ? first - 1 : line->count - 2], points[first]) < near2)
        first++;
    turn_ring(points, line->count, first);
    line->count = merge_clusters(points, line->count - 1, near2, false) + 1;
    points[line->count - 1] = points[0];
    for (size_t i = 1; i < line->count; i++)
        least = hl_before(points[i], points[least]) ? i : least;
    turn_ring(points, line->count, least);
    if (hl_is_speck(points, line->count, settings->hair))
        line->count = 0;
}
