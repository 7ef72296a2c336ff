/* Circular arcs that a job draws in cells.
 *
 * An arc is held as chords, and only the drawing that makes it keeps other lines out of the slivers between
 * the two. So no arc is drawn where a later pass may still change anything. The line is straight there, and
 * later passes need not know which chords stand for arcs. */
#ifndef HL_TOPOLOGY_CELLS_DRAWN_ARCS_H
#define HL_TOPOLOGY_CELLS_DRAWN_ARCS_H

#include "geometry/arcs/circular_arc.h"
#include "geometry/index/box_tree.h"
#include "topology/cells/seam.h"
#include "topology/cells/stock.h"

/* Where later passes may change something: near the cell's sides, and near what waits. */
typedef struct {
    const hl_cell *cell; /* NULL for a whole map, which has no such ground */
    hl_box_tree tree;    /* the caller frees it */
} hl_unsettled_ground;

/* False when out of memory. */
bool hl_find_unsettled_ground(const hl_survey *survey, hl_unsettled_ground *ground);
bool hl_is_unsettled(const hl_unsettled_ground *ground, hl_circular_arc arc);

/* Marks the vertices of a cell's result that have a role in an arc. */
void hl_mark_drawn_arcs(hl_stock *stock);
/* Gives them their roles again. False when out of memory. */
bool hl_restore_drawn_arcs(hl_stock *stock);

#endif
