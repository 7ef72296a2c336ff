#include "smooth/curve/curve.h"

bool hl_curve_add(hl_curve *curve, hl_point point, unsigned marks)
{
    curve->marks.count = curve->points.count;
    return HL_PUSH(curve->points, point) && HL_PUSH(curve->marks, (uint8_t)marks);
}

void hl_curve_free(hl_curve *curve)
{
    free(curve->points.at);
    free(curve->marks.at);
    free(curve->knots.at);
    free(curve->handles.at);
    free(curve->chords.at);
    free(curve->tangents.at);
    free(curve->scratch.data);
}

static hl_point swapped(hl_point p)
{
    return (hl_point){p.y, p.x};
}

/* The handle at one end of a span, pointing along the curve. */
static hl_point handle_for(const hl_smooth_options *options, hl_point chord, hl_point tangent, bool parabola)
{
    if (options->mode == HL_PARAMETRIC)
        return hl_times(tangent, options->method == HL_SPLINE || parabola ? hl_spline_handle(chord, tangent)
                                                                          : hl_norm(chord) / 3);
    if (options->method != HL_SPLINE)
        return (hl_point){chord.x / 3, chord.x / 3 * (tangent.y / tangent.x)};
    /* The spline does not know the axes, so it has to be kept from turning back. */
    hl_point handle = hl_times(tangent, hl_spline_handle(chord, tangent));
    double share = handle.x / chord.x;
    return share < 0 ? (hl_point){0, handle.y} : hl_times(handle, 1 / fmax(share, 1));
}

static bool fit_piece(hl_curve *curve, const hl_smoothing *smoothing, size_t first, hl_piece piece)
{
    const hl_smooth_options *options = &smoothing->options;
    hl_point *tangents = curve->tangents.at, *chords = curve->chords.at + first;
    if (smoothing->fair.size > 0 && !hl_fair_piece(curve, smoothing, first, &piece))
        return false;
    bool swaps = options->mode == HL_X_OF_Y;
    if (swaps) {
        for (size_t i = 0; i < piece.count; i++)
            chords[i] = swapped(chords[i]);
        piece.start = swapped(piece.start);
        piece.end = swapped(piece.end);
    }
    if (options->method != HL_SPLINE)
        hl_local_tangents(options->method, options->mode != HL_PARAMETRIC, &piece, tangents);
    else if (!hl_spline_tangents(&piece, false, tangents, &curve->scratch))
        return false;
    for (size_t i = 0; i < piece.count; i++) {
        bool parabola =
            options->method == HL_FRENCH && !piece.closed &&
            ((i == 0 && !hl_is_given(piece.start)) || (i + 1 == piece.count && !hl_is_given(piece.end)));
        const hl_point *knots = curve->knots.at + first + i;
        double aspect = hl_ground_aspect(&options->ground, knots[0].y / 2 + knots[1].y / 2);
        hl_point ends[2];
        for (size_t k = 0; k < 2; k++) {
            ends[k] = handle_for(options, chords[i], tangents[i + k], parabola);
            if (swaps)
                ends[k] = swapped(ends[k]);
            ends[k].x /= aspect;
        }
        if (isfinite(hl_dot(ends[0], ends[0]) + hl_dot(ends[1], ends[1])))
            curve->handles.at[first + i] = (hl_handles){ends[0], hl_times(ends[1], -1)};
    }
    return true;
}

/* The direction that a piece takes over from the straight span beside it, unless there is a corner between.
 */
static hl_point direction_at(const hl_curve *curve, size_t knot, size_t span)
{
    size_t count = curve->chords.count;
    bool joined =
        !(curve->marks.at[knot % count] & HL_CORNER) && (curve->marks.at[span % count] & HL_STRAIGHT);
    return joined ? hl_unit_vector(curve->chords.at[span % count]) : (hl_point){0, 0};
}

static bool starts_piece(const hl_curve *curve, size_t knot)
{
    return curve->marks.at[knot] & (HL_CORNER | HL_STRAIGHT);
}

