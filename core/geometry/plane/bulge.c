#include "geometry/plane/bulge.h"

hl_point hl_bulge_point(hl_bulge arc, double t)
{
    double half = arc.half_turn;
    hl_point turn = {cos((t - 1) * half), sin((t - 1) * half)};
    return hl_along(arc.from, hl_rotate(hl_sub(arc.to, arc.from), turn), sin(t * half) / sin(half));
}

double hl_bulge_sagitta(hl_bulge arc)
{
    return hl_distance(arc.from, arc.to) / 2 * tan(arc.half_turn / 2);
}

/* Axes at the middle of the chord. The centre is at -cosine / curvature along `outwards`. */
typedef struct {
    hl_point origin, along, outwards;
    double half_chord, curvature, cosine;
} chord_frame;

static chord_frame frame_of(hl_bulge arc)
{
    double length = hl_distance(arc.from, arc.to);
    hl_point along = hl_times(hl_sub(arc.to, arc.from), 1 / length);
    return (chord_frame){hl_between(arc.from, arc.to, 0.5),
                         along,
                         hl_times(hl_left_of(along), arc.half_turn > 0 ? -1 : 1),
                         length / 2,
                         2 * fabs(sin(arc.half_turn)) / length,
                         cos(arc.half_turn)};
}

/* For the point that lies in this direction from the centre, in the chord's frame. */
static double share_towards(hl_bulge arc, double x, double y)
{
    return (atan2(x, y) / fabs(arc.half_turn) + 1) / 2;
}

hl_bulge_place hl_bulge_locate(hl_bulge arc, hl_point point)
{
    chord_frame frame = frame_of(arc);
    hl_point offset = hl_sub(point, frame.origin);
    double x = hl_dot(offset, frame.along), y = hl_dot(offset, frame.outwards), k = frame.curvature;
    if (k == 0)
        return (hl_bulge_place){(x / frame.half_chord + 1) / 2, y, y};
    /* This is (d^2 - r^2) / r for a point at the distance d from the centre. */
    double power = k * (x * x + y * y - frame.half_chord * frame.half_chord) + 2 * y * frame.cosine;
    return (hl_bulge_place){share_towards(arc, k * x, k * y + frame.cosine),
                            power / (1 + sqrt(fmax(1 + k * power, 0))), y};
}

double hl_bulge_parallel_to(hl_bulge arc, hl_bulge other)
{
    chord_frame a = frame_of(arc), b = frame_of(other);
    /* The line through both centres, times both curvatures so that it stays finite. */
    hl_point to_b = hl_along(hl_times(hl_sub(b.origin, a.origin), b.curvature), b.outwards, -b.cosine);
    hl_point line = hl_along(hl_times(to_b, a.curvature), a.outwards, b.curvature * a.cosine);
    double x = hl_dot(line, a.along), y = hl_dot(line, a.outwards);
    return y < 0 ? share_towards(arc, -x, -y) : share_towards(arc, x, y);
}
