#include "topology/cells/seam.h"

#include "geometry/plane/predicates.h"
#include "topology/cells/anchors.h"
#include "topology/cells/clipped.h"
#include "topology/cells/knots.h"
#include "topology/graph/junctions.h"
#include "topology/weld/weld.h"

hl_point hl_reach_around(const hl_gauge *reach, hl_box box)
{
    double farthest = fmax(fabs(box.ymin), fabs(box.ymax));
    double weight = reach->spherical ? hl_gauge_weight(reach, farthest, farthest) : 1;
    return (hl_point){reach->size / fmax(weight, 1 / hl_zone_stretch(HL_MAX_ZONE)), reach->size};
}

/* The square of a point that the cell encloses. */
static size_t square_of(const hl_cell *cell, hl_point point)
{
    hl_box box = cell->box;
    size_t column = (size_t)((point.x - box.xmin) / (box.xmax - box.xmin) * (HL_SQUARES_ACROSS - 1));
    size_t row = (size_t)((point.y - box.ymin) / (box.ymax - box.ymin) * (HL_SQUARES_ACROSS - 1));
    return row * HL_SQUARES_ACROSS + column;
}

hl_fixed_vertex hl_cell_vertex(const hl_cell *cell, hl_point point)
{
    if (!hl_cell_encloses(cell->box, point))
        return (hl_fixed_vertex){HL_AT_SIDE};
    if (!cell->has_fixed[square_of(cell, point)])
        return (hl_fixed_vertex){HL_FREE};
    uint32_t number = hl_point_map_find(&cell->fixed, point);
    return number == HL_NONE ? (hl_fixed_vertex){HL_FREE} : cell->vertices.at[number];
}

static hl_vertex_state state_of(const hl_cell *cell, hl_point point)
{
    return (hl_vertex_state)hl_cell_vertex(cell, point).state;
}

hl_fixed_vertex *hl_cell_entry(hl_cell *cell, hl_point point)
{
    uint32_t number = hl_point_map_add(&cell->fixed, point);
    if (number == HL_NONE ||
        (number == cell->vertices.count && !HL_PUSH(cell->vertices, (hl_fixed_vertex){0})))
        return NULL;
    if (hl_cell_encloses(cell->box, point))
        cell->has_fixed[square_of(cell, point)] = true;
    return &cell->vertices.at[number];
}

static bool fix(hl_cell *cell, hl_point point, hl_vertex_state state)
{
    if (!hl_cell_encloses(cell->box, point))
        return true;
    hl_fixed_vertex *vertex = hl_cell_entry(cell, point);
    if (vertex && vertex->state < state) {
        vertex->state = (uint8_t)state;
        cell->changes++;
    }
    return vertex != NULL;
}

/* Where vertices at one point have moves of their own that disagree, it does not move. */
static bool take_marks(hl_cell *cell, hl_point point, unsigned marks)
{
    if ((marks & HL_MARK_BRIDGE) && hl_point_map_add(&cell->bridges, point) == HL_NONE)
        return false;
    if (!marks || !hl_cell_encloses(cell->box, point))
        return true;
    hl_fixed_vertex *vertex = hl_cell_entry(cell, point);
    if (!vertex)
        return false;
    unsigned known = vertex->marks & HL_MOVE_MARKS, own = marks & HL_MOVE_MARKS;
    marks |= vertex->marks;
    if (known && own && known != own)
        marks = (marks & ~(unsigned)HL_MOVE_MARKS) | hl_marks_of_move(HL_FAIR_NONE);
    vertex->marks = (uint8_t)marks;
    if (marks & HL_MARK_DRAWN) {
        vertex->state = HL_DRAWN;
        cell->changes++;
    }
    return true;
}

