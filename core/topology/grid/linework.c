#include "topology/grid/linework.h"

#include "geometry/plane/predicates.h"
#include "topology/cells/seam.h"

/* The ends of a piece's segment, as it was drawn. */
static void get_segment(const hl_linework *linework, const hl_grid_piece *piece, hl_point ends[2])
{
    const hl_arc *arc = &linework->survey->graph.arcs.at[piece->arc];
    size_t first = piece->segment - arc->first_segment;
    ends[0] = arc->points[first];
    ends[1] = arc->points[HL_MIN(first + 1, arc->count - 1)];
}

static double weight_of(const hl_linework *linework, const hl_point ends[2])
{
    return hl_gauge_weight(&linework->survey->rules->gauge, fmin(ends[0].y, ends[1].y),
                           fmax(ends[0].y, ends[1].y));
}

static bool add_arc(hl_linework *linework, uint32_t number)
{
    const hl_survey *survey = linework->survey;
    const hl_arc *arc = &survey->graph.arcs.at[number];
    linework->margins[number] = INFINITY;
    HL_EACH_USE (use, &survey->graph, number) {
        double margin = hl_grid_margin(survey->rules, hl_use_shape(&survey->graph, use));
        /* The chords of circular arcs took their share of the whole tolerance, and so of the margin too. */
        if (hl_use_route(&survey->graph, use)->curved)
            margin *= 1 - HL_ARC_SHARE;
        linework->margins[number] = fmin(linework->margins[number], margin);
    }
    for (uint32_t i = 0; i < hl_arc_segments(arc); i++) {
        hl_grid_piece piece = {.arc = number, .segment = arc->first_segment + i, .next = HL_NONE};
        get_segment(linework, &piece, piece.ends);
        if (hl_has_length(&piece))
            linework->live_pieces[number]++;
        if (!HL_PUSH(linework->pieces, piece))
            return false;
    }
    return true;
}

static bool index_segments(hl_linework *linework)
{
    hl_box *boxes = HL_NEW(hl_box, linework->pieces.count);
    for (size_t i = 0; boxes && i < linework->pieces.count; i++) {
        const hl_grid_piece *piece = &linework->pieces.at[i];
        double margin = linework->margins[piece->arc];
        boxes[i] = hl_box_widened(hl_box_between(piece->ends[0], piece->ends[1]),
                                  (hl_point){margin / weight_of(linework, piece->ends), margin});
    }
    bool ok = boxes && hl_box_tree_build(&linework->segments, boxes, linework->pieces.count);
    free(boxes);
    return ok;
}

typedef struct {
    const hl_linework *linework;
    hl_box box;
    uint32_t route; /* or HL_NONE for all */
    hl_indices *found;
} piece_search;

static uint32_t first_route(const hl_graph *graph, size_t arc)
{
    return graph->uses.at[graph->arcs.at[arc].first_use].route;
}

static bool gather_pieces(void *context, size_t segment)
{
    const piece_search *search = context;
    const hl_grid_piece *pieces = search->linework->pieces.at;
    if (search->route != HL_NONE &&
        first_route(&search->linework->survey->graph, pieces[segment].arc) != search->route)
        return true;
    for (uint32_t i = (uint32_t)segment; i != HL_NONE; i = pieces[i].next)
        if (hl_boxes_meet(search->box, hl_box_between(pieces[i].ends[0], pieces[i].ends[1])) &&
            !HL_PUSH(*search->found, i))
            return false;
    return true;
}

bool hl_find_pieces(const hl_linework *linework, hl_box box, size_t arc, hl_indices *pieces)
{
    const hl_survey *survey = linework->survey;
    piece_search search = {linework, box,
                           survey->rules->topology ? HL_NONE : first_route(&survey->graph, arc), pieces};
    pieces->count = 0;
    return hl_box_tree_search(&linework->segments, box, 0, gather_pieces, &search);
}

