/* Between survey tracks, between contours and along the hull, triangles are long and thin. A small error in
 * the gradient at one end of a long side would show as a tooth, and a row of them as a comb. So such sides
 * are halved, by Steiner points that the surface is free to settle. */
#include "contour/mesh/edit.h"

/* A side is halved if the triangles on it are at most this share of it in height, and it is this many times
 * as long as the spacing of the points at their corners. Both were chosen by the errors at withheld points in
 * bench/surveys.py. */
#define THIN 0.2
#define LONG 2.5
/* Between contours the slope changes from one to the next, which ripples even stouter triangles. */
#define THIN_BETWEEN_CONTOURS 0.35
/* No more are added than this many for each point, and a few. */
enum { MOST_ADDED = 2, FEW = 1000, MOST_ROUNDS = 32 };

typedef struct {
    hl_mesh_edge edge;
    double length2;
} long_side;

/* Near a scarp, which would throw it far off, a Steiner point keeps to the range of the given heights round
 * it, and leaves the flat triangles no faster than the usual slope. */
typedef struct {
    double lowest, highest, flat, leeway;
    bool binding; /* it is near a scarp */
} tether;

typedef struct {
    hl_mesh_editor *editor;
    HL_ARRAY(tether) tethers; /* for the points from `given` on */
    hl_doubles spacings;      /* squared, and 0 until they are needed */
    size_t given;
    double thin;
    HL_ARRAY(long_side) sides;
} splitter;

/* To the second nearest of the given points, since a pair of close ones says nothing. */
static double spacing2_at(const splitter *job, uint32_t point)
{
    const hl_mesh *mesh = job->editor->mesh;
    if (job->spacings.at[point] > 0)
        return job->spacings.at[point];
    double nearest = INFINITY, second = INFINITY;
    for (uint32_t first = hl_first_leaving(job->editor, point), side = first; side != HL_NONE;
         side = hl_next_leaving(mesh, side, first)) {
        /* On the hull, the last neighbour has no side that leads to it. */
        const uint32_t others[2] = {hl_side_end(mesh, side), hl_side_apex(mesh, side)};
        int count = mesh->twins.at[hl_previous_side(side)] == HL_NONE ? 2 : 1;
        for (int i = 0; i < count; i++) {
            hl_point e = hl_mesh_vector(mesh, point, others[i]);
            double length2 = others[i] < job->given ? hl_dot(e, e) : INFINITY;
            second = fmin(second, fmax(nearest, length2));
            nearest = fmin(nearest, length2);
        }
    }
    return job->spacings.at[point] = second;
}

static void corners_round(const hl_mesh *mesh, uint32_t side, uint32_t corners[4])
{
    uint32_t twin = mesh->twins.at[side];
    corners[0] = mesh->corners.at[side];
    corners[1] = hl_side_end(mesh, side);
    corners[2] = hl_side_apex(mesh, side);
    corners[3] = hl_side_apex(mesh, twin == HL_NONE ? side : twin);
}

static double least_spacing2(const splitter *job, const uint32_t corners[4])
{
    double least = INFINITY;
    for (int i = 0; i < 4; i++)
        least = fmin(least, spacing2_at(job, corners[i]));
    return least;
}

/* The square of a side's length if it is to be halved; else 0. */
static double excess_of(const splitter *job, uint32_t side)
{
    const hl_mesh *mesh = job->editor->mesh;
    uint32_t corners[4];
    corners_round(mesh, side, corners);
    /* Beside a breakline the slope is known, and a Steiner point would only cut the sides along its banks. */
    if (mesh->roles.at[corners[0]] == HL_ON_BREAKLINE || mesh->roles.at[corners[1]] == HL_ON_BREAKLINE)
        return 0;
    /* A Steiner point along a scarp, or between one and the hull, would be as steep as the scarp. */
    if ((hl_is_on_scarp(mesh, corners[0]) && hl_is_on_scarp(mesh, corners[1])) ||
        (mesh->twins.at[side] == HL_NONE && hl_is_on_scarp(mesh, corners[2])))
        return 0;
    hl_point along = hl_mesh_vector(mesh, corners[0], corners[1]);
    double length2 = hl_dot(along, along);
    for (int i = 2; i < 4; i++)
        if (fabs(hl_cross(along, hl_mesh_vector(mesh, corners[0], corners[i]))) > job->thin * length2)
            return 0;
    return mesh->side_roles.at[side] == HL_ON_NOTHING && length2 > LONG * LONG * least_spacing2(job, corners)
               ? length2
               : 0;
}

