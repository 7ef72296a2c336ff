/* Chords for the circular arcs of a whole list, such that they have the topology of the arcs.
 *
 * When a shape is read, each of its arcs gets chords without regard to the others. Here they are chosen
 * again:
 * 1. Each arc is cut at the vertices that lie on it, into pieces. Arcs of one circle then have the same
 *    pieces where they run together, and each distinct piece gets its chords once (pieces.c).
 * 2. A chord is split while anything lies between it and its arc (splitting.c).
 * 3. The shapes are put together from the chords (chords.c). */
#ifndef HL_GEOMETRY_CHORDS_CHORDS_H
#define HL_GEOMETRY_CHORDS_CHORDS_H

#include "geometry/shapes/shape_list.h"

typedef struct {
    bool allows_rounding; /* two shapes' arcs are of one circle if only rounded coordinates part them */
    bool keeps_area;      /* the chords enclose nearly all that their arcs do, whatever the tolerance */
    double snap;          /* a vertex that is farther than this from an arc is as far from its chords */
} hl_chord_rules;

/* If `*shapes` has arcs, fills the empty list `room` with the same shapes and parts, and points `*shapes` at
 * it. False when out of memory. The caller releases `room` either way. */
bool hl_choose_chords(const hl_shapes **shapes, hl_chord_rules rules, hl_shapes *room);

#endif