/* Whether the drawing of any segment in a box stays inside the cell. */
static bool is_clear_of_sides(const hl_cell *cell, hl_box box)
{
    hl_gauge reach = cell->round->reach;
    reach.size += hl_most_bulge(cell->round->bulge, hl_box_corner(box, 0), hl_box_corner(box, 2));
    return hl_cell_encloses_box(cell->box, hl_box_widened(box, hl_reach_around(&reach, box)));
}

static bool is_small(const hl_cell *cell, hl_box box)
{
    double stretch = hl_reach_around(&cell->round->reach, box).x / cell->round->reach.size;
    return fmax((box.xmax - box.xmin) / stretch, box.ymax - box.ymin) < cell->whole_size;
}

bool hl_cell_defer_vertices(hl_cell *cell, hl_path path)
{
    for (size_t i = 0; i < path.count; i++)
        if (!fix(cell, path.points[i], HL_DEFERRED))
            return false;
    return true;
}

/* Freezes the segments of a path that come within reach of a side. */
static bool fix_near_sides(hl_cell *cell, hl_path path)
{
    hl_box box = hl_box_around(path.points, path.count);
    if (!path.count || is_clear_of_sides(cell, box))
        return true;
    for (size_t i = 0; i + 1 < path.count; i++) {
        hl_point a = path.points[i], b = path.points[i + 1];
        hl_box segment = hl_box_between(a, b);
        if (!hl_boxes_meet(cell->box, segment) || is_clear_of_sides(cell, segment))
            continue;
        hl_vertex_state state = hl_cell_encloses_box(cell->box, segment) ? HL_DEFERRED : HL_AT_SIDE;
        if (!fix(cell, a, state) || !fix(cell, b, state))
            return false;
    }
    return !is_small(cell, box) || hl_cell_defer_vertices(cell, path);
}

static bool is_waiting(hl_vertex_state state)
{
    return state == HL_DEFERRED || state == HL_AT_SIDE;
}

/* A terrace waits as a whole if any of its houses does. */
static bool defer_blocks(hl_cell *cell, const hl_shapes *shapes)
{
    for (size_t seen = 0; seen != cell->changes;) {
        seen = cell->changes;
        for (size_t part = 0; part < shapes->parts.count; part++) {
            hl_path path = hl_part_path(shapes, part);
            bool waits = false;
            for (size_t i = 0; hl_is_ring(&shapes->parts.at[part]) && !waits && i < path.count; i++)
                waits = is_waiting(state_of(cell, path.points[i]));
            if (waits && is_small(cell, hl_box_around(path.points, path.count)) &&
                !hl_cell_defer_vertices(cell, path))
                return false;
        }
    }
    return true;
}

bool hl_cell_fix_vertices(hl_cell *cell, const hl_shapes *shapes, const uint8_t *marks)
{
    for (size_t i = 0; i < shapes->points.count; i++)
        if (!take_marks(cell, shapes->points.at[i], marks[i]))
            return false;
    for (size_t part = 0; part < shapes->parts.count; part++)
        if (!fix_near_sides(cell, hl_part_path(shapes, part)))
            return false;
    HL_EACH (const hl_part, part, shapes->parts) {
        if (hl_tagged_arrival(part->tag) != HL_INDIVISIBLE)
            continue;
        for (size_t i = 0; i < part->count; i++)
            if (!fix(cell, shapes->points.at[part->first + i], HL_AT_SIDE))
                return false;
    }
    if (cell->round->fits_curves && !hl_cell_defer_context(cell, shapes, marks))
        return false;
    return !cell->round->keeps_blocks || defer_blocks(cell, shapes);
}

void hl_cell_free(hl_cell *cell)
{
    hl_point_map_free(&cell->fixed);
    HL_RELEASE(cell->vertices);
    hl_point_map_free(&cell->waiting);
    hl_point_map_free(&cell->bridges);
    hl_pair_map_free(&cell->links);
}

static bool is_fixed(const hl_cell *cell, hl_fixed_vertex vertex)
{
    return vertex.state >= (cell->is_welded ? HL_DEFERRED : HL_AT_SIDE);
}

