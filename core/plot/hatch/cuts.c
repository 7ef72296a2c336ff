#include "plot/hatch/cuts.h"

#include "geometry/plane/clip.h"

static int by_line_and_place(const void *first, const void *second)
{
    const hl_cut *a = first, *b = second;
    if (hl_same(a->at, b->at))
        return HL_ORDER(a->number, b->number);
    return a->at.y != b->at.y ? HL_ORDER(a->at.y, b->at.y) : HL_ORDER(a->at.x, b->at.x);
}

/* Each vertex is above a line or not, once and for all, so a line through a vertex still crosses a ring an
 * even number of times. `reach` is the clip on the turned axes. */
static bool cut_side(const hl_point *ends, hl_cut cut, hl_ruling ruling, hl_box reach, hl_cuts *cuts)
{
    hl_point a = hl_in_frame(ends[0], ruling.along), b = hl_in_frame(ends[1], ruling.along);
    int64_t low =
                (int64_t)ceil((HL_MAX(HL_MIN(a.y, b.y), reach.ymin) - ruling.offset) / ruling.spacing - 0.5),
            end =
                (int64_t)ceil((HL_MIN(HL_MAX(a.y, b.y), reach.ymax) - ruling.offset) / ruling.spacing - 0.5);
    cut.rising = b.y > a.y;
    for (int64_t line = low; line < end; line++) {
        double y = ruling.offset +
                   ((double)(cut.rising ? line : low + end - 1 - line) + 0.5) * ruling.spacing,
               share = (y - a.y) / (b.y - a.y);
        cut.at = (hl_point){a.x + HL_CLAMP(share, 0, 1) * (b.x - a.x), y};
        cut.number = (uint32_t)cuts->count;
        cut.next = cut.number + 1;
        if (!HL_PUSH(*cuts, cut))
            return false;
    }
    return true;
}

hl_status hl_cut_polygon(const hl_paths *rings, size_t first, size_t end, hl_ruling ruling, hl_cuts *cuts,
                         hl_error *error)
{
    size_t start = cuts->count;
    hl_box reach = HL_EMPTY_BOX;
    for (int i = 0; i < 4; i++)
        reach = hl_box_with(reach, hl_in_frame(hl_box_corner(ruling.clip, i), ruling.along));
    for (size_t ring = first; ring < end; ring++) {
        size_t ring_start = cuts->count, opening = hl_paths_start(rings, ring),
               closing = rings->ends.at[ring] - 1;
        for (size_t i = opening; i <= closing; i++) {
            const hl_point ends[2] = {rings->points.at[i > opening ? i - 1 : closing], rings->points.at[i]};
            HL_TRY(hl_allocated(cut_side(ends, (hl_cut){.ring = ring, .vertex = i}, ruling, reach, cuts),
                                error));
            if (cuts->count > 2 * HL_MOST_STROKES)
                return hl_refuse_hatching(error);
        }
        if (cuts->count > ring_start)
            HL_LAST(*cuts).next = (uint32_t)ring_start;
    }
    if (cuts->count > start)
        hl_sort(cuts->at + start, cuts->count - start, sizeof *cuts->at, by_line_and_place);
    return HL_OK;
}

bool hl_clip_chord(hl_ruling ruling, hl_point *from, hl_point *to)
{
    const hl_point ends[2] = {hl_rotate(*from, ruling.along), hl_rotate(*to, ruling.along)};
    hl_point a = ends[0], b = ends[1];
    if (!hl_clip_segment(ruling.clip, &a, &b))
        return false;
    from->x = hl_same(a, ends[0]) ? from->x : hl_dot(a, ruling.along);
    to->x = hl_same(b, ends[1]) ? to->x : hl_dot(b, ruling.along);
    return true;
}
