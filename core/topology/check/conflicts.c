#include "topology/check/conflicts.h"

#include "geometry/plane/predicates.h"
#include "topology/check/sides.h"
#include "topology/check/slivers.h"
#include "topology/check/witnesses.h"

/* A leaf with this many faults is tightened as a whole, without looking for more. */
enum { MOST_FAULTS = 256 };
/* How many segments before its own a step may be relied on for a crossing; see hl_cross_near. */
enum { CROSSING_REACH = 3 };

typedef struct {
    hl_index *index;
    const hl_drawing *drawing;
    /* With every leaf fresh and most of them exact, only the others search. */
    bool skips_exact;
    hl_indices fresh; /* the slots of the leaves to check */
} inspection;

typedef struct {
    const inspection *all;
    hl_faults *faulty;
    size_t searcher; /* the leaf whose neighbours are sought */
    size_t leaves[2];
    uint32_t numbers[2];
    const hl_arc *arcs[2];
    uint32_t lost[2]; /* source segments whose crossing has gone, or HL_NONE */
    size_t too_many;  /* the count of faults at which to give the leaf up */
    bool given_up;
} comparison;

static bool blame_pair(const comparison *pair, hl_step a, hl_step b, hl_point where)
{
    const hl_drawing *drawing = pair->all->drawing;
    if (!hl_add_fault(drawing, a, &where, pair->faulty) || !hl_add_fault(drawing, b, &where, pair->faulty))
        return false;
    hl_blame(drawing, pair->faulty, pair->faulty->count - 2);
    return true;
}

/* Whether the source crosses under these steps or their neighbours. */
static bool source_crosses(const comparison *pair, const size_t steps[2])
{
    const hl_index *index = pair->all->index;
    hl_run runs[2];
    for (int side = 0; side < 2; side++) {
        const hl_arc *arc = pair->arcs[side];
        size_t first = hl_step_span(arc, hl_previous(steps[side])).first;
        size_t end = hl_step_span(arc, HL_MIN(steps[side] + 1, hl_step_count(&arc->trace) - 1)).end;
        runs[side] = hl_source_run(arc, hl_previous(first), end + 1);
    }
    return !(index->arcs[pair->numbers[0]].solid && index->arcs[pair->numbers[1]].solid) &&
           hl_find_crossing(runs[0], runs[1], NULL);
}

/* What a vertex is, so that two can be told to be the same one: its node, or else a number that no node has.
 */
static uint64_t identity(const hl_arc *arc, size_t vertex)
{
    if (vertex == 0 || vertex + 1 >= arc->trace.count)
        return arc->nodes[vertex > 0 ? 1 : 0];
    return ((uint64_t)arc->first_segment + 1) << 32 | vertex;
}

/* Points of a lattice that are in a row miss each other by rounding, which the next program may see
 * otherwise. So grazing is a conflict too. */
static bool compare_steps(void *context, size_t first, size_t second)
{
    const comparison *pair = context;
    const hl_trace *a = &pair->arcs[0]->trace, *b = &pair->arcs[1]->trace;
    const hl_point p[] = {a->at[first].at, hl_step_end(a, first)->at},
                   q[] = {b->at[second].at, hl_step_end(b, second)->at};
    hl_step one = {pair->numbers[0], (uint32_t)first}, other = {pair->numbers[1], (uint32_t)second};
    int joints = 0;
    for (size_t i = 0; i < 2; i++) {
        if (hl_grazes(p[i], q[0], q[1]))
            return blame_pair(pair, one, other, p[i]);
        if (hl_grazes(q[i], p[0], p[1]))
            return blame_pair(pair, one, other, q[i]);
        for (size_t k = 0; k < 2; k++) {
            if (!hl_same(p[i], q[k]))
                continue;
            if (identity(pair->arcs[0], first + i) != identity(pair->arcs[1], second + k))
                return blame_pair(pair, one, other, p[i]);
            joints++;
        }
    }
    if (joints == 2 && !hl_same(p[0], p[1]) && !hl_same(q[0], q[1]))
        return blame_pair(pair, one, other, hl_between(p[0], p[1], 0.5));
    return joints || hl_segment_contact(p[0], p[1], q[0], q[1]) != HL_CROSSING ||
           source_crosses(pair, (size_t[]){first, second}) ||
           blame_pair(pair, one, other, hl_crossing_point(p[0], p[1], q[0], q[1]));
}

