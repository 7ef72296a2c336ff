/* Cuts lines at a boundary. GEOS would not keep their direction or their order. */
#include "base/sort.h"
#include "contour/assemble/boundary_area.h"
#include "geometry/plane/predicates.h"

static bool add_cut(void *context, size_t item)
{
    hl_boundary *own = context;
    hl_box box = hl_box_tree_box(&own->tree, item);
    if (box.xmin == box.xmax && box.ymin == box.ymax)
        return true;
    hl_point c = own->rings.points.at[item], d = own->rings.points.at[item + 1];
    hl_contact contact = hl_segment_contact(own->a, own->b, c, d);
    own->touched |= contact != HL_APART;
    /* Along the boundary's segment, so that a cut on an upright side is exactly on it. */
    if (contact == HL_CROSSING)
        return HL_PUSH(own->cuts, hl_crossing_point(c, d, own->a, own->b));
    return contact == HL_APART || hl_side(own->a, own->b, c) ||
           !hl_box_holds(hl_box_between(own->a, own->b), c) || HL_PUSH(own->cuts, c);
}

static int nearest_first(const void *first, const void *second, void *from)
{
    return HL_ORDER(hl_distance2(*(const hl_point *)first, *(hl_point *)from),
                    hl_distance2(*(const hl_point *)second, *(hl_point *)from));
}

/* Lists where a segment meets the boundary, in order, and then its end. */
static bool cut_segment(hl_boundary *own, hl_point a, hl_point b)
{
    own->a = a;
    own->b = b;
    own->touched = false;
    own->cuts.count = 0;
    if (!hl_box_tree_search(&own->tree, hl_box_between(a, b), 0, add_cut, own))
        return false;
    hl_sort_with(own->cuts.at, own->cuts.count, sizeof a, nearest_first, &a);
    return HL_PUSH(own->cuts, b);
}

/* A ring is not cut at its first vertex: its first piece goes on the end of its last. */
static bool join_round(hl_paths *pieces, size_t first)
{
    size_t start = hl_paths_start(pieces, first), count = pieces->ends.at[first] - start;
    if (!HL_RESERVE(pieces->points, pieces->points.count + count))
        return false;
    hl_point *points = pieces->points.at;
    memcpy(points + pieces->points.count, points + start + 1, (count - 1) * sizeof *points);
    memmove(points + start, points + start + count, (--pieces->points.count - start) * sizeof *points);
    for (size_t i = first + 1; i < pieces->ends.count; i++)
        pieces->ends.at[i - 1] = pieces->ends.at[i] - count;
    pieces->ends.count--;
    HL_LAST(pieces->ends) = pieces->points.count;
    return true;
}

bool hl_boundary_clip_line(hl_boundary *boundary, hl_path line, hl_paths *pieces)
{
    size_t first = pieces->ends.count;
    bool inside = false;
    for (size_t i = 1; i < line.count; i++) {
        hl_point from = line.points[i - 1];
        if (!cut_segment(boundary, from, line.points[i]))
            return false;
        HL_EACH (const hl_point, to, boundary->cuts) {
            if (hl_same(from, *to))
                continue;
            if (i == 1 || boundary->touched)
                inside = hl_boundary_holds(boundary, hl_between(from, *to, 0.5));
            bool started = hl_paths_open(pieces).count > 0;
            if (inside ? !((started || HL_PUSH(pieces->points, from)) && HL_PUSH(pieces->points, *to))
                       : started && !hl_paths_end(pieces))
                return false;
            from = *to;
        }
    }
    if (hl_paths_open(pieces).count && !hl_paths_end(pieces))
        return false;
    bool goes_round = pieces->points.at && pieces->ends.count > first + 1 &&
                      hl_same(hl_paths_at(pieces, first).points[0], HL_LAST(pieces->points));
    return !goes_round || join_round(pieces, first);
}
