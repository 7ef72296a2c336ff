#include "topology/check/rings.h"

#include "topology/area.h"
#include "topology/cells/seam.h"

/* A ring that is fewer tolerances across than this is likely to be drawn as a line, there and back. */
#define RING_TOLERANCES 2.5
/* A ring keeps at least this share of its area, and its sign. That keeps out three points in a row, whose
 * area is only rounding. */
#define LEAST_AREA 1e-3

/* The level at which a ring is likely to keep its shape on the first try. */
static unsigned level_for_size(const hl_drawing *drawing, hl_path path, size_t segment)
{
    hl_box box = hl_box_around(path.points, path.count);
    double stretch = drawing->zones ? hl_zone_stretch(drawing->zones[segment]) : 1;
    double size = fmax((box.xmax - box.xmin) / stretch, box.ymax - box.ymin);
    unsigned level = 0;
    while (level < HL_FINEST && size > 0 &&
           RING_TOLERANCES * drawing->operation->gauge.size * hl_level_scale(level) > size)
        level++;
    return level;
}

bool hl_rings_init(hl_rings *rings, hl_drawing *drawing)
{
    const bool *invalid = drawing->survey->invalid, lines = drawing->survey->rules->topology;
    const hl_graph *graph = drawing->graph;
    *rings = (hl_rings){HL_NEW(double, graph->routes.count), HL_NEW(uint32_t, graph->routes.count)};
    if (!rings->areas || !rings->checked)
        return false;
    for (size_t r = 0; r < graph->routes.count; r++) {
        const hl_route *route = &graph->routes.at[r];
        bool ring = hl_route_is_ring(route);
        if (!(ring || lines) || !hl_is_closed(route->path.points, route->path.count))
            continue;
        if (ring && !(invalid && invalid[route->shape]))
            rings->areas[r] = hl_ring_area2(route->path.points, route->path.count);
        size_t segment = graph->arcs.at[graph->uses.at[route->first_use].arc].first_segment;
        unsigned level = drawing->operation->reduces ? level_for_size(drawing, route->path, segment) : 0;
        for (size_t u = route->first_use; level && u < hl_uses_end(graph, r); u++) {
            size_t arc = graph->uses.at[u].arc;
            hl_raise(drawing, arc, (hl_span){0, hl_arc_segments(&graph->arcs.at[arc])}, level);
        }
    }
    return true;
}

/* The share of its area that a ring has kept, or 0 if it has too few vertices left. */
static double area_kept(const hl_rings *rings, const hl_drawing *drawing, size_t r)
{
    const hl_graph *graph = drawing->graph;
    const hl_route *route = &graph->routes.at[r];
    hl_point origin = graph->arcs.at[graph->uses.at[route->first_use].arc].trace.at[0].at;
    double area = 0;
    size_t count = 1;
    for (size_t u = route->first_use; u < hl_uses_end(graph, r); u++) {
        const hl_trace *trace = &graph->arcs.at[graph->uses.at[u].arc].trace;
        double sum = 0;
        for (size_t i = 1; i < trace->count; i++)
            sum += hl_cross(hl_sub(trace->at[i - 1].at, origin), hl_sub(trace->at[i].at, origin));
        area += graph->uses.at[u].reversed ? -sum : sum;
        count += trace->count - 1;
    }
    if (count < HL_MIN(route->path.count, 4))
        return 0;
    return rings->areas[r] == 0 ? 1 : area / rings->areas[r];
}

static bool may_keep(const hl_drawing *drawing, size_t ring, double kept)
{
    const hl_survey *survey = drawing->survey;
    double share = drawing->operation->area_share;
    return share == 0 ||
           !hl_rules_for(survey->rules, drawing->graph->routes.at[ring].shape)->terms.keeps_area ||
           fabs(kept - 1) <= share * hl_part_of_area_change(survey, ring);
}

static bool add_steps(const hl_drawing *drawing, uint32_t arc, hl_faults *faulty)
{
    for (hl_step step = {arc, 0}; step.index < hl_step_count(&drawing->graph->arcs.at[arc].trace);
         step.index++)
        if (!hl_add_fault(drawing, step, NULL, faulty))
            return false;
    return true;
}

