/* Joins the pieces of one class into long lines. A piece is a route, and its two ends are numbered like those
 * of an arc. No line is made to cross or touch itself: it is left in two there. */
#include "select/network/piece_ends.h"
#include "select/network/splice.h"
#include "select/network/stages.h"
#include "topology/revise.h"

typedef struct {
    uint32_t piece, other;
} crossing;

typedef struct {
    const hl_survey *survey;
    const hl_graph *graph;
    const hl_selection *layers;
    HL_ARRAY(crossing) crossings; /* of two lines; each is listed both ways, in the order of `piece` */
    hl_pair_map may_touch;
    size_t leaf;
    /* These are for one proposal. A line has the number of its first piece. */
    uint32_t *onward;     /* for each end of a piece, or HL_NONE */
    uint32_t *line_of;    /* for each piece, or HL_NONE */
    uint32_t *visited_by; /* for each node, the last line that came to it */
    hl_indices line;      /* the ends by which the present line enters its pieces */
    hl_splice splice;
} joiner;

static bool has_class(const joiner *self, size_t route)
{
    const hl_route *own = &self->graph->routes.at[route];
    return own->kind == HL_LINE && own->path.count > 1 &&
           hl_selection_for(self->survey, self->layers, own->shape)->has_classes &&
           hl_class_of(self->survey->rules, own->shape) != HL_NONE &&
           hl_tolerance_of(self->survey->rules, own->shape) > 0;
}

static bool note_crossing(void *context, size_t other_leaf)
{
    joiner *self = context;
    const hl_index *index = &self->survey->index;
    if (!index->leaves.at[other_leaf].crossed ||
        !hl_find_crossing(hl_leaf_source(index, self->leaf), hl_leaf_source(index, other_leaf), NULL))
        return true;
    HL_EACH_USE (one, self->graph, index->leaves.at[self->leaf].arc)
        HL_EACH_USE (other, self->graph, index->leaves.at[other_leaf].arc)
            if (has_class(self, one->route) && !hl_use_is_ring(self->graph, other) &&
                !HL_PUSH(self->crossings, (crossing){one->route, other->route}))
                return false;
    return true;
}

static int by_piece(const void *first, const void *second)
{
    const crossing *a = first, *b = second;
    return HL_ORDER(a->piece, b->piece);
}

static bool find_crossings(joiner *self)
{
    const hl_index *index = &self->survey->index;
    for (self->leaf = 0; self->leaf < index->leaves.count; self->leaf++)
        if (index->leaves.at[self->leaf].crossed &&
            !(hl_box_tree_search(&index->tree, hl_box_tree_box(&index->tree, self->leaf), 0, note_crossing,
                                 self) &&
              hl_team_goes_on(self->survey->team)))
            return false;
    HL_SORT(self->crossings, by_piece);
    return true;
}

static const crossing *first_crossing(const joiner *self, uint32_t piece)
{
    size_t low = HL_LOWER_BOUND(self->crossings, piece, piece);
    return low < self->crossings.count && self->crossings.at[low].piece == piece ? &self->crossings.at[low]
                                                                                 : NULL;
}

static bool crosses_line(const joiner *self, uint32_t piece, uint32_t line)
{
    for (const crossing *one = first_crossing(self, piece);
         one && one < self->crossings.at + self->crossings.count && one->piece == piece; one++)
        if (one->other == piece || self->line_of[one->other] == line)
            return true;
    return false;
}

static bool are_alike(const joiner *self, uint32_t end, uint32_t other_end)
{
    const hl_rules *rules = self->survey->rules;
    const hl_route *a = &self->graph->routes.at[hl_end_arc(end)],
                   *b = &self->graph->routes.at[hl_end_arc(other_end)];
    return a->dimensions == b->dimensions && hl_class_of(rules, a->shape) == hl_class_of(rules, b->shape) &&
           hl_layer_of(rules, a->shape) == hl_layer_of(rules, b->shape) &&
           hl_tolerance_of(rules, a->shape) == hl_tolerance_of(rules, b->shape);
}