static bool is_loose_end(hl_fixed_vertex vertex)
{
    return vertex.marks & HL_MARK_LOOSE_END;
}

static bool was_drawn(hl_fixed_vertex vertex)
{
    return vertex.state == HL_DRAWN || is_loose_end(vertex);
}

static bool holds_loose_ends(const hl_cell *cell)
{
    return !cell->round->moves_ends || !cell->is_welded;
}

/* Whether an earlier pass has drawn the segment between two vertices. */
static bool was_drawn_between(hl_fixed_vertex a, hl_fixed_vertex b)
{
    if (!was_drawn(a) || !was_drawn(b))
        return false;
    return !is_loose_end(a) || !is_loose_end(b) || (hl_is_long_end(a.marks) && hl_is_long_end(b.marks));
}

bool hl_cell_has_drawn(const hl_cell *cell, hl_point point)
{
    return cell && state_of(cell, point) == HL_DRAWN;
}

bool hl_cell_fixes(const hl_cell *cell, hl_point point)
{
    if (!cell)
        return false;
    hl_fixed_vertex vertex = hl_cell_vertex(cell, point);
    return is_fixed(cell, vertex) || (is_loose_end(vertex) && holds_loose_ends(cell));
}

/* Whether a segment joins what is or will be drawn to an end that has yet to move. */
static bool is_single_step(hl_fixed_vertex from, hl_fixed_vertex to)
{
    return from.state == HL_DRAWN ? is_loose_end(to) : from.state == HL_FREE && is_waiting(to.state);
}

bool hl_cell_breaks_at(const hl_cell *cell, hl_point before, hl_point at, hl_point after)
{
    hl_fixed_vertex own = hl_cell_vertex(cell, at);
    if (cell->round->moves_ends && (is_single_step(own, hl_cell_vertex(cell, before)) ||
                                    is_single_step(own, hl_cell_vertex(cell, after))))
        return true;
    if (is_loose_end(own))
        return true;
    if (own.state == HL_DRAWN)
        return !was_drawn(hl_cell_vertex(cell, before)) || !was_drawn(hl_cell_vertex(cell, after));
    return own.state != HL_FREE &&
           (state_of(cell, before) != own.state || state_of(cell, after) != own.state);
}

/* Routes break wherever the state changes, so the first segment speaks for an arc. */
static hl_point second_point(const hl_arc *arc)
{
    return arc->points[arc->count > 1 ? 1 : 0];
}

bool hl_cell_freezes(const hl_cell *cell, const hl_arc *arc)
{
    if (!cell)
        return false;
    hl_fixed_vertex a = hl_cell_vertex(cell, arc->points[0]);
    if (a.state == HL_FREE && !a.marks)
        return false;
    hl_fixed_vertex b = hl_cell_vertex(cell, second_point(arc));
    return (is_fixed(cell, a) && is_fixed(cell, b)) || (was_drawn_between(a, b) && holds_loose_ends(cell));
}

bool hl_cell_postpones(const hl_cell *cell, const hl_arc *arc)
{
    return hl_cell_freezes(cell, arc) &&
           !was_drawn_between(hl_cell_vertex(cell, arc->points[0]), hl_cell_vertex(cell, second_point(arc)));
}

/* A single segment between two drawn borders is frozen without ever having been drawn. */
bool hl_cell_keeps_route(const hl_cell *cell, const hl_graph *graph, size_t route)
{
    if (!cell)
        return false;
    bool all_frozen = true;
    HL_EACH_USE_OF_ROUTE (use, graph, route) {
        const hl_arc *arc = &graph->arcs.at[use->arc];
        if (!hl_cell_freezes(cell, arc))
            all_frozen = false;
        else if (arc->count > 2 || state_of(cell, arc->points[0]) == HL_AT_SIDE ||
                 state_of(cell, second_point(arc)) == HL_AT_SIDE)
            return true;
    }
    return all_frozen;
}

