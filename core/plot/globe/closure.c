/* Pairs the loose ends of a polygon's broken rings. Along the rim, the stretches between them are inside and
 * outside in turn, so one test settles them all, whichever way the rings run. */
#include "geometry/index/nearest.h"
#include "plot/globe/globe.h"

/* False if the end is not on the rim. */
static bool find_place(const hl_globe *globe, hl_loose_end *end)
{
    const hl_points *rim = &globe->rim;
    double least = INFINITY;
    for (size_t i = 0; i < rim->count; i++) {
        hl_point a = rim->at[i], b = rim->at[(i + 1) % rim->count];
        double distance2 = hl_segment_distance2(end->at, a, b);
        if (distance2 < least) {
            least = distance2;
            end->place = (double)i + hl_foot(end->at, a, b);
        }
    }
    return sqrt(least) < globe->forward.longest;
}

static int by_place(const void *first, const void *second)
{
    const hl_loose_end *a = first, *b = second;
    return a->place != b->place ? HL_ORDER(a->place, b->place) : HL_ORDER(a->end, b->end);
}

/* Where the stretch that starts at an end stops. */
static double place_after(const hl_globe *globe, const hl_loose_end *ends, size_t count, size_t i)
{
    return i + 1 < count ? ends[i + 1].place : ends[0].place + (double)globe->rim.count;
}

static void pair_along_rim(const hl_globe *globe, hl_loose_end *ends, size_t count, hl_holds_degrees holds,
                           void *polygon, hl_closure *closures)
{
    hl_sort(ends, count, sizeof *ends, by_place);
    size_t widest = 0;
    for (size_t i = 1; i < count; i++)
        if (place_after(globe, ends, count, i) - ends[i].place >
            place_after(globe, ends, count, widest) - ends[widest].place)
            widest = i;
    size_t middle = (size_t)((ends[widest].place + place_after(globe, ends, count, widest)) / 2);
    bool inside = holds(polygon, globe->rim_degrees.at[middle % globe->rim.count]);
    for (size_t i = (widest + !inside) % 2; i < count; i += 2) {
        uint32_t a = ends[i].end, b = ends[(i + 1) % count].end;
        double from = ends[i].place, to = place_after(globe, ends, count, i);
        closures[a] = (hl_closure){b, from, to};
        closures[b] = (hl_closure){a, to, from};
    }
}

static bool pair_nearest(const hl_loose_end *ends, size_t count, hl_closure *closures)
{
    hl_site *sites = HL_NEW(hl_site, count);
    hl_site_tree tree = {0};
    for (size_t i = 0; sites && i < count; i++)
        sites[i] = (hl_site){ends[i].at, ends[i].end};
    bool ok = sites && hl_site_tree_build(&tree, sites, count);
    for (size_t i = 0; ok && i < count; i++) {
        uint32_t end = sites[i].item, nearest = 0;
        if (end == HL_NONE)
            continue;
        hl_point at = sites[i].at;
        hl_site_tree_strike(&tree, i);
        hl_nearest_sites(&tree, at, 1, &nearest);
        closures[end] = (hl_closure){sites[nearest].item, NAN, NAN};
        closures[sites[nearest].item] = (hl_closure){end, NAN, NAN};
        hl_site_tree_strike(&tree, nearest);
    }
    free(tree.boxes);
    free(sites);
    return ok;
}

bool hl_pair_loose_ends(const hl_globe *globe, hl_loose_end *ends, size_t count, hl_holds_degrees holds,
                        void *polygon, hl_closure *closures)
{
    bool on_rim = globe && globe->rim.count;
    for (size_t i = 0; on_rim && i < count; i++)
        on_rim = find_place(globe, &ends[i]);
    if (!on_rim)
        return pair_nearest(ends, count, closures);
    pair_along_rim(globe, ends, count, holds, polygon, closures);
    return true;
}
