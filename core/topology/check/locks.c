/* What is held is still there after a revision, in the same layer. */
#include "geometry/plane/predicates.h"
#include "topology/check/check.h"
#include "topology/held.h"

typedef struct {
    const hl_survey *survey;
    uint32_t layer;
    hl_point at, goal;
    bool found;    /* the layer has a vertex at `at`, and leads on from there if that is not the goal */
    hl_point next; /* the farthest that one segment leads */
} walk;

static bool is_in_layer(const walk *self, uint32_t arc)
{
    HL_EACH_USE (use, &self->survey->graph, arc)
        if (hl_layer_of(self->survey->rules, hl_use_shape(&self->survey->graph, use)) == self->layer)
            return true;
    return false;
}

/* A neighbour that a cell has clipped runs only part of the way, so the longest step is taken. */
static void try_step(walk *self, hl_point vertex, hl_point next)
{
    if (!hl_same(vertex, self->at))
        return;
    if (hl_same(vertex, self->goal)) {
        self->found = true;
    } else if ((hl_same(next, self->goal) || hl_grazes(next, vertex, self->goal)) &&
               hl_distance2(next, self->goal) < hl_distance2(self->next, self->goal)) {
        self->next = next;
        self->found = true;
    }
}

static bool has_arrived(const walk *self)
{
    return self->found && hl_same(self->next, self->goal);
}

static bool look_for_step(void *context, size_t leaf)
{
    walk *self = context;
    const hl_index *index = &self->survey->index;
    hl_run run = hl_leaf_source(index, leaf);
    if (!is_in_layer(self, index->leaves.at[leaf].arc))
        return true;
    for (size_t i = run.first; i < run.end; i++) {
        hl_point a = hl_run_point(&run, i), b = hl_run_point(&run, i + 1);
        try_step(self, a, b);
        try_step(self, b, a);
    }
    return !has_arrived(self);
}

/* Whether a layer has a line straight from one point to another, or a vertex there if the two are the same.
 */
static bool has_segment(const hl_survey *survey, uint32_t layer, hl_point from, hl_point to)
{
    walk self = {survey, layer, from, to, .next = from};
    do {
        self.found = false;
        hl_box_tree_search(&survey->index.tree, hl_box_around(&self.at, 1), 0, look_for_step, &self);
        self.at = self.next;
    } while (self.found && !has_arrived(&self));
    return self.found;
}

/* The first point at which a use has lost something that its rules hold, or NULL. */
static const hl_point *find_loss(const hl_survey *before, const hl_use *use, bool is_weld,
                                 const hl_survey *after)
{
    const hl_arc *arc = &before->graph.arcs.at[use->arc];
    const hl_point *last = &arc->points[arc->count - 1];
    uint32_t layer = hl_layer_of(before->rules, hl_use_shape(&before->graph, use));
    if (hl_use_holds_point(before, use, *arc->points) &&
        !has_segment(after, layer, *arc->points, *arc->points))
        return arc->points;
    if (hl_use_holds_point(before, use, *last) && !has_segment(after, layer, *last, *last))
        return last;
    /* Until they are welded, the two sides of an inner border each look like an outline. */
    if (!hl_use_is_held(before, use) || (is_weld && hl_use_is_locked_outline(before, use)))
        return NULL;
    for (size_t i = 0; i < hl_arc_segments(arc); i++)
        if (!has_segment(after, layer, arc->points[i], arc->points[HL_MIN(i + 1, arc->count - 1)]))
            return &arc->points[i];
    return NULL;
}

/* The first vertex of a path that is outside a box, or NULL. */
static const hl_point *find_outside(hl_path path, const hl_box *box)
{
    for (size_t i = 0; i < path.count; i++)
        if (!hl_box_holds(*box, path.points[i]))
            return &path.points[i];
    return NULL;
}

/* A shape that was inside its box stays inside, unless it takes in one that was not. */
static bool check_inside_boxes(const hl_survey *before, const hl_revision *revision, const hl_survey *after,
                               hl_breaches *breaches)
{
    const hl_graph *graph = &before->graph;
    bool *reaches_out = HL_NEW(bool, graph->source->shapes.count), ok = reaches_out != NULL;
    for (size_t i = 0; ok && i < graph->routes.count; i++) {
        const hl_route *route = &graph->routes.at[i];
        const hl_box *box = hl_lock_box_of(before->rules, route->shape);
        if (box && !find_outside(route->path, box))
            continue;
        reaches_out[route->shape] = true;
        if (revision->removals[i].removed && revision->removals[i].taken_by != HL_NONE)
            reaches_out[revision->removals[i].taken_by] = true;
    }
    HL_EACH (const hl_route, route, after->graph.routes) {
        const hl_point *outside = ok && !reaches_out[route->shape]
                                      ? find_outside(route->path, hl_lock_box_of(before->rules, route->shape))
                                      : NULL;
        if (outside)
            ok = HL_PUSH(*breaches, (hl_breach){{route->shape, route->shape}, *outside});
    }
    free(reaches_out);
    return ok;
}

bool hl_check_held(const hl_survey *before, const hl_revision *revision, const hl_survey *after,
                   hl_breaches *breaches)
{
    const hl_graph *graph = &before->graph;
    HL_EACH (const hl_use, use, graph->uses) {
        if (!revision->removals[use->route].removed)
            continue;
        uint32_t shape = hl_use_shape(graph, use);
        const hl_point *loss = find_loss(before, use, revision->is_weld, after);
        if (loss && !HL_PUSH(*breaches, (hl_breach){{shape, shape}, *loss}))
            return false;
    }
    return !before->rules->has_lock_box || check_inside_boxes(before, revision, after, breaches);
}
