#include "topology/grid/placing.h"

#include "geometry/plane/predicates.h"
#include "topology/cells/seam.h"
#include "topology/grid/moves.h"
#include "topology/held.h"

/* The grid points that are tried for a vertex are up to this many cells from the nearest, as far as the
 * widest margin reaches. */
enum { REACH = 2, CHOICES = (2 * REACH + 1) * (2 * REACH + 1) };
/* A move is given up after this many obstacles have been cleared from its way. */
enum { MOST_OBSTACLES = 12 };
/* A round ends once its failures have looked at this many pieces for each that there is, and at the second
 * number more. That stops a hopeless search within seconds. */
enum { WORK_FOR_PIECE = 200, WORK_FOR_ROUND = 30000000 };

/* In cells. The ends of a piece this short nearly always have the same nearest grid point. */
#define SHORT_PIECE 0.1

/* How far a move may go to clear its way. */
typedef struct {
    int pushes;     /* how long a chain of neighbours may be pushed aside */
    int joins;      /* the same for lines that are led through a vertex in the way */
    bool joins_any; /* if not, only arcs that already cross are joined */
} effort;

static const effort ROUNDS[] = {{0, 2},       {0, 2},       {1, 2},       {0, 3, true},
                                {1, 3, true}, {2, 3, true}, {2, 3, true}, {3, 3, true}};

typedef struct {
    hl_mover mover;
    const hl_precision_grid *grid;
    size_t most_work;
    bool failed; /* out of memory or cancelled */
} placer;

typedef struct {
    hl_point at[CHOICES];
} choices;

/* The grid points around a point, the nearest first. */
static choices choices_around(const hl_precision_grid *grid, hl_point point)
{
    choices all;
    for (int count = 0; count < CHOICES; count++) {
        hl_point next =
            hl_point_on_grid(grid, point, count % (2 * REACH + 1) - REACH, count / (2 * REACH + 1) - REACH);
        int i = count;
        for (; i > 0 && hl_distance2(all.at[i - 1], point) > hl_distance2(next, point); i--)
            all.at[i] = all.at[i - 1];
        all.at[i] = next;
    }
    return all;
}

static hl_grid_move vertex_move(uint32_t arc, hl_point vertex, hl_point to, bool may_touch)
{
    return (hl_grid_move){{vertex, vertex}, to, arc, may_touch};
}

static bool achieve(placer *self, hl_grid_move move, effort allowed);

/* Makes a vertex and an edge that is within a cell of it meet: at an end of the edge, if one is as near. */
static bool join(placer *self, hl_point vertex, uint32_t vertex_arc, const hl_grid_piece *edge,
                 effort allowed)
{
    double cell = self->grid->cell;
    if (hl_segment_distance2(vertex, edge->ends[0], edge->ends[1]) >= cell * cell)
        return false;
    for (int i = 0; i < 2; i++) {
        hl_point end = edge->ends[i];
        if (hl_distance(vertex, end) >= cell / 2)
            continue;
        if (!hl_is_on_grid(self->grid, vertex) &&
            achieve(self, vertex_move(vertex_arc, vertex, end, true), allowed))
            return true;
        if (!hl_is_on_grid(self->grid, end) &&
            achieve(self, vertex_move(edge->arc, end, vertex, true), allowed))
            return true;
    }
    return achieve(self, (hl_grid_move){{edge->ends[0], edge->ends[1]}, vertex, edge->arc, true}, allowed);
}

static bool join_obstacle(placer *self, const hl_grid_move *move, const hl_obstacle *obstacle, effort allowed)
{
    const hl_linework *linework = self->mover.linework;
    hl_grid_piece own = linework->pieces.at[obstacle->swing.piece];
    if (allowed.joins-- == 0 || !(allowed.joins_any || hl_crossing_of(linework, &own, &obstacle->piece)))
        return false;
    allowed.pushes = 0;
    if (obstacle->end >= 0)
        return join(self, obstacle->piece.ends[obstacle->end], obstacle->piece.arc, &own, allowed);
    return join(self, hl_is_bend(move) ? move->to : move->from[0], own.arc, &obstacle->piece, allowed);
}

/* What is locked goes to the nearest grid point that it can, and is pushed only as a last resort. */
static bool may_push(const placer *self, const hl_grid_piece *piece, effort allowed)
{
    return allowed.joins_any || !hl_arc_is_held(self->mover.linework->survey, piece->arc);
}

/* Moves a vertex out of a swing's triangle, or else bends the swinging edge round it. */
static bool push_vertex(placer *self, const hl_grid_move *move, const hl_obstacle *obstacle, effort allowed)
{
    const hl_swing *swing = &obstacle->swing;
    hl_point vertex = obstacle->piece.ends[obstacle->end];
    choices around = choices_around(self->grid, vertex);
    for (int i = 0; i < CHOICES && may_push(self, &obstacle->piece, allowed); i++)
        if (!hl_swing_covers(self->grid, swing, move->to, around.at[i]) && !hl_same(around.at[i], move->to) &&
            achieve(self, vertex_move(obstacle->piece.arc, vertex, around.at[i], false), allowed))
            return true;
    for (int i = 0; i < CHOICES && !hl_is_bend(move); i++)
        if (!hl_swing_covers(self->grid, &(hl_swing){swing->piece, around.at[i], swing->tip}, move->to,
                             vertex) &&
            achieve(self, (hl_grid_move){{swing->pivot, swing->tip}, around.at[i], move->arc}, allowed))
            return true;
    return false;
}

static bool misses_path(const hl_grid_move *move, hl_point a, hl_point b)
{
    hl_point start =
        hl_between(move->from[0], move->from[1], hl_foot(move->to, move->from[0], move->from[1]));
    return hl_segment_contact(start, move->to, a, b) == HL_APART && !hl_grazes(move->to, a, b);
}

