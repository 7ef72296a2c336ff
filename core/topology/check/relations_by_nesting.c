/* Finds the parts whose first vertex is inside a face. Each ring takes all the vertices in its box at once,
 * in the order of their y, so that a long coast with many islands is read only once. */
#include "geometry/plane/predicates.h"
#include "topology/cells/seam.h"
#include "topology/check/relations.h"

/* The first vertices of some routes. */
typedef struct {
    hl_indices routes;
    hl_box_tree tree;
} start_index;

typedef struct {
    hl_point at;
    uint32_t route;
    bool inside;
} probe;

typedef struct {
    const hl_graph *graph;
    const hl_survey *survey;
    hl_relations *relations;
    start_index all, concerned;
    const start_index *searched;
    uint32_t shape; /* the one that the present face counts as */
    HL_ARRAY(probe) probes;
} nesting_search;

static bool index_starts(const hl_graph *graph, const bool *wanted, start_index *index)
{
    HL_ARRAY(hl_box) boxes = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < graph->routes.count; i++) {
        const hl_route *route = &graph->routes.at[i];
        if (route->path.count && (!wanted || wanted[route->shape]))
            ok = HL_PUSH(index->routes, i) && HL_PUSH(boxes, hl_box_around(route->path.points, 1));
    }
    ok = ok && hl_box_tree_build(&index->tree, boxes.at, boxes.count);
    free(boxes.at);
    return ok;
}

static bool add_probe(void *context, size_t item)
{
    nesting_search *self = context;
    uint32_t number = self->searched->routes.at[item];
    const hl_route *route = &self->graph->routes.at[number];
    return hl_counts_as(self->relations, route->shape) == self->shape ||
           HL_PUSH(self->probes, (probe){route->path.points[0], number});
}

static int by_y(const void *first, const void *second)
{
    const probe *a = first, *b = second;
    return HL_ORDER(a->at.y, b->at.y);
}

static void cast_rays(const nesting_search *self, hl_path ring)
{
    for (size_t i = 1; i < ring.count; i++) {
        hl_point a = ring.points[i - 1], b = ring.points[i];
        double top = fmax(a.y, b.y);
        for (size_t k = HL_LOWER_BOUND(self->probes, at.y, fmin(a.y, b.y));
             k < self->probes.count && self->probes.at[k].at.y < top; k++)
            if (hl_ray_crosses(self->probes.at[k].at, a, b))
                self->probes.at[k].inside = !self->probes.at[k].inside;
    }
}

typedef struct {
    const nesting_search *search;
    hl_point point;
} spot;

static bool misses_spot(void *context, size_t leaf)
{
    const spot *self = context;
    const hl_index *index = &self->search->survey->index;
    const hl_arc *arc = &index->graph->arcs.at[index->leaves.at[leaf].arc];
    if (!hl_cell_freezes(self->search->survey->rules->map->cell, arc))
        return true;
    hl_run run = hl_leaf_source(index, leaf);
    HL_EACH_USE (use, index->graph, index->leaves.at[leaf].arc) {
        if (hl_counts_as(self->search->relations, hl_use_shape(index->graph, use)) != self->search->shape)
            continue;
        for (size_t i = run.first; i < run.end; i++)
            if (hl_grazes(self->point, hl_run_point(&run, i), hl_run_point(&run, i + 1)))
                return false;
    }
    return true;
}

/* A part that starts on the shape's own lines has been counted at that node. A segment that a cell has frozen
 * gets no node there. */
static bool starts_on_shape(const nesting_search *self, uint32_t route)
{
    const hl_graph *graph = self->graph;
    const hl_use *first = &graph->uses.at[graph->routes.at[route].first_use];
    HL_EACH_END (end, graph, graph->arcs.at[first->arc].nodes[first->reversed ? 1 : 0])
        HL_EACH_USE (use, graph, hl_end_arc(end))
            if (hl_counts_as(self->relations, hl_use_shape(graph, use)) == self->shape)
                return true;
    spot start = {self, graph->routes.at[route].path.points[0]};
    return self->survey->rules->map->cell &&
           !hl_box_tree_search(&self->survey->index.tree, hl_box_around(&start.point, 1), 0, misses_spot,
                               &start);
}

static bool note_inside(const nesting_search *self, const probe *found)
{
    const hl_route *route = &self->graph->routes.at[found->route];
    uint32_t shape = hl_counts_as(self->relations, route->shape);
    unsigned flags = HL_OVERLAP;
    if (hl_route_is_ring(route)) /* the face is on both sides of this ring */
        flags |= hl_outside_flag(self->shape, shape);
    if (!hl_note_encounter(self->relations, shape, self->shape, flags, found->at))
        return false;
    hl_note_within(self->relations, shape, self->shape, 1);
    return true;
}

static bool search_face(nesting_search *self, size_t face)
{
    const hl_graph *graph = self->graph;
    const hl_route *shell = &graph->routes.at[face];
    self->shape = hl_counts_as(self->relations, shell->shape);
    self->searched = self->relations->concerned[self->shape] ? &self->all : &self->concerned;
    self->probes.count = 0;
    if (!hl_box_tree_search(&self->searched->tree, hl_box_around(shell->path.points, shell->path.count), 0,
                            add_probe, self))
        return false;
    if (!self->probes.count)
        return true;
    HL_SORT(self->probes, by_y);
    for (size_t ring = face, end = hl_face_end(graph, face); ring < end; ring++)
        cast_rays(self, graph->routes.at[ring].path);
    HL_EACH (const probe, one, self->probes)
        if (one->inside && !starts_on_shape(self, one->route) && !note_inside(self, one))
            return false;
    return true;
}

static bool has_faces(const hl_graph *graph)
{
    HL_EACH (const hl_route, route, graph->routes)
        if (route->kind == HL_SHELL)
            return true;
    return false;
}

bool hl_relate_by_nesting(const hl_survey *survey, hl_relations *relations)
{
    const hl_graph *graph = &survey->graph;
    if (!has_faces(graph))
        return true;
    nesting_search self = {graph, survey, relations};
    bool ok =
        index_starts(graph, NULL, &self.all) && index_starts(graph, relations->concerned, &self.concerned);
    for (size_t i = 0; ok && i < graph->routes.count; i++)
        if (graph->routes.at[i].kind == HL_SHELL)
            ok = search_face(&self, i) && hl_team_goes_on(survey->team);
    hl_box_tree_free(&self.all.tree);
    hl_box_tree_free(&self.concerned.tree);
    free(self.all.routes.at);
    free(self.concerned.routes.at);
    free(self.probes.at);
    return ok;
}
