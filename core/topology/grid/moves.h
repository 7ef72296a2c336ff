/* One step of putting linework on the grid, which is taken only where the way is clear.
 *
 * Each piece that a move changes swings about one of its ends, and sweeps a triangle. If no other vertex is
 * in those triangles and no other piece is in the vertex's path, then everything is still on the same side of
 * everything else. */
#ifndef HL_TOPOLOGY_GRID_MOVES_H
#define HL_TOPOLOGY_GRID_MOVES_H

#include "topology/grid/linework.h"

/* Moves a vertex to a point, if `from` has it twice. Otherwise it bends the pieces that run between those two
 * vertices, so that they go by way of that point. */
typedef struct {
    hl_point from[2], to;
    uint32_t arc;   /* one of those that it changes */
    bool may_touch; /* `to` may be a vertex of another shape */
} hl_grid_move;

static inline bool hl_is_bend(const hl_grid_move *move)
{
    return !hl_same(move->from[0], move->from[1]);
}

/* A piece's part in a move: the edge from `pivot` to `tip` becomes one from `pivot` to the move's point. */
typedef struct {
    uint32_t piece;
    hl_point pivot, tip;
} hl_swing;

typedef struct {
    hl_swing swing;
    hl_grid_piece piece;
    int end; /* the end of that piece which the swing would pass over, or -1 if it lies across the path */
} hl_obstacle;

typedef enum {
    HL_MOVED,
    HL_BLOCKED,   /* something is in the way */
    HL_FORBIDDEN, /* the point is too far away, or something there may not be touched */
    HL_NO_ROOM    /* out of memory */
} hl_move_outcome;

/* Starts as all zeros but for the linework. */
typedef struct {
    hl_linework *linework;
    hl_indices nearby;
    HL_ARRAY(hl_swing) swings;
    size_t work; /* grows with the number of pieces that have been looked at */
} hl_mover;

/* Fills `obstacle` if the move is blocked. */
hl_move_outcome hl_try_move(hl_mover *mover, const hl_grid_move *move, hl_obstacle *obstacle);
void hl_mover_free(hl_mover *mover);

/* Whether a swing to a point passes over another. */
bool hl_swing_covers(const hl_precision_grid *grid, const hl_swing *swing, hl_point to, hl_point point);

#endif
