/* Data is often cut where the world is not: a road into a feature for each stretch, and an island in two at
 * 180 degrees. Such pieces are judged by the size of the whole. */
#include "select/small/verdicts.h"

/* Where more than two lines end at a node, two of them are one line if it turns by under 30 degrees there. */
#define ONWARD_COSINE 0.87
/* The lines at a hub go on nowhere. */
enum { MOST_ENDS = 16 };

typedef struct {
    uint32_t route;
    hl_point direction; /* in which it leaves the node, as a unit vector on the ground */
} line_end;

typedef struct {
    hl_size_judge *judge;
    uint32_t *wholes; /* disjoint sets of routes */
    line_end ends[MOST_ENDS];
    size_t count;
} piece_finder;

static bool in_one_layer(const hl_size_judge *judge, uint32_t a, uint32_t b)
{
    const hl_rules *rules = judge->survey->rules;
    return hl_layer_of(rules, judge->graph->routes.at[a].shape) ==
           hl_layer_of(rules, judge->graph->routes.at[b].shape);
}

/* Lists the lines that end at a node, and returns whether no other passes through it. */
static bool find_line_ends(piece_finder *self, size_t node)
{
    const hl_graph *graph = self->judge->graph;
    bool all_end = true;
    self->count = 0;
    HL_EACH_END (end, graph, node)
        HL_EACH_USE (use, graph, hl_end_arc(end)) {
            if (hl_use_route(graph, use)->kind != HL_LINE || hl_is_dot(&graph->arcs.at[use->arc]))
                continue;
            if (self->count == MOST_ENDS) {
                self->count = 0;
                return false;
            }
            hl_point at = hl_end_point(graph, end, 0), step = hl_sub(hl_end_point(graph, end, 1), at);
            step.x *= hl_gauge_weight(&self->judge->survey->rules->gauge, at.y, at.y);
            if (hl_route_ends_at(graph, use, end))
                self->ends[self->count++] = (line_end){use->route, hl_unit_vector(step)};
            else
                all_end = false;
        }
    return all_end;
}

static double onward_cosine(const piece_finder *self, size_t a, size_t b)
{
    if (a == b || !in_one_layer(self->judge, self->ends[a].route, self->ends[b].route))
        return -INFINITY;
    return -hl_dot(self->ends[a].direction, self->ends[b].direction);
}

/* Whether neither of two lines goes on as directly into any other. */
static bool choose_each_other(const piece_finder *self, size_t a, size_t b)
{
    double cosine = onward_cosine(self, a, b);
    for (size_t i = 0; i < self->count; i++)
        if (i != a && i != b && fmax(onward_cosine(self, a, i), onward_cosine(self, b, i)) >= cosine)
            return false;
    return cosine > -INFINITY;
}

static void join_lines_at(piece_finder *self, size_t node)
{
    bool is_mere_joint = find_line_ends(self, node) && self->count == 2;
    for (size_t a = 0; a < self->count; a++)
        for (size_t b = 0; b < a; b++)
            if ((is_mere_joint || onward_cosine(self, a, b) > ONWARD_COSINE) && choose_each_other(self, a, b))
                hl_sets_join(self->wholes, self->ends[a].route, self->ends[b].route);
}

/* Where a part lies on the antimeridian. */
typedef struct {
    uint32_t route;
    bool east;
    double south, north;
} cut;

typedef HL_ARRAY(cut) cuts;

static bool add_cuts(const hl_size_judge *judge, const hl_use *use, cuts *all)
{
    const hl_arc *arc = &judge->graph->arcs.at[use->arc];
    const hl_gauge *gauge = &judge->survey->rules->gauge;
    const hl_point ends[] = {arc->points[0], arc->points[arc->count - 1]};
    for (int side = 0; side < 2 && arc->count > 1; side++) {
        unsigned edge = hl_world_edges(gauge, ends[side]) & (HL_WEST_EDGE | HL_EAST_EDGE);
        bool runs_along =
            hl_world_edges(gauge, hl_end_point(judge->graph, hl_end_of(use->arc, (unsigned)side), 1)) & edge;
        double far_y = runs_along ? ends[1 - side].y : ends[side].y;
        if (edge && !HL_PUSH(*all, (cut){use->route, edge == HL_EAST_EDGE, fmin(ends[side].y, far_y),
                                         fmax(ends[side].y, far_y)}))
            return false;
    }
    return true;
}

static int from_south(const void *first, const void *second)
{
    const cut *a = first, *b = second;
    return HL_ORDER(a->south, b->south);
}

static bool join_across_antimeridian(const piece_finder *self)
{
    const hl_size_judge *judge = self->judge;
    double slack = hl_world_slack(&judge->survey->rules->gauge);
    cuts all = {0};
    bool ok = true;
    for (size_t u = 0; ok && slack > 0 && u < judge->graph->uses.count; u++)
        if (hl_kind_of(judge, judge->graph->uses.at[u].route) != HL_HOLE)
            ok = add_cuts(judge, &judge->graph->uses.at[u], &all);
    HL_SORT(all, from_south);
    HL_EACH (const cut, a, all)
        for (const cut *b = a + 1; b < all.at + all.count && b->south <= a->north + slack; b++)
            if (a->east != b->east && hl_kind_of(judge, a->route) == hl_kind_of(judge, b->route) &&
                in_one_layer(judge, a->route, b->route))
                hl_sets_join(self->wholes, a->route, b->route);
    free(all.at);
    return ok;
}

/* A box, moved by a whole turn if that brings it nearer to another. */
static hl_box beside(hl_box box, hl_box other, double turn)
{
    double apart = hl_box_centre(other).x - hl_box_centre(box).x;
    double shift = fabs(apart) > turn / 2 ? copysign(turn, apart) : 0;
    return (hl_box){box.xmin + shift, box.ymin, box.xmax + shift, box.ymax};
}

static bool judge_wholes(const piece_finder *self)
{
    const hl_size_judge *judge = self->judge;
    size_t count = judge->graph->routes.count;
    double turn = 4 * judge->survey->rules->gauge.quarter_turn;
    hl_box *boxes = HL_NEW(hl_box, count);
    if (!boxes)
        return false;
    memcpy(boxes, judge->boxes, count * sizeof *boxes);
    for (size_t i = 0; i < count; i++) {
        uint32_t whole = hl_set_of(self->wholes, i);
        if (whole != i)
            boxes[whole] = hl_box_join(boxes[whole], beside(judge->boxes[i], judge->boxes[whole], turn));
    }
    for (size_t i = 0; i < count; i++)
        if (judge->verdicts[i] == HL_SMALL && !hl_is_small_box(judge, i, boxes[hl_set_of(self->wholes, i)]))
            judge->verdicts[i] = HL_LARGE;
    free(boxes);
    return true;
}

bool hl_judge_pieces(hl_size_judge *judge)
{
    piece_finder self = {judge, hl_sets_new(judge->graph->routes.count)};
    for (size_t node = 0; self.wholes && node < judge->graph->nodes.count; node++)
        join_lines_at(&self, node);
    bool ok = self.wholes && join_across_antimeridian(&self) && judge_wholes(&self);
    free(self.wholes);
    return ok;
}