static bool consider(splitter *job, uint32_t side)
{
    const hl_mesh *mesh = job->editor->mesh;
    double length2 = excess_of(job, side);
    return length2 == 0 ||
           HL_PUSH(job->sides, (long_side){{mesh->corners.at[side], hl_side_end(mesh, side)}, length2});
}

/* Lists the sides of the triangles round the points from `first` on. */
static bool list_sides(splitter *job, size_t first_point)
{
    const hl_mesh *mesh = job->editor->mesh;
    job->sides.count = 0;
    for (uint32_t side = 0; !first_point && side < mesh->corners.count; side++)
        if (side < mesh->twins.at[side] && !consider(job, side))
            return false;
    for (size_t point = first_point; first_point && point < mesh->points.count; point++)
        for (uint32_t first = hl_first_leaving(job->editor, (uint32_t)point), side = first; side != HL_NONE;
             side = hl_next_leaving(mesh, side, first))
            if (!consider(job, side) || !consider(job, hl_next_side(side)) ||
                (mesh->twins.at[hl_previous_side(side)] == HL_NONE && !consider(job, hl_previous_side(side))))
                return false;
    return true;
}

static int longest_first(const void *first, const void *second)
{
    const long_side *a = first, *b = second;
    return a->length2 != b->length2 ? HL_ORDER(b->length2, a->length2) : hl_order_edges(a->edge, b->edge);
}

/* A side spans a bay of the hull if an apex is beside it, and not across from one of its ends. Beside a
 * contour, a Steiner point is held to the next one and can do no harm. */
static bool is_in_bay(const hl_mesh *mesh, uint32_t side, const uint32_t corners[4])
{
    bool found = mesh->twins.at[side] == HL_NONE &&
                 (mesh->roles.at[corners[0]] == HL_IN_BAY || mesh->roles.at[corners[1]] == HL_IN_BAY);
    for (int i = 2; i < 4; i++) {
        hl_point a = hl_mesh_vector(mesh, corners[i], corners[0]),
                 b = hl_mesh_vector(mesh, corners[i], corners[1]);
        found |= hl_dot(a, b) < -fabs(hl_cross(a, b));
    }
    return found && mesh->roles.at[corners[2]] != HL_ON_LINE && mesh->roles.at[corners[3]] != HL_ON_LINE;
}

/* The mean of the neighbours, in which the nearest count by far the most. */
static double height_near(const hl_mesh_editor *editor, uint32_t point)
{
    const hl_mesh *mesh = editor->mesh;
    double change = 0, weights = 0, unit = 0;
    for (uint32_t first = hl_first_leaving(editor, point), side = first; side != HL_NONE;
         side = hl_next_leaving(mesh, side, first)) {
        const uint32_t others[2] = {hl_side_end(mesh, side), hl_side_apex(mesh, side)};
        for (int i = 0; i < 2; i++) {
            hl_point e = hl_mesh_vector(mesh, point, others[i]);
            if (unit == 0)
                unit = hl_dot(e, e);
            double weight = pow(unit / hl_dot(e, e), 2);
            change += weight * (mesh->z.at[others[i]] - mesh->z.at[point]);
            weights += weight;
        }
    }
    return mesh->z.at[point] + change / weights;
}