static void add_end(const joiner *self, uint32_t end, hl_piece_ends *ends)
{
    uint32_t kind = 0;
    while (kind < ends->count && !are_alike(self, ends->at[kind].end, end))
        kind++;
    hl_point heading = hl_piece_heading(self->graph->routes.at[hl_end_arc(end)].path, hl_end_side(end),
                                        &self->survey->rules->gauge);
    ends->at[ends->count++] = (hl_piece_end){end, kind, heading};
}

/* Lists the ends of pieces at a node, or none at a hub. */
static void list_ends(const joiner *self, size_t node, const uint8_t *refusals, hl_piece_ends *ends)
{
    ends->count = 0;
    HL_EACH_END (end, self->graph, node)
        HL_EACH_USE (use, self->graph, hl_end_arc(end)) {
            const hl_route *route = hl_use_route(self->graph, use);
            if (!hl_route_ends_at(self->graph, use, end) || !has_class(self, use->route) ||
                refusals[use->route] != HL_NOT_REFUSED || hl_is_closed(route->path.points, route->path.count))
                continue;
            if (ends->count == HL_COUNT(ends->at)) {
                ends->count = 0;
                return;
            }
            add_end(self, hl_end_of(use->route, hl_use_leaves(use, end) ? 0 : 1), ends);
        }
}

static uint32_t node_at(const joiner *self, uint32_t end)
{
    const hl_graph *graph = self->graph;
    size_t piece = hl_end_arc(end);
    const hl_use *use =
        &graph->uses.at[hl_end_side(end) ? hl_uses_end(graph, piece) - 1 : graph->routes.at[piece].first_use];
    return graph->arcs.at[use->arc].nodes[use->reversed != (hl_end_side(end) == 1)];
}

/* Marks the nodes that a piece comes to from this end, and returns whether the line had not been to any. The
 * line may come back to its start, and ends there. */
static bool visit_nodes(const joiner *self, uint32_t end, uint32_t line, uint32_t start)
{
    bool is_new = true;
    HL_EACH_USE_OF_ROUTE (use, self->graph, hl_end_arc(end)) {
        const hl_arc *arc = &self->graph->arcs.at[use->arc];
        uint32_t node = arc->nodes[use->reversed == (hl_end_side(end) == 1)];
        if (hl_is_dot(arc))
            continue;
        if (self->visited_by[node] == line && !(node == start && node == node_at(self, hl_other_end(end))))
            is_new = false;
        self->visited_by[node] = line;
    }
    return is_new;
}

/* Lists a line from this end on, and sets `next` to where the next must start, or to HL_NONE. */
static bool follow_line(joiner *self, uint32_t *next)
{
    uint32_t line = hl_end_arc(*next), start = node_at(self, *next);
    self->line.count = 0;
    self->visited_by[start] = line;
    for (bool goes_on = true; goes_on && *next != HL_NONE;) {
        uint32_t end = *next;
        goes_on = !crosses_line(self, hl_end_arc(end), line) && visit_nodes(self, end, line, start);
        if (!goes_on && self->line.count)
            break;
        if (!HL_PUSH(self->line, end))
            return false;
        self->line_of[hl_end_arc(end)] = line;
        goes_on = goes_on && node_at(self, hl_other_end(end)) != start;
        *next = self->onward[hl_other_end(end)];
        if (*next != HL_NONE && self->line_of[hl_end_arc(*next)] != HL_NONE)
            *next = HL_NONE;
    }
    return true;
}

static uint32_t longest_piece(const joiner *self)
{
    uint32_t longest = self->line.at[0];
    double most = 0;
    HL_EACH (const uint32_t, end, self->line) {
        hl_path path = self->graph->routes.at[hl_end_arc(*end)].path;
        double length = 0, weight = hl_weight_at(&self->survey->rules->gauge, path.points[0]);
        for (size_t i = 1; i < path.count; i++)
            length += hl_norm(hl_ground_step(path.points[i - 1], path.points[i], weight));
        if (length > most) {
            most = length;
            longest = *end;
        }
    }
    return longest;
}

