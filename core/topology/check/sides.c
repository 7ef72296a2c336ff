#include "topology/check/sides.h"

#include "geometry/plane/predicates.h"
#include "topology/check/slivers.h"

/* Whether the ray from p towards +x crosses the piece of segment ab that runs from `from` to `to`. Judging
 * the side by the whole segment makes its pieces add up exactly, although their ends are rounded. */
static bool ray_crosses(hl_point p, hl_point a, hl_point b, hl_point from, hl_point to)
{
    return (from.y > p.y) != (to.y > p.y) && hl_side(a, b, p) == (b.y > a.y ? 1 : -1);
}

static bool link_crosses(hl_point from, hl_point to)
{
    return hl_ray_crosses((hl_point){0, 0}, from, to);
}

/* A step that reduces is within the tolerance of its source, so their loop cannot go round a node that is
 * much farther off. Asking costs about as much as following a few segments. */
static bool is_out_of_reach(const hl_drawing *drawing, hl_step step, hl_point was, hl_point now)
{
    enum { FEW_SEGMENTS = 32 };
    const hl_arc *arc = &drawing->graph->arcs.at[step.arc];
    hl_span span = hl_step_span(arc, step.index);
    /* It is a circular arc that is within the tolerance, and not each of its chords. */
    if (!drawing->operation->reduces || drawing->operation->chord_error > 0 ||
        span.end - span.first <= FEW_SEGMENTS)
        return false;
    double stretch = drawing->zones ? hl_zone_stretch(drawing->zones[arc->first_segment + span.first]) : 1;
    double reach = 2 * drawing->operation->gauge.size * stretch + hl_distance(was, now);
    return hl_segment_distance2(now, arc->trace.at[step.index].at, arc->trace.at[step.index + 1].at) >
           reach * reach;
}

/* Seen from the node, the source under a step and the step itself are joined at their ends into a loop. The
 * links cancel between neighbouring steps. So if no loop of a ring goes round the node, the node is inside
 * the new ring exactly when it was inside the old one. */
bool hl_step_sweeps(const hl_drawing *drawing, hl_step step, uint32_t end)
{
    const hl_graph *graph = drawing->graph;
    const hl_arc *arc = &graph->arcs.at[step.arc];
    hl_point was = hl_end_point(graph, end, 0), now = drawing->nodes[hl_end_node(graph, end)].at;
    const hl_vertex *a = &arc->trace.at[step.index], *b = a + 1;
    hl_span span = hl_step_span(arc, step.index);
    if (is_out_of_reach(drawing, step, was, now))
        return false;
    hl_point from = hl_point_at(arc->points, a->place), last = hl_point_at(arc->points, b->place);
    bool odd = hl_ray_crosses(now, a->at, b->at) ^ link_crosses(hl_sub(from, was), hl_sub(a->at, now)) ^
               link_crosses(hl_sub(last, was), hl_sub(b->at, now));
    for (size_t i = span.first; i < span.end; i++) {
        hl_point to = i + 1 < span.end ? arc->points[i + 1] : last;
        odd ^= ray_crosses(was, arc->points[i], arc->points[i + 1], from, to);
        from = to;
    }
    return odd;
}

typedef struct {
    hl_point centre, toward;
    uint32_t end;
} spoke;

static int by_direction(const void *first, const void *second)
{
    const spoke *a = first, *b = second;
    int order = hl_compare_directions(a->centre, a->toward, b->toward);
    return order ? order : HL_ORDER(a->end, b->end);
}

static hl_point second_vertex(const hl_graph *graph, uint32_t end)
{
    const hl_trace *trace = &graph->arcs.at[hl_end_arc(end)].trace;
    return trace->at[hl_end_side(end) ? trace->count - 2 : 1].at;
}

/* Whether an arc leaves its node as its source does. */
static bool leaves_as_before(const hl_drawing *drawing, uint32_t end)
{
    const hl_graph *graph = drawing->graph;
    return hl_same(drawing->nodes[hl_end_node(graph, end)].at, hl_end_point(graph, end, 0)) &&
           hl_same(second_vertex(graph, end), hl_end_point(graph, end, 1));
}