/* Stops at the first crossing of the source that the result still has: one is enough for a pair of leaves. */
static bool crossing_is_lost(void *context, size_t first, size_t second)
{
    comparison *pair = context;
    hl_run a = hl_source_run(pair->arcs[0], 0, 0), b = hl_source_run(pair->arcs[1], 0, 0);
    if (hl_segment_contact(hl_run_point(&a, first), hl_run_point(&a, first + 1), hl_run_point(&b, second),
                           hl_run_point(&b, second + 1)) != HL_CROSSING)
        return true;
    pair->lost[0] = (uint32_t)first;
    pair->lost[1] = (uint32_t)second;
    return !hl_cross_near(pair->all->index->graph, pair->numbers, pair->lost);
}

static bool check_crossings(comparison *pair)
{
    pair->lost[0] = HL_NONE;
    return !hl_leaf_pairs(pair->all->index, pair->leaves, hl_leaf_source, crossing_is_lost, pair) ||
           pair->lost[0] == HL_NONE ||
           hl_blame_lost_crossing(pair->all->drawing, pair->numbers, pair->lost, pair->faulty);
}

/* The end of a leaf's arc that is in the leaf, if it is the one that speaks for its node; else HL_NONE. */
static uint32_t probe_in(const hl_index *index, size_t leaf, uint32_t side)
{
    const hl_graph *graph = index->graph;
    uint32_t arc = index->leaves.at[leaf].arc;
    bool inside = side ? hl_leaf_ends_arc(index, leaf) : leaf == index->arcs[arc].first_leaf;
    return inside && graph->nodes.at[graph->arcs.at[arc].nodes[side]].first_end == hl_end_of(arc, side)
               ? hl_end_of(arc, side)
               : HL_NONE;
}

/* Checks the nodes in one of the leaves against the steps of the other. */
static bool check_sides(const comparison *pair, int prober)
{
    const hl_index *index = pair->all->index;
    const hl_drawing *drawing = pair->all->drawing;
    const hl_arc *arc = pair->arcs[1 - prober];
    for (uint32_t side = 0; side < 2; side++) {
        uint32_t end = probe_in(index, pair->leaves[prober], side), node = pair->arcs[prober]->nodes[side];
        if (end == HL_NONE || node == arc->nodes[0] || node == arc->nodes[1] || hl_is_dot(arc) ||
            !hl_boxes_meet(hl_box_between(hl_end_point(index->graph, end, 0), drawing->nodes[node].at),
                           hl_box_tree_box(&index->tree, pair->leaves[1 - prober])))
            continue;
        hl_run steps = hl_leaf_steps(index, pair->leaves[1 - prober]);
        for (hl_step step = {pair->numbers[1 - prober], (uint32_t)steps.first}; step.index < steps.end;
             step.index++) {
            if (!hl_step_sweeps(drawing, step, end))
                continue;
            bool stayed = hl_same(hl_end_point(index->graph, end, 0), drawing->nodes[node].at);
            if (!blame_pair(pair, step, stayed ? step : hl_end_step(index->graph, end),
                            drawing->nodes[node].at))
                return false;
        }
    }
    return true;
}

static void take_leaf(comparison *pair, int side, size_t leaf)
{
    pair->leaves[side] = leaf;
    pair->numbers[side] = pair->all->index->leaves.at[leaf].arc;
    pair->arcs[side] = &pair->all->index->graph->arcs.at[pair->numbers[side]];
}