/* The line runs the way of its longest piece, and belongs to that one's shape. */
static bool propose_line(joiner *self, hl_revision *revision)
{
    size_t count = self->line.count;
    if (count < 2)
        return true;
    uint32_t longest = longest_piece(self), shape = self->graph->routes.at[hl_end_arc(longest)].shape;
    for (size_t i = 0; i < count; i++) {
        uint32_t end = hl_end_side(longest) ? hl_other_end(self->line.at[count - 1 - i]) : self->line.at[i];
        const hl_route *piece = &self->graph->routes.at[hl_end_arc(end)];
        size_t last = piece->path.count - 1;
        if (piece->shape == shape)
            hl_remove_route(revision, hl_end_arc(end), HL_REPLACED, HL_NONE);
        else
            hl_remove_route(revision, hl_end_arc(end), HL_BY_CLASS_FIELD, shape);
        if (!hl_splice_append(&self->splice, piece->path, hl_end_side(end) ? last : 0,
                              hl_end_side(end) ? 0 : last))
            return false;
    }
    return hl_add_route(revision, hl_end_arc(longest), HL_LINE, hl_splice_end(&self->splice));
}

static uint32_t owner_of(const hl_revision *revision, uint32_t route)
{
    const hl_removal *removal = &revision->removals[route];
    return removal->removed && removal->taken_by != HL_NONE ? removal->taken_by
                                                            : revision->graph->routes.at[route].shape;
}

/* No line moves, but a shape now meets and crosses what its new pieces did. */
static bool ask_liberties(joiner *self, hl_revision *revision)
{
    hl_pair_map_free(&self->may_touch);
    revision->liberties = HL_MAY_TOUCH | HL_MAY_PART | HL_MAY_TAKE_GROUND;
    revision->may_touch = &self->may_touch;
    HL_EACH (const crossing, one, self->crossings)
        if (!hl_pair_mark(&self->may_touch, owner_of(revision, one->piece), owner_of(revision, one->other),
                          1))
            return false;
    return true;
}

static bool propose(void *context, const hl_survey *survey, const uint8_t *refusals, hl_revision *revision)
{
    joiner *self = context;
    const hl_graph *graph = &survey->graph;
    for (size_t piece = 0; piece < graph->routes.count; piece++)
        self->line_of[piece] = self->onward[hl_end_of(piece, 0)] = self->onward[hl_end_of(piece, 1)] =
            HL_NONE;
    for (size_t node = 0; node < graph->nodes.count; node++) {
        hl_piece_ends ends;
        list_ends(self, node, refusals, &ends);
        self->visited_by[node] = HL_NONE;
        for (uint32_t pair[2]; hl_take_straightest(&ends, pair);) {
            self->onward[pair[0]] = pair[1];
            self->onward[pair[1]] = pair[0];
        }
    }
    /* What is left after the lines that have an end are rings. */
    for (int rings = 0; rings < 2; rings++)
        for (uint32_t end = 0; end < 2 * graph->routes.count; end++) {
            bool starts = self->line_of[hl_end_arc(end)] == HL_NONE &&
                          self->onward[hl_other_end(end)] != HL_NONE &&
                          (rings || self->onward[end] == HL_NONE);
            for (uint32_t next = starts ? end : HL_NONE; next != HL_NONE;)
                if (!follow_line(self, &next) || !propose_line(self, revision))
                    return false;
        }
    return ask_liberties(self, revision);
}

bool hl_join_lines(hl_survey *survey, const hl_selection *layers)
{
    const hl_graph *graph = &survey->graph;
    joiner self = {survey, graph, layers};
    bool asked = false;
    for (size_t route = 0; route < graph->routes.count && !asked; route++)
        asked = has_class(&self, route);
    if (!asked || survey->rules->map->cell)
        return true;
    self.onward = HL_NEW(uint32_t, 2 * graph->routes.count);
    self.line_of = HL_NEW(uint32_t, graph->routes.count);
    self.visited_by = HL_NEW(uint32_t, graph->nodes.count);
    bool ok = self.onward && self.line_of && self.visited_by && find_crossings(&self) &&
              hl_revise(survey, propose, &self);
    free(self.onward);
    free(self.line_of);
    free(self.visited_by);
    free(self.crossings.at);
    free(self.line.at);
    hl_pair_map_free(&self.may_touch);
    hl_splice_free(&self.splice);
    return ok;
}
