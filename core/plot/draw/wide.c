/* A pass is the line moved to one side. Inside a tight bend it loops, which is left alone: the loop stays
 * within the line's width, so it only inks the same paper twice. */
#include "plot/draw/wide.h"

#include "geometry/shapes/circular.h"
#include "plot/strokes/strokes.h"

/* In millimetres: how far a pass may be from round at a corner. It is under half of a plotter's unit. */
#define CORNER_ERROR 0.01

/* Adds the pass's way round the corner at `at`, between two sides that have a length. */
static bool add_corner(hl_point before, hl_point at, hl_point after, double offset, hl_points *pass)
{
    hl_point in = hl_unit_vector(hl_sub(at, before)), out = hl_unit_vector(hl_sub(after, at));
    double turn = atan2(hl_cross(in, out), hl_dot(in, out));
    double mitre = offset / cos(turn / 2), shortest = fmin(hl_distance(before, at), hl_distance(at, after));
    bool inside = turn * offset > 0;
    /* The mitres of a sharper corner would be too far apart to cover the paper between them. */
    bool cuts_in = inside && fabs(turn) <= HL_PI / 2 && fabs(offset * tan(turn / 2)) <= shortest;
    if (cuts_in || fabs(mitre - offset) <= CORNER_ERROR)
        return HL_PUSH(*pass, hl_along(at, hl_left_of(hl_unit_vector(hl_add(in, out))), mitre));
    int chords = inside ? 1 : (int)hl_arc_chords(fabs(offset), turn, CORNER_ERROR);
    for (int i = 0; i <= chords; i++) {
        hl_point way = hl_rotate(in, (hl_point){cos(turn * i / chords), sin(turn * i / chords)});
        if (!HL_PUSH(*pass, hl_along(at, hl_left_of(way), offset)))
            return false;
    }
    return true;
}

static hl_point beside(hl_point at, hl_point from, hl_point to, double offset)
{
    return hl_along(at, hl_left_of(hl_unit_vector(hl_sub(to, from))), offset);
}

/* `offset` is to the left. */
static bool add_pass(const hl_points *line, double offset, hl_points *pass)
{
    const hl_point *p = line->at;
    size_t last = line->count - 1, first = pass->count;
    if (offset == 0)
        return HL_APPEND(*pass, p, line->count);
    bool closed = hl_is_closed(p, line->count);
    bool ok = closed ? add_corner(p[last - 1], p[0], p[1], offset, pass)
                     : HL_PUSH(*pass, beside(p[0], p[0], p[1], offset));
    for (size_t i = 1; ok && i < last; i++)
        ok = add_corner(p[i - 1], p[i], p[i + 1], offset, pass);
    if (!ok)
        return false;
    hl_point end = closed ? pass->at[first] : beside(p[last], p[last - 1], p[last], offset);
    return HL_PUSH(*pass, end);
}

/* Copies a line without its repeated points. A dot becomes a ring, whose passes fill a disc. */
static bool copy_distinct(hl_path line, hl_points *copy)
{
    for (size_t i = 0; i < line.count; i++)
        if ((i == 0 || !hl_same(line.points[i], HL_LAST(*copy))) && !HL_PUSH(*copy, line.points[i]))
            return false;
    hl_point dot = line.points[0];
    return copy->count > 1 ||
           (HL_PUSH(*copy, (hl_point){dot.x + HL_LAST_DIGIT, dot.y}) && HL_PUSH(*copy, dot));
}

bool hl_add_wide(const hl_plot *plot, int pen, double width, hl_path line, hl_box clip, hl_paths *ink)
{
    double spread = width - hl_pen_width(plot, pen);
    int gaps = (int)ceil((spread - HL_LAST_DIGIT) / hl_pass_spacing(plot, pen));
    hl_points distinct = {0}, stroke = {0};
    bool ok = copy_distinct(line, &distinct);
    for (int i = 0; ok && i <= gaps; i++) {
        size_t first = stroke.count;
        ok = add_pass(&distinct, gaps > 0 ? spread * (2 * i - gaps) / (2 * gaps) : 0, &stroke);
        if (ok && i % 2)
            hl_reverse(stroke.at + first, stroke.count - first);
    }
    ok = ok && hl_add_clipped(ink, clip, stroke.at, stroke.count);
    free(distinct.at);
    free(stroke.at);
    return ok;
}
