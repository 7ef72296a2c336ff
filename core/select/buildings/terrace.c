#include "select/buildings/terrace.h"

#include "base/sets.h"
#include "topology/held.h"

/* A wall that is up to 15 degrees off was meant to be square, as far as tracing from imagery goes. */
#define MOST_TURN 0.26
/* With KEEP_AREA, as in the drawing. */
#define AREA_SHARE 0.001

/* In tolerances. A step is levelled to somewhere between its two walls, so it can be higher than the
 * tolerance. The first level gives an L six right angles when it is traced with errors of up to a third of
 * the tolerance. */
static const struct {
    double noise, shortest;
} levels[HL_AS_IN_SOURCE] = {{0.5, 2.6}, {0.8, 1.8}, {0.3, 1}, {0.3, 0.6}, {0.15, 0.3}, {0.05, 0.1}};

void hl_terrace_free(hl_terrace *terrace)
{
    free(terrace->arcs.at);
    free(terrace->routes.at);
    free(terrace->walls.at);
    free(terrace->wall_lines.at);
    free(terrace->scratch.at);
    hl_paths_free(&terrace->lines);
    hl_paths_free(&terrace->source);
    hl_paths_free(&terrace->result);
    hl_walls_free(&terrace->fitted);
    hl_sides_free(&terrace->sides);
}

static const hl_arc *arc_of(const hl_terrace *self, const hl_terrace_arc *own)
{
    return &self->survey->graph.arcs.at[own->arc];
}

static bool read_source(hl_terrace *self, const hl_terrace_arc *own)
{
    const hl_arc *arc = arc_of(self, own);
    hl_paths_clear(&self->source);
    return hl_add_local_path(&self->source, &self->frame, (hl_path){arc->points, arc->count});
}

/* The frame is true in the middle of the terrace. Where a unit of x is longer than that, an arc has less
 * room. */
static void find_frame(hl_terrace *self)
{
    const hl_rules *rules = self->survey->rules;
    hl_box box = HL_EMPTY_BOX;
    HL_EACH (const hl_terrace_arc, own, self->arcs)
        box = hl_box_join(box, hl_box_around(arc_of(self, own)->points, arc_of(self, own)->count));
    double aspect = hl_ground_aspect(hl_ground_of(rules), hl_box_centre(box).y);
    double safe = fmin(aspect / hl_gauge_weight(&rules->gauge, box.ymin, box.ymax), 1) * (1 - 1e-6);
    self->frame = (hl_local_frame){hl_box_centre(box), {aspect, 1}};
    HL_EACH (hl_terrace_arc, own, self->arcs) {
        hl_arc_tolerance(self->survey, own->arc, &own->room);
        own->room *= safe * self->share;
    }
}

static bool find_direction(hl_terrace *self, const uint32_t *routes, size_t count, hl_point *direction)
{
    hl_paths_clear(&self->source);
    for (size_t i = 0; i < count; i++)
        if (!hl_add_local_path(&self->source, &self->frame, self->survey->graph.routes.at[routes[i]].path))
            return false;
    return hl_building_direction(&self->source, levels[1].noise * self->arcs.at->room, &self->scratch,
                                 direction);
}

/* A ring takes the direction of the whole terrace if that moves it little, so that the houses of a straight
 * row are square to each other, and those of a crescent each in themselves. */
static bool find_directions(hl_terrace *self)
{
    const double most_turn = 0.09;
    hl_point common, direction;
    if (!find_direction(self, self->routes.at, self->routes.count, &common))
        return false;
    HL_EACH (const uint32_t, route, self->routes) {
        direction = common;
        if (self->routes.count > 1 && !find_direction(self, route, 1, &direction))
            return false;
        double turn = fabs(hl_cross(direction, hl_nearest_axis(common, direction)));
        double size = hl_box_diagonal(hl_box_around(self->source.points.at, self->source.points.count));
        if (turn < most_turn && turn * size < self->arcs.at->room)
            direction = common;
        HL_EACH_USE_OF_ROUTE (use, &self->survey->graph, *route)
            if (self->places[use->arc] != HL_NONE)
                self->arcs.at[self->places[use->arc]].direction = direction;
    }
    return true;
}