/* Blames the searching leaf's own steps. If any can be redrawn, the leaf is checked again in the next round,
 * so the search may stop. */
static bool give_up(comparison *pair)
{
    hl_run steps = hl_leaf_steps(pair->all->index, pair->searcher);
    uint32_t arc = pair->all->index->leaves.at[pair->searcher].arc;
    size_t first = pair->faulty->count;
    for (size_t i = steps.first; i < steps.end; i++)
        if (!hl_add_fault(pair->all->drawing, (hl_step){arc, (uint32_t)i}, NULL, pair->faulty))
            return false;
    hl_blame(pair->all->drawing, pair->faulty, first);
    pair->given_up = pair->faulty->count > first;
    pair->too_many = SIZE_MAX;
    return !pair->given_up;
}

static bool compare_leaves(void *context, size_t other)
{
    comparison *pair = context;
    const hl_index *index = pair->all->index;
    const hl_leaf *a = &index->leaves.at[pair->searcher], *b = &index->leaves.at[other];
    bool other_searches = b->fresh && !(b->exact && pair->all->skips_exact);
    if ((other_searches && index->tree.slots[other] < index->tree.slots[pair->searcher]) ||
        (a->exact && b->exact) ||
        (a->arc == b->arc ? index->arcs[a->arc].tangled : hl_are_entwined(index, a->arc, b->arc)))
        return true;
    if (pair->faulty->count > pair->too_many && !give_up(pair))
        return false;
    /* In this order, the faults do not depend on how the index is arranged. */
    take_leaf(pair, 0, HL_MIN(pair->searcher, other));
    take_leaf(pair, 1, HL_MAX(pair->searcher, other));
    if (!hl_leaf_pairs(index, pair->leaves, hl_leaf_steps, compare_steps, pair))
        return false;
    const hl_drawing *drawing = pair->all->drawing;
    if (hl_sliver_reach(drawing) > 0 && !hl_check_slivers(index, drawing, pair->leaves, pair->faulty))
        return false;
    return a->arc == b->arc || (check_sides(pair, 0) && check_sides(pair, 1) &&
                                (!a->crossed || !b->crossed || check_crossings(pair)));
}

static bool check_leaf(const void *context, size_t item, hl_faults *faulty)
{
    const inspection *all = context;
    const hl_index *index = all->index;
    size_t slot = all->fresh.at[item];
    comparison pair = {all, faulty, index->tree.items[slot], .too_many = faulty->count + MOST_FAULTS};
    if (all->fresh.count == index->leaves.count)
        hl_prefetch_leaves(index, slot);
    if (all->skips_exact && index->leaves.at[pair.searcher].exact)
        return true;
    take_leaf(&pair, 0, pair.searcher);
    hl_run steps = hl_leaf_steps(index, pair.leaves[0]);
    for (size_t i = steps.first; i < steps.end && !hl_is_dot(pair.arcs[0]); i++)
        if (hl_same(hl_run_point(&steps, i), hl_run_point(&steps, i + 1)) &&
            !hl_add_fault(all->drawing, (hl_step){pair.numbers[0], (uint32_t)i}, NULL, pair.faulty))
            return false;
    return hl_box_tree_search(&index->tree, index->tree.boxes[slot],
                              all->fresh.count == index->leaves.count && !all->skips_exact ? slot : 0,
                              compare_leaves, &pair) ||
           pair.given_up;
}

static bool is_exact(const hl_index *index, const uint8_t *levels, size_t leaf)
{
    hl_run run = hl_leaf_source(index, leaf);
    while (run.first < run.end && (levels[run.first] & HL_LEVEL_BITS) == HL_EXACT)
        run.first++;
    return run.first == run.end;
}

