/* Finds the high side of each numbered line from the numbers of its neighbours, since few sources promise a
 * direction for their contours. */
#include "plot/label/placer.h"
#include "plot/strokes/walker.h"

/* A line looks to both sides from this many places, so that a saddle or a gap in its neighbour is outvoted.
 */
enum { VIEWPOINTS = 9 };
/* In millimetres. The look starts short, since contours are mostly close, and doubles up to a sheet's size.
 */
#define SHORTEST_LOOK 2.0
#define LONGEST_LOOK 300.0

typedef struct {
    const hl_placer *placer;
    hl_segment_index index;
    const hl_subject **owners; /* for each point of the placer's lines */
    const hl_subject *subject;
    hl_point from, to;
    double share; /* of the way to the nearest line that is met */
    const hl_subject *met;
} looking;

static bool meet_line(void *context, size_t item)
{
    looking *job = context;
    size_t first = job->index.starts.at[item];
    const hl_subject *owner = job->owners[first];
    double share = hl_crossing_share(job->from, job->to, job->placer->lines.points.at + first);
    if (share < job->share && !isnan(owner->number) &&
        owner->feature->layer == job->subject->feature->layer) {
        job->share = share;
        job->met = owner;
    }
    return true;
}

/* 1 if the next line that way is higher, -1 if it is lower, and else 0. */
static int rise_towards(looking *job, hl_point at, hl_point way)
{
    job->from = hl_along(at, way, HL_LAST_DIGIT);
    job->share = INFINITY;
    job->met = NULL;
    for (int doublings = 0; !job->met && ldexp(SHORTEST_LOOK, doublings) < LONGEST_LOOK; doublings++) {
        job->to = hl_along(at, way, ldexp(SHORTEST_LOOK, doublings));
        hl_box_tree_search(&job->index.tree, hl_box_between(job->from, job->to), 0, meet_line, job);
    }
    return job->met ? HL_ORDER(job->met->number, job->subject->number) : 0;
}

static hl_high_side high_side_of(looking *job)
{
    const hl_subject *subject = job->subject;
    hl_walker walk = {hl_paths_at(&job->placer->lines, subject->item)};
    int votes = 0; /* for the left */
    for (int i = 0; i < VIEWPOINTS; i++) {
        hl_point at = hl_walk_to(&walk, subject->size * (i + 0.5) / VIEWPOINTS);
        const hl_point *ends = walk.line.points + walk.segment;
        hl_point left = hl_left_of(hl_unit_vector(hl_sub(ends[1], ends[0])));
        votes += rise_towards(job, at, left) - rise_towards(job, at, hl_times(left, -1));
    }
    if (votes != 0)
        return votes > 0 ? HL_HIGH_ON_LEFT : HL_HIGH_ON_RIGHT;
    if (!hl_is_closed(walk.line.points, walk.line.count))
        return HL_HIGH_SIDE_UNKNOWN;
    /* A ring on its own is a hill, unless it is marked as a hollow. */
    bool inside_on_left = hl_ring_area2(walk.line.points, walk.line.count) > 0;
    return inside_on_left != subject->feature->depression ? HL_HIGH_ON_LEFT : HL_HIGH_ON_RIGHT;
}

static bool reads_uphill(const hl_placer *placer, const hl_subject *subject)
{
    return subject->kind == HL_NAMES_LINE && !isnan(subject->number) && subject->size > 0 &&
           hl_style_of(placer->plot, subject->feature)->label_uphill && hl_is_wanted(placer->plot, subject);
}

bool hl_find_high_sides(hl_placer *placer)
{
    const hl_paths *lines = &placer->lines;
    bool any = false;
    HL_EACH (const hl_subject, subject, placer->subjects)
        any = any || reads_uphill(placer, subject);
    if (!any)
        return true;
    looking job = {placer, .owners = HL_NEW(const hl_subject *, lines->points.count)};
    bool ok = job.owners && hl_index_segments(&job.index, lines, 0, lines->ends.count);
    HL_EACH (const hl_subject, subject, placer->subjects) {
        if (!ok || subject->kind != HL_NAMES_LINE)
            continue;
        for (size_t i = hl_paths_start(lines, subject->item); i < lines->ends.at[subject->item]; i++)
            job.owners[i] = subject;
    }
    HL_EACH (hl_subject, subject, placer->subjects) {
        if (!ok || !reads_uphill(placer, subject))
            continue;
        job.subject = subject;
        subject->high_side = high_side_of(&job);
        ok = hl_team_goes_on(&placer->plot->team);
    }
    free(job.owners);
    hl_segment_index_free(&job.index);
    return ok;
}
