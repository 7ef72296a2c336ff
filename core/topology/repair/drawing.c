#include "topology/repair/drawing.h"

#include "topology/area.h"
#include "topology/held.h"

static hl_guide guide_of(const hl_drawing *drawing, size_t number)
{
    const hl_arc *arc = &drawing->graph->arcs.at[number];
    return (hl_guide){.arc = number,
                      .gauge = &drawing->operation->gauge,
                      .points = arc->points,
                      .count = arc->count,
                      .levels = drawing->levels + arc->first_segment,
                      .zones = drawing->zones ? drawing->zones + arc->first_segment : NULL,
                      .share = drawing->shares[number],
                      .team = drawing->survey->team};
}

static void list_arc(hl_drawing *drawing, size_t arc)
{
    if (!drawing->arc_listed[arc])
        drawing->arcs.at[drawing->arcs.count++] = (uint32_t)arc;
    drawing->arc_listed[arc] = true;
}

void hl_raise(hl_drawing *drawing, size_t arc, hl_span span, unsigned level)
{
    uint8_t *levels = drawing->levels + drawing->graph->arcs.at[arc].first_segment;
    for (size_t i = span.first; i < span.end; i++)
        levels[i] = (uint8_t)(HL_MAX(levels[i] & (unsigned)HL_LEVEL_BITS, level) | HL_STALE);
    list_arc(drawing, arc);
}

bool hl_drawing_init(hl_drawing *drawing, hl_survey *survey, const hl_operation *operation)
{
    hl_graph *graph = &survey->graph;
    int threads = survey->team->threads;
    bool zoned = operation->gauge.spherical && operation->reduces;
    *drawing = (hl_drawing){.graph = graph,
                            .operation = operation,
                            .survey = survey,
                            .threads = threads,
                            .shares = HL_NEW(double, graph->arcs.count),
                            .levels = HL_NEW(uint8_t, graph->segment_count),
                            .zones = zoned ? HL_NEW(uint8_t, graph->segment_count) : NULL,
                            .nodes = HL_NEW(hl_vertex, graph->nodes.count),
                            .node_listed = HL_NEW(bool, graph->nodes.count),
                            .arc_listed = HL_NEW(bool, graph->arcs.count),
                            .scratch = HL_NEW(hl_scratch, (size_t)threads)};
    if (!drawing->levels || !drawing->shares || (zoned && !drawing->zones) || !drawing->nodes ||
        !drawing->node_listed || !drawing->arc_listed || !drawing->scratch ||
        !HL_RESERVE(drawing->arcs, graph->arcs.count) ||
        !HL_RESERVE(drawing->touched_nodes, graph->nodes.count))
        return false;
    memset(drawing->levels, HL_STALE, graph->segment_count);
    for (size_t i = 0; i < graph->arcs.count; i++) {
        const hl_arc *arc = &graph->arcs.at[i];
        if (zoned)
            hl_assign_zones(&operation->gauge, arc->points, arc->count, drawing->zones + arc->first_segment);
        list_arc(drawing, i);
    }
    return true;
}

void hl_drawing_free(hl_drawing *drawing)
{
    for (int i = 0; drawing->scratch && i < drawing->threads; i++) {
        hl_scratch *scratch = &drawing->scratch[i];
        free(scratch->tube.memory.at);
        free(scratch->bytes.data);
        free(scratch->trace.at);
        free(scratch->pending.at);
        free(scratch->profiles.at);
    }
    free(drawing->scratch);
    free(drawing->levels);
    free(drawing->zones);
    free(drawing->shares);
    free(drawing->nodes);
    free(drawing->node_listed);
    free(drawing->arc_listed);
    free(drawing->arcs.at);
    free(drawing->touched_nodes.at);
}

static size_t end_segment(const hl_graph *graph, uint32_t end)
{
    const hl_arc *arc = &graph->arcs.at[hl_end_arc(end)];
    return arc->first_segment + (hl_end_side(end) ? hl_arc_segments(arc) - 1 : 0);
}

