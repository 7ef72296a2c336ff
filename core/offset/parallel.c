#include "offset/parallel.h"

#include "geometry/index/box_tree.h"

static bool add_beside(hl_offset_path *vertices, const hl_offset_vertex *vertex, hl_point sideways,
                       bool starts)
{
    return HL_PUSH(*vertices, (hl_offset_vertex){hl_along(vertex->at, sideways, vertex->offset),
                                                 vertex->offset, vertex->place, starts});
}

/* In radians. With no tolerance, a step is a tenth of the radius, as it is on the curve; but a turn whose
 * mitre stands out by less than 2% of the offset is left as one. */
static double rounding_step(double turn, double slack)
{
    const double mitred_turn = 0.4, tenth_of_radius = 0.1;
    if (slack > 0)
        return 2 * acos(1 / (1 + slack));
    return fabs(turn) < mitred_turn ? mitred_turn : tenth_of_radius;
}

/* The parallel at a vertex, between the chords `in` and `out`. */
static bool add_joint(hl_offset_path *raw, const hl_offset_vertex *vertex, hl_point in, hl_point out,
                      double slack)
{
    hl_point from = hl_left_of(hl_unit_vector(in)), to = hl_left_of(hl_unit_vector(out));
    double turn = atan2(hl_cross(from, to), hl_dot(from, to));
    if (fabs(turn) > HL_PI - 1e-9)
        turn = -copysign(HL_PI, vertex->offset);
    if (turn * vertex->offset > 0 &&
        fabs(vertex->offset * tan(turn / 2)) > fmin(hl_norm(in), hl_norm(out)) / 2)
        return add_beside(raw, vertex, from, false) && add_beside(raw, vertex, to, true);
    double step = rounding_step(turn, slack);
    int steps = turn * vertex->offset < 0 ? (int)ceil(fabs(turn) / step) : 1;
    for (int i = 0; i < steps; i++) {
        double angle = turn * (i + 0.5) / steps;
        if (!add_beside(
                raw, vertex,
                hl_times(hl_rotate(from, (hl_point){cos(angle), sin(angle)}), 1 / cos(turn / steps / 2)),
                false))
            return false;
    }
    return true;
}

static bool move_sideways(const hl_offset_path *line, double slack, hl_offset_path *raw)
{
    const hl_offset_vertex *vertices = line->at;
    size_t last = line->count - 1;
    hl_point first = hl_sub(vertices[1].at, vertices[0].at),
             final = hl_sub(vertices[last].at, vertices[last - 1].at);
    bool closed = hl_same(vertices[0].at, vertices[last].at);
    /* A ring starts in the middle of a chord, which is never at a joint. */
    hl_offset_vertex start = hl_offset_between(&vertices[0], &vertices[1], closed ? 0.5 : 0);
    bool ok = add_beside(raw, &start, hl_left_of(hl_unit_vector(first)), true);
    for (size_t i = 1; ok && i < last; i++)
        ok = add_joint(raw, &vertices[i], hl_sub(vertices[i].at, vertices[i - 1].at),
                       hl_sub(vertices[i + 1].at, vertices[i].at), slack);
    if (!closed)
        return ok && add_beside(raw, &vertices[last], hl_left_of(hl_unit_vector(final)), false);
    start.place = vertices[last].place;
    return ok && add_joint(raw, &vertices[last], final, first, slack) &&
           add_beside(raw, &start, hl_left_of(hl_unit_vector(first)), false);
}

typedef struct {
    double from, to;
} interval;

typedef struct {
    const hl_offset_path *line;
    hl_point start, step; /* the segment that is being cut */
    double radius;
    HL_ARRAY(interval) cuts;
    bool failed;
} cutter;

/* Where start + t * step is between `low` and `high`. */
static interval slab(double start, double step, double low, double high)
{
    if (step == 0)
        return start > low && start < high ? (interval){-INFINITY, INFINITY}
                                           : (interval){INFINITY, -INFINITY};
    double a = (low - start) / step, b = (high - start) / step;
    return (interval){fmin(a, b), fmax(a, b)};
}