/* The steps that stray the most are the likely cause. */
static bool blame(const hl_drawing *drawing, size_t route, hl_faults *faulty)
{
    size_t first = faulty->count;
    HL_EACH_USE_OF_ROUTE (use, drawing->graph, route)
        if (!add_steps(drawing, use->arc, faulty))
            return false;
    hl_blame(drawing, faulty, first);
    return true;
}

/* It is positive where the trace lies to the right of the arc. */
static double area_moved(const hl_arc *arc)
{
    return hl_area_beside(&(hl_guide){.points = arc->points}, arc->trace.at, arc->trace.count);
}

/* `sign` is that of the change in a ring's signed area. The arcs that have added the most to it are blamed,
 * or else the ring as a whole. */
static bool blame_for_area(const hl_drawing *drawing, size_t ring, double sign, hl_faults *faulty)
{
    const hl_graph *graph = drawing->graph;
    size_t first = faulty->count;
    double most = 0;
    HL_EACH_USE_OF_ROUTE (use, graph, ring)
        most = fmax(most, (use->reversed ? -sign : sign) * area_moved(&graph->arcs.at[use->arc]));
    HL_EACH_USE_OF_ROUTE (use, graph, ring)
        if ((use->reversed ? -sign : sign) * area_moved(&graph->arcs.at[use->arc]) > most / 2 &&
            !add_steps(drawing, use->arc, faulty))
            return false;
    hl_blame(drawing, faulty, first);
    return faulty->count > first || blame(drawing, ring, faulty);
}

static bool check_cut_holes(const hl_drawing *drawing, size_t ring, hl_faults *faulty)
{
    const hl_graph *graph = drawing->graph;
    const hl_route *route = &graph->routes.at[ring];
    const hl_rules *rules = drawing->survey->rules;
    if (!rules->map->cell || drawing->operation->area_share == 0 || route->kind != HL_SHELL ||
        !hl_rules_for(rules, route->shape)->terms.keeps_area ||
        hl_tagged_arrival(graph->source->parts.at[route->origin].tag) != HL_CLIPPED)
        return true;
    HL_EACH_USE_OF_ROUTE (use, graph, ring) {
        size_t first = faulty->count;
        if (!drawing->arc_listed[use->arc] ||
            fabs(area_moved(&graph->arcs.at[use->arc])) <= hl_slack_in_cut_hole(drawing->survey, use->arc))
            continue;
        if (!add_steps(drawing, use->arc, faulty))
            return false;
        hl_blame(drawing, faulty, first);
    }
    return true;
}

typedef struct {
    const hl_rings *rings;
    const hl_drawing *drawing;
    hl_indices routes; /* the rings that were redrawn */
} inspection;

static bool check_ring(const void *context, size_t item, hl_faults *faulty)
{
    const inspection *all = context;
    size_t route = all->routes.at[item];
    double kept = area_kept(all->rings, all->drawing, route);
    if (!check_cut_holes(all->drawing, route, faulty))
        return false;
    if (!(kept > LEAST_AREA))
        return blame(all->drawing, route, faulty);
    return may_keep(all->drawing, route, kept) ||
           blame_for_area(all->drawing, route, copysign(1, (kept - 1) * all->rings->areas[route]), faulty);
}

bool hl_rings_check(hl_rings *rings, const hl_drawing *drawing, hl_faults *faulty)
{
    inspection all = {rings, drawing};
    bool ok = true;
    HL_EACH (const uint32_t, arc, drawing->arcs)
        HL_EACH_USE (use, drawing->graph, *arc)
            if (rings->checked[use->route] != drawing->round + 1 && hl_use_is_ring(drawing->graph, use)) {
                rings->checked[use->route] = drawing->round + 1;
                ok = ok && HL_PUSH(all.routes, use->route);
            }
    ok = ok && hl_find_faults(drawing, all.routes.count, check_ring, &all, faulty);
    free(all.routes.at);
    return ok;
}

void hl_rings_free(hl_rings *rings)
{
    free(rings->areas);
    free(rings->checked);
}
