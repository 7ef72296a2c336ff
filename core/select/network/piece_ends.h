/* Which pieces of a line go on into each other where several end at one node. */
#ifndef HL_SELECT_NETWORK_PIECE_ENDS_H
#define HL_SELECT_NETWORK_PIECE_ENDS_H

#include "select/network/network.h"

typedef struct {
    uint32_t end;  /* of a piece, numbered like that of an arc */
    uint32_t kind; /* only ends of one kind join */
    hl_point heading;
} hl_piece_end;

/* The ends at a node. One that has more is a hub, where lines go on nowhere. */
typedef struct {
    hl_piece_end at[32];
    size_t count;
} hl_piece_ends;

/* The unit vector in which a piece leaves its end, on the ground; zero if it has no length. */
hl_point hl_piece_heading(hl_path path, unsigned side, const hl_gauge *gauge);

/* Takes out the two ends that go on straightest, and returns whether there were any. */
bool hl_take_straightest(hl_piece_ends *ends, uint32_t pair[2]);

#endif