/* Takes an edge out of a move's path, by moving one of its ends or else by bending it. */
static bool push_edge(placer *self, const hl_grid_move *move, const hl_grid_piece *edge, effort allowed)
{
    if (!may_push(self, edge, allowed))
        return false;
    int nearer = hl_distance2(edge->ends[0], move->to) <= hl_distance2(edge->ends[1], move->to) ? 0 : 1;
    hl_point end = edge->ends[nearer], other = edge->ends[1 - nearer];
    choices around = choices_around(self->grid, end);
    for (int i = 0; i < CHOICES; i++)
        if (misses_path(move, around.at[i], other) &&
            achieve(self, vertex_move(edge->arc, end, around.at[i], false), allowed))
            return true;
    around = choices_around(self->grid, move->to);
    for (int i = 0; i < CHOICES; i++)
        if (misses_path(move, end, around.at[i]) && misses_path(move, around.at[i], other) &&
            achieve(self, (hl_grid_move){{end, other}, around.at[i], edge->arc}, allowed))
            return true;
    return false;
}

static bool push_obstacle(placer *self, const hl_grid_move *move, const hl_obstacle *obstacle, effort allowed)
{
    if (allowed.pushes-- == 0)
        return false;
    if (obstacle->end >= 0)
        return push_vertex(self, move, obstacle, allowed);
    return push_edge(self, move, &obstacle->piece, allowed);
}

/* Makes a move, after clearing its way if need be. Each step leaves sound linework, so none is undone. */
static bool achieve(placer *self, hl_grid_move move, effort allowed)
{
    for (int i = 0; i < MOST_OBSTACLES && !self->failed && self->mover.work < self->most_work; i++) {
        hl_obstacle obstacle;
        hl_move_outcome outcome = hl_try_move(&self->mover, &move, &obstacle);
        self->failed = outcome == HL_NO_ROOM;
        if (outcome != HL_BLOCKED)
            return outcome == HL_MOVED;
        if (!join_obstacle(self, &move, &obstacle, allowed) &&
            !push_obstacle(self, &move, &obstacle, allowed))
            return false;
    }
    return false;
}

/* Returns whether the end of the piece is on the grid now, or is not this cell's to place. */
static bool place(placer *self, size_t number, int end, effort allowed)
{
    const hl_grid_piece piece = self->mover.linework->pieces.at[number];
    hl_point vertex = piece.ends[end], nearest = hl_point_on_grid(self->grid, vertex, 0, 0);
    if (hl_same(vertex, nearest) || hl_cell_fixes(self->mover.linework->survey->rules->map->cell, vertex) ||
        achieve(self, vertex_move(piece.arc, vertex, nearest, allowed.joins_any), allowed))
        return true;
    choices around = choices_around(self->grid, vertex);
    for (int i = 0; i < CHOICES; i++) {
        bool may_touch = allowed.joins_any && hl_distance(vertex, around.at[i]) < self->grid->cell;
        if (!hl_same(around.at[i], nearest) &&
            achieve(self, vertex_move(piece.arc, vertex, around.at[i], may_touch), allowed))
            return true;
    }
    return false;
}

/* Vertices that crowd into one cell are in each other's way, and the grid could not tell them apart. */
static void shrink_if_short(placer *self, size_t number)
{
    const hl_grid_piece piece = self->mover.linework->pieces.at[number];
    if (!hl_has_length(&piece) || hl_distance(piece.ends[0], piece.ends[1]) >= SHORT_PIECE * self->grid->cell)
        return;
    for (int end = 0; end < 2; end++)
        if (!hl_is_on_grid(self->grid, piece.ends[end]) &&
            achieve(self, vertex_move(piece.arc, piece.ends[end], piece.ends[1 - end], false), (effort){0}))
            return;
}

/* Places what is held, or the rest. Returns whether all of that is on the grid. */
static bool place_all(placer *self, bool held, effort allowed)
{
    const hl_linework *linework = self->mover.linework;
    const hl_survey *survey = linework->survey;
    bool all = true;
    for (size_t i = 0; i < linework->pieces.count; i++) {
        if (self->failed || self->mover.work >= self->most_work)
            return false;
        hl_grid_piece piece = linework->pieces.at[i];
        const hl_arc *arc = &survey->graph.arcs.at[piece.arc];
        if (hl_arc_is_held(survey, piece.arc) != held)
            continue;
        size_t work = self->mover.work;
        shrink_if_short(self, i);
        bool placed = place(self, i, 0, allowed);
        /* Any other end is the start of the next piece. */
        if (piece.segment + 1 == arc->first_segment + hl_arc_segments(arc))
            placed &= place(self, i, 1, allowed);
        if (placed)
            self->mover.work = work;
        all &= placed;
        self->failed |= i % 1024 == 0 && !hl_team_goes_on(survey->team);
    }
    return all;
}

bool hl_place_on_grid(hl_linework *linework)
{
    const hl_survey *survey = linework->survey;
    placer self = {
        {linework}, &survey->rules->grid, WORK_FOR_ROUND + WORK_FOR_PIECE * survey->graph.segment_count};
    for (size_t round = 0; round < HL_COUNT(ROUNDS) && !self.failed; round++) {
        self.mover.work = 0;
        bool done = place_all(&self, true, ROUNDS[round]);
        done &= place_all(&self, false, ROUNDS[round]);
        bool hopeless = ROUNDS[round].joins_any && self.mover.work >= self.most_work;
        if (done || hopeless)
            break;
    }
    hl_mover_free(&self.mover);
    return !self.failed;
}