static bool check_order(const hl_drawing *drawing, size_t node, spoke *around, hl_faults *faulty)
{
    const hl_graph *graph = drawing->graph;
    size_t count = 0;
    HL_EACH_END (end, graph, node)
        if (!hl_is_dot(&graph->arcs.at[hl_end_arc(end)]))
            around[count++] = (spoke){hl_end_point(graph, end, 0), hl_end_point(graph, end, 1), end};
    hl_sort(around, count, sizeof *around, by_direction);
    for (spoke *one = around; one < around + count; one++)
        *one = (spoke){drawing->nodes[node].at, second_vertex(graph, one->end), one->end};
    /* In the right order, the directions wrap round once. */
    size_t wraps = 0, first = faulty->count;
    for (size_t i = 0; i < count; i++) {
        const spoke *a = &around[i], *b = &around[(i + 1) % count];
        if (by_direction(a, b) < 0)
            continue;
        wraps++;
        if (!hl_add_fault(drawing, hl_end_step(graph, a->end), &a->centre, faulty) ||
            !hl_add_fault(drawing, hl_end_step(graph, b->end), &a->centre, faulty))
            return false;
    }
    if (wraps < 2)
        faulty->count = first;
    hl_blame(drawing, faulty, first);
    return true;
}

static bool check_node(const void *context, size_t item, hl_faults *faulty)
{
    enum { USUAL_SPOKES = 8 };
    const hl_drawing *drawing = context;
    size_t node = drawing->touched_nodes.at[item], count = 0;
    bool has_changed = false;
    HL_EACH_END (end, drawing->graph, node)
        if (!hl_is_dot(&drawing->graph->arcs.at[hl_end_arc(end)])) {
            has_changed = has_changed || !leaves_as_before(drawing, end);
            count++;
        }
    if (count < 3 || !has_changed)
        return true;
    spoke usual[USUAL_SPOKES], *around = count > USUAL_SPOKES ? HL_NEW(spoke, count) : usual;
    bool ok = around && check_order(drawing, node, around, faulty);
    if (around != usual)
        free(around);
    return ok;
}

bool hl_check_nodes(const hl_drawing *drawing, hl_faults *faulty)
{
    return hl_find_faults(drawing, drawing->touched_nodes.count, check_node, drawing, faulty);
}

static bool check_inside_box(const hl_drawing *drawing, uint32_t number, const hl_box *box, hl_faults *faulty)
{
    const hl_arc *arc = &drawing->graph->arcs.at[number];
    for (size_t i = 0; i < arc->trace.count; i++) {
        const hl_vertex *vertex = &arc->trace.at[i];
        if (hl_lock_encloses(box, vertex->at) ||
            !hl_lock_encloses(box, hl_point_at(arc->points, vertex->place)))
            continue;
        hl_step step = {number, (uint32_t)HL_MIN(i, hl_step_count(&arc->trace) - 1)};
        if (!hl_add_fault(drawing, step, &vertex->at, faulty))
            return false;
    }
    return drawing->operation->chord_error == 0 || hl_check_slivers_in_box(drawing, number, box, faulty);
}

bool hl_check_lock_boxes(const hl_drawing *drawing, hl_faults *faulty)
{
    const hl_rules *rules = drawing->survey->rules;
    for (size_t listed = 0; rules->has_lock_box && listed < drawing->arcs.count; listed++) {
        uint32_t arc = drawing->arcs.at[listed];
        const hl_box *checked = NULL;
        HL_EACH_USE (use, drawing->graph, arc) {
            const hl_box *box = hl_lock_box_of(rules, hl_use_shape(drawing->graph, use));
            if (box && box != checked && !check_inside_box(drawing, arc, box, faulty))
                return false;
            checked = box;
        }
    }
    return true;
}