static void grow_leaf(hl_index *index, const hl_arc *arc, size_t leaf, double margin)
{
    hl_run steps = hl_leaf_steps(index, leaf);
    hl_box box = hl_box_grown(hl_run_box(&steps), margin);
    if (steps.first < steps.end) {
        hl_run beyond =
            hl_source_run(arc, hl_leaf_source(index, leaf).end, hl_step_span(arc, steps.end - 1).end);
        box = hl_box_join(box, hl_run_box(&beyond));
    }
    hl_box_tree_grow_item(&index->tree, leaf,
                          hl_leaf_ends_arc(index, leaf) ? hl_box_with(box, HL_LAST(arc->trace).at) : box);
}

/* Hands an arc's steps to its leaves again, and marks those that hold a new step or rely on one for a
 * crossing. */
static bool update_arc(void *context, size_t item, int worker)
{
    (void)worker;
    const inspection *all = context;
    hl_index *index = all->index;
    size_t number = all->drawing->arcs.at[item];
    const hl_arc *arc = &index->graph->arcs.at[number];
    const uint8_t *levels = all->drawing->levels + arc->first_segment;
    size_t base = index->arcs[number].first_leaf, steps = hl_step_count(&arc->trace);
    size_t leaves = (hl_arc_segments(arc) - 1) / index->leaf_size + 1, owned = 0, listed = 0;
    for (size_t step = 0; step <= steps; step++)
        for (; owned < leaves && (step == steps || owned * index->leaf_size <= hl_step_span(arc, step).first);
             owned++)
            index->leaves.at[base + owned].first_step = (uint32_t)step;
    for (size_t step = 0; step < steps; step++) {
        if (!(levels[hl_step_span(arc, step).first] & HL_FRESH))
            continue;
        size_t first = hl_step_span(arc, hl_previous(step)).first,
               end = hl_step_span(arc, HL_MIN(step + 1, steps - 1)).end;
        for (listed = HL_MAX(listed, (first - HL_MIN(first, CROSSING_REACH)) / index->leaf_size);
             listed < leaves && listed * index->leaf_size <= end + 1; listed++) {
            index->leaves.at[base + listed].fresh = true;
            grow_leaf(index, arc, base + listed, hl_sliver_reach(all->drawing));
            index->leaves.at[base + listed].exact = is_exact(index, levels, base + listed);
        }
    }
    return true;
}

static bool list_fresh_leaves(inspection *all, size_t arc)
{
    hl_index *index = all->index;
    for (size_t leaf = index->arcs[arc].first_leaf;; leaf++) {
        if (index->leaves.at[leaf].fresh) {
            hl_box_tree_pass_up(&index->tree, leaf);
            if (!HL_PUSH(all->fresh, index->tree.slots[leaf]))
                return false;
        }
        if (hl_leaf_ends_arc(index, leaf))
            return true;
    }
}

bool hl_find_conflicts(hl_index *index, const hl_drawing *drawing, hl_faults *faulty)
{
    inspection all = {index, drawing};
    bool ok = hl_team_parallel(drawing->survey->team, drawing->arcs.count, 512, update_arc, &all);
    HL_EACH (const uint32_t, arc, drawing->arcs)
        ok = ok && list_fresh_leaves(&all, *arc);
    /* Going through the slots in order keeps the upper boxes in the cache. */
    for (size_t slot = 0; slot < all.fresh.count && all.fresh.count == index->leaves.count; slot++)
        all.fresh.at[slot] = (uint32_t)slot;
    size_t exact = 0;
    for (size_t leaf = 0; leaf < all.fresh.count && all.fresh.count == index->leaves.count; leaf++)
        if (index->leaves.at[leaf].exact)
            exact++;
    all.skips_exact = 2 * exact > index->leaves.count;
    ok = ok && hl_find_faults(drawing, all.fresh.count, check_leaf, &all, faulty);
    HL_EACH (const uint32_t, slot, all.fresh)
        index->leaves.at[index->tree.items[*slot]].fresh = false;
    free(all.fresh.at);
    return ok;
}