/* A node takes the finest level, the least reach and the safest zone of the segments that meet there. */
static void place_node(hl_drawing *drawing, size_t node)
{
    const hl_graph *graph = drawing->graph;
    uint32_t first = graph->nodes.at[node].first_end;
    unsigned level = 0, zone = drawing->zones ? HL_MAX_ZONE : 0;
    double reach = INFINITY;
    HL_EACH_END (end, graph, node) {
        size_t segment = end_segment(graph, end);
        level = HL_MAX(level, drawing->levels[segment] & (unsigned)HL_LEVEL_BITS);
        reach = fmin(reach, drawing->shares[hl_end_arc(end)] *
                                hl_level_scale(drawing->levels[segment] & HL_LEVEL_BITS));
        if (drawing->zones)
            zone = HL_MIN(zone, drawing->zones[segment]);
    }
    hl_guide guide = guide_of(drawing, hl_end_arc(first));
    guide.share = reach / hl_level_scale(level);
    if (hl_node_is_held(drawing->survey, node))
        level = HL_EXACT;
    hl_vertex was = drawing->nodes[node];
    drawing->nodes[node] = drawing->operation->place_vertex(
        drawing->operation, &guide, hl_end_side(first) ? guide.count - 1 : 0, level, zone);
    if (hl_same(was.at, drawing->nodes[node].at) && graph->arcs.at[hl_end_arc(first)].trace.count) {
        drawing->nodes[node] = was;
        return;
    }
    for (uint32_t end = first; end != HL_NONE; end = hl_next_end(graph, end)) {
        drawing->levels[end_segment(graph, end)] |= HL_STALE;
        list_arc(drawing, hl_end_arc(end));
    }
}

/* Where the node of a closed arc goes may depend on more of the arc than its two end segments. */
static bool is_moved_ring(const hl_arc *arc)
{
    return arc->nodes[0] == arc->nodes[1] && arc->trace.count &&
           !hl_same(arc->trace.at[0].at, arc->points[0]);
}

/* Lists the nodes of the listed arcs whose end segment has this mark, and those of moved rings. */
static void list_nodes(hl_drawing *drawing, unsigned mark)
{
    const hl_graph *graph = drawing->graph;
    HL_EACH (const uint32_t, arc, drawing->arcs)
        for (uint32_t side = 0; side < 2; side++) {
            uint32_t node = graph->arcs.at[*arc].nodes[side];
            bool marked = drawing->levels[end_segment(graph, hl_end_of(*arc, side))] & mark;
            if (!drawing->node_listed[node] && (marked || is_moved_ring(&graph->arcs.at[*arc]))) {
                drawing->node_listed[node] = true;
                drawing->touched_nodes.at[drawing->touched_nodes.count++] = node;
            }
        }
}

static bool gather_profiles(const hl_drawing *drawing, hl_guide *guide, hl_scratch *scratch)
{
    const hl_graph *graph = drawing->graph;
    scratch->profiles.count = 0;
    HL_EACH_USE (use, graph, guide->arc) {
        const hl_layer_terms *terms = &hl_rules_for(drawing->survey->rules, hl_use_shape(graph, use))->terms;
        const double tolerances[] = {terms->follows_z ? terms->z_tolerance : drawing->operation->z_tolerance,
                                     terms->follows_m ? terms->m_tolerance : drawing->operation->m_tolerance};
        const double *values[] = {graph->routes.at[use->route].path.z, graph->routes.at[use->route].path.m};
        for (int i = 0; i < 2; i++)
            if (values[i] && !isnan(tolerances[i]) &&
                !HL_PUSH(scratch->profiles, hl_use_profile(graph, use, values[i], tolerances[i])))
                return false;
    }
    guide->profiles = scratch->profiles.at;
    guide->profile_count = scratch->profiles.count;
    return true;
}

static bool touches_stale(const hl_guide *guide, double place)
{
    size_t segment = (size_t)place;
    return (segment + 1 < guide->count && (guide->levels[segment] & HL_STALE)) ||
           (segment > 0 && (double)segment == place && (guide->levels[segment - 1] & HL_STALE));
}

static bool keeps_area(const hl_drawing *drawing, size_t arc)
{
    HL_EACH_USE (use, drawing->graph, arc)
        if (hl_use_is_ring(drawing->graph, use) &&
            hl_rules_for(drawing->survey->rules, hl_use_shape(drawing->graph, use))->terms.keeps_area)
            return drawing->operation->area_share > 0;
    return false;
}

/* Copies an arc's old trace, drawing anew from the last sound vertex before each stale place to the first
 * after. What stays of it has gained or lost some area, and a new stretch has to make up for that. */
