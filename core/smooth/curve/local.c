/* The methods in which a tangent depends on the four nearest chords. */
#include "smooth/curve/tangents.h"

/* The cross product, with rounding noise taken for zero. Rescaling an axis does not change which. */
static double bend(hl_point a, hl_point b)
{
    double left = a.x * b.y, right = a.y * b.x;
    return fabs(left - right) > 1e-10 * (fabs(left) + fabs(right)) ? fabs(left - right) : 0;
}

static hl_point akima_1969(const hl_point d[4])
{
    double before = sqrt(bend(d[0], d[2]) * bend(d[2], d[3])),
           after = sqrt(bend(d[0], d[1]) * bend(d[1], d[3]));
    if (before + after == 0)
        return hl_add(d[1], d[2]);
    return hl_along(hl_times(d[1], before), d[2], after);
}

static double weighted(double a, double b, double a_weight, double b_weight)
{
    double sum = a_weight + b_weight;
    return sum > 1e-12 * (fabs(a) + fabs(b)) ? a + (b - a) * (b_weight / sum) : (a + b) / 2;
}

static double makima(double a, double b, double c, double d)
{
    return weighted(b, c, fabs(d - c) + fabs(d + c) / 2, fabs(b - a) + fabs(b + a) / 2);
}

/* `d` holds the chords for AKIMA, and else their unit directions or, for a function, (1, slope). */
static hl_point tangent_from(hl_smooth_method method, const hl_point d[4])
{
    if (method == HL_AKIMA)
        return akima_1969(d);
    if (method == HL_FRENCH)
        return hl_add(hl_unit_vector(d[1]), hl_unit_vector(d[2]));
    if (method == HL_MAKIMA)
        return (hl_point){makima(d[0].x, d[1].x, d[2].x, d[3].x), makima(d[0].y, d[1].y, d[2].y, d[3].y)};
    double before = hl_distance(d[2], d[3]), after = hl_distance(d[0], d[1]);
    return (hl_point){weighted(d[1].x, d[2].x, before, after), weighted(d[1].y, d[2].y, before, after)};
}

static hl_point as_used(hl_smooth_method method, bool function, hl_point chord)
{
    if (method == HL_AKIMA)
        return chord;
    return function ? (hl_point){copysign(1, chord.x), chord.y / fabs(chord.x)} : hl_unit_vector(chord);
}

/* Chord `index`, which may lie up to two beyond either end. */
static hl_point chord_at(hl_smooth_method method, bool function, const hl_piece *piece, ptrdiff_t index)
{
    ptrdiff_t count = (ptrdiff_t)piece->count;
    if (index >= 0 && index < count)
        return as_used(method, function, piece->chords[index]);
    if (piece->closed)
        return as_used(method, function, piece->chords[(index + 2 * count) % count]);
    ptrdiff_t end = index < 0 ? 0 : count - 1, inner = HL_CLAMP(index < 0 ? 1 : count - 2, 0, count - 1);
    hl_point last = as_used(method, function, piece->chords[end]),
             next = as_used(method, function, piece->chords[inner]);
    double beyond = (double)(index < 0 ? -index : index - end);
    if (method != HL_AKIMA || !function)
        return hl_along(last, hl_sub(last, next), beyond);
    /* The parabola through the last three points, at the spacing of the last two. */
    double change = (last.y / last.x - next.y / next.x) * 2 * last.x / (last.x + next.x);
    return (hl_point){last.x, last.y + beyond * change * last.x};
}

/* The tangent at the free end of a parabola that has `inner` at its other end. */
static hl_point parabola_end(bool function, hl_point chord, hl_point inner)
{
    if (function)
        return hl_unit_vector((hl_point){chord.x, 2 * chord.y - chord.x * inner.y / inner.x});
    hl_point along = hl_unit_vector(chord);
    return hl_sub(hl_times(along, 2 * hl_dot(along, inner)), inner);
}

void hl_local_tangents(hl_smooth_method method, bool function, const hl_piece *piece, hl_point *tangents)
{
    size_t count = piece->count;
    hl_point d[4];
    for (int i = 1; i < 4; i++)
        d[i] = chord_at(method, function, piece, i - 3);
    for (size_t i = 0; i <= count; i++) {
        memmove(d, d + 1, 3 * sizeof *d);
        d[3] = chord_at(method, function, piece, (ptrdiff_t)i + 1);
        tangents[i] = hl_unit_vector(tangent_from(method, d));
        /* Extrapolating from a short chord beside a long one can point backwards. */
        hl_point chord = piece->chords[HL_MIN(i, count - 1)];
        if (!piece->closed && !function && (i == 0 || i == count) && !(hl_dot(tangents[i], chord) > 0))
            tangents[i] = hl_unit_vector(chord);
    }
    hl_use_given_ends(piece, tangents);
    if (piece->closed || (method != HL_FRENCH && count > 1))
        return;
    if (!hl_is_given(piece->start))
        tangents[0] = parabola_end(function, piece->chords[0], tangents[1]);
    if (!hl_is_given(piece->end))
        tangents[count] = parabola_end(function, piece->chords[count - 1], tangents[count - 1]);
}
