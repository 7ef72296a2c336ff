#include "topology/graph/leaves.h"

#include "geometry/plane/predicates.h"
#include "topology/cells/seam.h"

bool hl_index_build(hl_index *index, const hl_graph *graph, const bool *invalid, size_t leaf_size)
{
    *index =
        (hl_index){.graph = graph, .leaf_size = leaf_size, .arcs = HL_NEW(hl_arc_traits, graph->arcs.count)};
    if (!index->arcs)
        return false;
    for (uint32_t arc = 0; arc < graph->arcs.count; arc++) {
        index->arcs[arc].first_leaf = (uint32_t)index->leaves.count;
        for (size_t first = 0; first < hl_arc_segments(&graph->arcs.at[arc]); first += leaf_size)
            if (!HL_PUSH(index->leaves, (hl_leaf){.arc = arc}))
                return false;
    }
    HL_EACH (const hl_use, use, graph->uses) {
        const hl_route *route = hl_use_route(graph, use);
        const hl_rules *rules = graph->cutting.rules;
        index->arcs[use->arc].solid |= hl_route_is_ring(route) && !invalid[route->shape];
        index->arcs[use->arc].rigid |= route->rigid;
        index->arcs[use->arc].keeps_vertices |= route->rigid ||
                                                hl_rules_for(rules, route->shape)->terms.keeps_vertices ||
                                                hl_cell_freezes(rules->map->cell, &graph->arcs.at[use->arc]);
    }
    hl_box *boxes = HL_NEW(hl_box, index->leaves.count);
    for (size_t leaf = 0; boxes && leaf < index->leaves.count; leaf++) {
        hl_run run = hl_leaf_source(index, leaf);
        boxes[leaf] = hl_run_box(&run);
    }
    int threads = graph->cutting.team ? graph->cutting.team->threads : 1;
    bool ok = boxes && hl_box_tree_build_on(threads, &index->tree, boxes, index->leaves.count);
    free(boxes);
    return ok;
}

void hl_index_free(hl_index *index)
{
    free(index->leaves.at);
    free(index->arcs);
    free(index->witnesses.at);
    hl_pair_map_free(&index->entwined);
    hl_box_tree_free(&index->tree);
    *index = (hl_index){0};
}

void hl_prefetch_leaves(const hl_index *index, size_t slot)
{
    enum { AT_ONCE = 128 };
    if (slot % AT_ONCE != 0)
        return;
    for (size_t i = slot; i < HL_MIN(slot + AT_ONCE, index->leaves.count); i++) {
        size_t leaf = index->tree.items[i];
        const hl_leaf *own = &index->leaves.at[leaf];
        const hl_arc *arc = &index->graph->arcs.at[own->arc];
        HL_PREFETCH(&index->tree.slots[leaf]);
        HL_PREFETCH(arc->points + hl_leaf_source(index, leaf).first);
        if (arc->trace.count) {
            HL_PREFETCH(arc->trace.at + own->first_step);
            HL_PREFETCH(arc->trace.at + own->first_step + 1);
        }
    }
}

bool hl_leaf_pairs(const hl_index *index, const size_t leaves[2], hl_run (*run_of)(const hl_index *, size_t),
                   hl_pair_visit visit, void *context)
{
    if (leaves[0] == leaves[1])
        return hl_run_self_pairs(run_of(index, leaves[0]), visit, context);
    hl_box window =
        hl_box_overlap(hl_box_tree_box(&index->tree, leaves[0]), hl_box_tree_box(&index->tree, leaves[1]));
    return hl_run_pairs(run_of(index, leaves[0]), run_of(index, leaves[1]), window, visit, context);
}

typedef struct {
    hl_run runs[2];
    uint32_t segments[2];
} crossing_search;

static bool do_not_cross(void *context, size_t i, size_t k)
{
    crossing_search *search = context;
    const hl_run *runs = search->runs;
    search->segments[0] = (uint32_t)i;
    search->segments[1] = (uint32_t)k;
    return hl_segment_contact(hl_run_point(&runs[0], i), hl_run_point(&runs[0], i + 1),
                              hl_run_point(&runs[1], k), hl_run_point(&runs[1], k + 1)) != HL_CROSSING;
}

bool hl_find_crossing(hl_run a, hl_run b, uint32_t segments[2])
{
    crossing_search search = {{a, b}, {0, 0}};
    bool found = !hl_run_pairs(a, b, hl_run_box(&b), do_not_cross, &search);
    if (found && segments)
        memcpy(segments, search.segments, sizeof search.segments);
    return found;
}

typedef struct {
    const hl_index *index;
    uint32_t shape;
    hl_point from;
    bool odd;
} ray;

static bool cast_through(void *context, size_t leaf)
{
    ray *cast = context;
    const hl_graph *graph = cast->index->graph;
    bool bounds = false;
    HL_EACH_USE (use, graph, cast->index->leaves.at[leaf].arc)
        bounds ^= hl_use_shape(graph, use) == cast->shape && hl_use_is_ring(graph, use);
    hl_run run = hl_leaf_source(cast->index, leaf);
    for (size_t i = run.first; bounds && i < run.end; i++)
        cast->odd ^= hl_ray_crosses(cast->from, hl_run_point(&run, i), hl_run_point(&run, i + 1));
    return true;
}

bool hl_index_shape_holds(const hl_index *index, uint32_t shape, double east, hl_point point)
{
    ray cast = {index, shape, point, false};
    if (point.x <= east)
        hl_box_tree_search(&index->tree, (hl_box){point.x, point.y, east, point.y}, 0, cast_through, &cast);
    return cast.odd;
}
