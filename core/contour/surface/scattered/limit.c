/* Keeps the surface from overshooting. The Bezier controls beside a point lie on its tangent plane, about a
 * quarter of the way to each neighbour and never more than half, and the surface is a mean of the controls.
 * The overshoots were chosen by the errors at withheld points in bench/surveys.py.
 */
#include "contour/surface/scattered/gradients.h"

/* A third of the way to a neighbour, the plane may pass the neighbours' range by this share of it: summits
 * and ridges are round. */
#define LOCAL_OVERSHOOT 0.3
/* And the surface may pass the range of all the heights by this share of that. */
#define TOTAL_OVERSHOOT 0.04
/* It does not pass an end of that range which this many samples share, as those of a sea do. */
enum { PLATEAU = 3 };

/* On a bank, the plane may pass a neighbour's height by this share of the neighbours' range. */
#define BANK_OVERSHOOT 0.15

/* The vertex of a digitized contour can have only level neighbours too, but those along it are this many
 * times nearer than those across a bend. */
#define LINE_LIKE 3

static bool is_amid_level_ground(const hl_mesh *mesh, uint32_t point)
{
    double nearest = INFINITY, farthest = 0;
    for (uint32_t i = mesh->starts[point]; i < mesh->starts[point + 1]; i++) {
        if (mesh->z.at[mesh->neighbours[i]] != mesh->z.at[point])
            return false;
        double distance = hl_norm(hl_mesh_vector(mesh, point, mesh->neighbours[i]));
        nearest = HL_MIN(nearest, distance);
        farthest = HL_MAX(farthest, distance);
    }
    return farthest < LINE_LIKE * nearest;
}

/* Level ground, such as a lake or the top of a cliff, stays level. */
static bool is_beside_level_ground(const hl_mesh *mesh, uint32_t point)
{
    for (uint32_t i = mesh->starts[point]; i < mesh->starts[point + 1]; i++)
        if (mesh->z.at[mesh->neighbours[i]] == mesh->z.at[point] &&
            is_amid_level_ground(mesh, mesh->neighbours[i]))
            return true;
    return false;
}

/* On a scarp or beside a breakline the ground may turn sharply, and a round turn would be a mound. */
static bool is_on_bank(const hl_mesh *mesh, uint32_t point)
{
    if (hl_is_on_scarp(mesh, point))
        return true;
    if (!mesh->has_breaklines || mesh->roles.at[point] == HL_ON_BREAKLINE)
        return false;
    for (uint32_t i = mesh->starts[point]; i < mesh->starts[point + 1]; i++)
        if (mesh->roles.at[mesh->neighbours[i]] == HL_ON_BREAKLINE)
            return true;
    return false;
}

/* The share of a gradient that keeps each side close to the range of its own two heights. */
static double share_on_bank(const hl_mesh *mesh, uint32_t point, hl_point gradient, double relief)
{
    double share = 1;
    for (uint32_t i = mesh->starts[point]; i < mesh->starts[point + 1]; i++) {
        uint32_t other = mesh->neighbours[i];
        double change = hl_dot(gradient, hl_mesh_vector(mesh, point, other)),
               step = mesh->z.at[other] - mesh->z.at[point];
        double most = 2 * fmax(change > 0 ? step : -step, 0) + BANK_OVERSHOOT * relief;
        if (fabs(change) > most)
            share = fmin(share, most / fabs(change));
    }
    return share;
}

void hl_bound_heights(hl_mesh *mesh, const hl_contour_report *report)
{
    double margin = TOTAL_OVERSHOOT * (report->highest - report->lowest);
    size_t floor = 0, top = 0;
    for (uint32_t point = 0; point < mesh->points.count; point++) {
        if (mesh->roles.at[point] != HL_ON_NOTHING || hl_is_steiner(mesh, point))
            continue;
        if (mesh->z.at[point] == report->lowest)
            floor++;
        if (mesh->z.at[point] == report->highest)
            top++;
    }
    mesh->bounds[0] = report->lowest - (floor < PLATEAU ? margin : 0);
    mesh->bounds[1] = report->highest + (top < PLATEAU ? margin : 0);
    HL_EACH (const hl_steiner_point, steiner, mesh->steiner_points) {
        mesh->bounds[0] = fmin(mesh->bounds[0], steiner->low);
        mesh->bounds[1] = fmax(mesh->bounds[1], steiner->high);
    }
}

hl_point hl_limit_gradient(const hl_mesh *mesh, const hl_contouring *settings, uint32_t point,
                           hl_point gradient)
{
    /* Each pair is downwards and then upwards. */
    double z = mesh->z.at[point], steps[2] = {0, 0}, changes[2] = {0, 0}, share = 1;
    for (uint32_t i = mesh->starts[point]; i < mesh->starts[point + 1]; i++) {
        double step = mesh->z.at[mesh->neighbours[i]] - z,
               change = hl_dot(gradient, hl_mesh_vector(mesh, point, mesh->neighbours[i]));
        steps[0] = HL_MAX(steps[0], -step);
        steps[1] = HL_MAX(steps[1], step);
        changes[0] = HL_MAX(changes[0], -change);
        changes[1] = HL_MAX(changes[1], change);
    }
    const double room[2] = {z - mesh->bounds[0], mesh->bounds[1] - z},
                 rounding = 1e-9 * (changes[0] + changes[1]);
    for (int way = 0; way < 2; way++) {
        if (changes[way] <= 2 * steps[way] + rounding)
            continue;
        bool strict = settings->options.safe_side == (way ? HL_SAFE_LOW : HL_SAFE_HIGH) ||
                      is_beside_level_ground(mesh, point);
        double most = fmin(3 * (steps[way] + LOCAL_OVERSHOOT * (steps[0] + steps[1])), 2 * room[way]);
        share = fmin(share, fmax(strict ? 0 : most, 2 * steps[way]) / changes[way]);
    }
    if (is_on_bank(mesh, point))
        share = fmin(share, share_on_bank(mesh, point, gradient, steps[0] + steps[1]));
    return hl_times(gradient, share);
}
