/* What a job on one cell has to leave alone, so that it cannot conflict with the job on any other.
 *
 * Each vertex is free or fixed, by its coordinates alone, so all the shapes that share it agree. A segment
 * between two fixed vertices is frozen. Any other lies far enough from the cell's sides for its drawing to
 * stay inside. It is drawn once, and is frozen in all later passes, so the tolerance holds. */
#ifndef HL_TOPOLOGY_CELLS_SEAM_H
#define HL_TOPOLOGY_CELLS_SEAM_H

#include "hyperline/smooth.h"
#include "topology/cells/round.h"
#include "topology/cells/stock.h"
#include "topology/survey.h"

/* Each of these overrules those before it. */
typedef enum {
    HL_FREE,
    HL_DEFERRED, /* it may be welded now, and is drawn in a later pass */
    HL_AT_SIDE,  /* it is outside the cell, or at the end of a segment that leaves it */
    HL_DRAWN     /* an earlier pass has drawn it */
} hl_vertex_state;

/* The marks that a vertex carries from pass to pass. */
enum {
    HL_MARK_DRAWN = 1,
    HL_MARK_KNOT = 2, /* it is no mere point on the span of a curve; see knots.h */
    /* A drawing stops there, and has yet to go on. If it counted as drawn, a single segment of a curve
     * between two of them would stay straight, and packing would store it exactly. */
    HL_MARK_LOOSE_END = 4,
    /* The end of a segment that is too long for a cell, and so stays straight. It waits for no
     * pass, but the curve goes on from it as from a loose end. */
    HL_LONG_END_MARKS = HL_MARK_DRAWN | HL_MARK_KNOT | HL_MARK_LOOSE_END,
    HL_MARK_MOVE = 8, /* times one more than its own hl_fair_move, if it has one */
    HL_MOVE_MARKS = 7 * HL_MARK_MOVE,
    /* In a round that keeps areas, which has no fairing: it is on a hole that the cell's sides have opened,
     * so that it is part of a clipped shell. */
    HL_MARK_CUT_HOLE = HL_MARK_MOVE,
    HL_MARK_BRIDGE = 64, /* see anchors.h */
    HL_MARK_ON_ARC = 128 /* it is inside a circular arc that has been drawn */
};

static inline bool hl_is_long_end(unsigned marks)
{
    return (marks & HL_LONG_END_MARKS) == HL_LONG_END_MARKS;
}

static inline uint8_t hl_marks_of_move(unsigned move)
{
    return move == HL_NO_OWN_MOVE ? 0 : (uint8_t)(HL_MARK_MOVE * (HL_MIN(move, HL_FAIR_NONE) + 1));
}

typedef struct {
    uint8_t state, marks;
    uint8_t context;   /* this many knots wait from here on, for lack of the knots beyond a side */
    bool ends_drawing; /* a segment that this pass draws ends there */
} hl_fixed_vertex;

/* Most vertices are far from any that is fixed, and a grid of this many squares each way tells that quickly.
 */
enum { HL_SQUARES_ACROSS = 64 };

struct hl_cell {
    const hl_round *round;
    size_t pass; /* of the round, from 0 */
    hl_box box;
    hl_box extent;           /* of the whole map */
    double whole_size;       /* a smaller part is drawn in one pass, or not at all */
    double spent;            /* the share of each tolerance that the welds of earlier passes have taken */
    hl_layer_counts *counts; /* for each layer, of the whole map */
    const hl_label *labels;  /* for each shape */

    hl_point_map fixed;                 /* and any other vertices that have marks */
    HL_ARRAY(hl_fixed_vertex) vertices; /* for each of `fixed` */
    bool has_fixed[HL_SQUARES_ACROSS * HL_SQUARES_ACROSS];
    size_t changes;   /* how often a vertex has got a new state */
    bool skips_seams; /* in a round that only selects, a vertex does not wait just for being fixed */
    bool is_surveyed; /* the graph of its source is complete */
    bool is_welded;   /* deferred vertices are fixed from now on */

