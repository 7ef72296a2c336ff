#include "geometry/shapes/circular.h"

double hl_arc_chords(double radius, double sweep, double tolerance)
{
    /* The sagitta of a chord over the angle a is 2 r sin^2(a / 4). */
    double angle = tolerance > 0 ? 4 * asin(sqrt(fmin(tolerance / (2 * radius), 1))) : 2 * HL_RADIANS;
    return fmax(1, ceil(fabs(sweep) / fmin(angle, HL_PI / 4)));
}

double hl_bulge_chords(hl_bulge arc, double tolerance)
{
    if (arc.half_turn == 0)
        return 1;
    double radius = hl_distance(arc.from, arc.to) / (2 * fabs(sin(arc.half_turn)));
    return hl_arc_chords(radius, 2 * arc.half_turn, tolerance);
}

/* Adds the vertices after `from`, up to `to`, on the arc between them that turns by `sweep`. */
static hl_status add_piece(hl_shapes *shapes, hl_xyzm from, hl_xyzm to, double sweep, double tolerance,
                           hl_error *error)
{
    /* The same arc walked backwards has to give the same vertices. */
    bool backwards = hl_before(to.at, from.at);
    hl_xyzm a = backwards ? to : from, b = backwards ? from : to;
    hl_bulge arc = {a.at, b.at, (backwards ? -sweep : sweep) / 2};
    double chords = hl_bulge_chords(arc, tolerance);
    size_t so_far = shapes->points.count - HL_LAST(shapes->shapes).first_vertex;
    if (!(chords + (double)so_far <= (double)HL_MAX_SHAPE_VERTICES))
        return hl_fail(error, HL_LIMIT, "its circular arcs need more than %zu vertices at this tolerance",
                       HL_MAX_SHAPE_VERTICES);
    uint32_t first = (uint32_t)shapes->points.count - 1, count = (uint32_t)chords;
    bool ok =
        sweep == 0 || HL_PUSH(shapes->arcs, (hl_source_arc){first, first + count, sweep / 2, tolerance});
    for (size_t i = 1; ok && i < count; i++) {
        double t = (double)(backwards ? count - i : i) / chords;
        ok = hl_add_vertex(shapes, hl_bulge_point(arc, t), a.z + t * (b.z - a.z), a.m + t * (b.m - a.m));
    }
    return hl_allocated(ok && hl_add_vertex(shapes, to.at, to.z, to.m), error);
}

/* The turn of the arc from a to b is twice the angle under which the circle's third point sees it. */
static double sweep_seen_from(hl_point third, hl_point a, hl_point b)
{
    hl_point angle = hl_in_frame(hl_sub(b, third), hl_sub(a, third));
    return angle.y == 0 ? 0 : 2 * atan2(angle.y, angle.x);
}

hl_status hl_add_circular_arc(hl_shapes *shapes, const hl_xyzm through[3], double tolerance, hl_error *error)
{
    hl_point a = through[0].at, b = through[1].at, c = through[2].at;
    bool circle = hl_same(a, c) && !hl_same(a, b);
    HL_TRY(add_piece(shapes, through[0], through[1], circle ? HL_PI : sweep_seen_from(c, a, b), tolerance,
                     error));
    return add_piece(shapes, through[1], through[2], circle ? HL_PI : sweep_seen_from(a, b, c), tolerance,
                     error);
}
