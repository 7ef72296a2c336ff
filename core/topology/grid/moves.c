#include "topology/grid/moves.h"

#include "geometry/plane/predicates.h"
#include "topology/cells/seam.h"

/* A search of the index takes about as long as looking at this many pieces. */
enum { SEARCH_WORK = 20 };

static const hl_grid_piece *piece_of(const hl_mover *mover, uint32_t number)
{
    return &mover->linework->pieces.at[number];
}

static bool ends_at(const hl_grid_piece *piece, hl_point point)
{
    return hl_same(piece->ends[0], point) || hl_same(piece->ends[1], point);
}

static hl_point other_end(const hl_grid_piece *piece, hl_point point)
{
    return hl_same(piece->ends[0], point) ? piece->ends[1] : piece->ends[0];
}

static bool takes_part(const hl_grid_piece *piece, const hl_grid_move *move)
{
    return ends_at(piece, move->from[0]) && ends_at(piece, move->from[1]);
}

static bool find_swings(hl_mover *mover, const hl_grid_move *move)
{
    hl_box box = hl_box_between(move->from[0], move->from[0]);
    mover->swings.count = 0;
    if (!hl_find_pieces(mover->linework, box, move->arc, &mover->nearby))
        return false;
    HL_EACH (const uint32_t, number, mover->nearby) {
        const hl_grid_piece *piece = piece_of(mover, *number);
        if (!takes_part(piece, move))
            continue;
        hl_point pivot = other_end(piece, move->from[0]);
        if (!HL_PUSH(mover->swings, (hl_swing){*number, pivot, move->from[0]}) ||
            (hl_is_bend(move) && !HL_PUSH(mover->swings, (hl_swing){*number, move->from[0], pivot})))
            return false;
    }
    return true;
}

static bool find_nearby(hl_mover *mover, const hl_grid_move *move)
{
    hl_box box = hl_box_between(move->from[0], move->to);
    HL_EACH (const hl_swing, swing, mover->swings)
        box = hl_box_with(box, swing->pivot);
    return hl_find_pieces(mover->linework, box, move->arc, &mover->nearby);
}

static bool stays_in_margin(const hl_mover *mover, const hl_grid_move *move)
{
    HL_EACH (const hl_swing, swing, mover->swings) {
        const hl_grid_piece *piece = piece_of(mover, swing->piece);
        bool starts =
            !hl_is_bend(move) && swing->piece == piece->segment && hl_same(piece->ends[0], swing->tip);
        bool ends = !hl_is_bend(move) && piece->next == HL_NONE && hl_same(piece->ends[1], swing->tip);
        if ((starts && !hl_may_lie_at(mover->linework, piece, 0, move->to)) ||
            (ends && !hl_may_lie_at(mover->linework, piece, 1, move->to)) ||
            (!starts && !ends && !hl_may_lie_at(mover->linework, piece, -1, move->to)))
            return false;
    }
    return true;
}

bool hl_swing_covers(const hl_precision_grid *grid, const hl_swing *swing, hl_point to, hl_point point)
{
    if (hl_same(point, swing->pivot) || hl_same(point, swing->tip) || hl_same(point, to))
        return false;
    if (hl_is_in_grid_row(grid, point, swing->pivot, to))
        return true;
    if (!hl_box_holds(hl_box_with(hl_box_between(swing->pivot, swing->tip), to), point))
        return false;
    int sides[] = {hl_side(swing->pivot, swing->tip, point), hl_side(swing->tip, to, point),
                   hl_side(to, swing->pivot, point)};
    return (sides[0] >= 0 && sides[1] >= 0 && sides[2] >= 0) ||
           (sides[0] <= 0 && sides[1] <= 0 && sides[2] <= 0);
}

static bool lies_across(const hl_precision_grid *grid, const hl_grid_piece *piece, const hl_swing *swing,
                        const hl_grid_move *move)
{
    hl_point a = piece->ends[0], b = piece->ends[1];
    if (takes_part(piece, move) || ends_at(piece, move->to))
        return false;
    if (!hl_is_bend(move))
        return hl_is_in_grid_row(grid, move->to, a, b) ||
               hl_segment_contact(swing->tip, move->to, a, b) != HL_APART;
    if (!move->may_touch && hl_is_in_grid_row(grid, move->to, a, b))
        return true;
    return hl_segment_contact(swing->pivot, move->to, a, b) == HL_CROSSING &&
           hl_segment_contact(swing->pivot, swing->tip, a, b) != HL_CROSSING;
}

