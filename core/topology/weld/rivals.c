/* A line down the middle of a narrow polygon, such as a river, is within a weld's reach of both banks. Welded
 * to each in turn, it would zigzag between them, with a junction at every vertex. So it is welded only where
 * one bank is clearly the nearer. */
#include "geometry/plane/predicates.h"
#include "topology/weld/welder.h"

/* A border that is less than this many times as far off as another is its rival. At 3, the middle half of a
 * narrow polygon belongs to neither side. */
#define CLEARLY_FARTHER 3
/* The share of the gap that is left out at the border, so that the border is not found to be its own rival.
 */
#define CLEARANCE 0.05

typedef struct {
    const hl_index *index;
    uint32_t border;    /* an arc */
    hl_point direction; /* in which it runs */
    hl_point from, to;  /* the search goes from it, through the line and beyond */
} rival_search;

/* A side that is over 45 degrees off the border's direction is only the next one round a corner. */
static bool is_rival(const rival_search *search, hl_point a, hl_point b)
{
    hl_point side = hl_sub(b, a);
    return fabs(hl_dot(search->direction, side)) > fabs(hl_cross(search->direction, side)) &&
           hl_segment_contact(search->from, search->to, a, b) != HL_APART;
}

static bool leaf_has_no_rival(void *context, size_t leaf)
{
    const rival_search *search = context;
    if (!hl_arcs_share_a_shape(search->index->graph, search->index->leaves.at[leaf].arc, search->border))
        return true;
    hl_run run = hl_leaf_source(search->index, leaf);
    for (size_t i = run.first; i < run.end; i++)
        if (is_rival(search, hl_run_point(&run, i), hl_run_point(&run, i + 1)))
            return false;
    return true;
}

/* Whether one of the border's shapes has another border in the gap between it and the line, or not much
 * farther off on the line's other side. */
static bool has_rival(const hl_index *index, uint32_t border, hl_point direction, hl_point on_border,
                      hl_point on_line)
{
    hl_point gap = hl_sub(on_line, on_border);
    rival_search search = {index, border, direction, hl_along(on_border, gap, CLEARANCE),
                           hl_along(on_line, gap, CLEARLY_FARTHER)};
    return !hl_box_tree_search(&index->tree, hl_box_between(search.from, search.to), 0, leaf_has_no_rival,
                               &search);
}

bool hl_snap_has_rival(const hl_welder *welder, const hl_snap *snap)
{
    const hl_index *index = &welder->survey->index;
    hl_point vertex = hl_item_point(welder->graph, snap->vertex, 0);
    hl_point a = hl_item_point(welder->graph, snap->target, 0),
             b = hl_item_point(welder->graph, snap->target, 1);
    hl_point foot = hl_between(a, b, hl_foot(vertex, a, b));
    return has_rival(index, snap->vertex.arc, hl_sub(b, a), vertex, foot) ||
           has_rival(index, snap->target.arc, hl_sub(b, a), foot, vertex);
}
