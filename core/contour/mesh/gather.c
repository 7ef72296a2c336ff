/* Makes one point of the samples at one position. */
#include "contour/mesh/samples.h"
#include "geometry/index/hilbert.h"
#include "geometry/index/point_map.h"

/* Points are filed in squares this many times the distance at which they merge, so that most need one look.
 * The squares are shifted off round coordinates, where a point would be on an edge and need more. */
enum { SQUARE = 16 };
#define SHIFT 0.3

typedef struct {
    hl_mesh *mesh;
    hl_point_map squares;
    uint32_t *newest, *earlier; /* the last point in each square, and the one before each point */
    uint32_t *heights;          /* how many each point has been given, less one */
} gathering;

static hl_point square_of(const hl_mesh *mesh, hl_point p, double offset)
{
    double side = SQUARE * mesh->apart;
    return (hl_point){floor((p.x + offset) / side + SHIFT), floor((p.y + offset) / side + SHIFT)};
}

/* The point already taken that is near enough to p, or HL_NONE. */
static uint32_t find_near(const gathering *job, hl_point p)
{
    const hl_mesh *mesh = job->mesh;
    hl_point low = square_of(mesh, p, -mesh->apart), high = square_of(mesh, p, mesh->apart);
    for (int i = 0; i < 4; i++) {
        if ((i & 1 && low.x == high.x) || (i & 2 && low.y == high.y))
            continue;
        uint32_t square =
            hl_point_map_find(&job->squares, (hl_point){i & 1 ? high.x : low.x, i & 2 ? high.y : low.y});
        for (uint32_t k = square == HL_NONE ? HL_NONE : job->newest[square]; k != HL_NONE;
             k = job->earlier[k])
            if (hl_distance2(mesh->points.at[k], p) <= mesh->apart * mesh->apart)
                return k;
    }
    return HL_NONE;
}

static bool take(gathering *job, hl_point p, double z, hl_mesh_role role)
{
    size_t known = job->squares.points.count;
    uint32_t square = hl_point_map_add(&job->squares, square_of(job->mesh, p, 0)),
             own = (uint32_t)job->mesh->points.count;
    if (square == HL_NONE)
        return false;
    job->earlier[own] = square < known ? job->newest[square] : HL_NONE;
    job->newest[square] = own;
    return hl_mesh_add_point(job->mesh, p, z, role);
}

/* Returns whether that is worth counting: lines that share a vertex are not, nor is a breakline that
 * overrules a point. */
static bool merge(gathering *job, uint32_t point, double z, uint8_t role)
{
    double *own = &job->mesh->z.at[point];
    uint8_t earlier = job->mesh->roles.at[point];
    bool overruled = (role == HL_ON_BREAKLINE) != (earlier == HL_ON_BREAKLINE);
    bool counts = !overruled && role != HL_ON_BREAKLINE && (*own != z || !(role || earlier));
    job->mesh->roles.at[point] = HL_MAX(role, earlier);
    if (job->mesh->safe_side != HL_SAFE_NONE) {
        *own = hl_safer_height(job->mesh, *own, z);
    } else if (!overruled) {
        *own += (z - *own) / (++job->heights[point] + 1);
    } else if (role == HL_ON_BREAKLINE) {
        *own = z;
        job->heights[point] = 0;
    }
    return counts;
}

static void renumber(hl_mesh_edges *edges, const uint32_t *points)
{
    HL_EACH (hl_mesh_edge, edge, *edges)
        *edge = (hl_mesh_edge){points[edge->from], points[edge->to]};
}

bool hl_gather_samples(hl_samples *samples, hl_team *team, hl_mesh *mesh, size_t *merged)
{
    size_t count = samples->points.count;
    uint32_t *order = HL_NEW(uint32_t, 5 * count);
    if (!order)
        return false;
    uint32_t *points = order + count; /* that each sample became */
    gathering job = {mesh, .newest = order + 2 * count, .earlier = order + 3 * count,
                     .heights = order + 4 * count};
    bool ok = hl_hilbert_order(samples->points.at, count, order) && HL_RESERVE(mesh->points, count) &&
              HL_RESERVE(mesh->z, count);
    for (size_t i = 0; ok && i < count; i++) {
        uint32_t sample = order[i], nearby = find_near(&job, samples->points.at[sample]);
        points[sample] = nearby == HL_NONE ? (uint32_t)mesh->points.count : nearby;
        if (nearby == HL_NONE)
            ok = hl_team_goes_on(team) &&
                 take(&job, samples->points.at[sample], samples->z.at[sample], samples->roles.at[sample]);
        else if (merge(&job, nearby, samples->z.at[sample], samples->roles.at[sample]))
            ++*merged;
    }
    renumber(&samples->lines, points);
    renumber(&samples->breaks, points);
    hl_point_map_free(&job.squares);
    free(order);
    return ok;
}