static bool is_moving(const hl_terrace *self, uint32_t arc)
{
    return self->places[arc] != HL_NONE && self->arcs.at[self->places[arc]].level != HL_AS_IN_SOURCE;
}

static bool is_pinned(const hl_terrace *self, uint32_t node)
{
    HL_EACH_END (end, &self->survey->graph, node)
        if (!is_moving(self, hl_end_arc(end)))
            return true;
    return hl_node_is_held(self->survey, node);
}

/* An arc that is a whole ring, with nothing else at the place where it happens to start. */
static bool is_lone_ring(const hl_terrace *self, const hl_terrace_arc *own)
{
    const uint32_t *nodes = arc_of(self, own)->nodes;
    HL_EACH_END (end, &self->survey->graph, nodes[0])
        if (hl_end_arc(end) != own->arc)
            return false;
    return nodes[0] == nodes[1] && !hl_node_is_held(self->survey, nodes[0]);
}

static bool fit_arcs(hl_terrace *self)
{
    self->walls.count = self->wall_lines.count = 0;
    HL_EACH (hl_terrace_arc, own, self->arcs) {
        own->first_wall = own->end_wall = (uint32_t)self->walls.count;
        if (own->level == HL_AS_IN_SOURCE)
            continue;
        hl_wall_style style = {levels[own->level].noise * own->room, levels[own->level].shortest * own->room,
                               MOST_TURN, levels[own->level].shortest * own->room / 2};
        if (!read_source(self, own) ||
            !hl_fit_walls(&self->fitted, hl_paths_at(&self->source, 0), is_lone_ring(self, own),
                          own->direction, &style) ||
            !HL_APPEND(self->walls, self->fitted.all.at, self->fitted.all.count))
            return false;
        own->end_wall = (uint32_t)self->walls.count;
    }
    for (uint32_t i = 0; i < self->walls.count; i++)
        if (!HL_PUSH(self->wall_lines, i))
            return false;
    return true;
}

static uint32_t wall_at(const hl_terrace *self, uint32_t end)
{
    const hl_terrace_arc *own = &self->arcs.at[self->places[hl_end_arc(end)]];
    return hl_end_side(end) ? own->end_wall - 1 : own->first_wall;
}

static hl_point source_at(const hl_terrace *self, uint32_t end)
{
    return hl_to_local(&self->frame, hl_end_point(&self->survey->graph, end, 0));
}

/* The first wall of a set stands for its line. */
static hl_wall *line_at(const hl_terrace *self, uint32_t end)
{
    return &self->walls.at[hl_set_of(self->wall_lines.at, wall_at(self, end))];
}

/* The fronts of two houses that nearly go on from each other become one line. A wall that ends at a node
 * which cannot move is laid through that. */
static void align_at(const hl_terrace *self, uint32_t end, double room)
{
    const double immovable = 1e9;
    uint32_t node = hl_end_node(&self->survey->graph, end);
    if (is_pinned(self, node)) {
        line_at(self, end)->through = source_at(self, end);
        line_at(self, end)->weight += immovable * room;
        return;
    }
    HL_EACH_END (other_end, &self->survey->graph, node) {
        hl_wall *own = line_at(self, end), *other = line_at(self, other_end);
        if (own == other || !hl_are_parallel(own, other) ||
            fabs(hl_cross(own->along, hl_sub(other->through, own->through))) > room)
            continue;
        double weight = own->weight + other->weight;
        own->through = hl_between(own->through, other->through, weight > 0 ? other->weight / weight : 0.5);
        own->weight = weight;
        hl_sets_join(self->wall_lines.at, wall_at(self, other_end), wall_at(self, end));
    }
}

static void align_walls(const hl_terrace *self)
{
    HL_EACH (const hl_terrace_arc, own, self->arcs)
        for (unsigned side = 0; side < 2 && own->level != HL_AS_IN_SOURCE && !is_lone_ring(self, own); side++)
            align_at(self, hl_end_of(own->arc, side), own->room);
    for (size_t i = 0; i < self->walls.count; i++)
        self->walls.at[i].through = self->walls.at[hl_set_of(self->wall_lines.at, i)].through;
}

