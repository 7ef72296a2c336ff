/* Strokes whose ends nearly meet. An end is its stroke's number times two, plus one for the last vertex. */
#include "base/hash_table.h"
#include "base/sets.h"
#include "plot/strokes/strokes.h"

/* Ends that differ only by rounding are joined first, at this share of the distance. Otherwise the two copies
 * of a vertex could go to different neighbours. */
#define ROUNDING_SHARE (1.0 / 64)

static hl_point *tip_of(const hl_paths *strokes, size_t end)
{
    return strokes->points.at + (end % 2 ? strokes->ends.at[end / 2] - 1 : hl_paths_start(strokes, end / 2));
}

/* For each end, the first end that is within a distance and is its own. NULL when out of memory. */
static uint32_t *find_meetings(const hl_paths *strokes, double within)
{
    size_t count = 2 * strokes->ends.count;
    uint32_t *meetings = HL_NEW(uint32_t, count);
    hl_hash_table squares = {0};
    for (uint32_t end = 0; meetings && end < count; end++) {
        /* With squares of twice the distance, only the four round the nearest corner can be in reach. */
        hl_point p = *tip_of(strokes, end), scaled = hl_times(p, 0.5 / within);
        meetings[end] = end;
        for (int i = 0; i < 4; i++) {
            hl_probe probe =
                hl_hash_probe(hl_point_hash((hl_point){rint(scaled.x) - (i & 1), rint(scaled.y) - (i >> 1)}));
            for (uint32_t other; (other = hl_hash_next(&squares, &probe)) != HL_NONE;)
                if (other < meetings[end] && hl_distance(p, *tip_of(strokes, other)) <= within)
                    meetings[end] = other;
        }
        if (meetings[end] == end &&
            !hl_hash_add(&squares, hl_point_hash((hl_point){floor(scaled.x), floor(scaled.y)}), end)) {
            free(meetings);
            meetings = NULL;
        }
    }
    hl_hash_free(&squares);
    return meetings;
}

static bool weld_and_chain(hl_paths *strokes, double within)
{
    uint32_t *meetings = find_meetings(strokes, within);
    if (!meetings)
        return false;
    for (size_t end = 0; end < 2 * strokes->ends.count; end++)
        *tip_of(strokes, end) = *tip_of(strokes, meetings[end]);
    free(meetings);
    return hl_chain_strokes(strokes);
}

bool hl_join_strokes(hl_paths *strokes, double within)
{
    return weld_and_chain(strokes, within * ROUNDING_SHARE) && weld_and_chain(strokes, within);
}

bool hl_drop_small(hl_paths *strokes, double size, double within, size_t *dropped)
{
    size_t count = strokes->ends.count;
    uint32_t *meetings = find_meetings(strokes, within), *groups = meetings ? hl_sets_new(count) : NULL;
    hl_box *boxes = groups ? HL_NEW(hl_box, count) : NULL;
    hl_paths kept = {0};
    bool ok = boxes != NULL;
    for (size_t end = 0; ok && end < 2 * count; end++) {
        hl_sets_join(groups, end / 2, meetings[end] / 2);
        boxes[end / 2] = HL_EMPTY_BOX;
    }
    for (size_t i = 0; ok && i < count; i++) {
        hl_box *box = &boxes[hl_set_of(groups, i)];
        *box =
            hl_box_join(*box, hl_box_around(hl_paths_at(strokes, i).points, hl_paths_at(strokes, i).count));
    }
    for (size_t i = 0; ok && i < count; i++) {
        if (hl_box_diagonal(boxes[hl_set_of(groups, i)]) < size)
            ++*dropped;
        else
            ok = hl_paths_add(&kept, hl_paths_at(strokes, i).points, hl_paths_at(strokes, i).count);
    }
    free(meetings);
    free(groups);
    free(boxes);
    return hl_replace_strokes(strokes, &kept, ok);
}
