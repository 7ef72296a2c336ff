/* Fairing, after Fowler and Wilson: each knot moves towards the cubic that joins its neighbours. */
#include "smooth/curve/curve.h"

/* How far the cubic from the knot before to the one after passes to the left of this one, and that direction.
 * A zero tangent is a free end: its own direction only mirrors this knot's, and would hold the knot where it
 * is. */
static double distance_to_fair(hl_point in, hl_point out, hl_point first, hl_point last, hl_point *left)
{
    hl_point chord = hl_add(in, out), along = hl_unit_vector(chord);
    hl_point at = hl_in_frame(in, along), a = hl_in_frame(first, along), b = hl_in_frame(last, along);
    double length = hl_norm(chord), u = at.x / length;
    *left = hl_left_of(along);
    if (!(u > 0 && u < 1))
        return -at.y;
    double start = a.y / fmax(a.x, HL_SPLINE_LEAN_COSINE), end = b.y / fmax(b.x, HL_SPLINE_LEAN_COSINE);
    if (!hl_is_given(first))
        start = -end;
    if (!hl_is_given(last))
        end = -start;
    return length * u * (1 - u) * (start * (1 - u) - end * u) - at.y;
}

static hl_point direction_of_move(hl_fair_move move, hl_point left, hl_point knot)
{
    const hl_point axes[] = {left, {1, 0}, {0, 1}, hl_unit_vector(knot), {0, 0}};
    double agreement = hl_dot(axes[move], left);
    return hl_times(axes[move],
                    HL_ORDER(agreement, 0)); /* turned towards the left, or zero if it is along the line */
}

static hl_point within(const hl_gauge *gauge, double limit, hl_point origin, hl_point moved)
{
    hl_point move = hl_sub(moved, origin);
    double distance = hl_norm((hl_point){move.x * hl_gauge_weight(gauge, origin.y, origin.y), move.y});
    return distance > limit ? hl_along(origin, move, limit / distance) : moved;
}

static void move_knots(hl_curve *curve, const hl_smoothing *smoothing, size_t first, const hl_piece *piece,
                       double ring_limit)
{
    const hl_smooth_options *options = &smoothing->options;
    hl_point *knots = curve->knots.at + first;
    const hl_point *tangents = curve->tangents.at;
    size_t count = piece->count;
    for (size_t i = piece->closed ? 0 : 1; i < count; i++) {
        size_t before = i ? i - 1 : count - 1;
        hl_point left, origin = curve->points.at[first + i];
        hl_point from = before == 0 && !piece->closed ? piece->start : tangents[before];
        hl_point to = i + 1 == count && !piece->closed ? piece->end : tangents[i + 1];
        /* A junction's direction is that of the jitter beside it, and following that would make a hook. */
        size_t after = piece->closed && i + 1 == count ? 0 : i + 1;
        if (curve->marks.at[first + before] & HL_JUNCTION)
            from = (hl_point){0, 0};
        if (curve->marks.at[first + after] & HL_JUNCTION)
            to = (hl_point){0, 0};
        double distance = distance_to_fair(piece->chords[before], piece->chords[i], from, to, &left);
        unsigned own = curve->marks.at[first + i] / HL_MOVE_MARK;
        hl_point move =
            hl_times(direction_of_move(own ? (hl_fair_move)(own - 1) : options->fair_move, left, knots[i]),
                     options->fair_fraction * distance);
        move.x /= hl_ground_aspect(&options->ground, origin.y);
        /* The margins leave room for rounding, and for the curve to bulge between its knots. */
        hl_point moved = within(&smoothing->fair, fmin(smoothing->fair.size * (1 - 1e-7), ring_limit), origin,
                                hl_add(knots[i], move));
        if (smoothing->deviation.size > 0)
            moved = within(&smoothing->deviation, 0.9 * smoothing->deviation.size, origin, moved);
        if (!(curve->marks.at[first + i] & HL_FIXED) && isfinite(moved.x + moved.y) &&
            hl_inside_world(&smoothing->fair, moved) && !hl_same(moved, knots[before]) &&
            !hl_same(moved, knots[i + 1]))
            knots[i] = moved;
        if (piece->closed)
            knots[count] = knots[0];
    }
    for (size_t i = 0; i < count; i++)
        curve->chords.at[first + i] = hl_true_chord(&options->ground, knots[i], knots[i + 1]);
}

static double energy_of(const hl_piece *piece, const hl_point *tangents)
{
    double sum = 0;
    for (size_t i = 0; i < piece->count; i++) {
        hl_point chord = piece->chords[i];
        hl_cubic span = {chord, hl_times(tangents[i], hl_spline_handle(chord, tangents[i])),
                         hl_times(tangents[i + 1], -hl_spline_handle(chord, tangents[i + 1]))};
        sum += hl_cubic_energy(&span, 1);
    }
    return sum;
}

bool hl_fair_piece(hl_curve *curve, const hl_smoothing *smoothing, size_t first, const hl_piece *piece)
{
    /* Fairing shrinks a ring a little in each pass, and a small one must not go altogether. So a knot moves
     * by at most a 32nd of the perimeter, which is a fifth of a circle's radius. */
    double ring_limit = piece->closed ? 0 : INFINITY, energy = NAN;
    for (size_t i = 0; i < piece->count && piece->closed; i++)
        ring_limit += hl_norm(piece->chords[i]) / 32;
    for (int pass = 0; pass < smoothing->options.fair_passes && piece->count > 1; pass++) {
        if (!hl_team_goes_on(smoothing->team) ||
            !hl_spline_tangents(piece, pass > 0, curve->tangents.at, &curve->scratch))
            return false;
        double was = energy;
        energy = energy_of(piece, curve->tangents.at);
        if (energy == 0 || fabs(was - energy) < smoothing->options.fair_stop * was)
            break;
        move_knots(curve, smoothing, first, piece, ring_limit);
    }
    return true;
}