static bool outweighs(const hl_wall *wall, const hl_wall *other)
{
    if (!other)
        return true;
    return wall->is_square != other->is_square ? wall->is_square : wall->weight > other->weight;
}

/* Where the two chief walls at a node meet. It is the same for each of the node's ends. */
static hl_point node_position(const hl_terrace *self, uint32_t at_end)
{
    const double least_turn = 0.4;
    const hl_graph *graph = &self->survey->graph;
    uint32_t node = hl_end_node(graph, at_end);
    if (is_pinned(self, node))
        return hl_end_point(graph, at_end, 0);
    const hl_wall *chief = line_at(self, graph->nodes.at[node].first_end), *across = NULL;
    double room = INFINITY;
    HL_EACH_END (end, graph, node) {
        room = fmin(room, self->arcs.at[self->places[hl_end_arc(end)]].room);
        if (outweighs(line_at(self, end), chief))
            chief = line_at(self, end);
    }
    HL_EACH_END (end, graph, node)
        if (fabs(hl_cross(chief->along, line_at(self, end)->along)) > least_turn &&
            outweighs(line_at(self, end), across))
            across = line_at(self, end);
    return hl_from_local(&self->frame,
                         hl_wall_corner(chief, across ? across : chief, source_at(self, at_end), room));
}

static bool draw_arc(hl_terrace *self, const hl_terrace_arc *own)
{
    if (own->level == HL_AS_IN_SOURCE)
        return hl_paths_add(&self->lines, arc_of(self, own)->points, arc_of(self, own)->count);
    const hl_wall *walls = self->walls.at;
    bool is_ring = is_lone_ring(self, own);
    hl_point first = is_ring ? hl_from_local(&self->frame, walls[own->first_wall].start)
                             : node_position(self, hl_end_of(own->arc, 0));
    bool ok = HL_PUSH(self->lines.points, first);
    for (size_t i = own->first_wall + 1; ok && i < own->end_wall; i++) {
        hl_point corner = walls[i].start;
        if (!is_ring)
            corner = hl_wall_corner(&walls[i - 1], &walls[i], corner, own->room);
        ok = HL_PUSH(self->lines.points, hl_from_local(&self->frame, corner));
    }
    hl_point last = is_ring ? first : node_position(self, hl_end_of(own->arc, 1));
    return ok && HL_PUSH(self->lines.points, last) && hl_paths_end(&self->lines);
}

static bool leaves_its_box(const hl_terrace *self, const hl_terrace_arc *own, hl_path line)
{
    const hl_rules *rules = self->survey->rules;
    const hl_arc *arc = arc_of(self, own);
    hl_point was = hl_between(arc->points[0], arc->points[1], 0.5);
    HL_EACH_USE (use, &self->survey->graph, own->arc) {
        const hl_box *box = hl_lock_box_of(rules, hl_use_shape(&self->survey->graph, use));
        for (size_t i = 0; i < line.count; i++)
            if ((box && hl_box_holds(*box, was) && !hl_box_holds(*box, line.points[i])) ||
                !hl_inside_world(&rules->gauge, line.points[i]))
                return true;
    }
    return false;
}

static bool has_wall_backwards(const hl_terrace *self, const hl_terrace_arc *own, hl_path line)
{
    for (size_t i = 1; i < line.count; i++)
        if (!(hl_dot(hl_sub(line.points[i], line.points[i - 1]),
                     self->walls.at[own->first_wall + i - 1].along) > 0))
            return true;
    return false;
}

