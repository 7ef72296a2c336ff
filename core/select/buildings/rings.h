/* Hands the rings of new buildings to a revision. */
#ifndef HL_SELECT_BUILDINGS_RINGS_H
#define HL_SELECT_BUILDINGS_RINGS_H

#include "topology/revision.h"

/* Starts as all zeros, and can be used again. */
typedef struct {
    hl_points points;
    hl_doubles z, m;
} hl_ring_maker;

void hl_ring_maker_free(hl_ring_maker *maker);

/* Adds a ring in place of a route. Each corner has the Z
 * and M of the nearest point of the route. False when out of memory. */
bool hl_add_building_ring(hl_ring_maker *maker, hl_revision *revision, size_t in_place_of, hl_part_kind kind,
                          hl_path ring, bool reversed);

#endif