static bool find_obstacle(const hl_mover *mover, const hl_grid_move *move, hl_obstacle *obstacle)
{
    const hl_precision_grid *grid = &mover->linework->survey->rules->grid;
    HL_EACH (const hl_swing, swing, mover->swings)
        HL_EACH (const uint32_t, number, mover->nearby) {
            const hl_grid_piece *piece = piece_of(mover, *number);
            int end = -1;
            if (hl_swing_covers(grid, swing, move->to, piece->ends[0]))
                end = 0;
            else if (hl_swing_covers(grid, swing, move->to, piece->ends[1]))
                end = 1;
            else if (!lies_across(grid, piece, swing, move))
                continue;
            if (hl_may_pass(mover->linework, piece_of(mover, swing->piece), piece))
                continue;
            *obstacle = (hl_obstacle){*swing, *piece, end};
            return true;
        }
    return false;
}

/* How many times a shape runs along a piece; once for HL_NONE, which stands for the whole map. */
static size_t count_uses(const hl_mover *mover, const hl_grid_piece *piece, uint32_t shape)
{
    const hl_graph *graph = &mover->linework->survey->graph;
    if (shape == HL_NONE)
        return 1;
    size_t count = 0;
    HL_EACH_USE (use, graph, piece->arc)
        if (hl_use_shape(graph, use) == shape)
            count++;
    return count;
}

/* Whether a move would lay one of a shape's edges on another. */
static bool doubles_edge(const hl_mover *mover, const hl_grid_move *move, const hl_grid_piece *resident,
                         uint32_t shape)
{
    HL_EACH (const hl_swing, swing, mover->swings)
        if (!hl_same(swing->pivot, swing->tip) && hl_same(swing->pivot, other_end(resident, move->to)) &&
            count_uses(mover, piece_of(mover, swing->piece), shape))
            return true;
    return false;
}

/* Whether a move would bring a shape, or the whole map, to touch itself. It does not if the shape has nothing
 * at the move's point, or if an edge shrinks to nothing there and one of its ends was no junction. */
static bool touches_itself(const hl_mover *mover, const hl_grid_move *move, uint32_t shape)
{
    const hl_graph *graph = &mover->linework->survey->graph;
    size_t arriving = 0, resident = 0, shrinking = 0;
    bool only_dots = true;
    HL_EACH (const uint32_t, number, mover->nearby) {
        const hl_grid_piece *piece = piece_of(mover, *number);
        bool moves = takes_part(piece, move), resides = ends_at(piece, move->to);
        if (!(moves || resides) || !(hl_has_length(piece) || hl_is_dot(&graph->arcs.at[piece->arc])))
            continue;
        size_t uses = count_uses(mover, piece, shape);
        only_dots &= !uses || !hl_has_length(piece);
        if (moves && resides)
            shrinking += uses;
        else if (moves)
            arriving += uses;
        else if (uses && hl_has_length(piece) && doubles_edge(mover, move, piece, shape))
            return true;
        else
            resident += uses;
    }
    return !only_dots && HL_MIN(arriving, resident) > shrinking;
}

/* Whether a route has a piece to spare. A line needs one, and a ring three. */
static bool can_spare_piece(const hl_linework *linework, size_t route)
{
    const hl_graph *graph = &linework->survey->graph;
    size_t count = 0, fewest = hl_route_is_ring(&graph->routes.at[route]) ? 3 : 1;
    HL_EACH_USE_OF_ROUTE (use, graph, route) {
        count += linework->live_pieces[use->arc];
        if (count > fewest)
            return true;
    }
    return false;
}

/* In a cell, a fixed vertex stays, and one that waits may move later, so no line can be led through it. A
 * segment that has moved in an earlier pass has no margin left for a bend. */