/* Cuts the graph anew if a vertex has got a new state since there were this many changes. */
static bool follow_changes(const hl_cell *cell, size_t changes, hl_survey *survey, double weld_reach)
{
    if (cell->changes == changes)
        return true;
    hl_index_free(&survey->index);
    return hl_graph_cut(&survey->graph) && hl_survey_contacts(survey, weld_reach);
}

/* Whether a later pass will have a frozen segment in hand, so that its neighbours should wait for it. One
 * that stays straight for its length never comes, and a curve would wait in vain. After the first pass,
 * that is what a segment right through the cell is likely to be. */
static bool is_awaited(const hl_cell *cell, const hl_arc *arc, size_t segment)
{
    hl_point a = arc->points[segment], b = arc->points[HL_MIN(segment + 1, arc->count - 1)];
    bool runs_through = !hl_cell_encloses(cell->box, a) && !hl_cell_encloses(cell->box, b);
    if (cell->round->fits_curves && (hl_cell_keeps_straight(cell, a, b) || (runs_through && cell->pass > 0)))
        return false;
    return hl_cell_postpones(cell, arc);
}

/* A vertex that lies on a frozen segment cannot become a vertex of it, so no weld may pull it off. */
static bool fix_on_frozen(hl_cell *cell, const hl_survey *survey)
{
    hl_points waiting = {0}, staying = {0};
    bool ok = true;
    HL_EACH (const hl_near_pair, pair, survey->contacts.near_pairs)
        for (int side = 0; ok && side < 2; side++) {
            const hl_arc *own = &survey->graph.arcs.at[pair->arcs[side]];
            const hl_arc *other = &survey->graph.arcs.at[pair->arcs[!side]];
            if (other->count < 2 || !hl_cell_freezes(cell, other))
                continue;
            const hl_point *ends = other->points + pair->segments[!side];
            hl_points *list = is_awaited(cell, other, pair->segments[!side]) ? &waiting : &staying;
            for (size_t i = 0; ok && i < HL_MIN(own->count, 2); i++) {
                hl_point point = own->points[pair->segments[side] + i];
                ok = !hl_grazes(point, ends[0], ends[1]) || HL_PUSH(*list, point);
            }
        }
    HL_EACH (const hl_point, point, waiting)
        ok = ok && fix(cell, *point, HL_AT_SIDE);
    HL_EACH (const hl_point, point, staying)
        ok = ok && fix(cell, *point, HL_DRAWN);
    free(waiting.at);
    free(staying.at);
    return ok;
}

/* What runs along a segment that leaves the cell can only be welded to it later, so it waits too. */
static bool defer_unwelded(hl_cell *cell, const hl_survey *survey)
{
    HL_EACH (const hl_near_pair, pair, survey->contacts.near_pairs)
        for (int side = 0; side < 2; side++) {
            const hl_arc *own = &survey->graph.arcs.at[pair->arcs[side]];
            const hl_arc *other = &survey->graph.arcs.at[pair->arcs[!side]];
            hl_path segment = {own->points + pair->segments[side], HL_MIN(own->count, 2)};
            if (is_awaited(cell, other, pair->segments[!side]) && !hl_cell_defer_vertices(cell, segment))
                return false;
        }
    return true;
}

bool hl_cell_foresee_touches(hl_cell *cell, const hl_survey *survey)
{
    if (!cell || cell->round->only_rounds || cell->is_surveyed)
        return true;
    HL_EACH (const hl_edit, touch, survey->contacts.insertions) {
        const hl_point *ends = survey->graph.arcs.at[touch->arc].points + touch->index;
        if (!touch->replaces && is_waiting(state_of(cell, ends[0])) && is_waiting(state_of(cell, ends[1])) &&
            !fix(cell, touch->at, HL_DEFERRED))
            return false;
    }
    return fix_on_frozen(cell, survey) && defer_unwelded(cell, survey);
}

