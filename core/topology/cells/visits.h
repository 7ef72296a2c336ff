/* A line or ring that crosses the sides of cells pays each a visit or several: a run of vertices inside it.
 * A cell's job keeps the segments by which a visit comes and goes, so those tell which visit of its result
 * takes the place of which in the source. */
#ifndef HL_TOPOLOGY_CELLS_VISITS_H
#define HL_TOPOLOGY_CELLS_VISITS_H

#include "topology/cells/seam.h"

typedef struct {
    uint32_t member;
    /* Where it enters the cell, its first and last vertices, and where it leaves. They are infinite at the
     * end of a line. For a ring they are in the lesser of the two orders, and `reversed` says which that is.
     */
    hl_point ends[4];
    bool reversed;
    bool taken;                  /* for the caller */
    uint32_t part, first, count; /* on a ring, the vertices may run on past the end */
} hl_visit;

typedef HL_ARRAY(hl_visit) hl_visits;

/* The box of the cell that encloses a point, or NULL. */
typedef const hl_box *(*hl_cell_finder)(const void *context, hl_point point);
/* The finder for one cell, whose box is the context. */
const hl_box *hl_find_in_box(const void *box, hl_point point);

/* Appends the visits of a path in their order, with the `member` and `part` of `like`. A path that one cell
 * encloses has none. False when out of memory. */
bool hl_list_visits(hl_path path, bool is_ring, hl_visit like, hl_cell_finder find, const void *context,
                    hl_visits *visits);

/* Where a visit of a ring crosses a side, and the visit's own vertex next to that. */
typedef struct {
    hl_point on_side, inside;
} hl_gate;

/* The gate at a visit's first vertex, or at its last. */
hl_gate hl_gate_of(const hl_visit *visit, bool is_last);
int hl_compare_gates(hl_gate a, hl_gate b);

/* By member and ends. */
int hl_compare_visits(const void *first, const void *second);

#endif
