/* The moves that an arc is made of, how each is spelled in bits, and where each leads. Part of the file
 * format. */
#ifndef HL_PACK_MOVES_H
#define HL_PACK_MOVES_H

#include "pack/coder.h"
#include "pack/lattice.h"

typedef enum {
    HL_MOVE_CORNER,  /* to a point of the coarse lattice */
    HL_MOVE_KNOWN,   /* to the end of an earlier arc */
    HL_MOVE_LATTICE, /* changes the level and zone; another move follows */
    HL_MOVE_FINE,    /* to any point of the lattice */
    HL_MOVE_EXACT,   /* to any two doubles */
    HL_MOVE_FAMILY,
    HL_MOVE_CLOSE, /* back to the arc's first vertex, which ends the arc */
    HL_MOVE_STOP,  /* ends the arc where it is */
    HL_MOVE_KINDS
} hl_move_kind;

typedef struct {
    hl_move_kind kind;
    unsigned rung, level, zone;
    int32_t member;
    uint32_t back; /* how many known points back */
    hl_lattice_point cells;
    hl_point exact;
} hl_move;

typedef struct {
    hl_odds length[24][64], shorter[2][16], top[64], sign[4][4];
    unsigned last_length, last_signs;
} hl_vector_odds;

/* What both ends of a stream know. All zeros, but for the coder and tolerance, at the start. */
typedef struct {
    hl_coder coder;
    double tolerance;
    unsigned level, zone;
    hl_point cell;
    hl_point at, before, first; /* the last vertex, the one before it, and the arc's first */
    hl_lattice_point at_cells, before_cells, first_cells; /* the same on the present lattice */
    size_t vertices;                                      /* so far in this arc */
    bool closed;                                          /* whether this arc ends at its first vertex */
    hl_move_kind last_kind;
    unsigned last_rung, last_side;
    struct {
        hl_odds closed[2], ends[2][4][12], family[2][HL_MOVE_KINDS], kind[3][HL_MOVE_KINDS][4];
        hl_odds level[8][64], rezone, zone[256], rung[10][HL_RUNGS], side[3][3][4], exact[2][16];
        hl_number_odds member[12], back[2];
        hl_vector_odds vectors[3];
    } odds;
} hl_pen;

void hl_pen_init(hl_pen *pen, hl_coder coder, double tolerance);

/* Codes whether the next arc is closed. */
void hl_pen_begin_arc(hl_pen *pen, bool closed);

/* Writes `move`, or reads into it. A decoded move may be out of range only in `back`. */
void hl_code_move(hl_pen *pen, hl_move *move);

/* The lattice point that a corner or fine move counts from, in its own cells. */
hl_lattice_point hl_pen_origin(const hl_pen *pen, hl_move_kind kind);

/* Where a move leads that is not to a known point. */
hl_point hl_pen_target(const hl_pen *pen, const hl_move *move);
void hl_pen_arrive(hl_pen *pen, hl_point at);

#endif