    double weld_share;             /* the most that this cell's weld took of a tolerance */
    double *weld_shares;           /* the same for each shape, in a round that only welds; else NULL */
    size_t invalid;                /* the invalid shapes that begin in the cell */
    hl_point_map waiting, bridges; /* these three are explained in anchors.h */
    hl_pair_map links;
};

/* A part's tag in a cell says which point, line or polygon of the whole shape it comes from, by the number of
 * that member's first part, and how it came. A hole that the cell encloses may have its own number instead,
 * by which it gets its place back. */
typedef enum {
    HL_UNCLIPPED,
    HL_CLIPPED,
    HL_INDIVISIBLE, /* it crosses a side, and has to wait for a cell that encloses it */
    HL_ARRIVAL_COUNT
} hl_arrival;

static inline uint32_t hl_member_tag(size_t first_part, hl_arrival arrival)
{
    return HL_ARRIVAL_COUNT * (uint32_t)first_part + arrival;
}

static inline uint32_t hl_tagged_member(uint32_t tag)
{
    return tag / HL_ARRIVAL_COUNT;
}

static inline hl_arrival hl_tagged_arrival(uint32_t tag)
{
    return (hl_arrival)(tag % HL_ARRIVAL_COUNT);
}

/* Whether a point or a box is inside, and off the sides. */
static inline bool hl_cell_encloses(hl_box cell, hl_point p)
{
    return p.x > cell.xmin && p.x < cell.xmax && p.y > cell.ymin && p.y < cell.ymax;
}

static inline bool hl_cell_encloses_box(hl_box cell, hl_box box)
{
    return box.xmin > cell.xmin && box.xmax < cell.xmax && box.ymin > cell.ymin && box.ymax < cell.ymax;
}

/* How far a reach goes in x and y from anywhere in a box. */
hl_point hl_reach_around(const hl_gauge *reach, hl_box box);

/* Functions that return bool are false when out of memory, unless they ask a question. */

/* Finds the fixed vertices. `marks` has those of each vertex of `shapes`. */
bool hl_cell_fix_vertices(hl_cell *cell, const hl_shapes *shapes, const uint8_t *marks);
void hl_cell_free(hl_cell *cell);

/* What the cell knows of the vertex at a point. */
hl_fixed_vertex hl_cell_vertex(const hl_cell *cell, hl_point point);
/* The entry for a point, a new one if need be; NULL when out of memory. */
hl_fixed_vertex *hl_cell_entry(hl_cell *cell, hl_point point);

/* Comes before the source's graph is cut for the vertices that lie on other segments. It fixes what the weld
 * would, which spares cutting the graph once more. `cell` may be NULL. */
bool hl_cell_foresee_touches(hl_cell *cell, const hl_survey *survey);

/* Takes the place of hl_weld in the job on a cell. */
bool hl_cell_weld(hl_cell *cell, hl_survey *survey);

/* Leaves more vertices to a later pass. The graph is not cut at them, which rounding does not need. */
bool hl_cell_defer_vertices(hl_cell *cell, hl_path path);
/* The same for a drawing, before anything is drawn. `insertions` puts some of them into the graph. */
bool hl_cell_defer(hl_cell *cell, hl_survey *survey, const hl_points *points, const hl_edits *insertions);

/* The marks for a vertex of the cell's result. */
uint8_t hl_cell_marks(const hl_cell *cell, hl_point point);

/* Below, `cell` is NULL for a job on a whole map. */

/* Clipping can make a valid polygon touch itself, so it is careful to take every clipped one for valid. */
bool hl_cell_has_clipped(const hl_cell *cell, const hl_shapes *source, size_t shape);

bool hl_cell_has_drawn(const hl_cell *cell, hl_point point); /* in an earlier pass */
bool hl_cell_fixes(const hl_cell *cell, hl_point point);
bool hl_cell_freezes(const hl_cell *cell, const hl_arc *arc);
/* Whether an arc is frozen, and still has to be drawn or is another cell's. */
bool hl_cell_postpones(const hl_cell *cell, const hl_arc *arc);
/* Whether a part has had its turn, or has it elsewhere, and so may not be left out or moved here. */
bool hl_cell_keeps_route(const hl_cell *cell, const hl_graph *graph, size_t route);

#endif