static bool mend_trace(const hl_drawing *drawing, const hl_guide *guide, hl_scratch *scratch,
                       const hl_trace *old)
{
    hl_trace *trace = &scratch->trace;
    bool stale = touches_stale(guide, 0), balances = drawing->round > 0 && keeps_area(drawing, guide->arc);
    double excess = balances ? hl_area_beside(guide, old->at, old->count) : 0;
    for (size_t kept = 0, i = 1; i < old->count; i++) {
        const hl_vertex *to = &old->at[i];
        bool loose = touches_stale(guide, to->place);
        stale |= loose;
        for (size_t k = (size_t)old->at[i - 1].place; !stale && (double)k < to->place; k++)
            stale = (guide->levels[k] & HL_STALE) != 0;
        if (i + 1 < old->count && (loose || to->bound))
            continue;
        hl_stretch stretch = {HL_LAST(*trace), *to, trace->at[hl_previous(trace->count - 1)].at,
                              old->at[HL_MIN(i + 1, old->count - 1)].at};
        size_t start = trace->count - 1;
        if (stale && balances)
            stretch.area = hl_area_beside(guide, old->at + kept, i - kept + 1) - excess;
        if (stale ? !drawing->operation->draw(drawing->operation, guide, &stretch, scratch, trace)
                  : !HL_APPEND(*trace, old->at + kept + 1, i - kept))
            return false;
        if (stale && balances)
            excess = hl_area_beside(guide, trace->at + start, trace->count - start) - stretch.area;
        uint8_t *levels = drawing->levels + drawing->graph->arcs.at[guide->arc].first_segment;
        for (size_t k = (size_t)stretch.from.place; stale && k + 1 < guide->count && (double)k <= to->place;
             k++)
            levels[k] |= HL_FRESH;
        stale = false;
        kept = i;
    }
    return true;
}

static bool redraw_arc(hl_drawing *drawing, size_t number, hl_scratch *scratch)
{
    hl_arc *arc = &drawing->graph->arcs.at[number];
    hl_guide guide = guide_of(drawing, number);
    hl_vertex ends[] = {drawing->nodes[arc->nodes[0]], drawing->nodes[arc->nodes[1]]};
    ends[0].place = 0;
    ends[1].place = arc->count - 1;
    uint8_t *levels = drawing->levels + arc->first_segment;
    scratch->trace.count = 0;
    if (!HL_APPEND(scratch->trace, ends, hl_is_dot(arc) ? arc->count : 1))
        return false;
    if (hl_is_dot(arc)) {
        levels[0] |= HL_FRESH;
    } else {
        hl_trace unmade = {ends, 2, 2};
        if (arc->trace.count && touches_stale(&guide, ends[1].place))
            HL_LAST(arc->trace) = ends[1];
        if (!gather_profiles(drawing, &guide, scratch) ||
            !mend_trace(drawing, &guide, scratch, arc->trace.count ? &arc->trace : &unmade))
            return false;
    }
    for (size_t i = 0; i < hl_arc_segments(arc); i++)
        levels[i] &= (uint8_t)~HL_STALE;
    arc->trace.count = 0;
    return HL_APPEND(arc->trace, scratch->trace.at, scratch->trace.count);
}

typedef struct {
    hl_drawing *drawing;
    const uint32_t *arcs;
} batch;

static bool redraw_job(void *context, size_t item, int worker)
{
    const batch *some = context;
    return redraw_arc(some->drawing, some->arcs[item], &some->drawing->scratch[worker]);
}

bool hl_redraw(hl_drawing *drawing, double done, double until)
{
    hl_team *team = drawing->survey->team;
    list_nodes(drawing, HL_STALE);
    HL_EACH (const uint32_t, node, drawing->touched_nodes)
        place_node(drawing, *node);
    /* Batches are only there to report progress between them. */
    size_t count = drawing->arcs.count, most = team->work->progress ? HL_MAX(count / 20, 2048) : count;
    for (size_t first = 0; first < count; first += most) {
        batch some = {drawing, drawing->arcs.at + first};
        size_t size = HL_MIN(most, count - first), grain = HL_CLAMP(size / 256, 1, 32);
        if (!hl_team_parallel(team, size, grain, redraw_job, &some) ||
            !hl_team_reach(team, done + (until - done) * (double)(first + size) / (double)count))
            return false;
    }
    list_nodes(drawing, HL_FRESH);
    return true;
}

void hl_drawing_accept(hl_drawing *drawing)
{
    HL_EACH (const uint32_t, number, drawing->arcs) {
        const hl_arc *arc = &drawing->graph->arcs.at[*number];
        uint8_t *levels = drawing->levels + arc->first_segment;
        for (size_t i = 0; i < hl_arc_segments(arc); i++)
            levels[i] &= HL_LEVEL_BITS;
        drawing->arc_listed[*number] = false;
    }
    HL_EACH (const uint32_t, node, drawing->touched_nodes)
        drawing->node_listed[*node] = false;
    drawing->arcs.count = drawing->touched_nodes.count = 0;
    drawing->round++;
}