/* Finds the stretch that is too near to one chord. Stops the search once that is all of the segment. */
static bool cut_by_chord(void *context, size_t chord)
{
    cutter *cut = context;
    const hl_offset_vertex *ends = cut->line->at + chord;
    double radius = fmin(cut->radius, fmin(fabs(ends[0].offset), fabs(ends[1].offset)));
    /* A little less, so that rounding does not let a chord cut its own parallel. */
    radius -= 1e-7 * radius + 1e-15 * (fabs(cut->start.x) + fabs(cut->start.y));
    if (radius <= 0)
        return true;
    hl_point along = hl_unit_vector(hl_sub(ends[1].at, ends[0].at));
    hl_point start = hl_in_frame(hl_sub(cut->start, ends[0].at), along), step = hl_in_frame(cut->step, along);
    double length = hl_distance(ends[0].at, ends[1].at), step2 = hl_dot(step, step);
    interval x = slab(start.x, step.x, 0, length), y = slab(start.y, step.y, -radius, radius);
    interval too_close = {fmax(x.from, y.from), fmin(x.to, y.to)};
    if (!(too_close.from < too_close.to))
        too_close = (interval){INFINITY, -INFINITY};
    /* That was the band beside the chord, and these are the discs at its ends. */
    for (int i = 0; i < 2; i++) {
        hl_point away = {i == 0 ? start.x : start.x - length, start.y};
        double middle = -hl_dot(away, step) / step2, beside = hl_cross(away, step);
        double half = sqrt(radius * radius * step2 - beside * beside) / step2;
        if (half > 0)
            too_close = (interval){fmin(too_close.from, middle - half), fmax(too_close.to, middle + half)};
    }
    if (too_close.from < 1 && too_close.to > 0 && !HL_PUSH(cut->cuts, too_close))
        cut->failed = true;
    return !cut->failed && (too_close.from > 0 || too_close.to < 1);
}

static int by_start(const void *a, const void *b)
{
    return HL_ORDER(((const interval *)a)->from, ((const interval *)b)->from);
}

static bool keep_clear_parts(cutter *cut, const hl_box_tree *tree, const hl_offset_path *raw,
                             hl_offset_path *pieces)
{
    bool broken = true;
    for (const hl_offset_vertex *a = raw->at, *b = a + 1; b < raw->at + raw->count; a++, b++) {
        if (b->starts)
            broken = true;
        if (b->starts || hl_same(a->at, b->at))
            continue;
        cut->start = a->at;
        cut->step = hl_sub(b->at, a->at);
        cut->radius = fmin(fabs(a->offset), fabs(b->offset));
        cut->cuts.count = 0;
        hl_box_tree_search(tree, hl_box_grown(hl_box_between(a->at, b->at), cut->radius), 0, cut_by_chord,
                           cut);
        if (cut->failed || !HL_PUSH(cut->cuts, (interval){1, 1}))
            return false;
        HL_SORT(cut->cuts, by_start);
        double clear = 0;
        HL_EACH (const interval, too_close, cut->cuts) {
            hl_offset_vertex from = hl_offset_between(a, b, clear);
            from.starts = true;
            if (too_close->from > clear && ((broken && !HL_PUSH(*pieces, from)) ||
                                            !HL_PUSH(*pieces, hl_offset_between(a, b, too_close->from))))
                return false;
            broken = too_close->from <= clear || too_close->from < 1;
            clear = fmax(clear, too_close->to);
        }
    }
    return true;
}

bool hl_parallel_paths(const hl_offset_path *line, double slack, hl_offset_path *paths)
{
    paths->count = 0;
    if (line->count < 2)
        return true;
    hl_offset_path raw = {0}, pieces = {0};
    hl_box_tree tree = {0};
    cutter cut = {line};
    hl_box *boxes = HL_NEW(hl_box, line->count - 1);
    for (size_t i = 0; boxes && i + 1 < line->count; i++)
        boxes[i] = hl_box_between(line->at[i].at, line->at[i + 1].at);
    bool ok = boxes && hl_box_tree_build(&tree, boxes, line->count - 1) && move_sideways(line, slack, &raw) &&
              keep_clear_parts(&cut, &tree, &raw, &pieces) && hl_join_pieces(&pieces, paths);
    free(boxes);
    free(raw.at);
    free(pieces.at);
    free(cut.cuts.at);
    hl_box_tree_free(&tree);
    return ok;
}
