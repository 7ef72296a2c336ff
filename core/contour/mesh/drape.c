/* Gives heights to breaklines that have none, from a first mesh of the other samples. A line gets a vertex on
 * each side that it crosses, so that it follows the ground. */
#include "base/sort.h"
#include "base/text.h"
#include "contour/mesh/samples.h"
#include "geometry/index/box_tree.h"
#include "geometry/plane/clip.h"

/* But a segment that was drawn from one sample to a nearby one runs straight between them: it was drawn to
 * say that the triangles across it are wrong. Its ends are this share of its length from the samples, which
 * allows for rounded coordinates, and it crosses no more sides than a kerb or a ditch does between two shots.
 */
#define SNAPPED 0.01
enum { MOST_SIDES_CROSSED = 4 };

typedef struct {
    double along; /* the segment, from 0 to 1 */
    hl_point at;
    double z;
    bool at_sample;
} vertex;

typedef struct {
    hl_mesh ground;
    hl_box_tree triangles;
    double reach; /* a long segment is looked up in pieces of this length, whose boxes are small */
    hl_box extent;
    hl_point a, b; /* the segment that is being draped */
    HL_ARRAY(vertex) vertices;
} draping;

static bool make_ground(draping *job, const hl_samples *samples, hl_team *team)
{
    hl_samples copy = {samples->points, samples->z, samples->roles};
    hl_mesh_editor editor = {&job->ground, team};
    size_t merged = 0;
    bool ok = HL_APPEND(copy.lines, samples->lines.at, samples->lines.count) &&
              HL_APPEND(copy.breaks, samples->breaks.at, samples->breaks.count) &&
              hl_gather_samples(&copy, team, &job->ground, &merged) && hl_triangulate(&editor);
    if (ok && job->ground.corners.count)
        ok = hl_follow_edges(&editor, &copy.breaks, HL_ON_BREAKLINE) &&
             hl_follow_edges(&editor, &copy.lines, HL_ON_LINE);
    hl_mesh_editor_free(&editor);
    free(copy.lines.at);
    free(copy.breaks.at);
    return ok;
}

static void read_triangle(const hl_mesh *mesh, size_t triangle, hl_point corners[3], double z[3])
{
    for (size_t i = 0; i < 3; i++) {
        corners[i] = mesh->points.at[mesh->corners.at[3 * triangle + i]];
        z[i] = mesh->z.at[mesh->corners.at[3 * triangle + i]];
    }
}

static bool index_triangles(draping *job)
{
    size_t count = job->ground.corners.count / 3;
    hl_box *boxes = HL_NEW(hl_box, count);
    for (size_t i = 0; boxes && i < count; i++) {
        hl_point corners[3];
        double z[3];
        read_triangle(&job->ground, i, corners, z);
        boxes[i] = hl_box_around(corners, 3);
    }
    bool ok = boxes && hl_box_tree_build(&job->triangles, boxes, count);
    free(boxes);
    job->extent = hl_box_around(job->ground.points.at, job->ground.points.count);
    job->reach = 4 * hl_box_diagonal(job->extent) / sqrt((double)count + 1);
    return ok;
}

static bool add_vertex(draping *job, double along, hl_point at, double z, const hl_point corners[3])
{
    vertex own = {along, at, z};
    for (int i = 0; i < 3; i++)
        own.at_sample |= hl_distance(at, corners[i]) <= SNAPPED * hl_distance(job->a, job->b);
    return HL_PUSH(job->vertices, own);
}

/* Adds an end of the segment, if it is in the triangle. */
static bool add_end(draping *job, double along, hl_point end, const hl_point corners[3], const double z[3])
{
    double sum = 0, weights = 0;
    for (int i = 0; i < 3; i++) {
        hl_point from = corners[(i + 1) % 3], to = corners[(i + 2) % 3];
        if (hl_side(from, to, end) < 0)
            return true;
        double weight = fmax(hl_cross(hl_sub(from, end), hl_sub(to, end)), 0);
        sum += weight * (z[i] - z[0]);
        weights += weight;
    }
    return weights == 0 || add_vertex(job, along, end, z[0] + sum / weights, corners);
}

static bool visit_triangle(void *context, size_t triangle)
{
    draping *job = context;
    hl_point corners[3], way = hl_sub(job->b, job->a);
    double z[3];
    read_triangle(&job->ground, triangle, corners, z);
    for (int i = 0; i < 3; i++) {
        int next = (i + 1) % 3;
        double before = hl_cross(way, hl_sub(corners[i], job->a)),
               after = hl_cross(way, hl_sub(corners[next], job->a));
        if (before == after || (before > 0 && after > 0) || (before < 0 && after < 0))
            continue;
        double share = before / (before - after);
        hl_point at = hl_between(corners[i], corners[next], share);
        double along = hl_dot(hl_sub(at, job->a), way) / hl_dot(way, way);
        if (along > 0 && along < 1 && !add_vertex(job, along, at, z[i] + share * (z[next] - z[i]), corners))
            return false;
    }
    return add_end(job, 0, job->a, corners, z) && add_end(job, 1, job->b, corners, z);
}

