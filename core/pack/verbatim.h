/* Packing what has been packed before. Its vertices are on a lattice already, so they can be stored as they
 * are in about as many bytes, and no error is added to the first. */
#ifndef HL_PACK_VERBATIM_H
#define HL_PACK_VERBATIM_H

#include "pack/codec.h"

/* The share of a sample of the vertices that lie on a gauge's lattices, down to the level `deepest`. */
double hl_share_on_lattice(const hl_gauge *gauge, const hl_shapes *shapes, unsigned deepest);

/* Of lines that were packed at half the tolerance, a quarter of the vertices are on the lattice by chance. */
#define HL_MOSTLY_ON_LATTICE 0.5

/* Whether shapes are to be stored as they are. A sample of their vertices will do. */
bool hl_is_packed(const hl_codec *codec, const hl_shapes *shapes);

/* Builds a graph whose traces are the shapes' own vertices, whether or not they are on a lattice. False when
 * out of memory; the caller frees the graph either way. */
bool hl_draw_verbatim(const hl_codec *codec, const hl_shapes *shapes, hl_packable *drawn);
/* The same without the traces, which hl_recover_traces can add on another thread. */
bool hl_cut_verbatim(const hl_codec *codec, const hl_shapes *shapes, hl_graph *graph);

#endif
