#include "contour/mesh/edit.h"

void hl_mesh_editor_free(hl_mesh_editor *editor)
{
    free(editor->leaving.at);
    free(editor->doubtful.at);
    free(editor->cavity.at);
}

static void join(hl_mesh *mesh, uint32_t side, uint32_t twin, uint8_t role)
{
    mesh->twins.at[side] = twin;
    mesh->side_roles.at[side] = role;
    if (twin != HL_NONE)
        mesh->twins.at[twin] = side;
}

static bool is_in_circle(const hl_mesh *mesh, const uint32_t corners[3], uint32_t point)
{
    hl_point to[3];
    double sum = 0, size = 0;
    for (int i = 0; i < 3; i++)
        to[i] = hl_mesh_vector(mesh, point, corners[i]);
    for (int i = 0; i < 3; i++) {
        hl_point a = to[(i + 1) % 3], b = to[(i + 2) % 3];
        sum += hl_dot(to[i], to[i]) * hl_cross(a, b);
        size += hl_dot(to[i], to[i]) * (fabs(a.x * b.y) + fabs(a.y * b.x));
    }
    return sum > 0x1p-46 * size + 1e-290;
}

void hl_flip_side(hl_mesh_editor *editor, uint32_t side)
{
    hl_mesh *mesh = editor->mesh;
    uint32_t *corners = mesh->corners.at, twin = mesh->twins.at[side];
    uint32_t own = hl_previous_side(side), other = hl_previous_side(twin);
    corners[side] = corners[other];
    corners[twin] = corners[own];
    join(mesh, side, mesh->twins.at[other], mesh->side_roles.at[other]);
    join(mesh, twin, mesh->twins.at[own], mesh->side_roles.at[own]);
    join(mesh, own, other, HL_ON_NOTHING);
    mesh->side_roles.at[other] = HL_ON_NOTHING;
    /* The other two corners keep their places, and so the sides that leave them. */
    editor->leaving.at[hl_side_end(mesh, side)] = hl_next_side(side);
    editor->leaving.at[hl_side_end(mesh, twin)] = hl_next_side(twin);
}

bool hl_flip_doubtful(hl_mesh_editor *editor)
{
    const hl_mesh *mesh = editor->mesh;
    while (editor->doubtful.count) {
        uint32_t side = editor->doubtful.at[--editor->doubtful.count], twin = mesh->twins.at[side];
        if (twin == HL_NONE || mesh->side_roles.at[side] != HL_ON_NOTHING ||
            !is_in_circle(mesh, mesh->corners.at + side - side % 3, hl_side_apex(mesh, twin)))
            continue;
        hl_flip_side(editor, side);
        const uint32_t around[] = {side, hl_next_side(side), twin, hl_next_side(twin)};
        if (!HL_APPEND(editor->doubtful, around, 4))
            return false;
    }
    return true;
}

bool hl_open_cavity(hl_mesh_editor *editor, uint32_t side, int count)
{
    const hl_mesh *mesh = editor->mesh;
    for (int i = 0; i < count; i++) {
        side = hl_next_side(side);
        if (!HL_PUSH(editor->cavity, (hl_cavity_side){mesh->corners.at[side], hl_side_end(mesh, side),
                                                      mesh->twins.at[side], mesh->side_roles.at[side]}))
            return false;
    }
    return true;
}

/* The first side of a new triangle, or HL_NONE. */
static uint32_t new_triangle(hl_mesh *mesh)
{
    size_t first = mesh->corners.count;
    bool ok = HL_RESIZE(mesh->twins, first + 3) && HL_RESIZE(mesh->side_roles, first + 3) &&
              HL_RESIZE(mesh->corners, first + 3);
    return ok ? (uint32_t)first : HL_NONE;
}

