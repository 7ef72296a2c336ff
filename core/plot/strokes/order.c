/* Orders strokes: nearest neighbour first, then by turns a better tour and better places to enter the rings.
 */
#include "geometry/index/nearest.h"
#include "plot/strokes/strokes.h"
#include "plot/strokes/tour.h"

enum { MOST_ROUNDS = 5 };

/* Millimetres between the places at which the first tour may enter a ring. */
#define ENTRY_SPACING 1.0

typedef struct {
    const hl_paths *strokes;
    hl_tour tour;
    uint32_t *entries; /* for each ring, the vertex at which it starts */
} ordering;

typedef struct {
    uint32_t stroke, vertex, site;
} entry_point;

typedef struct {
    HL_ARRAY(entry_point) points; /* stroke by stroke */
    HL_ARRAY(hl_site) sites;
    hl_site_tree tree;
} entry_index;

static bool is_ring(hl_path path)
{
    return hl_is_closed(path.points, path.count);
}

static bool index_entries(entry_index *index, const hl_paths *strokes)
{
    for (uint32_t stroke = 0; stroke < strokes->ends.count; stroke++) {
        hl_path path = hl_paths_at(strokes, stroke);
        for (size_t i = 0, last = 0; i < path.count; i += is_ring(path) ? 1 : path.count - 1) {
            if (i && is_ring(path) && hl_distance(path.points[i], path.points[last]) < ENTRY_SPACING)
                continue;
            last = i;
            if (!HL_PUSH(index->sites, (hl_site){path.points[i], (uint32_t)index->points.count}) ||
                !HL_PUSH(index->points, (entry_point){stroke, (uint32_t)i}))
                return false;
        }
    }
    if (!hl_site_tree_build(&index->tree, index->sites.at, index->sites.count))
        return false;
    for (uint32_t site = 0; site < index->sites.count; site++)
        index->points.at[index->sites.at[site].item].site = site;
    return true;
}

static bool go_to_nearest(ordering *job, hl_point at, hl_team *team)
{
    hl_tour *tour = &job->tour;
    entry_index index = {0};
    bool ok = index_entries(&index, job->strokes);
    uint32_t place = 0;
    for (uint32_t site; ok && hl_nearest_sites(&index.tree, at, 1, &site); place += 2) {
        size_t first = index.sites.at[site].item;
        entry_point chosen = index.points.at[first];
        while (first && index.points.at[first - 1].stroke == chosen.stroke)
            first--;
        for (size_t i = first; i < index.points.count && index.points.at[i].stroke == chosen.stroke; i++)
            hl_site_tree_strike(&index.tree, index.points.at[i].site);
        hl_path path = hl_paths_at(job->strokes, chosen.stroke);
        job->entries[chosen.stroke] = chosen.vertex;
        tour->at[2 * chosen.stroke] = path.points[is_ring(path) ? chosen.vertex : 0];
        tour->at[2 * chosen.stroke + 1] = path.points[is_ring(path) ? chosen.vertex : path.count - 1];
        tour->order[place] = 2 * chosen.stroke + (chosen.vertex > 0);
        tour->order[place + 1] = tour->order[place] ^ 1;
        at = tour->at[tour->order[place + 1]];
        ok = hl_team_goes_on(team);
    }
    for (uint32_t i = 0; i < tour->count; i++) {
        if (i >= place)
            tour->order[i] = i;
        tour->place[tour->order[i]] = i;
    }
    free(index.points.at);
    free(index.sites.at);
    free(index.tree.boxes);
    return ok;
}

/* Returns the travel that it saves. */
static double choose_entries(ordering *job)
{
    hl_tour *tour = &job->tour;
    double saved = 0;
    for (uint32_t place = 0; place < tour->count; place += 2) {
        uint32_t stroke = tour->order[place] / 2, home = tour->count - 2;
        if (2 * stroke == home || !is_ring(hl_paths_at(job->strokes, stroke)))
            continue;
        hl_path path = hl_paths_at(job->strokes, stroke);
        const uint32_t mates[2] = {hl_tour_mate(tour, 2 * stroke), hl_tour_mate(tour, 2 * stroke + 1)};
        double least = INFINITY, present = 0;
        uint32_t entry = job->entries[stroke];
        for (uint32_t i = 0; i < path.count; i++) {
            double travel = 0;
            for (int k = 0; k < 2; k++)
                if (mates[k] != home)
                    travel += hl_distance(path.points[i], tour->at[mates[k]]);
            if (i == entry)
                present = travel;
            if (travel < least) {
                least = travel;
                job->entries[stroke] = i;
            }
        }
        tour->at[2 * stroke] = tour->at[2 * stroke + 1] = path.points[job->entries[stroke]];
        saved += present - least;
    }
    return saved;
}

static bool copy_in_order(const ordering *job, hl_paths *made)
{
    const hl_tour *tour = &job->tour;
    for (uint32_t end = hl_tour_mate(tour, tour->count - 1); end < tour->count - 2;
         end = hl_tour_mate(tour, end ^ 1)) {
        hl_path path = hl_paths_at(job->strokes, end / 2);
        size_t entry = is_ring(path) ? job->entries[end / 2] : 0, start = made->points.count;
        if (!HL_APPEND(made->points, path.points + entry, path.count - entry) ||
            !HL_APPEND(made->points, path.points + 1, entry) || !hl_paths_end(made))
            return false;
        if (end % 2 && !is_ring(path))
            hl_reverse(made->points.at + start, path.count);
    }
    return true;
}

bool hl_order_strokes(hl_paths *strokes, hl_point start, hl_team *team)
{
    uint32_t count = 2 * (uint32_t)strokes->ends.count + 2;
    ordering job = {strokes,
                    {count, HL_NEW(hl_point, count), HL_NEW(uint32_t, count), HL_NEW(uint32_t, count)},
                    HL_NEW(uint32_t, count / 2)};
    hl_paths made = {0};
    bool ok =
        job.tour.at && job.tour.order && job.tour.place && job.entries && go_to_nearest(&job, start, team);
    if (ok)
        job.tour.at[count - 2] = job.tour.at[count - 1] = start;
    for (int round = 0; ok && round < MOST_ROUNDS; round++)
        if (!(ok = hl_improve_tour(&job.tour, team)) ||
            choose_entries(&job) + choose_entries(&job) < 1e-3 * count)
            break;
    ok = ok && copy_in_order(&job, &made);
    free(job.tour.at);
    free(job.tour.order);
    free(job.tour.place);
    free(job.entries);
    return hl_replace_strokes(strokes, &made, ok);
}
