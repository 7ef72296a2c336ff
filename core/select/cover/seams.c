/* What a job on one cell leaves for later: see topology/cells/anchors.h. */
#include "select/cover/cover.h"
#include "topology/cells/anchors.h"

bool hl_link_twins(const hl_survey *survey, const hl_selection *layers)
{
    const hl_graph *graph = &survey->graph;
    hl_cell *cell = survey->rules->map->cell;
    HL_EACH (const hl_use, own, graph->uses) {
        const hl_route *a = hl_use_route(graph, own);
        if (!cell || !hl_selection_for(survey, layers, a->shape)->dissolves_classes)
            continue;
        HL_EACH_USE (other, graph, own->arc) {
            const hl_route *b = hl_use_route(graph, other);
            if (a->shape < b->shape && hl_are_of_one_class(survey, own->route, other->route) &&
                hl_face_each_other(survey, own, other) &&
                !hl_pair_mark(&cell->links, a->shape, b->shape, HL_LINK_BY_BORDER))
                return false;
        }
    }
    return true;
}

/* The use of an arc by a polygon that has empty ground beyond it and a MIN_GAP, or NULL. */
static const hl_use *find_open_side(const hl_survey *survey, const hl_selection *layers, size_t arc)
{
    const hl_graph *graph = &survey->graph;
    HL_EACH_USE (own, graph, arc) {
        uint32_t shape = hl_use_shape(graph, own);
        bool is_open =
            hl_use_is_ring(graph, own) && hl_selection_for(survey, layers, shape)->min_gap.size > 0;
        HL_EACH_USE (other, graph, arc)
            if (is_open && hl_use_is_ring(graph, other) &&
                hl_face_is_left(graph, own) != hl_face_is_left(graph, other) &&
                hl_layer_of(survey->rules, shape) == hl_layer_of(survey->rules, hl_use_shape(graph, other)))
                is_open = false;
        if (is_open)
            return own;
    }
    return NULL;
}

typedef struct {
    const hl_survey *survey;
    hl_run postponed, other;
    hl_point margin;
} neighbourhood;

static bool wait_at_segment(void *context, size_t postponed, size_t other)
{
    (void)postponed;
    const neighbourhood *self = context;
    hl_cell *cell = self->survey->rules->map->cell;
    for (size_t i = other; i <= other + 1; i++) {
        hl_point end = hl_run_point(&self->other, i);
        if (!hl_cell_fixes(cell, end) && !hl_cell_wait_along(cell, (hl_path){&end, 1}))
            return false;
    }
    return true;
}

static bool wait_in_leaf(void *context, size_t leaf)
{
    neighbourhood *self = context;
    self->other = hl_leaf_source(&self->survey->index, leaf);
    return hl_run_near_pairs(self->postponed, self->other, self->margin, wait_at_segment, self);
}

/* What is near any other line waits already, since it is within reach of a side. */
static bool reaches_in(hl_box cell, hl_box box)
{
    return box.xmax > cell.xmin && box.xmin < cell.xmax && box.ymax > cell.ymin && box.ymin < cell.ymax;
}

static bool wait_beside_leaf(const hl_survey *survey, size_t leaf, const hl_gauge *gap)
{
    hl_run run = hl_leaf_source(&survey->index, leaf);
    for (size_t i = run.first; i < run.end; i++) {
        neighbourhood around = {survey, run};
        around.postponed.first = i;
        around.postponed.end = i + 1;
        hl_box box = hl_run_box(&around.postponed);
        around.margin = hl_times(hl_gauge_margin(gap, box), HL_GAPS_IN_REACH);
        if (reaches_in(survey->rules->map->cell->box, box) &&
            !hl_box_tree_search(&survey->index.tree, hl_box_widened(box, around.margin), 0, wait_in_leaf,
                                &around))
            return false;
    }
    return true;
}

bool hl_wait_beside_gaps(const hl_survey *survey, const hl_selection *layers)
{
    const hl_index *index = &survey->index;
    const hl_cell *cell = survey->rules->map->cell;
    for (size_t leaf = 0; cell && leaf < index->leaves.count; leaf++) {
        uint32_t arc = index->leaves.at[leaf].arc;
        const hl_use *use =
            hl_cell_postpones(cell, &survey->graph.arcs.at[arc]) ? find_open_side(survey, layers, arc) : NULL;
        if (use &&
            !wait_beside_leaf(survey, leaf,
                              &hl_selection_for(survey, layers, hl_use_shape(&survey->graph, use))->min_gap))
            return false;
    }
    return true;
}
