#include "topology/cells/clipped.h"

#include "geometry/plane/predicates.h"
#include "topology/cells/retrace.h"

bool hl_cell_has_clipped(const hl_cell *cell, const hl_shapes *source, size_t shape)
{
    size_t end = cell ? hl_shape_start(source, shape + 1).first_part : 0;
    for (size_t part = source->shapes.at[shape].first_part; part < end; part++)
        if (hl_tagged_arrival(source->parts.at[part].tag) == HL_CLIPPED)
            return true;
    return false;
}

typedef struct {
    const hl_point *points;
    hl_point vertex;
} touch_search;

/* A segment has the number of its first vertex. */
static bool misses_segment(void *context, size_t segment)
{
    const touch_search *self = context;
    return !hl_grazes(self->vertex, self->points[segment], self->points[segment + 1]);
}

/* Finds whether a vertex of a shape lies in the middle of a segment of one of its clipped rings. */
static bool find_bare_touch(const hl_shapes *source, size_t shape, bool *has_touch)
{
    hl_shape start = source->shapes.at[shape], end = hl_shape_start(source, shape + 1);
    const hl_point *points = source->points.at + start.first_vertex;
    size_t count = end.first_vertex - start.first_vertex;
    hl_box *boxes = HL_NEW(hl_box, count);
    if (!boxes)
        return false;
    for (size_t i = start.first_part; i < end.first_part; i++) {
        const hl_part *part = &source->parts.at[i];
        bool is_clipped = hl_tagged_arrival(part->tag) == HL_CLIPPED;
        for (size_t k = part->first - start.first_vertex, last = k + part->count - 1;
             part->count && k <= last; k++)
            boxes[k] = is_clipped && k < last ? hl_box_between(points[k], points[k + 1]) : HL_EMPTY_BOX;
    }
    hl_box_tree tree = {0};
    bool ok = hl_box_tree_build(&tree, boxes, count);
    *has_touch = false;
    for (size_t i = 0; ok && !*has_touch && i < count; i++) {
        hl_point p = points[i];
        hl_box spot = hl_box_grown(hl_box_between(p, p), 0x1p-44 * (fabs(p.x) + fabs(p.y)));
        *has_touch = !hl_box_tree_search(&tree, spot, 0, misses_segment, &(touch_search){points, p});
    }
    hl_box_tree_free(&tree);
    free(boxes);
    return ok;
}

/* Whether a shape runs twice along a line inside the cell, as a spike does. */
static bool doubles_back(const hl_cell *cell, const hl_graph *graph, size_t shape)
{
    for (size_t route = hl_first_route(graph, shape); route < hl_first_route(graph, shape + 1); route++)
        HL_EACH_USE_OF_ROUTE (own, graph, route) {
            const hl_arc *arc = &graph->arcs.at[own->arc];
            if (hl_is_dot(arc) || !hl_cell_encloses(cell->box, arc->points[0]))
                continue;
            HL_EACH_USE (other, graph, own->arc)
                if (other != own && hl_use_shape(graph, other) == shape)
                    return true;
        }
    return false;
}

/* Clipping can make a valid polygon touch itself. Where its rings are then followed anew, only a touch that
 * is at no shared vertex is left. */
static bool find_if_excused(const hl_cell *cell, const hl_graph *graph, size_t shape, bool *is_excused)
{
    const hl_shapes *source = graph->source;
    *is_excused = hl_cell_has_clipped(cell, source, shape);
    if (!*is_excused || !cell->round->reshapes || !hl_may_reshape(source, shape))
        return true;
    *is_excused = false;
    return doubles_back(cell, graph, shape) || find_bare_touch(source, shape, is_excused);
}

bool hl_review_validity(hl_cell *cell, hl_survey *survey)
{
    const hl_shapes *source = survey->graph.source;
    for (size_t shape = 0; shape < source->shapes.count; shape++) {
        hl_shape start = source->shapes.at[shape];
        bool is_excused = false;
        if (!survey->invalid[shape])
            continue;
        if (!find_if_excused(cell, &survey->graph, shape, &is_excused))
            return false;
        if (is_excused)
            survey->invalid[shape] = false;
        else if (source->parts.at[start.first_part].tag == 0 &&
                 hl_cell_encloses(cell->box, source->points.at[start.first_vertex]))
            cell->invalid++;
    }
    return true;
}