static double depth_of_crossing(const hl_grid_piece *a, const hl_grid_piece *b)
{
    double least = INFINITY;
    for (int end = 0; end < 2; end++)
        least = fmin(least, fmin(hl_segment_distance2(a->ends[end], b->ends[0], b->ends[1]),
                                 hl_segment_distance2(b->ends[end], a->ends[0], a->ends[1])));
    return sqrt(least);
}

static bool record_crossing(hl_linework *linework, const hl_grid_piece *a, const hl_grid_piece *b)
{
    const hl_graph *graph = &linework->survey->graph;
    hl_arc_crossing found = {{a->segment, b->segment}, depth_of_crossing(a, b)};
    const hl_pair_entry *known = hl_pair_find(&linework->crossed, a->arc, b->arc);
    if (known) {
        if (found.depth > linework->crossings.at[known->flags].depth)
            linework->crossings.at[known->flags] = found;
        return true;
    }
    HL_EACH_USE (one, graph, a->arc)
        HL_EACH_USE (other, graph, b->arc)
            if (hl_use_shape(graph, one) == hl_use_shape(graph, other))
                linework->flawed[hl_use_shape(graph, one)] = true;
    return hl_pair_mark(&linework->crossed, a->arc, b->arc, (unsigned)linework->crossings.count) &&
           HL_PUSH(linework->crossings, found);
}

static bool find_crossings(hl_linework *linework)
{
    hl_indices nearby = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < linework->pieces.count; i++) {
        const hl_grid_piece *a = &linework->pieces.at[i];
        ok = hl_find_pieces(linework, hl_box_between(a->ends[0], a->ends[1]), a->arc, &nearby) &&
             (i % 1024 || hl_team_goes_on(linework->survey->team));
        for (size_t k = 0; ok && k < nearby.count; k++) {
            const hl_grid_piece *b = &linework->pieces.at[nearby.at[k]];
            if (a < b && hl_segment_contact(a->ends[0], a->ends[1], b->ends[0], b->ends[1]) == HL_CROSSING)
                ok = record_crossing(linework, a, b);
        }
    }
    free(nearby.at);
    return ok;
}

bool hl_linework_init(hl_linework *linework, const hl_survey *survey)
{
    size_t arcs = survey->graph.arcs.count, shapes = survey->graph.source->shapes.count;
    *linework = (hl_linework){survey, .margins = HL_NEW(double, arcs), .live_pieces = HL_NEW(uint32_t, arcs),
                              .flawed = HL_NEW(bool, shapes)};
    if (!linework->margins || !linework->live_pieces || !linework->flawed)
        return false;
    for (size_t shape = 0; survey->invalid && shape < shapes; shape++)
        linework->flawed[shape] = survey->invalid[shape] &&
                                  !hl_cell_has_clipped(survey->rules->map->cell, survey->graph.source, shape);
    for (uint32_t arc = 0; arc < arcs; arc++)
        if (!add_arc(linework, arc))
            return false;
    return index_segments(linework) && find_crossings(linework);
}

void hl_linework_free(hl_linework *linework)
{
    free(linework->pieces.at);
    hl_box_tree_free(&linework->segments);
    free(linework->margins);
    free(linework->live_pieces);
    free(linework->flawed);
    hl_pair_map_free(&linework->crossed);
    free(linework->crossings.at);
}

/* What was within a box stays within the box on the grid that stands for it, and what was on a side stays on
 * that side. */
static bool keeps_to_box(hl_box box, hl_box on_grid, hl_point was, hl_point now)
{
    unsigned sides = hl_lock_sides(&box, was);
    if (!sides && !hl_box_holds(box, was))
        return true;
    return hl_box_holds(on_grid, now) && (hl_lock_sides(&on_grid, now) & sides) == sides;
}

static bool keeps_to_world(const hl_rules *rules, hl_point was, hl_point now)
{
    const hl_precision_grid *grid = &rules->grid;
    double quarter = rules->gauge.quarter_turn, middle = rules->gauge.meridian, cell = grid->cell;
    hl_box world = {middle - 2 * quarter, -quarter, middle + 2 * quarter, quarter};
    hl_box inner = hl_box_grown(world, -0.499 * cell);
    hl_box on_grid = hl_box_between(hl_point_on_grid(grid, hl_box_corner(inner, 0), 0, 0),
                                    hl_point_on_grid(grid, hl_box_corner(inner, 2), 0, 0));
    return keeps_to_box(world, on_grid, was, now);
}

