/* Makes the triangles follow lines. The sides that a segment crosses are flipped away, as Sloan does. */
#include "contour/mesh/edit.h"

/* Flipping takes the square of the sides that are crossed, so a segment that crosses more is halved first. */
enum { MOST_CROSSED = 1024 };

typedef struct {
    hl_mesh_editor *editor;
    hl_mesh_role role;
    hl_mesh_edges pending, crossed;
} follower;

/* Whether a point is nearer to both ends of an edge than they are to each other. */
static bool is_between(const hl_mesh *mesh, hl_mesh_edge edge, uint32_t point)
{
    hl_point a = mesh->points.at[edge.from], b = mesh->points.at[edge.to], p = mesh->points.at[point];
    return fmax(hl_distance2(a, p), hl_distance2(b, p)) < hl_distance2(a, b);
}

/* Whether a point is too near an edge to leave a triangle between them. */
static bool lies_on(const hl_mesh *mesh, hl_mesh_edge edge, uint32_t point)
{
    hl_point a = mesh->points.at[edge.from], b = mesh->points.at[edge.to], p = mesh->points.at[point];
    return is_between(mesh, edge, point) && hl_segment_distance2(p, a, b) <= mesh->apart * mesh->apart;
}

static double height_across_from(const hl_mesh *mesh, hl_mesh_edge edge, hl_point p)
{
    double share = hl_foot(p, mesh->points.at[edge.from], mesh->points.at[edge.to]);
    return mesh->z.at[edge.from] + share * (mesh->z.at[edge.to] - mesh->z.at[edge.from]);
}

/* A breakline gives its height to a point that it passes through, unless the point's own is safer. */
static bool go_through(follower *job, hl_mesh_edge edge, uint32_t point)
{
    hl_mesh *mesh = job->editor->mesh;
    if (job->role == HL_ON_BREAKLINE && mesh->roles.at[point] != HL_ON_BREAKLINE) {
        double z = height_across_from(mesh, edge, mesh->points.at[point]);
        mesh->z.at[point] = mesh->safe_side == HL_SAFE_NONE ? z : hl_safer_height(mesh, z, mesh->z.at[point]);
    }
    mesh->roles.at[point] = HL_MAX(mesh->roles.at[point], (uint8_t)job->role);
    return HL_PUSH(job->pending, (hl_mesh_edge){point, edge.to}) &&
           HL_PUSH(job->pending, (hl_mesh_edge){edge.from, point});
}

/* The first side that an edge crosses, which runs from its right to its left; or HL_NONE. Sets `through`
 * instead if a neighbour lies on the edge. */
static uint32_t first_crossed(const hl_mesh_editor *editor, hl_mesh_edge edge, uint32_t *through)
{
    const hl_mesh *mesh = editor->mesh;
    uint32_t found = HL_NONE;
    for (uint32_t first = hl_first_leaving(editor, edge.from), side = first; side != HL_NONE;
         side = hl_next_leaving(mesh, side, first)) {
        uint32_t right = hl_side_end(mesh, side), left = hl_side_apex(mesh, side);
        if (lies_on(mesh, edge, right) || lies_on(mesh, edge, left)) {
            *through = lies_on(mesh, edge, right) ? right : left;
            return HL_NONE;
        }
        if (hl_mesh_turn(mesh, edge.from, edge.to, right) < 0 &&
            hl_mesh_turn(mesh, edge.from, edge.to, left) > 0)
            found = hl_next_side(side);
    }
    return found;
}

/* Breaklines are cut where they cross, so two meet here only by the rounding of a cut. The later one then
 * goes through the nearer end of the side in its way. */
static uint32_t way_round(const hl_mesh *mesh, hl_mesh_edge edge, uint32_t side)
{
    hl_point a = mesh->points.at[edge.from], b = mesh->points.at[edge.to];
    uint32_t right = mesh->corners.at[side], left = hl_side_end(mesh, side);
    uint32_t nearer =
        hl_segment_distance2(mesh->points.at[right], a, b) < hl_segment_distance2(mesh->points.at[left], a, b)
            ? right
            : left;
    return is_between(mesh, edge, nearer) ? nearer : HL_NONE;
}

/* Lists the sides that an edge crosses. Stops at a point for it to go `through`, or once it is `blocked`. */
static bool list_crossed(follower *job, hl_mesh_edge edge, uint32_t *through, bool *blocked)
{
    const hl_mesh *mesh = job->editor->mesh;
    job->crossed.count = 0;
    for (uint32_t side = first_crossed(job->editor, edge, through); side != HL_NONE;) {
        uint32_t twin = mesh->twins.at[side];
        *blocked = twin == HL_NONE || mesh->side_roles.at[side] != HL_ON_NOTHING;
        if (*blocked) {
            *through = job->role == HL_ON_BREAKLINE ? way_round(mesh, edge, side) : HL_NONE;
            break;
        }
        if (!HL_PUSH(job->crossed, (hl_mesh_edge){mesh->corners.at[side], hl_side_end(mesh, side)}))
            return false;
        uint32_t apex = hl_side_apex(mesh, twin);
        if (apex == edge.to || lies_on(mesh, edge, apex)) {
            *through = apex == edge.to ? HL_NONE : apex;
            break;
        }
        side = hl_mesh_turn(mesh, edge.from, edge.to, apex) > 0 ? hl_next_side(twin) : hl_previous_side(twin);
    }
    return true;
}

