/* Stores a shared border once, in a list that is encoded a block at a time.
 *
 * A block can borrow only whole arcs, so the block that stores a border has to cut it wherever a later one
 * will. The lender therefore sees a span of blocks twice. The first time it finds the junctions between them.
 * The second time it cuts each block there, keeps the arcs that others may use, and finds those that it has
 * already. An arc is borrowed only if every vertex is the same. */
#ifndef HL_PACK_LENDING_H
#define HL_PACK_LENDING_H

#include "pack/codec.h"

typedef struct hl_lender hl_lender;

/* NULL when out of memory. The other functions that can run out return false. */
hl_lender *hl_lender_new(void);
void hl_lender_free(hl_lender *lender);

/* Takes the shapes of each block of the span in turn, with their vertices on the lattices. */
bool hl_lender_survey(hl_lender *lender, const hl_shapes *block);
/* About how many bytes a span of the blocks so far takes, at its most. */
size_t hl_lender_memory(const hl_lender *lender);
bool hl_lender_end_survey(hl_lender *lender);

/* Takes the same blocks again, and gives `drawn` the graph of one, with the numbers of its arcs but no
 * traces. The graph borrows `block`, which gains a shape at its end that is not to be encoded. */
bool hl_lender_cut(hl_lender *lender, const hl_codec *codec, hl_shapes *block, hl_packable *drawn);
/* Once all are cut: how many blocks later comes the last one that borrows from this block of the span. */
size_t hl_lent_for(const hl_lender *lender, size_t block);

#endif