static bool keeps_to_cell(const hl_mover *mover, const hl_grid_move *move)
{
    const hl_survey *survey = mover->linework->survey;
    const hl_cell *cell = survey->rules->map->cell;
    if (!cell)
        return true;
    if (hl_cell_fixes(cell, move->to) && !hl_cell_has_drawn(cell, move->to))
        return false;
    if (!hl_is_bend(move))
        return !hl_cell_fixes(cell, move->from[0]);
    HL_EACH (const hl_swing, swing, mover->swings) {
        const hl_grid_piece *piece = piece_of(mover, swing->piece);
        const hl_arc *arc = &survey->graph.arcs.at[piece->arc];
        const hl_point *ends = arc->points + (piece->segment - arc->first_segment);
        if (hl_cell_freezes(cell, arc) || hl_cell_has_drawn(cell, ends[0]) ||
            hl_cell_has_drawn(cell, ends[1]))
            return false;
    }
    return true;
}

static bool is_allowed(const hl_mover *mover, const hl_grid_move *move)
{
    const hl_linework *linework = mover->linework;
    const hl_graph *graph = &linework->survey->graph;
    bool meets = touches_itself(mover, move, HL_NONE);
    /* A bend to a point beyond an end of the edge would double back on itself. */
    if (hl_is_bend(move) && (hl_grazes(move->from[0], move->from[1], move->to) ||
                             hl_grazes(move->from[1], move->from[0], move->to)))
        return false;
    /* A vertex that lies on a piece touches it already. */
    if (hl_is_bend(move) && hl_segment_contact(move->from[0], move->from[1], move->to, move->to) != HL_APART)
        return true;
    if (meets && !move->may_touch)
        return false;
    HL_EACH (const hl_swing, swing, mover->swings) {
        uint32_t arc = piece_of(mover, swing->piece)->arc;
        bool shrinks = hl_same(swing->pivot, move->to);
        if (shrinks && linework->live_pieces[arc] == 1 && !move->may_touch)
            return false;
        HL_EACH_USE (use, graph, arc) {
            uint32_t shape = hl_use_shape(graph, use);
            if ((shrinks && !can_spare_piece(linework, use->route)) ||
                (move->may_touch && !linework->flawed[shape] && touches_itself(mover, move, shape)))
                return false;
        }
    }
    return true;
}

static bool bend_piece(hl_linework *linework, uint32_t number, hl_point to)
{
    hl_grid_piece second = linework->pieces.at[number];
    second.ends[0] = to;
    if (!HL_PUSH(linework->pieces, second))
        return false;
    linework->pieces.at[number].ends[1] = to;
    linework->pieces.at[number].next = (uint32_t)linework->pieces.count - 1;
    linework->live_pieces[second.arc]++;
    return true;
}

static void move_ends(hl_linework *linework, hl_grid_piece *piece, const hl_grid_move *move)
{
    if (ends_at(piece, move->to))
        linework->live_pieces[piece->arc]--;
    for (int end = 0; end < 2; end++)
        if (hl_same(piece->ends[end], move->from[0]))
            piece->ends[end] = move->to;
}

static bool carry_out(hl_mover *mover, const hl_grid_move *move)
{
    HL_EACH (const hl_swing, swing, mover->swings) {
        hl_grid_piece *piece = &mover->linework->pieces.at[swing->piece];
        if (!hl_is_bend(move))
            move_ends(mover->linework, piece, move);
        else if (takes_part(piece, move) && !bend_piece(mover->linework, swing->piece, move->to))
            return false;
    }
    return true;
}

hl_move_outcome hl_try_move(hl_mover *mover, const hl_grid_move *move, hl_obstacle *obstacle)
{
    if (hl_same(move->to, move->from[0]) || hl_same(move->to, move->from[1]))
        return HL_FORBIDDEN;
    if (!find_swings(mover, move))
        return HL_NO_ROOM;
    mover->work += SEARCH_WORK + mover->nearby.count;
    if (!mover->swings.count || !stays_in_margin(mover, move) || !keeps_to_cell(mover, move))
        return HL_FORBIDDEN;
    if (!find_nearby(mover, move))
        return HL_NO_ROOM;
    mover->work += SEARCH_WORK + (mover->swings.count + 1) * mover->nearby.count;
    if (!is_allowed(mover, move))
        return HL_FORBIDDEN;
    if (find_obstacle(mover, move, obstacle))
        return HL_BLOCKED;
    return carry_out(mover, move) ? HL_MOVED : HL_NO_ROOM;
}

void hl_mover_free(hl_mover *mover)
{
    free(mover->nearby.at);
    free(mover->swings.at);
}