static bool fit_pieces(hl_curve *curve, const hl_smoothing *smoothing)
{
    size_t count = curve->chords.count;
    for (size_t first = 0, end = 1; first < count; first = end++) {
        if (curve->marks.at[first] & HL_STRAIGHT)
            continue;
        while (end < count && !starts_piece(curve, end))
            end++;
        hl_piece piece = {curve->chords.at + first, end - first, curve->closed && !starts_piece(curve, 0),
                          curve->start, curve->end};
        if (first > 0 || curve->closed)
            piece.start = direction_at(curve, first, first + count - 1);
        if (end < count || curve->closed)
            piece.end = direction_at(curve, end, end);
        if ((piece.count > 1 || hl_is_given(piece.start) || hl_is_given(piece.end)) &&
            !fit_piece(curve, smoothing, first, piece))
            return false;
    }
    return true;
}

/* Turns an array of a ring, with the scratch memory to hand, so that item `shift` comes first. */
static void turn_array(hl_curve *curve, void *items, size_t size, size_t shift)
{
    size_t count = curve->chords.count;
    memcpy(curve->scratch.data, items, shift * size);
    memmove(items, (char *)items + shift * size, (count - shift) * size);
    memcpy((char *)items + (count - shift) * size, curve->scratch.data, shift * size);
}

static bool turn_ring(hl_curve *curve, size_t shift)
{
    size_t count = curve->chords.count;
    curve->scratch.size = 0;
    if (!hl_put_space(&curve->scratch, shift * sizeof(hl_handles)))
        return false;
    turn_array(curve, curve->points.at, sizeof(hl_point), shift);
    turn_array(curve, curve->knots.at, sizeof(hl_point), shift);
    turn_array(curve, curve->chords.at, sizeof(hl_point), shift);
    turn_array(curve, curve->marks.at, 1, shift);
    turn_array(curve, curve->handles.at, sizeof(hl_handles), shift);
    curve->points.at[count] = curve->points.at[0];
    curve->knots.at[count] = curve->knots.at[0];
    return true;
}

bool hl_curve_fit(hl_curve *curve, const hl_smoothing *smoothing)
{
    size_t count = curve->points.count - 1, shift = 0;
    curve->knots.count = 0;
    if (!HL_APPEND(curve->knots, curve->points.at, count + 1) || !HL_RESIZE(curve->handles, count) ||
        !HL_RESIZE(curve->chords, count) || !HL_RESIZE(curve->tangents, count + 1))
        return false;
    for (size_t i = 0; i < count; i++) {
        curve->chords.at[i] =
            hl_true_chord(&smoothing->options.ground, curve->points.at[i], curve->points.at[i + 1]);
        curve->handles.at[i] = (hl_handles){{0, 0}, {0, 0}};
    }
    if (!count)
        return true;
    hl_mark_corners(curve, smoothing);
    while (curve->closed && shift < count && !starts_piece(curve, shift))
        shift++;
    if (shift == 0 || shift == count)
        return fit_pieces(curve, smoothing);
    return turn_ring(curve, shift) && fit_pieces(curve, smoothing) && turn_ring(curve, count - shift);
}

hl_cubic hl_bounded_span(const hl_gauge *bound, const hl_point source[2], const hl_point knots[2],
                         hl_handles handles, double share)
{
    hl_point chord = hl_sub(knots[1], knots[0]);
    if (!hl_is_given(handles.start) && !hl_is_given(handles.end))
        return hl_straight_cubic(chord);
    if (bound->size == 0 && share > 0)
        return (hl_cubic){chord, hl_times(handles.start, share), hl_times(handles.end, share)};
    double weight = hl_gauge_weight(bound, fmin(source[0].y, source[1].y), fmax(source[0].y, source[1].y));
    hl_point a = {(source[0].x - knots[0].x) * weight, source[0].y - knots[0].y};
    hl_point b = {(source[1].x - knots[0].x) * weight, source[1].y - knots[0].y};
    /* Shorter handles flatten a span, and keep its directions. The search is by bisection, to within 3%,
     * which no eye can tell; the bound is taken a little short, to leave room for rounding. */
    double sound = 0, unsound = share;
    for (int i = 0; i < 12 && sound < 0.97 * unsound; i++) {
        double tried = i ? (sound + unsound) / 2 : share;
        hl_cubic span = hl_stretched_cubic(
            (hl_cubic){chord, hl_times(handles.start, tried), hl_times(handles.end, tried)}, weight, 1);
        if (hl_cubic_is_near(&span, a, b, 0.998 * bound->size))
            sound = tried;
        else
            unsound = tried;
    }
    return sound > 0 ? (hl_cubic){chord, hl_times(handles.start, sound), hl_times(handles.end, sound)}
                     : hl_straight_cubic(chord);
}