/* Adds a point where the edge crosses one of the middle sides, if one has room for it. */
static bool halve(follower *job, hl_mesh_edge edge, uint32_t *through)
{
    const hl_mesh *mesh = job->editor->mesh;
    for (size_t i = job->crossed.count / 2; i < job->crossed.count * 3 / 4; i++) {
        uint32_t side = hl_find_side(job->editor, job->crossed.at[i]), from = mesh->corners.at[side];
        hl_point way = hl_mesh_vector(mesh, edge.from, edge.to);
        double share = hl_cross(hl_mesh_vector(mesh, from, edge.from), way) /
                       hl_cross(hl_mesh_vector(mesh, from, hl_side_end(mesh, side)), way);
        if (!hl_can_split_side(mesh, side, share))
            continue;
        hl_point p = hl_between(mesh->points.at[from], mesh->points.at[hl_side_end(mesh, side)], share);
        *through = (uint32_t)mesh->points.count;
        return hl_split_side(job->editor, side, share, height_across_from(mesh, edge, p));
    }
    return true;
}

static bool separates(const hl_mesh *mesh, hl_mesh_edge edge, hl_mesh_edge other)
{
    return hl_mesh_turn(mesh, edge.from, edge.to, other.from) *
               hl_mesh_turn(mesh, edge.from, edge.to, other.to) <
           0;
}

/* Goes round the crossed sides, and flips each that can be, until none crosses. The list ends up with the
 * sides that took their places. */
static bool flip_crossed(follower *job, hl_mesh_edge edge)
{
    const hl_mesh *mesh = job->editor->mesh;
    hl_mesh_edge *crossed = job->crossed.at;
    for (size_t left = job->crossed.count; left;) {
        size_t kept = 0;
        for (size_t i = 0; i < left; i++) {
            uint32_t side = hl_find_side(job->editor, crossed[i]);
            hl_mesh_edge other = {hl_side_apex(mesh, side), hl_side_apex(mesh, mesh->twins.at[side])};
            if (separates(mesh, other, crossed[i])) {
                hl_flip_side(job->editor, side);
                crossed[i] = other;
            }
            if (separates(mesh, edge, crossed[i])) {
                HL_SWAP(hl_mesh_edge, crossed[kept], crossed[i]);
                kept++;
            }
        }
        left = kept;
        if (!hl_team_goes_on(job->editor->team))
            return false;
    }
    return true;
}

static bool follow(follower *job, hl_mesh_edge edge)
{
    hl_mesh_editor *editor = job->editor;
    hl_mesh *mesh = editor->mesh;
    uint32_t through = HL_NONE;
    bool blocked = false;
    if (!list_crossed(job, edge, &through, &blocked) ||
        (through == HL_NONE && !blocked && job->crossed.count > MOST_CROSSED && !halve(job, edge, &through)))
        return false;
    if (through != HL_NONE || blocked)
        return through == HL_NONE || go_through(job, edge, through);
    if (!flip_crossed(job, edge))
        return false;
    hl_mark_side(mesh, hl_find_side(editor, edge), job->role);
    HL_EACH (const hl_mesh_edge, made, job->crossed)
        if (!HL_PUSH(editor->doubtful, hl_find_side(editor, *made)))
            return false;
    return hl_flip_doubtful(editor);
}

bool hl_follow_edges(hl_mesh_editor *editor, const hl_mesh_edges *edges, hl_mesh_role role)
{
    follower job = {editor, role};
    bool ok = true;
    for (size_t i = 0; ok && i < edges->count; i++) {
        ok = edges->at[i].from == edges->at[i].to || HL_PUSH(job.pending, edges->at[i]);
        while (ok && job.pending.count)
            ok = hl_team_goes_on(editor->team) && follow(&job, job.pending.at[--job.pending.count]);
    }
    free(job.pending.at);
    free(job.crossed.at);
    return ok;
}

/* Where to split a side whose apex is a given point that sees it at an obtuse angle: across from the apex,
 * but no nearer to an end than the apex is to the side. Otherwise 0. */
static double split_for_apex(const hl_mesh *mesh, uint32_t side, size_t given)
{
    uint32_t from = mesh->corners.at[side], apex = hl_side_apex(mesh, side);
    hl_point along = hl_mesh_vector(mesh, from, hl_side_end(mesh, side));
    hl_point place = hl_times(hl_in_frame(hl_mesh_vector(mesh, from, apex), along), 1 / hl_dot(along, along));
    bool obtuse = place.y * place.y < place.x * (1 - place.x);
    return apex < given && obtuse && fmin(place.x, 1 - place.x) > place.y / 2
               ? HL_CLAMP(place.x, place.y, 1 - place.y)
               : 0;
}

bool hl_subdivide_lines(hl_mesh_editor *editor)
{
    hl_mesh *mesh = editor->mesh;
    size_t given = mesh->points.count;
    hl_mesh_edges pending = {0};
    bool ok = true;
    for (uint32_t side = 0; ok && side < mesh->corners.count; side++)
        if (mesh->side_roles.at[side] >= HL_ON_LINE && side < mesh->twins.at[side])
            ok = HL_PUSH(pending, (hl_mesh_edge){mesh->corners.at[side], hl_side_end(mesh, side)});
    while (ok && pending.count) {
        uint32_t side = hl_find_side(editor, pending.at[--pending.count]),
                 added = (uint32_t)mesh->points.count;
        if (split_for_apex(mesh, side, given) == 0 && mesh->twins.at[side] != HL_NONE)
            side = mesh->twins.at[side];
        uint32_t from = mesh->corners.at[side], to = hl_side_end(mesh, side);
        double share = split_for_apex(mesh, side, given);
        if (share > 0 && hl_can_split_side(mesh, side, share))
            ok = hl_split_side(editor, side, share,
                               mesh->z.at[from] + share * (mesh->z.at[to] - mesh->z.at[from])) &&
                 HL_PUSH(pending, (hl_mesh_edge){added, from}) &&
                 HL_PUSH(pending, (hl_mesh_edge){added, to}) && hl_team_goes_on(editor->team);
    }
    free(pending.at);
    return ok;
}
