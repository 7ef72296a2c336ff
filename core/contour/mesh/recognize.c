/* Digitized contours often arrive as a list of their vertices. A vertex is then joined along its contour to
 * its nearest neighbour, and to the nearest on the other side of it (Dey and Kumar's crust). */
#include "contour/mesh/edit.h"
#include "contour/numbers.h"

/* The points are taken for contours if this share of them are strung out between level neighbours. Contours
 * traced from a DEM give about twice the share, and random points almost none. */
#define LEAST_STRUNG 0.5
/* And if no more than this share, and a few, are at a stair: a lasting step along a string. Rounded soundings
 * have one wherever a track's depth changes, and contours only where two almost touch. */
#define MOST_STAIRS 0.004
enum { FEW_STAIRS = 2 };
/* A height that misses its contour's by this share of the step to the next is a slip of the pen. */
#define SLIP 0.04
/* A point is strung out if its other neighbours are on average this many times as far away as those two. */
#define STRUNG 2.0
enum { FEWEST_POINTS = 50, TRIED_POINTS = 4096 };

typedef struct {
    uint32_t sides[2]; /* to the nearest neighbour each way, or HL_NONE */
    bool strung;
} string;

/* Only neighbours that are within `slack` of the point's height count as on its string. */
static string string_through(const hl_mesh_editor *editor, uint32_t point, double slack)
{
    const hl_mesh *mesh = editor->mesh;
    string found = {{HL_NONE, HL_NONE}};
    double lengths[2] = {INFINITY, INFINITY}, sum = 0, count = 0;
    hl_point nearest = {0, 0};
    for (int way = 0; way < 2; way++)
        for (uint32_t first = hl_first_leaving(editor, point), side = first; side != HL_NONE;
             side = hl_next_leaving(mesh, side, first)) {
            hl_point e = hl_mesh_vector(mesh, point, hl_side_end(mesh, side));
            double length = hl_norm(e);
            if (way == 0) {
                sum += length;
                count++;
            }
            if (length >= lengths[way] || fabs(hl_side_rise(mesh, side)) > slack)
                continue;
            if (way == 0)
                nearest = e;
            else if (hl_dot(e, nearest) >= 0)
                continue;
            lengths[way] = length;
            found.sides[way] = side;
        }
    found.strung =
        count > 2 && (sum - lengths[0] - lengths[1]) / (count - 2) > STRUNG * (lengths[0] + lengths[1]) / 2;
    return found;
}

/* How many of a point's two neighbours along a string have its height. */
static int level_neighbours(const hl_mesh *mesh, string own)
{
    int count = 0;
    for (int way = 0; way < 2; way++)
        if (own.sides[way] != HL_NONE && hl_side_rise(mesh, own.sides[way]) == 0)
            count++;
    return count;
}

/* Whether a string is level on one side of a point, and goes on at another level on the other. One odd
 * height, such as a slip or a spot height, makes no stair. */
static bool is_stair(const hl_mesh_editor *editor, string own)
{
    const hl_mesh *mesh = editor->mesh;
    if (level_neighbours(mesh, own) != 1)
        return false;
    uint32_t step = hl_side_rise(mesh, own.sides[0]) != 0 ? own.sides[0] : own.sides[1];
    return level_neighbours(mesh, string_through(editor, hl_side_end(mesh, step), INFINITY)) > 0;
}

static size_t stride_of(const hl_mesh *mesh)
{
    return 1 + mesh->points.count / TRIED_POINTS;
}

/* The step from one contour to the next: the upper quartile of the greatest step from each point, since many
 * points in bends have only level neighbours. It is 0 on ground that is almost all level. */
static double contour_step(const hl_mesh_editor *editor)
{
    const hl_mesh *mesh = editor->mesh;
    double steps[TRIED_POINTS];
    size_t count = 0;
    for (size_t point = 0; point < mesh->points.count; point += stride_of(mesh)) {
        double greatest = 0;
        for (uint32_t first = hl_first_leaving(editor, (uint32_t)point), side = first; side != HL_NONE;
             side = hl_next_leaving(mesh, side, first))
            greatest = fmax(greatest, fabs(hl_side_rise(mesh, side)));
        steps[count++] = greatest;
    }
    return hl_quantile(steps, count, 0.75);
}

bool hl_look_like_contours(const hl_mesh_editor *editor)
{
    const hl_mesh *mesh = editor->mesh;
    if (mesh->points.count < FEWEST_POINTS)
        return false;
    double tried = 0, level = 0, stairs = 0;
    for (size_t point = 0; point < mesh->points.count; point += stride_of(mesh)) {
        string own = string_through(editor, (uint32_t)point, INFINITY);
        tried++;
        if (own.strung && level_neighbours(mesh, own) == 2)
            level++;
        else if (own.strung && is_stair(editor, own))
            stairs++;
    }
    return level >= LEAST_STRUNG * tried && stairs <= MOST_STAIRS * tried + FEW_STAIRS &&
           contour_step(editor) > 0;
}

void hl_join_contours(hl_mesh_editor *editor)
{
    hl_mesh *mesh = editor->mesh;
    editor->level_slack = SLIP * contour_step(editor);
    for (uint32_t point = 0; point < mesh->points.count; point++) {
        string own = string_through(editor, point, editor->level_slack);
        for (int way = 0; way < 2 && own.sides[way] != HL_NONE; way++) {
            mesh->roles.at[point] = HL_MAX(mesh->roles.at[point], HL_ON_LINE);
            hl_mark_side(mesh, own.sides[way], HL_ON_LINE);
        }
    }
}

void hl_allow_for_slips(hl_mesh_editor *editor)
{
    const hl_mesh *mesh = editor->mesh;
    size_t level = 0, sloping = 0;
    for (uint32_t side = 0; side < mesh->corners.count; side++) {
        if (mesh->side_roles.at[side] != HL_ON_LINE)
            continue;
        if (hl_side_rise(mesh, side) == 0)
            level++;
        else
            sloping++;
    }
    if (level > sloping)
        editor->level_slack = SLIP * contour_step(editor);
}
