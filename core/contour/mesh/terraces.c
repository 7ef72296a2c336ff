/* In the bends of a contour and inside the last one on a hill, triangles have all their corners on that
 * contour, and would be level. A bridge is a side that joins two of its points across such ground. */
#include "contour/mesh/edit.h"

/* The ground did not reach the next contour, so a Steiner point stays within these shares of the step to it.
 */
#define LEAST_RISE 0.001
#define MOST_RISE 0.9
/* A Steiner point starts at this share of the rise that the slope beside it would give: a half is a round
 * summit's, and 1 a sharp ridge's. */
#define ROUNDNESS 0.6

/* What is known of the ground in a triangle. */
typedef struct {
    double step;  /* from a bridge's height to the next contour on this side, with its sign; or 0 */
    double slope; /* of the nearest triangle that is not level */
} hillside;

typedef struct {
    hl_mesh_edge edge;
    double length, rise, step;
} bridge;

typedef HL_ARRAY(bridge) bridges;

static bool is_level(const hl_mesh_editor *editor, uint32_t side)
{
    const hl_mesh *mesh = editor->mesh;
    uint32_t from = mesh->corners.at[side], to = hl_side_end(mesh, side);
    return mesh->roles.at[from] == HL_ON_LINE && mesh->roles.at[to] == HL_ON_LINE &&
           fabs(hl_side_rise(mesh, side)) <= editor->level_slack;
}

static bool is_bridge(const hl_mesh_editor *editor, uint32_t side)
{
    return editor->mesh->side_roles.at[side] == HL_ON_NOTHING && is_level(editor, side);
}

static double distance(const hl_mesh *mesh, uint32_t from, uint32_t to)
{
    return hl_norm(hl_mesh_vector(mesh, from, to));
}

/* Passes what is known on to level triangles: first across bridges, and then across the contours themselves,
 * beyond which the ground goes the other way. */
static bool spread_hillsides(const hl_mesh_editor *editor, hillside *hillsides, hl_indices *known)
{
    const hl_mesh *mesh = editor->mesh;
    for (size_t bridged = 0, crossed = 0; crossed < known->count;) {
        bool crosses = bridged == known->count;
        uint32_t triangle = known->at[crosses ? crossed++ : bridged++];
        for (uint32_t side = 3 * triangle; side < 3 * triangle + 3; side++) {
            uint32_t twin = mesh->twins.at[side];
            if (twin == HL_NONE || hillsides[twin / 3].step != 0 || !is_level(editor, side) ||
                mesh->side_roles.at[side] != (crosses ? HL_ON_LINE : HL_ON_NOTHING) ||
                !is_level(editor, hl_next_side(twin)))
                continue;
            hillsides[twin / 3] =
                (hillside){(crosses ? -1 : 1) * hillsides[triangle].step, hillsides[triangle].slope};
            if (!HL_PUSH(*known, twin / 3))
                return false;
            if (crosses) {
                crossed--; /* its other sides wait until this has spread */
                break;
            }
        }
    }
    return true;
}

static bool find_hillsides(const hl_mesh_editor *editor, hillside *hillsides)
{
    const hl_mesh *mesh = editor->mesh;
    hl_indices known = {0};
    bool ok = true;
    for (uint32_t side = 0; ok && side < mesh->corners.count; side++) {
        uint32_t from = mesh->corners.at[side], to = hl_side_end(mesh, side), apex = hl_side_apex(mesh, side);
        double step = mesh->z.at[apex] - mesh->z.at[from];
        if (fabs(step) <= editor->level_slack || !is_level(editor, side))
            continue;
        hillsides[side / 3] =
            (hillside){step, fabs(step) / fmin(distance(mesh, from, apex), distance(mesh, to, apex))};
        ok = HL_PUSH(known, side / 3);
    }
    ok = ok && spread_hillsides(editor, hillsides, &known);
    free(known.at);
    return ok;
}

/* From the middle of a side to the nearest corner of its triangle. */
static double room_beside(const hl_mesh *mesh, uint32_t side)
{
    uint32_t from = mesh->corners.at[side];
    hl_point half = hl_times(hl_mesh_vector(mesh, from, hl_side_end(mesh, side)), 0.5);
    return fmin(hl_norm(half), hl_distance(half, hl_mesh_vector(mesh, from, hl_side_apex(mesh, side))));
}

static bool list_bridges(const hl_mesh_editor *editor, const hillside *hillsides, bridges *found)
{
    const hl_mesh *mesh = editor->mesh;
    for (uint32_t side = 0; side < mesh->corners.count; side++) {
        uint32_t twin = mesh->twins.at[side] == HL_NONE ? side : mesh->twins.at[side];
        hillside own = hillsides[side / 3], other = hillsides[twin / 3];
        if (twin < side || !is_bridge(editor, side) || !(own.step * other.step > 0))
            continue;
        hl_mesh_edge edge = {mesh->corners.at[side], hl_side_end(mesh, side)};
        double rise =
            ROUNDNESS * fmin(own.slope, other.slope) * fmin(room_beside(mesh, side), room_beside(mesh, twin));
        if (!HL_PUSH(*found, (bridge){edge, distance(mesh, edge.from, edge.to), rise,
                                      fabs(own.step) > fabs(other.step) ? own.step : other.step}))
            return false;
    }
    return true;
}

static int longest_first(const void *first, const void *second)
{
    const bridge *a = first, *b = second;
    return a->length != b->length ? HL_ORDER(b->length, a->length) : hl_order_edges(a->edge, b->edge);
}

bool hl_raise_terraces(hl_mesh_editor *editor, double lowest, double highest, const double overshoot[2])
{
    hl_mesh *mesh = editor->mesh;
    hillside *hillsides = HL_NEW(hillside, mesh->corners.count / 3);
    bridges found = {0};
    bool ok = hillsides && find_hillsides(editor, hillsides) && list_bridges(editor, hillsides, &found);
    free(hillsides);
    HL_SORT(found, longest_first);
    /* Each new point flips away some of the bridges near it, and makes no new one. */
    for (const bridge *own = found.at; ok && own && own < found.at + found.count; own++) {
        uint32_t side = hl_find_side(editor, own->edge);
        double level = mesh->z.at[own->edge.from], size = fabs(own->step),
               nearest_z = level + LEAST_RISE * own->step;
        double farthest_z = HL_CLAMP(level + MOST_RISE * own->step, lowest - overshoot[0] * size,
                                     highest + overshoot[1] * size);
        if (side == HL_NONE || farthest_z == level || !hl_can_split_side(mesh, side, 0.5))
            continue;
        hl_steiner_point steiner = {(uint32_t)mesh->points.count, fmin(nearest_z, farthest_z),
                                    fmax(nearest_z, farthest_z)};
        double z = level + (farthest_z - level) * tanh(own->rise / fabs(farthest_z - level));
        ok = hl_team_goes_on(editor->team) && HL_PUSH(mesh->steiner_points, steiner) &&
             hl_split_side(editor, side, 0.5, HL_CLAMP(z, steiner.low, steiner.high));
    }
    free(found.at);
    return ok;
}
