/* Joins strokes end to end. The ends at each point are paired, and pairs are then exchanged to splice each
 * closed loop into what it touches, which leaves one stroke for every two odd ends (Euler). An end is its
 * stroke's number times two, plus one for the last vertex. */
#include "geometry/index/point_map.h"
#include "plot/strokes/strokes.h"

typedef struct {
    const hl_paths *strokes;
    uint32_t *partner; /* for each end, or HL_NONE */
    uint32_t *parent;  /* for each stroke, towards the one that stands for its chain */
    uint32_t *closed;  /* for such a one */
} chaining;

static hl_point end_point(const hl_paths *strokes, uint32_t end, size_t inward)
{
    hl_path path = hl_paths_at(strokes, end / 2);
    return path.points[end % 2 ? path.count - 1 - inward : inward];
}

static uint32_t chain_of(const chaining *chains, uint32_t end)
{
    uint32_t stroke = end / 2;
    while (chains->parent[stroke] != stroke)
        stroke = chains->parent[stroke] = chains->parent[chains->parent[stroke]];
    return stroke;
}

static void pair(const chaining *chains, uint32_t a, uint32_t b)
{
    if (a != HL_NONE)
        chains->partner[a] = b;
    if (b != HL_NONE)
        chains->partner[b] = a;
}

/* Enough for a crossroads, and it keeps the time linear where thousands of lines meet. */
enum { MOST_LOOKS = 4 };

/* Each end takes the most opposite of the next few, so that the pen goes straight on. */
static void pair_ends(const chaining *chains, uint32_t first, const uint32_t *next)
{
    hl_point at = end_point(chains->strokes, first, 0);
    for (uint32_t end = first; end != HL_NONE; end = next[end]) {
        hl_point way = hl_sub(end_point(chains->strokes, end, 1), at);
        uint32_t best = HL_NONE, looks = 0;
        double least = INFINITY;
        for (uint32_t other = next[end];
             chains->partner[end] == HL_NONE && other != HL_NONE && looks < MOST_LOOKS; other = next[other]) {
            if (chains->partner[other] != HL_NONE)
                continue;
            double agreement = hl_dot(way, hl_unit_vector(hl_sub(end_point(chains->strokes, other, 1), at)));
            looks++;
            if (agreement < least) {
                least = agreement;
                best = other;
            }
        }
        if (best == HL_NONE)
            continue;
        pair(chains, end, best);
        uint32_t a = chain_of(chains, end), b = chain_of(chains, best);
        chains->parent[a] = b;
        chains->closed[b] = a == b;
    }
}

static void splice_loops(const chaining *chains, uint32_t first, const uint32_t *next)
{
    for (uint32_t end = next[first]; end != HL_NONE; end = next[end]) {
        uint32_t a = chain_of(chains, first), b = chain_of(chains, end), beyond = chains->partner[first];
        if (a == b || !(chains->closed[a] || chains->closed[b]))
            continue;
        pair(chains, beyond, chains->partner[end]);
        pair(chains, first, end);
        chains->parent[a] = b;
        chains->closed[b] &= chains->closed[a];
    }
}

/* A stroke that has been taken is given no parent. */
static bool follow(const chaining *chains, uint32_t end, hl_paths *made)
{
    for (size_t skip = 0; end != HL_NONE && chains->parent[end / 2] != HL_NONE;
         end = chains->partner[end ^ 1], skip = 1) {
        chains->parent[end / 2] = HL_NONE;
        for (size_t i = skip; i < hl_paths_at(chains->strokes, end / 2).count; i++)
            if (!HL_PUSH(made->points, end_point(chains->strokes, end, i)))
                return false;
    }
    return !hl_paths_open(made).count || hl_paths_end(made);
}

bool hl_chain_strokes(hl_paths *strokes)
{
    uint32_t count = (uint32_t)strokes->ends.count, ends = 2 * count,
             *room = HL_NEW(uint32_t, 4 * (size_t)ends);
    if (!room)
        return false;
    uint32_t *first = memset(room, 0xFF, 3 * (size_t)ends * sizeof *room), *next = first + ends;
    const chaining chains = {strokes, next + ends, next + 2 * (size_t)ends, next + 2 * (size_t)ends + count};
    hl_point_map nodes = {0};
    hl_paths made = {0};
    bool ok = true;
    for (uint32_t end = ends; ok && end-- > 0;) {
        uint32_t node = hl_point_map_add(&nodes, end_point(strokes, end, 0));
        chains.parent[end / 2] = end / 2;
        if ((ok = node != HL_NONE)) {
            next[end] = first[node];
            first[node] = end;
        }
    }
    for (size_t node = 0; ok && node < nodes.points.count; node++)
        pair_ends(&chains, first[node], next);
    for (size_t node = 0; ok && node < nodes.points.count; node++)
        splice_loops(&chains, first[node], next);
    /* Open chains are followed from a free end. What is then left is closed loops. */
    for (uint32_t end = 0; ok && end < ends; end++)
        if (chains.partner[end] == HL_NONE)
            ok = follow(&chains, end, &made);
    for (uint32_t end = 0; ok && end < ends; end++)
        ok = follow(&chains, end, &made);
    hl_point_map_free(&nodes);
    free(room);
    return hl_replace_strokes(strokes, &made, ok);
}
