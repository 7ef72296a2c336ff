/* Finds the moves that lead through vertices which are on the lattices already.
 *
 * A point of one lattice is on all the finer ones too, and a change of lattice takes bits. So the lattices
 * along an arc are chosen together, as the cheapest way through those that each vertex could be on. */
#ifndef HL_PACK_RECOVERY_H
#define HL_PACK_RECOVERY_H

#include "pack/codec.h"

/* The point with its coarsest lattice down to the level `deepest`; else at HL_EXACT. */
hl_vertex hl_locate_on_lattice(const hl_gauge *gauge, hl_point point, unsigned deepest);

/* Gives each arc of the graph a trace of its own vertices. False when out of memory. */
bool hl_recover_traces(const hl_codec *codec, hl_packable *drawn);

#endif
