/* What a job on one cell has to leave alone, so that it cannot conflict with the job on any other.
 *
 * Each vertex is free or fixed, by its coordinates alone, so all the shapes that share it agree. A segment
 * between two fixed vertices is frozen. Any other lies far enough from the cell's sides for its drawing to
 * stay inside. It is drawn once, and is frozen in all later passes, so the tolerance holds. */
#ifndef HL_TOPOLOGY_CELLS_SEAM_H
#define HL_TOPOLOGY_CELLS_SEAM_H

#include "topology/survey.h"

/* Each of these overrules those before it. */
typedef enum {
    HL_FREE,
    HL_DEFERRED, /* it may be welded now, and is drawn in a later pass */
    HL_AT_SIDE,  /* it is outside the cell, or at the end of a segment that leaves it */
    HL_DRAWN     /* an earlier pass has drawn it */
} hl_vertex_state;

typedef struct {
    uint8_t state;
    bool ends_drawing; /* a segment that this pass draws ends there */
} hl_fixed_vertex;

struct hl_cell {
    hl_box box;
    hl_box extent;     /* of the whole map */
    hl_gauge reach;    /* the farthest from its source that a stage changes anything */
    double whole_size; /* a smaller part is drawn in one pass, or not at all */
    bool keeps_blocks; /* the same goes for small parts that touch each other */
    double spent;      /* the share of each tolerance that the welds of earlier passes have taken */
    int purpose;       /* of the round */

    hl_point_map fixed;
    HL_ARRAY(hl_fixed_vertex) vertices; /* for each of `fixed` */
    size_t changes;                     /* how often a vertex has got a new state */
    bool is_welded;                     /* deferred vertices are fixed from now on */

    double weld_share; /* the most that this cell's weld took of a tolerance */
    size_t invalid;    /* the invalid shapes that begin in the cell */
};

/* A part's tag in a cell says which point, line or polygon of the whole shape it comes from, by the number of
 * that member's first part, and how it came. */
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

/* Finds the fixed vertices. `drawn` has a flag for each vertex of `shapes`. */
bool hl_cell_fix_vertices(hl_cell *cell, const hl_shapes *shapes, const uint8_t *drawn);
void hl_cell_free(hl_cell *cell);

/* Takes the place of hl_weld in the job on a cell. */
bool hl_cell_weld(hl_cell *cell, hl_survey *survey);

/* Whether later passes have to leave this vertex of the cell's result as it is. */
bool hl_cell_has_drawn(const hl_cell *cell, hl_point point);

/* Below, `cell` is NULL for a job on a whole map. */
bool hl_cell_fixes(const hl_cell *cell, hl_point point);
bool hl_cell_freezes(const hl_cell *cell, const hl_arc *arc);
/* Whether an arc is frozen, and still has to be drawn or is another cell's. */
bool hl_cell_postpones(const hl_cell *cell, const hl_arc *arc);
/* Whether a part has had its turn, or has it elsewhere, and so may not be left out or moved here. */
bool hl_cell_keeps_route(const hl_cell *cell, const hl_graph *graph, size_t route);

#endif
