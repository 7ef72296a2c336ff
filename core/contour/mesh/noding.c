/* Cuts breaklines where they cross. */
#include "contour/mesh/samples.h"
#include "geometry/index/box_tree.h"
#include "geometry/index/point_map.h"

enum { MOST_CUTS = 20000000, MOST_NAMED = 5 };
/* Heights that differ by less than this share of themselves differ by rounding, even as floats. */
#define SAME_HEIGHT 1e-7

typedef struct {
    uint32_t segment, sample;
    double along;
} cut;

typedef struct {
    hl_samples *samples;
    hl_team *team;
    size_t segment; /* the one whose crossings are being looked for */
    HL_ARRAY(cut) cuts;
    hl_point_map conflicts;
} noding;

static double place_on(const hl_samples *samples, size_t segment, hl_point p)
{
    hl_mesh_edge edge = samples->breaks.at[segment];
    return hl_foot(p, samples->points.at[edge.from], samples->points.at[edge.to]);
}

static double height_on(const hl_samples *samples, size_t segment, hl_point p)
{
    double from = samples->z.at[samples->breaks.at[segment].from],
           to = samples->z.at[samples->breaks.at[segment].to];
    return from + place_on(samples, segment, p) * (to - from);
}

static bool compare_heights(noding *job, size_t other, hl_point p)
{
    double a = height_on(job->samples, job->segment, p), b = height_on(job->samples, other, p);
    size_t known = job->conflicts.points.count;
    if (fabs(a - b) <= SAME_HEIGHT * (1 + fabs(a) + fabs(b)))
        return true;
    uint32_t number = hl_point_map_add(&job->conflicts, p);
    if (number == known && known < MOST_NAMED)
        hl_note(job->team->work,
                "breaklines cross at (%.12g, %.12g) with different heights, %.9g and %.9g: correct one, or "
                "one height between them is used",
                p.x, p.y, a, b);
    return number != HL_NONE;
}

static bool add_cut(noding *job, size_t segment, hl_point p)
{
    hl_samples *samples = job->samples;
    cut own = {(uint32_t)segment, (uint32_t)samples->points.count, place_on(samples, segment, p)};
    return HL_PUSH(job->cuts, own) &&
           hl_add_sample(samples, p, height_on(samples, segment, p), HL_ON_BREAKLINE);
}

static bool meet(void *context, size_t other)
{
    noding *job = context;
    const hl_point *points = job->samples->points.at;
    hl_mesh_edge first = job->samples->breaks.at[job->segment], second = job->samples->breaks.at[other];
    const hl_point ends[4] = {points[first.from], points[first.to], points[second.from], points[second.to]};
    hl_contact contact =
        other > job->segment ? hl_segment_contact(ends[0], ends[1], ends[2], ends[3]) : HL_APART;
    if (contact == HL_CROSSING) {
        hl_point p = hl_crossing_point(ends[0], ends[1], ends[2], ends[3]);
        return job->cuts.count < MOST_CUTS && compare_heights(job, other, p) &&
               add_cut(job, job->segment, p) && add_cut(job, other, p);
    }
    for (int i = 0; contact == HL_TOUCHING && i < 4; i++) {
        const hl_point *other_ends = ends + (i < 2 ? 2 : 0);
        if (!hl_side(other_ends[0], other_ends[1], ends[i]) &&
            hl_box_holds(hl_box_between(other_ends[0], other_ends[1]), ends[i]) &&
            !compare_heights(job, other, ends[i]))
            return false;
    }
    return hl_team_goes_on(job->team);
}

static bool find_cuts(noding *job)
{
    const hl_samples *samples = job->samples;
    size_t count = samples->breaks.count;
    hl_box *boxes = HL_NEW(hl_box, count);
    hl_box_tree tree = {0};
    for (size_t i = 0; boxes && i < count; i++)
        boxes[i] = hl_box_between(samples->points.at[samples->breaks.at[i].from],
                                  samples->points.at[samples->breaks.at[i].to]);
    bool ok = boxes && hl_box_tree_build(&tree, boxes, count);
    for (; ok && job->segment < count; job->segment++)
        ok = hl_box_tree_search(&tree, boxes[job->segment], 0, meet, job);
    hl_box_tree_free(&tree);
    free(boxes);
    return ok;
}

static int along_segments(const void *first, const void *second)
{
    const cut *a = first, *b = second;
    return a->segment != b->segment ? HL_ORDER(a->segment, b->segment)
           : a->along != b->along   ? HL_ORDER(a->along, b->along)
                                    : HL_ORDER(a->sample, b->sample);
}

static bool make_cuts(noding *job)
{
    hl_mesh_edges *breaks = &job->samples->breaks;
    HL_SORT(job->cuts, along_segments);
    HL_EACH (const cut, own, job->cuts) {
        hl_mesh_edge piece = {breaks->at[own->segment].from, own->sample};
        breaks->at[own->segment].from = own->sample;
        if (!HL_PUSH(*breaks, piece))
            return false;
    }
    return true;
}

hl_status hl_node_breaklines(hl_samples *samples, hl_team *team, hl_error *error)
{
    noding job = {samples, team};
    bool ok = !samples->breaks.count || (find_cuts(&job) && make_cuts(&job)),
         too_many = job.cuts.count >= MOST_CUTS;
    if (job.conflicts.points.count > MOST_NAMED)
        hl_note(team->work, "breaklines cross with different heights at %zu places in all",
                job.conflicts.points.count);
    free(job.cuts.at);
    hl_point_map_free(&job.conflicts);
    if (too_many)
        return hl_fail(error, HL_LIMIT, "the breaklines cross more than %d times, which is the limit",
                       MOST_CUTS / 2);
    return hl_team_status(team, ok, error);
}