static bool add_earlier_welds(hl_cell *cell, hl_survey *survey)
{
    for (size_t shape = 0; shape < survey->graph.source->shapes.count; shape++) {
        double tolerance = hl_tolerance_of(survey->rules, shape),
               now = survey->spent ? survey->spent[shape] : 0;
        if (now > 0)
            cell->weld_share = fmax(cell->weld_share, now / tolerance);
        if (now > 0 && cell->weld_shares)
            cell->weld_shares[hl_shape_in_map(survey->rules, shape)] = now / tolerance;
        double earlier =
            cell->spent + hl_map_spent(survey->rules->map, hl_shape_in_map(survey->rules, shape));
        if (earlier > 0 && !hl_survey_spend(survey, shape, now + earlier * tolerance))
            return false;
    }
    return true;
}

static void mark_ends_of_drawing(hl_cell *cell, const hl_graph *graph)
{
    HL_EACH (hl_fixed_vertex, vertex, cell->vertices)
        vertex->ends_drawing = false;
    HL_EACH (const hl_arc, arc, graph->arcs) {
        if (hl_cell_freezes(cell, arc))
            continue;
        for (size_t side = 0; side < 2; side++) {
            uint32_t number = hl_point_map_find(&cell->fixed, arc->points[side * (arc->count - 1)]);
            if (number != HL_NONE)
                cell->vertices.at[number].ends_drawing = true;
        }
    }
}

bool hl_cell_weld(hl_cell *cell, hl_survey *survey)
{
    cell->is_surveyed = true;
    if (cell->round->only_rounds) {
        cell->is_welded = true;
        return true;
    }
    if (!hl_review_validity(cell, survey))
        return false;
    size_t changes = cell->changes;
    if (!fix_on_frozen(cell, survey) || !follow_changes(cell, changes, survey, survey->rules->snap))
        return false;
    hl_keep_bridges_from_weld(cell, survey);
    changes = cell->changes;
    if (!defer_unwelded(cell, survey) || !hl_weld(survey))
        return false;
    /* A deferred vertex may have moved onto a free one. */
    if (survey->spent && !(hl_survey_contacts(survey, survey->rules->snap) && defer_unwelded(cell, survey)))
        return false;
    if (!add_earlier_welds(cell, survey))
        return false;
    /* The weld has made new segments, and so has each vertex that lay on a segment. */
    HL_EACH (const hl_route, route, survey->graph.routes)
        if (!fix_near_sides(cell, route->path))
            return false;
    cell->is_welded = true;
    if (!follow_changes(cell, changes, survey, 0))
        return false;
    mark_ends_of_drawing(cell, &survey->graph);
    return true;
}

bool hl_cell_defer(hl_cell *cell, hl_survey *survey, const hl_points *points, const hl_edits *insertions)
{
    if (!points->count)
        return true;
    hl_index_free(&survey->index);
    if (!hl_cell_defer_vertices(cell, (hl_path){points->at, points->count}) ||
        !hl_graph_edit(&survey->graph, insertions->at, insertions->count) || !hl_survey_contacts(survey, 0))
        return false;
    mark_ends_of_drawing(cell, &survey->graph);
    return true;
}

uint8_t hl_cell_marks(const hl_cell *cell, hl_point point)
{
    hl_fixed_vertex vertex = hl_cell_vertex(cell, point);
    if (hl_cell_waits_at(cell, point))
        return vertex.marks;
    bool leaves_loose_ends = cell->round->fits_curves || cell->round->moves_ends;
    if (hl_is_long_end(vertex.marks))
        return vertex.marks;
    if (!is_waiting(vertex.state) || (vertex.ends_drawing && !leaves_loose_ends))
        return HL_MARK_DRAWN | (vertex.marks & (HL_MARK_KNOT | HL_MARK_ON_ARC));
    return vertex.marks | (vertex.ends_drawing ? HL_MARK_LOOSE_END : 0);
}