static bool measure_arc(hl_terrace *self, const hl_terrace_arc *own, bool *is_faithful)
{
    hl_path on_map = hl_paths_at(&self->lines, (size_t)(own - self->arcs.at));
    hl_paths_clear(&self->result);
    if (!read_source(self, own) || !hl_add_local_path(&self->result, &self->frame, on_map) ||
        !hl_sides_set(&self->sides, &self->result))
        return false;
    hl_path line = hl_paths_at(&self->result, 0);
    bool has_collapsed = hl_is_closed(line.points, line.count) && line.count < 4;
    *is_faithful = !has_collapsed && !has_wall_backwards(self, own, line) &&
                   !leaves_its_box(self, own, on_map) &&
                   hl_stays_near(hl_paths_at(&self->source, 0), &self->sides, own->room);
    if (!*is_faithful)
        return true;
    if (!hl_sides_set(&self->sides, &self->source))
        return false;
    *is_faithful = hl_stays_near(line, &self->sides, own->room);
    return true;
}

bool hl_terrace_ring(hl_terrace *terrace, size_t route)
{
    const hl_graph *graph = &terrace->survey->graph;
    terrace->scratch.count = 0;
    HL_EACH_USE_OF_ROUTE (use, graph, route) {
        hl_path line = {graph->arcs.at[use->arc].points, graph->arcs.at[use->arc].count};
        if (terrace->places[use->arc] != HL_NONE)
            line = hl_paths_at(&terrace->lines, terrace->places[use->arc]);
        for (size_t i = terrace->scratch.count ? 1 : 0; i < line.count; i++)
            if (!HL_PUSH(terrace->scratch, line.points[use->reversed ? line.count - 1 - i : i]))
                return false;
    }
    return true;
}

/* Walls keep the area of each arc nearly, and that of a lone ring exactly. A ring that is smaller than the
 * tolerance can still come out flat. */
static bool measure_ring(hl_terrace *self, size_t number, bool *is_faithful)
{
    const double usual_share = 0.05;
    const hl_route *route = &self->survey->graph.routes.at[number];
    if (!hl_terrace_ring(self, number))
        return false;
    double share =
        hl_rules_for(self->survey->rules, route->shape)->terms.keeps_area ? AREA_SHARE : usual_share;
    double was = hl_ring_area2(route->path.points, route->path.count);
    *is_faithful = fabs(hl_ring_area2(self->scratch.at, self->scratch.count) - was) <= share * fabs(was);
    return true;
}

/* Raises the level of each arc that strays, or if none does, of those whose rings have the wrong area. */
static bool tighten(hl_terrace *self, bool *is_done)
{
    bool is_faithful = true;
    *is_done = true;
    HL_EACH (hl_terrace_arc, own, self->arcs) {
        if (own->level == HL_AS_IN_SOURCE)
            continue;
        if (!measure_arc(self, own, &is_faithful))
            return false;
        if (!is_faithful) {
            own->level++;
            *is_done = false;
        }
    }
    for (size_t i = 0, count = *is_done ? self->routes.count : 0; i < count; i++) {
        if (!measure_ring(self, self->routes.at[i], &is_faithful))
            return false;
        if (is_faithful)
            continue;
        *is_done = false;
        HL_EACH_USE_OF_ROUTE (use, &self->survey->graph, self->routes.at[i])
            if (is_moving(self, use->arc))
                self->arcs.at[self->places[use->arc]].level++;
    }
    return true;
}

/* An arc that stays pins its nodes, which can make its neighbours stray in turn. So the rounds are limited.
 */
bool hl_square_terrace(hl_terrace *terrace)
{
    const int most_rounds = 40;
    bool is_done = false;
    find_frame(terrace);
    if (!find_directions(terrace))
        return false;
    for (int round = 0; !is_done; round++) {
        for (size_t i = 0; round == most_rounds && i < terrace->arcs.count; i++)
            terrace->arcs.at[i].level = HL_AS_IN_SOURCE;
        if (!fit_arcs(terrace))
            return false;
        align_walls(terrace);
        hl_paths_clear(&terrace->lines);
        HL_EACH (const hl_terrace_arc, own, terrace->arcs)
            if (!draw_arc(terrace, own))
                return false;
        is_done = round == most_rounds;
        if ((!is_done && !tighten(terrace, &is_done)) || !hl_team_goes_on(terrace->survey->team))
            return false;
    }
    return true;
}
