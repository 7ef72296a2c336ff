#include "contour/mesh/mesh.h"

bool hl_mesh_add_point(hl_mesh *mesh, hl_point point, double z, hl_mesh_role role)
{
    return HL_PUSH(mesh->points, point) && HL_PUSH(mesh->z, z) && HL_PUSH(mesh->roles, (uint8_t)role);
}

static uint32_t moved_side(const uint32_t *places, size_t side)
{
    return side == HL_NONE || places[side / 3] == HL_NONE ? HL_NONE
                                                          : 3 * places[side / 3] + (uint32_t)(side % 3);
}

bool hl_mesh_rearrange(hl_mesh *mesh, const uint32_t *places, size_t kept)
{
    hl_mesh moved = {0};
    bool ok = HL_RESIZE(moved.corners, 3 * kept) && HL_RESIZE(moved.twins, 3 * kept) &&
              HL_RESIZE(moved.side_roles, 3 * kept) && HL_RESIZE(moved.gaps, kept);
    for (size_t side = 0; ok && kept && side < mesh->corners.count; side++) {
        uint32_t to = moved_side(places, side);
        if (to == HL_NONE)
            continue;
        moved.corners.at[to] = mesh->corners.at[side];
        moved.twins.at[to] = moved_side(places, mesh->twins.at[side]);
        moved.side_roles.at[to] = mesh->side_roles.at[side];
        moved.gaps.at[to / 3] = hl_is_in_gap(mesh, side);
    }
    if (ok) {
        HL_SWAP(hl_mesh_flags, mesh->gaps, moved.gaps);
        HL_SWAP(hl_indices, mesh->corners, moved.corners);
        HL_SWAP(hl_indices, mesh->twins, moved.twins);
        HL_SWAP(hl_mesh_roles, mesh->side_roles, moved.side_roles);
    }
    hl_mesh_free(&moved);
    return ok;
}

bool hl_mesh_sort(hl_mesh *mesh)
{
    size_t count = mesh->corners.count / 3;
    uint32_t *places = HL_NEW(uint32_t, count + mesh->points.count + 1);
    if (!places)
        return false;
    uint32_t *next = places + count;
    for (size_t i = 0; i < count; i++) {
        const uint32_t *corners = mesh->corners.at + 3 * i;
        places[i] = HL_MIN(corners[0], HL_MIN(corners[1], corners[2]));
        next[places[i] + 1]++;
    }
    for (size_t i = 0; i < mesh->points.count; i++)
        next[i + 1] += next[i];
    for (size_t i = 0; i < count; i++)
        places[i] = next[places[i]]++;
    bool ok = hl_mesh_rearrange(mesh, places, count);
    free(places);
    return ok;
}

/* Whether a side is the last, going round either of its ends, before a breakline or the outline. */
static bool ends_wedge(const hl_mesh *mesh, uint32_t side)
{
    return mesh->twins.at[side] == HL_NONE || mesh->side_roles.at[side] == HL_ON_BREAKLINE;
}

bool hl_mesh_crease(hl_mesh *mesh)
{
    for (uint32_t first = 0; first < mesh->corners.count; first++) {
        uint32_t point = mesh->corners.at[first], copy = (uint32_t)mesh->points.count;
        if (mesh->side_roles.at[first] != HL_ON_BREAKLINE || mesh->twins.at[first] == HL_NONE)
            continue;
        if (!hl_mesh_add_point(mesh, mesh->points.at[point], mesh->z.at[point], HL_ON_BREAKLINE))
            return false;
        for (uint32_t side = first;; side = mesh->twins.at[hl_previous_side(side)]) {
            mesh->corners.at[side] = copy;
            if (ends_wedge(mesh, hl_previous_side(side)))
                break;
        }
    }
    return true;
}

static void add_neighbour(hl_mesh *mesh, uint32_t point, uint32_t neighbour, uint32_t side)
{
    uint32_t slot = mesh->starts[point + 1]++;
    mesh->neighbours[slot] = neighbour;
    mesh->neighbour_roles[slot] = mesh->side_roles.at[side];
}

bool hl_mesh_link(hl_mesh *mesh)
{
    if (!(mesh->starts = HL_NEW(uint32_t, mesh->points.count + 2)))
        return false;
    for (uint32_t side = 0; side < mesh->corners.count; side++) {
        mesh->starts[mesh->corners.at[side] + 2]++;
        if (ends_wedge(mesh, side))
            mesh->starts[hl_side_end(mesh, side) + 2]++;
    }
    for (size_t i = 0; i < mesh->points.count; i++)
        mesh->starts[i + 2] += mesh->starts[i + 1];
    size_t count = mesh->starts[mesh->points.count + 1];
    if (!(mesh->neighbours = HL_NEW(uint32_t, count)) || !(mesh->neighbour_roles = HL_NEW(uint8_t, count)))
        return false;
    for (uint32_t side = 0; side < mesh->corners.count; side++) {
        add_neighbour(mesh, mesh->corners.at[side], hl_side_end(mesh, side), side);
        if (ends_wedge(mesh, side))
            add_neighbour(mesh, hl_side_end(mesh, side), mesh->corners.at[side], side);
    }
    return true;
}

void hl_mesh_free(hl_mesh *mesh)
{
    free(mesh->points.at);
    free(mesh->z.at);
    free(mesh->roles.at);
    free(mesh->steiner_points.at);
    free(mesh->on_scarp.at);
    free(mesh->gaps.at);
    free(mesh->corners.at);
    free(mesh->twins.at);
    free(mesh->side_roles.at);
    free(mesh->starts);
    free(mesh->neighbours);
    free(mesh->neighbour_roles);
}