static tether tether_of(const splitter *job, uint32_t point)
{
    const hl_mesh *mesh = job->editor->mesh;
    if (point >= job->given)
        return job->tethers.at[point - job->given];
    double z = mesh->z.at[point];
    return (tether){z, z, z, 0, hl_is_on_scarp(mesh, point)};
}

/* For the middle of the side between the first two corners. */
static tether tether_between(const splitter *job, const uint32_t corners[4])
{
    tether from = tether_of(job, corners[0]), to = tether_of(job, corners[1]);
    double length = hl_norm(hl_mesh_vector(job->editor->mesh, corners[0], corners[1]));
    tether middle = {INFINITY, -INFINITY, (from.flat + to.flat) / 2,
                     (from.leeway + to.leeway + job->editor->usual_slope * length) / 2};
    for (int i = 0; i < 4; i++) {
        tether corner = tether_of(job, corners[i]);
        middle.lowest = fmin(middle.lowest, corner.lowest);
        middle.highest = fmax(middle.highest, corner.highest);
        middle.binding |= corner.binding;
    }
    return middle;
}

static bool halve(splitter *job, uint32_t side, const double range[2])
{
    hl_mesh *mesh = job->editor->mesh;
    uint32_t corners[4];
    corners_round(mesh, side, corners);
    const double *z = mesh->z.at;
    hl_steiner_point steiner = {(uint32_t)mesh->points.count, range[0], range[1]};
    for (int i = 0; i < 4; i++) {
        hl_steiner_point corner = hl_is_steiner(mesh, corners[i])
                                      ? mesh->steiner_points.at[corners[i] - mesh->steiner_points.at[0].point]
                                      : (hl_steiner_point){corners[i], z[corners[i]], z[corners[i]]};
        steiner.low = fmin(steiner.low, corner.low);
        steiner.high = fmax(steiner.high, corner.high);
    }
    tether held = tether_between(job, corners);
    if (held.binding) {
        steiner.low = fmax(held.lowest, held.flat - held.leeway);
        steiner.high = fmin(held.highest, held.flat + held.leeway);
    }
    double spacing2 = least_spacing2(job, corners);
    bool in_bay = is_in_bay(mesh, side, corners);
    if (!HL_PUSH(job->spacings, spacing2) || !HL_PUSH(job->tethers, held) ||
        !HL_PUSH(mesh->steiner_points, steiner) ||
        !hl_split_side(job->editor, side, 0.5, (z[corners[0]] + z[corners[1]]) / 2))
        return false;
    if (in_bay) {
        mesh->roles.at[steiner.point] = HL_IN_BAY;
        mesh->z.at[steiner.point] = height_near(job->editor, steiner.point);
    }
    return hl_team_goes_on(job->editor->team);
}

bool hl_split_slivers(hl_mesh_editor *editor, bool contours, const double range[2])
{
    hl_mesh *mesh = editor->mesh;
    splitter job = {editor, .given = mesh->points.count, .thin = contours ? THIN_BETWEEN_CONTOURS : THIN};
    bool ok = HL_RESIZE(job.spacings, job.given) && job.spacings.at &&
              memset(job.spacings.at, 0, job.given * sizeof(double));
    for (size_t round = 0, newest = 0; ok && round < MOST_ROUNDS && newest < mesh->points.count; round++) {
        ok = list_sides(&job, newest);
        newest = mesh->points.count;
        HL_SORT(job.sides, longest_first);
        for (size_t i = 0;
             ok && i < job.sides.count && mesh->points.count < (1 + MOST_ADDED) * job.given + FEW; i++) {
            uint32_t side = hl_find_side(editor, job.sides.at[i].edge);
            ok = side == HL_NONE || excess_of(&job, side) == 0 || !hl_can_split_side(mesh, side, 0.5) ||
                 halve(&job, side, range);
        }
    }
    free(job.tethers.at);
    free(job.spacings.at);
    free(job.sides.at);
    return ok;
}