static bool keeps_to_locks(const hl_survey *survey, size_t arc, hl_point was, hl_point now)
{
    const hl_precision_grid *grid = &survey->rules->grid;
    HL_EACH_USE (use, &survey->graph, arc) {
        const hl_box *box = hl_lock_box_of(survey->rules, hl_use_shape(&survey->graph, use));
        if (box && !keeps_to_box(*box,
                                 hl_box_between(hl_point_on_grid(grid, hl_box_corner(*box, 0), 0, 0),
                                                hl_point_on_grid(grid, hl_box_corner(*box, 2), 0, 0)),
                                 was, now))
            return false;
    }
    return true;
}

bool hl_may_lie_at(const hl_linework *linework, const hl_grid_piece *piece, int end, hl_point point)
{
    const hl_rules *rules = linework->survey->rules;
    hl_point ends[2], offsets[2];
    get_segment(linework, piece, ends);
    double weight = weight_of(linework, ends);
    for (int i = 0; i < 2; i++)
        offsets[i] = (hl_point){(ends[i].x - point.x) * weight, ends[i].y - point.y};
    double share = end < 0 ? hl_foot((hl_point){0, 0}, offsets[0], offsets[1]) : end;
    hl_point was = end < 0 ? hl_between(ends[0], ends[1], share) : ends[end];
    return hl_norm(hl_between(offsets[0], offsets[1], share)) <= HL_REACH * linework->margins[piece->arc] &&
           (rules->gauge.quarter_turn == 0 || keeps_to_world(rules, was, point)) &&
           (!rules->has_lock_box || keeps_to_locks(linework->survey, piece->arc, was, point));
}

const hl_arc_crossing *hl_crossing_of(const hl_linework *linework, const hl_grid_piece *a,
                                      const hl_grid_piece *b)
{
    const hl_pair_entry *pair = hl_pair_find(&linework->crossed, a->arc, b->arc);
    return pair ? &linework->crossings.at[pair->flags] : NULL;
}

/* Borders of polygons that cross by a hair are meant to be one, and passing would widen the slivers. */
bool hl_may_pass(const hl_linework *linework, const hl_grid_piece *a, const hl_grid_piece *b)
{
    const hl_survey *survey = linework->survey;
    const hl_arc_crossing *crossing = hl_crossing_of(linework, a, b);
    if (!crossing || (HL_MIN(a->segment, b->segment) == crossing->segments[0] &&
                      HL_MAX(a->segment, b->segment) == crossing->segments[1]))
        return false;
    bool borders =
        survey->rules->topology && survey->index.arcs[a->arc].solid && survey->index.arcs[b->arc].solid;
    return !borders || crossing->depth > survey->rules->grid.cell;
}

bool hl_trace_pieces(const hl_linework *linework, size_t number, hl_trace *trace)
{
    const hl_arc *arc = &linework->survey->graph.arcs.at[number];
    const hl_grid_piece *pieces = linework->pieces.at;
    bool ok = HL_PUSH(*trace, (hl_vertex){.at = pieces[arc->first_segment].ends[0]});
    for (uint32_t segment = 0; segment + 1 < arc->count; segment++)
        for (uint32_t i = arc->first_segment + segment; ok && i != HL_NONE; i = pieces[i].next) {
            hl_point at = pieces[i].ends[1];
            double share =
                pieces[i].next == HL_NONE ? 1 : hl_foot(at, arc->points[segment], arc->points[segment + 1]);
            if (hl_has_length(&pieces[i]))
                ok = HL_PUSH(*trace, (hl_vertex){.at = at, .place = segment + share});
        }
    if (ok && trace->count < HL_MIN(arc->count, 2))
        ok = HL_PUSH(*trace, (hl_vertex){.at = trace->at[0].at});
    if (ok)
        HL_LAST(*trace).place = arc->count - 1;
    return ok;
}