bool hl_fill_cavity(hl_mesh_editor *editor, uint32_t point, const uint32_t spent[2], hl_mesh_edge line,
                    hl_mesh_role role)
{
    hl_mesh *mesh = editor->mesh;
    uint32_t first = HL_NONE;
    for (size_t i = 0; i < editor->cavity.count; i++) {
        hl_cavity_side edge = editor->cavity.at[i];
        uint32_t side = i < 2 && spent[i] != HL_NONE ? spent[i] - spent[i] % 3 : new_triangle(mesh);
        if (side == HL_NONE || !HL_PUSH(editor->doubtful, side))
            return false;
        const uint32_t corners[3] = {edge.from, edge.to, point};
        for (uint32_t k = 0; k < 3; k++) {
            mesh->corners.at[side + k] = corners[k];
            editor->leaving.at[corners[k]] = side + k;
        }
        if (i == 0)
            first = side;
        join(mesh, side, edge.twin, edge.role);
        join(mesh, side + 2, i ? editor->last + 1 : HL_NONE,
             edge.from == line.from || edge.from == line.to ? (uint8_t)role : HL_ON_NOTHING);
        join(mesh, side + 1, edge.to == editor->cavity.at[0].from ? first + 2 : HL_NONE,
             edge.to == line.from || edge.to == line.to ? (uint8_t)role : HL_ON_NOTHING);
        editor->last = side;
    }
    editor->cavity.count = 0;
    return hl_flip_doubtful(editor);
}

static hl_point point_on(const hl_mesh *mesh, uint32_t side, double share)
{
    return hl_between(mesh->points.at[mesh->corners.at[side]], mesh->points.at[hl_side_end(mesh, side)],
                      share);
}

bool hl_can_split_side(const hl_mesh *mesh, uint32_t side, double share)
{
    hl_point p = point_on(mesh, side, share);
    const uint32_t sides[2] = {side, mesh->twins.at[side]};
    if (hl_is_in_gap(mesh, sides[0]) || hl_is_in_gap(mesh, sides[1]))
        return false;
    for (int i = 0; i < 4 && sides[i / 2] != HL_NONE; i++) {
        uint32_t other = i % 2 ? hl_previous_side(sides[i / 2]) : hl_next_side(sides[i / 2]);
        hl_point a = mesh->points.at[mesh->corners.at[other]], b = mesh->points.at[hl_side_end(mesh, other)];
        double longest = fmax(hl_distance(a, b), fmax(hl_distance(a, p), hl_distance(b, p)));
        if (!(hl_cross(hl_sub(b, a), hl_sub(p, a)) > mesh->finest * longest))
            return false;
    }
    return true;
}

bool hl_split_side(hl_mesh_editor *editor, uint32_t side, double share, double z)
{
    hl_mesh *mesh = editor->mesh;
    uint32_t twin = mesh->twins.at[side], point = (uint32_t)mesh->points.count;
    hl_mesh_edge line = {mesh->corners.at[side], hl_side_end(mesh, side)};
    hl_mesh_role role = mesh->side_roles.at[side];
    return hl_mesh_add_point(mesh, point_on(mesh, side, share), z, role) && HL_PUSH(editor->leaving, side) &&
           hl_open_cavity(editor, side, 2) && (twin == HL_NONE || hl_open_cavity(editor, twin, 2)) &&
           hl_fill_cavity(editor, point, (const uint32_t[]){side, twin}, line, role);
}

uint32_t hl_first_leaving(const hl_mesh_editor *editor, uint32_t point)
{
    const uint32_t *twins = editor->mesh->twins.at, start = editor->leaving.at[point];
    uint32_t side = start;
    while (twins[side] != HL_NONE && hl_next_side(twins[side]) != start)
        side = hl_next_side(twins[side]);
    return side;
}

uint32_t hl_next_leaving(const hl_mesh *mesh, uint32_t side, uint32_t first)
{
    side = mesh->twins.at[hl_previous_side(side)];
    return side == first ? HL_NONE : side;
}

uint32_t hl_find_side(const hl_mesh_editor *editor, hl_mesh_edge edge)
{
    const hl_mesh *mesh = editor->mesh;
    for (uint32_t first = hl_first_leaving(editor, edge.from), side = first; side != HL_NONE;
         side = hl_next_leaving(mesh, side, first)) {
        if (hl_side_end(mesh, side) == edge.to)
            return side;
        if (hl_side_apex(mesh, side) == edge.to)
            return hl_previous_side(side);
    }
    return HL_NONE;
}
