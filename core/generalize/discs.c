#include "generalize/discs.h"

/* A second, small disc fills the gap between the line and the first. Without it a disc could stand on the far
 * side of a very thin inlet. */
#define GAP_OFFSET ((HL_DISC_OFFSET - HL_DISC_RADIUS) / 2)
#define GAP_RADIUS (1.1 * GAP_OFFSET)

/* In widths: the middle of an open stretch this long is out of the reach of any bend's chord. */
#define AMPLE_STRETCH 4

bool hl_discs_begin(hl_discs *discs, const hl_coarse_line *line)
{
    discs->line = line;
    for (int side = 0; side < 2; side++) {
        if (!HL_RESIZE(discs->sides[side], hl_edge_count(line)))
            return false;
        for (size_t edge = 0; edge < hl_edge_count(line); edge++)
            discs->sides[side].at[edge] = (hl_disc_memo){NAN, edge};
    }
    return true;
}

void hl_discs_free(hl_discs *discs)
{
    free(discs->sides[HL_LEFT_SIDE].at);
    free(discs->sides[HL_RIGHT_SIDE].at);
}

/* A disc that rolls along one side of an edge, in that edge's frame. */
typedef struct {
    size_t edge;
    hl_edge_frame frame;
    hl_point course, normal;
    double share;
    double blocked_until; /* the share at which it is clear of the edge that was last in its way */
} roller;

static roller start_rolling(const hl_coarse_line *line, size_t edge, hl_line_side side, double share)
{
    hl_edge_frame frame = hl_frame_of_edge(line, edge);
    hl_point course = hl_to_edge_frame(&frame, line->vertices.at[edge + 1].at);
    hl_point left = hl_left_of(hl_unit_vector(course));
    return (roller){edge, frame, course, side == HL_LEFT_SIDE ? left : hl_times(left, -1), share};
}

static hl_point centre_of(const roller *disc, double offset)
{
    return hl_along(hl_times(disc->course, disc->share), disc->normal, offset);
}

static bool is_clear_of(roller *disc, const hl_edge *edge, double offset, double radius)
{
    if (hl_segment_distance2(centre_of(disc, offset), edge->start, edge->end) >= radius * radius)
        return true;
    hl_point start = hl_times(disc->normal, offset);
    disc->blocked_until = hl_shares_near_edge(start, hl_add(start, disc->course), edge, radius).high;
    return false;
}

static bool edge_stays_out(void *context, const hl_edge *edge)
{
    roller *disc = context;
    return edge->number == disc->edge || (is_clear_of(disc, edge, HL_DISC_OFFSET, HL_DISC_RADIUS) &&
                                          is_clear_of(disc, edge, GAP_OFFSET, GAP_RADIUS));
}

static bool fits(const hl_coarse_line *line, roller *disc)
{
    hl_point centre = centre_of(disc, HL_DISC_OFFSET);
    hl_box box = hl_box_grown(hl_box_between(centre, centre), HL_DISC_OFFSET);
    return hl_visit_edges(line, &disc->frame, box, edge_stays_out, disc);
}

/* Tries the middle of an edge, and then rolls along it past one obstacle at a time. NaN if no disc fits. */
static double roll(const hl_coarse_line *line, size_t edge, hl_line_side side)
{
    roller disc = start_rolling(line, edge, side, 0.5);
    if (fits(line, &disc))
        return disc.share;
    double step = HL_COARSE_STEP / hl_norm(disc.course);
    for (disc.share = step; disc.share < 1 - step / 2;) {
        if (fits(line, &disc))
            return disc.share;
        disc.share = fmax(disc.share + step, disc.blocked_until + step / 16);
    }
    return NAN;
}

bool hl_find_disc(hl_discs *discs, hl_line_side side, size_t first, size_t end, hl_disc *disc)
{
    hl_disc_memo *memos = discs->sides[side].at;
    size_t edge = first;
    while (edge < end && isnan(memos[edge].share)) {
        if (memos[edge].next == edge)
            memos[edge].share = roll(discs->line, edge, side);
        if (isnan(memos[edge].share))
            edge = memos[edge].next = HL_MAX(memos[edge].next, edge + 1);
    }
    /* The next search passes all of these in one step. */
    for (size_t passed = first, next = 0; passed < edge; passed = next) {
        next = memos[passed].next;
        memos[passed].next = edge;
    }
    if (edge >= end)
        return false;
    roller found = start_rolling(discs->line, edge, side, memos[edge].share);
    *disc = (hl_disc){edge, found.share, hl_from_edge_frame(&found.frame, centre_of(&found, HL_DISC_OFFSET))};
    return true;
}

static bool has_disc(hl_discs *discs, hl_line_side side, size_t edge)
{
    hl_disc unused;
    return hl_find_disc(discs, side, edge, edge + 1, &unused);
}

/* The middle edge of the longest stretch that is open on one side, or on both; SIZE_MAX if there is none. */
static size_t most_open_edge(hl_discs *discs, hl_line_side side, bool both)
{
    const hl_coarse_vertex *vertices = discs->line->vertices.at;
    hl_line_side other = side == HL_LEFT_SIDE ? HL_RIGHT_SIDE : HL_LEFT_SIDE;
    size_t best = SIZE_MAX;
    double longest = 0;
    for (size_t first = 0, edge = 0; edge < hl_edge_count(discs->line) && longest < AMPLE_STRETCH; edge++) {
        if (!has_disc(discs, side, edge) || (both && !has_disc(discs, other, edge))) {
            first = edge + 1;
        } else if (vertices[edge + 1].length - vertices[first].length > longest) {
            longest = vertices[edge + 1].length - vertices[first].length;
            for (best = first; vertices[best + 1].length < vertices[first].length + longest / 2;)
                best++;
        }
    }
    return best;
}

bool hl_find_inner_disc(hl_discs *discs, hl_disc *disc)
{
    hl_line_side inside = HL_LAST(discs->line->vertices).area > 0 ? HL_LEFT_SIDE : HL_RIGHT_SIDE;
    size_t edge = most_open_edge(discs, inside, true);
    if (edge == SIZE_MAX)
        edge = most_open_edge(discs, inside, false);
    return edge != SIZE_MAX && hl_find_disc(discs, inside, edge, edge + 1, disc);
}
