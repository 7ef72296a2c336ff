#include "smooth/curve/cubic.h"

double hl_cubic_curvature(const hl_cubic *c, double t)
{
    hl_point velocity = hl_cubic_velocity(c, t);
    double speed = hl_norm(velocity);
    return speed > 0 ? hl_cross(velocity, hl_cubic_acceleration(c, t)) / speed / speed / speed : 0;
}

double hl_cubic_energy(const hl_cubic *c, int parts)
{
    /* Gauss's rule of three points on 0 to 1, with its weights in eighteenths. */
    static const double nodes[] = {0.1127016653792583, 0.5, 0.8872983346207417}, weights[] = {5, 8, 5};
    double sum = 0;
    for (int part = 0; part < parts; part++)
        for (int i = 0; i < 3; i++) {
            double t = (part + nodes[i]) / parts;
            hl_point velocity = hl_cubic_velocity(c, t);
            double speed2 = hl_dot(velocity, velocity),
                   turning = hl_cross(velocity, hl_cubic_acceleration(c, t)) / speed2;
            if (speed2 > 0)
                sum += weights[i] * turning * turning / sqrt(speed2);
        }
    return sum / (18 * parts);
}

static bool controls_are_near(const hl_cubic *c, hl_point a, hl_point b, double reach)
{
    return hl_segment_distance2(c->start, a, b) <= reach * reach &&
           hl_segment_distance2(hl_add(c->chord, c->end), a, b) <= reach * reach;
}

/* A curve lies in the hull of its control points, and the points near a segment are a convex set. */
bool hl_cubic_is_near(const hl_cubic *c, hl_point a, hl_point b, double reach)
{
    bool whole = controls_are_near(c, a, b, reach);
    for (int i = 0; i < 4 && !whole; i++) {
        hl_cubic part = hl_cubic_part(c, i / 4.0, (i + 1) / 4.0);
        hl_point origin = hl_cubic_point(c, i / 4.0);
        if (hl_segment_distance2(origin, a, b) > reach * reach ||
            !controls_are_near(&part, hl_sub(a, origin), hl_sub(b, origin), reach))
            return false;
    }
    return true;
}

/* The inner control points never weigh more than three quarters together. */
static inline bool is_flat(const hl_cubic *c, double tolerance)
{
    hl_point a = hl_in_frame(c->start, c->chord), b = hl_in_frame(c->end, c->chord);
    double length2 = hl_dot(c->chord, c->chord), across = HL_MAX(a.y * a.y, b.y * b.y);
    if (a.x > 0 && a.x < length2 && b.x < 0 && -b.x < length2)
        return 0.75 * 0.75 * across <= tolerance * tolerance * length2;
    return controls_are_near(c, (hl_point){0, 0}, c->chord, tolerance / 0.75);
}

double hl_cubic_step_estimate(const hl_cubic *c, double tolerance)
{
    double a = hl_cross(c->chord, c->start), b = hl_cross(c->chord, c->end);
    double bend = 6 * HL_MAX(fabs(b - 2 * a), fabs(a - 2 * b));
    return bend > 0 ? sqrt(bend / (8 * tolerance * hl_norm(c->chord))) : 0;
}

bool hl_sample_evenly(size_t steps, double from, double to, hl_bytes *parameters)
{
    double *added = (double *)hl_put_space(parameters, steps * sizeof *added);
    for (size_t i = 1; added && i <= steps; i++)
        added[i - 1] = i < steps ? from + (to - from) * (double)i / (double)steps : to;
    return added != NULL;
}

/* A step of 1/n strays from the curve by at most the largest acceleration over 8 n^2, and that is at an end.
 */
static bool steps_suffice(const hl_cubic *c, int steps, double tolerance)
{
    hl_point first = hl_cubic_acceleration(c, 0), last = hl_cubic_acceleration(c, 1);
    double most = 8.0 * steps * steps * tolerance;
    return hl_dot(first, first) <= most * most && hl_dot(last, last) <= most * most;
}

/* `part` is the curve from `from` to `to`. */
static bool flatten(const hl_cubic *c, const hl_cubic *part, double from, double to, double tolerance,
                    hl_bytes *parameters)
{
    if (to - from < 0x1p-28 || is_flat(part, tolerance))
        return hl_sample_evenly(1, from, to, parameters);
    double estimate = hl_cubic_step_estimate(part, tolerance);
    int steps = estimate > 1 && estimate < 8 ? (int)estimate + 1 : 2;
    if (steps_suffice(part, steps, tolerance))
        return hl_sample_evenly((size_t)steps, from, to, parameters);
    for (int i = 0; i < steps; i++) {
        double start = from + (to - from) * i / steps,
               end = i + 1 < steps ? from + (to - from) * (i + 1) / steps : to;
        hl_cubic step = hl_cubic_part(c, start, end);
        if (!flatten(c, &step, start, end, tolerance, parameters))
            return false;
    }
    return true;
}

bool hl_sample_to_tolerance(const hl_cubic *c, double tolerance, hl_bytes *parameters)
{
    return flatten(c, c, 0, 1, tolerance, parameters);
}

static double steps_by_radius(const hl_cubic *c, double from, double to)
{
    double speed = 0, curvature = 0;
    for (int i = 0; i <= 4; i++) {
        double t = from + (to - from) * i / 4;
        speed = fmax(speed, hl_norm(hl_cubic_velocity(c, t)));
        curvature = fmax(curvature, fabs(hl_cubic_curvature(c, t)));
    }
    return 10 * speed * curvature * (to - from);
}

/* Halving keeps one tight spot from setting the step for its whole span. A cusp gets only so many halvings.
 */
static bool follow_radius(const hl_cubic views[2], double from, double to, hl_bytes *parameters)
{
    double steps = fmax(steps_by_radius(&views[0], from, to),
                        views[1].chord.x != 0 ? steps_by_radius(&views[1], from, to) : 0);
    if (steps < 12 || to - from < 0x1p-7)
        return hl_sample_evenly(steps < 12 ? (size_t)steps + 1 : 12, from, to, parameters);
    return follow_radius(views, from, (from + to) / 2, parameters) &&
           follow_radius(views, (from + to) / 2, to, parameters);
}

bool hl_sample_by_radius(const hl_cubic *c, bool graph, hl_bytes *parameters)
{
    hl_cubic views[2] = {*c};
    hl_box box = hl_box_around((hl_point[]){{0, 0}, c->start, hl_add(c->chord, c->end), c->chord}, 4);
    if (graph && box.xmax > box.xmin && box.ymax > box.ymin)
        views[1] = hl_stretched_cubic(*c, 1 / (box.xmax - box.xmin), 1 / (box.ymax - box.ymin));
    return follow_radius(views, 0, 1, parameters);
}
