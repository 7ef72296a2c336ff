#include "plot/strokes/tour.h"

#include "geometry/index/nearest.h"

/* A move that would turn round more ends than this is passed over, which keeps huge plots near linear. */
enum { NEIGHBOURS = 10, LONGEST_TURN = 50000 };

typedef struct {
    hl_tour *tour;
    uint32_t *neighbours;
    uint32_t *queue, head, waiting;
    bool *queued;
} improving;

static double travel(const hl_tour *tour, uint32_t a, uint32_t b)
{
    return a == tour->count - 2 || b == tour->count - 2 ? 0 : hl_distance(tour->at[a], tour->at[b]);
}

static uint32_t steps_between(const hl_tour *tour, uint32_t from, uint32_t to, bool forward)
{
    uint32_t a = tour->place[forward ? from : to], b = tour->place[forward ? to : from];
    return b >= a ? b - a : b + tour->count - a;
}

static bool is_far(const hl_tour *tour, uint32_t a, uint32_t b)
{
    uint32_t steps = steps_between(tour, a, b, true);
    return HL_MIN(steps, tour->count - steps) > LONGEST_TURN;
}

static void enqueue(improving *job, uint32_t end)
{
    if (!job->queued[end])
        job->queue[((size_t)job->head + job->waiting++) % job->tour->count] = end;
    job->queued[end] = true;
}

/* Replaces the travels a-b and c-d, which run the same way, with a-c and b-d. */
static void exchange(improving *job, uint32_t a, uint32_t b, uint32_t c, uint32_t d)
{
    hl_tour *tour = job->tour;
    bool forward = hl_tour_step(tour, a, true) == b;
    uint32_t first = forward ? b : c, last = forward ? c : b,
             length = steps_between(tour, first, last, true) + 1;
    if (2 * length > tour->count) {
        first = forward ? d : a;
        last = forward ? a : d;
        length = tour->count - length;
    }
    for (uint32_t i = tour->place[first], k = tour->place[last]; length > 1; length -= 2) {
        HL_SWAP(uint32_t, tour->order[i], tour->order[k]);
        tour->place[tour->order[i]] = i;
        tour->place[tour->order[k]] = k;
        i = i + 1 < tour->count ? i + 1 : 0;
        k = (k ? k : tour->count) - 1;
    }
    const uint32_t ends[4] = {a, b, c, d};
    for (int i = 0; i < 4; i++)
        enqueue(job, ends[i]);
}

/* In Lin and Kernighan's terms: t1-t2 and t3-t4 are given up for t2-t3, with this gain so far. Looks for a
 * t5-t6 to give up too, for t4-t5 and t6-t1. */
static bool try_third(improving *job, const uint32_t t[5], bool forward, double gain)
{
    const hl_tour *tour = job->tour;
    bool closes = hl_leaves_forward(tour, t[3]) != forward;
    for (const uint32_t *other = job->neighbours + (size_t)t[4] * NEIGHBOURS, *end = other + NEIGHBOURS;
         other < end && *other != HL_NONE; other++) {
        uint32_t t5 = *other, t6 = hl_tour_mate(tour, t5);
        double left = gain - travel(tour, t[4], t5);
        if (left <= 0)
            break;
        bool within = steps_between(tour, t[2], t5, forward) < steps_between(tour, t[2], t[3], forward),
             ahead = hl_leaves_forward(tour, t5) == forward;
        if (t5 == t[1] || t5 == t[2] || t5 == t[3] || (closes ? within != ahead : !within) ||
            is_far(tour, t[1], t5) || left + travel(tour, t5, t6) - travel(tour, t6, t[1]) < 1e-6)
            continue;
        if (closes) {
            exchange(job, t[1], t[2], t[4], t[3]);
            exchange(job, t[1], t[4], t6, t5);
        } else if (ahead) {
            exchange(job, t[1], t[2], t[3], t[4]);
            exchange(job, t[1], t[3], t6, t5);
            exchange(job, t[3], t5, t[2], t[4]);
        } else {
            exchange(job, t[1], t[2], t6, t5);
            exchange(job, t[2], t5, t[3], t[4]);
        }
        return true;
    }
    return false;
}

static void improve_at(improving *job, uint32_t t2)
{
    const hl_tour *tour = job->tour;
    uint32_t t1 = hl_tour_mate(tour, t2);
    bool forward = hl_leaves_forward(tour, t1);
    /* Turning the stroke at t2 round is a move too, though its other end is no neighbour. */
    for (int i = -1; i < NEIGHBOURS; i++) {
        uint32_t t3 =
            i < 0 ? hl_tour_mate(tour, t2 ^ 1) : job->neighbours[(size_t)t2 * NEIGHBOURS + (size_t)i];
        if (t3 == HL_NONE || t3 == t1 || is_far(tour, t1, t3))
            continue;
        uint32_t t4 = hl_tour_mate(tour, t3);
        double first_gain = travel(tour, t1, t2) - travel(tour, t2, t3),
               gain = first_gain + travel(tour, t3, t4);
        if (first_gain <= 0 && i >= 0)
            return;
        if (hl_leaves_forward(tour, t3) != forward && gain - travel(tour, t4, t1) > 1e-6) {
            exchange(job, t1, t2, t4, t3);
            return;
        }
        if (try_third(job, (const uint32_t[]){0, t1, t2, t3, t4}, forward, gain))
            return;
    }
}

static bool find_neighbours(const hl_tour *tour, uint32_t *neighbours)
{
    hl_site *sites = HL_NEW(hl_site, tour->count);
    hl_site_tree tree = {0};
    for (uint32_t end = 0; sites && end < tour->count - 2; end++)
        sites[end] = (hl_site){tour->at[end], end};
    bool ok = sites && hl_site_tree_build(&tree, sites, tour->count - 2);
    memset(neighbours, 0xFF, (size_t)tour->count * NEIGHBOURS * sizeof *neighbours);
    for (uint32_t site = 0; ok && site < tour->count; site++) {
        uint32_t end = site < tour->count - 2 ? sites[site].item : site, found[NEIGHBOURS + 2];
        for (int count = hl_nearest_sites(&tree, tour->at[end], NEIGHBOURS + 2, found), i = 0, kept = 0;
             i < count && kept < NEIGHBOURS; i++)
            if (sites[found[i]].item / 2 != end / 2)
                neighbours[(size_t)end * NEIGHBOURS + (size_t)kept++] = sites[found[i]].item;
    }
    free(tree.boxes);
    free(sites);
    return ok;
}

bool hl_improve_tour(hl_tour *tour, hl_team *team)
{
    improving job = {tour, HL_NEW(uint32_t, (size_t)tour->count * NEIGHBOURS), HL_NEW(uint32_t, tour->count),
                     .queued = HL_NEW(bool, tour->count)};
    bool ok = job.neighbours && job.queue && job.queued && find_neighbours(tour, job.neighbours);
    for (uint32_t place = 0; ok && place < tour->count; place++)
        enqueue(&job, tour->order[place]);
    while (job.waiting && (ok = hl_team_goes_on(team))) {
        uint32_t end = job.queue[job.head];
        job.head = (job.head + 1) % tour->count;
        job.waiting--;
        job.queued[end] = false;
        improve_at(&job, end);
    }
    free(job.neighbours);
    free(job.queue);
    free(job.queued);
    return ok;
}
