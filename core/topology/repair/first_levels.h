/* The levels that arcs start from, and the account of what ended up held at the source's coordinates. */
#ifndef HL_TOPOLOGY_REPAIR_FIRST_LEVELS_H
#define HL_TOPOLOGY_REPAIR_FIRST_LEVELS_H

#include "topology/repair/drawing.h"

/* Applies each shape's own tolerance, the pins, the lock, and the room that a crowd leaves. False when
 * cancelled. */
bool hl_set_first_levels(hl_drawing *drawing);

/* Counts the steps of a finished drawing that are held where the user did not ask for that. */
void hl_count_held(const hl_drawing *drawing, hl_remarks *remarks);

#endif
