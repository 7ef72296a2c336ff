/* The Delaunay triangulation, by Lawson's insertion of one point after another. */
#include "base/random.h"
#include "contour/mesh/edit.h"

static const hl_mesh_edge no_line = {HL_NONE, HL_NONE};

static int turn_from(const hl_mesh *mesh, uint32_t side, uint32_t point)
{
    return hl_mesh_turn(mesh, mesh->corners.at[side], hl_side_end(mesh, side), point);
}

/* Walks to a side of the triangle that holds a point, or to one of the hull that has it outside. Trying the
 * sides in a random order keeps the walk from going round in circles. */
static uint32_t locate(const hl_mesh *mesh, uint32_t start, uint32_t point, uint64_t *random)
{
    for (uint32_t first = start - start % 3;;) {
        uint32_t side = first + (hl_random(random) >> 8) % 3, found = side;
        int least = 1;
        for (int i = 0; i < 3 && least >= 0; i++, side = hl_next_side(side)) {
            int own = turn_from(mesh, side, point);
            if (own < least) {
                found = side;
                least = own;
            }
        }
        if (least >= 0 || mesh->twins.at[found] == HL_NONE)
            return found;
        first = mesh->twins.at[found] - mesh->twins.at[found] % 3;
    }
}

/* The next side of the hull, going the way that `step` does. */
static uint32_t along_hull(const hl_mesh *mesh, uint32_t side, uint32_t (*step)(uint32_t))
{
    for (side = step(side); mesh->twins.at[side] != HL_NONE;)
        side = step(mesh->twins.at[side]);
    return side;
}

/* The cavity between a point outside the hull and the sides that it can see. */
static bool open_outer_cavity(hl_mesh_editor *editor, uint32_t side, uint32_t point)
{
    const hl_mesh *mesh = editor->mesh;
    for (uint32_t next; turn_from(mesh, next = along_hull(mesh, side, hl_next_side), point) < 0;)
        side = next;
    for (; turn_from(mesh, side, point) < 0; side = along_hull(mesh, side, hl_previous_side))
        if (!HL_PUSH(editor->cavity, (hl_cavity_side){hl_side_end(mesh, side), mesh->corners.at[side], side}))
            return false;
    return true;
}

static bool insert(hl_mesh_editor *editor, uint32_t point, uint64_t *random)
{
    const hl_mesh *mesh = editor->mesh;
    uint32_t side = locate(mesh, editor->last, point, random), twin = mesh->twins.at[side];
    int where = turn_from(mesh, side, point);
    uint32_t spent[2] = {HL_NONE, HL_NONE};
    bool ok;
    if (where < 0) {
        ok = open_outer_cavity(editor, side, point);
    } else if (where > 0) {
        spent[0] = side;
        ok = hl_open_cavity(editor, side, 3);
    } else {
        spent[0] = side;
        spent[1] = twin;
        ok = hl_open_cavity(editor, side, 2) && (twin == HL_NONE || hl_open_cavity(editor, twin, 2));
    }
    return ok && hl_fill_cavity(editor, point, spent, no_line, HL_ON_NOTHING);
}

/* From the first and the last point, and the one that is farthest from the line between them. */
static bool add_first_triangle(hl_mesh_editor *editor)
{
    const hl_mesh *mesh = editor->mesh;
    uint32_t last = (uint32_t)mesh->points.count - 1, apex = HL_NONE;
    double farthest = -1;
    for (uint32_t i = 1; i < last; i++) {
        double off = fabs(hl_cross(hl_mesh_vector(mesh, 0, last), hl_mesh_vector(mesh, 0, i)));
        if (off > farthest && hl_mesh_turn(mesh, 0, last, i)) {
            farthest = off;
            apex = i;
        }
    }
    if (apex == HL_NONE)
        return true;
    bool left = hl_mesh_turn(mesh, 0, last, apex) > 0;
    return HL_PUSH(editor->cavity, (hl_cavity_side){left ? 0 : last, left ? last : 0, HL_NONE}) &&
           hl_fill_cavity(editor, apex, (const uint32_t[]){HL_NONE, HL_NONE}, no_line, HL_ON_NOTHING);
}

bool hl_triangulate(hl_mesh_editor *editor)
{
    hl_mesh *mesh = editor->mesh;
    size_t count = mesh->points.count, step = 1;
    if (count < 3)
        return true;
    if (!HL_RESIZE(editor->leaving, count) || !HL_RESERVE(mesh->corners, 6 * count) ||
        !HL_RESERVE(mesh->twins, 6 * count) || !HL_RESERVE(mesh->side_roles, 6 * count))
        return false;
    memset(editor->leaving.at, 0xFF, count * sizeof *editor->leaving.at);
    if (!add_first_triangle(editor))
        return false;
    while (2 * step < count)
        step *= 2;
    /* The points are in Hilbert order, and each round doubles their density everywhere. So a point needs a
     * short walk and few flips. */
    uint64_t random = 0;
    for (; mesh->corners.count && step > 0; step /= 2)
        for (size_t i = step; i < count; i += 2 * step)
            if (editor->leaving.at[i] == HL_NONE &&
                !(hl_team_goes_on(editor->team) && insert(editor, (uint32_t)i, &random)))
                return false;
    return true;
}