static int in_order(const void *a, const void *b)
{
    return HL_ORDER(((const vertex *)a)->along, ((const vertex *)b)->along);
}

/* Both triangles on a side find the same crossing. The segment's own end wins over one beside it. */
static void drop_repeats(draping *job)
{
    vertex *at = job->vertices.at;
    size_t kept = 0;
    for (size_t i = 0; i < job->vertices.count; i++) {
        if (kept == 0 || hl_distance(at[kept - 1].at, at[i].at) > job->ground.finest)
            at[kept++] = at[i];
        else if (at[i].along == 1)
            at[kept - 1] = at[i];
    }
    job->vertices.count = kept;
}

static bool joins_two_samples(const draping *job)
{
    const vertex *at = job->vertices.at;
    size_t count = job->vertices.count, crossed = 0;
    if (count < 2 || !at[0].at_sample || !at[count - 1].at_sample || at[0].along > SNAPPED ||
        at[count - 1].along < 1 - SNAPPED)
        return false;
    for (size_t i = 0; i < count; i++) {
        if (at[i].along <= 2 * SNAPPED || at[i].along >= 1 - 2 * SNAPPED)
            continue;
        if (at[i].at_sample)
            return false;
        crossed++;
    }
    return crossed <= MOST_SIDES_CROSSED;
}

/* Lists the vertices of the part of a segment that is over the ground. */
static bool find_vertices(draping *job, hl_point a, hl_point b)
{
    job->a = a;
    job->b = b;
    job->vertices.count = 0;
    if (hl_same(a, b) || !hl_clip_segment(job->extent, &a, &b))
        return true;
    size_t pieces = 1 + (size_t)(hl_distance(a, b) / job->reach);
    for (size_t i = 0; i < pieces; i++) {
        hl_box box = hl_box_between(hl_between(a, b, (double)i / (double)pieces),
                                    hl_between(a, b, (double)(i + 1) / (double)pieces));
        if (!hl_box_tree_search(&job->triangles, hl_box_grown(box, job->ground.apart), 0, visit_triangle,
                                job))
            return false;
    }
    HL_SORT(job->vertices, in_order);
    drop_repeats(job);
    if (joins_two_samples(job)) {
        job->vertices.at[1] = HL_LAST(job->vertices);
        job->vertices.count = 2;
    }
    return true;
}

static bool drape_line(draping *job, hl_path line, hl_samples *samples, hl_team *team)
{
    for (size_t i = 1; i < line.count; i++) {
        if (!hl_team_goes_on(team) || !find_vertices(job, line.points[i - 1], line.points[i]))
            return false;
        for (size_t k = 0; k < job->vertices.count && job->vertices.count > 1; k++) {
            uint32_t sample = (uint32_t)samples->points.count;
            if (!hl_add_sample(samples, job->vertices.at[k].at, job->vertices.at[k].z, HL_ON_BREAKLINE) ||
                (k > 0 && !HL_PUSH(samples->breaks, (hl_mesh_edge){sample - 1, sample})))
                return false;
        }
    }
    return true;
}

hl_status hl_drape_breaklines(hl_samples *samples, const hl_mesh *blank, hl_team *team, hl_error *error)
{
    size_t count = samples->to_drape.ends.count, missed = 0;
    if (count == 0)
        return HL_OK;
    draping job = {*blank};
    bool ok = make_ground(&job, samples, team) && index_triangles(&job);
    for (size_t i = 0; ok && i < count && samples->points.count <= HL_MOST_SAMPLES; i++) {
        size_t earlier = samples->breaks.count;
        ok = drape_line(&job, hl_paths_at(&samples->to_drape, i), samples, team);
        if (samples->breaks.count == earlier)
            missed++;
    }
    hl_mesh_free(&job.ground);
    hl_box_tree_free(&job.triangles);
    free(job.vertices.at);
    HL_TRY(hl_team_status(team, ok, error));
    if (samples->points.count > HL_MOST_SAMPLES)
        return hl_fail(error, HL_LIMIT,
                       "draping the breaklines makes more than %d points, which is the limit",
                       HL_MOST_SAMPLES);
    if (missed < count)
        hl_note(team->work, "draped %zu breakline%s with no heights over the other heights", count - missed,
                hl_plural(count - missed));
    if (missed)
        hl_note(team->work,
                "left out %zu breakline%s with no heights, outside the other heights: check the coordinates",
                missed, hl_plural(missed));
    return HL_OK;
}
