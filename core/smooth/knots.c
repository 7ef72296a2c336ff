/* The figures of a curve at its given vertices. */
#include "smooth/curve/curve.h"

/* Span `index` in its true shape, and in metres on lon/lat. */
static hl_cubic measured_span(const hl_curve *curve, const hl_smoothing *smoothing, size_t index)
{
    const hl_point *knots = curve->knots.at + index;
    hl_point scale = hl_ground_scale(&smoothing->options.ground, knots[0].y / 2 + knots[1].y / 2);
    return hl_stretched_cubic(
        hl_bounded_span(&smoothing->deviation, curve->points.at + index, knots, curve->handles.at[index], 1),
        scale.x, scale.y);
}

static double degrees_of(hl_point direction)
{
    return atan2(direction.y, direction.x) / HL_RADIANS;
}

static hl_knot describe(const hl_curve *curve, const hl_smoothing *smoothing, size_t index)
{
    size_t count = curve->handles.count;
    hl_knot knot = {curve->knots.at[index]};
    hl_point move = hl_sub(knot.at, curve->points.at[index]),
             scale = hl_ground_scale(&smoothing->options.ground, knot.at.y);
    knot.moved = hypot(move.x * scale.x, move.y * scale.y);
    if (!count)
        return knot;
    bool at_end = index == count && !curve->closed;
    hl_cubic span = measured_span(curve, smoothing, at_end ? count - 1 : index % count);
    knot.direction = degrees_of(hl_cubic_velocity(&span, at_end));
    knot.curvature = hl_cubic_curvature(&span, at_end);
    if (!at_end && (index > 0 || curve->closed))
        knot.turn = degrees_of(
            hl_in_frame(span.chord, measured_span(curve, smoothing, (index + count - 1) % count).chord));
    if (index < count) {
        knot.chord = hl_norm(span.chord);
        knot.energy = hl_cubic_energy(&span, 16);
    }
    return knot;
}

hl_status hl_smooth_knots(hl_path line, const hl_smooth_options *options, hl_knot *knots, size_t knot_size,
                          hl_error *error)
{
    hl_smoothing smoothing;
    HL_TRY(hl_smoothing_init(&smoothing, options, error));
    if (smoothing.options.method == HL_RELAX)
        return hl_fail(
            error, HL_INVALID,
            "METHOD=RELAX does not pass through the vertices, so it has no knots: give another METHOD");
    if (smoothing.offsets)
        return hl_fail(error, HL_INVALID,
                       "knots describe the curve itself, so they take no offset: leave the offset out");
    for (size_t i = 0; i < line.count; i++)
        if (!isfinite(line.points[i].x) || !isfinite(line.points[i].y))
            return hl_fail(error, HL_INVALID, "vertex %zu has a NaN or infinite coordinate", i + 1);
    HL_TRY(hl_check_function(&smoothing, line, error));
    hl_curve curve = {.closed = hl_is_closed(line.points, line.count)};
    if (!curve.closed) {
        curve.start = smoothing.start;
        curve.end = smoothing.end;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < line.count; i++)
        if (i == 0 || !hl_same(line.points[i], line.points[i - 1]))
            ok = hl_curve_add(&curve, line.points[i],
                              smoothing.options.fair_moves ? hl_move_marks(smoothing.options.fair_moves[i])
                                                           : 0);
    ok = ok && (!line.count || hl_curve_fit(&curve, &smoothing));
    for (size_t i = 0, index = 0; ok && i < line.count; i++) {
        hl_knot knot = describe(&curve, &smoothing, index);
        if (i + 1 < line.count && hl_same(line.points[i], line.points[i + 1]))
            knot.chord = knot.energy = knot.turn = 0;
        else
            index++;
        memcpy((char *)knots + i * knot_size, &knot, HL_MIN(knot_size, sizeof knot));
    }
    hl_curve_free(&curve);
    return hl_allocated(ok, error);
}
