/* Where a disc of one width can touch a coarse line without the line entering it. That is open ground, and a
 * bend that has any is wide enough to draw. Each edge is looked at only when it is asked about, and once. */
#ifndef HL_GENERALIZE_DISCS_H
#define HL_GENERALIZE_DISCS_H

#include "generalize/coarse_line.h"

/* In widths. A disc stands a little off the line and is a little small, so that one which fits a rough bay is
 * found from the few directions that are tried. */
#define HL_DISC_RADIUS 0.48
#define HL_DISC_OFFSET 0.52

typedef enum { HL_LEFT_SIDE, HL_RIGHT_SIDE } hl_line_side;

/* What is known of one side of an edge. */
typedef struct {
    double share; /* how far along it a disc touches; NaN if none is known */
    size_t next;  /* there is no disc from this edge up to that one */
} hl_disc_memo;

/* Starts as all zeros, and can be used again. */
typedef struct {
    const hl_coarse_line *line;
    HL_ARRAY(hl_disc_memo) sides[2];
} hl_discs;

typedef struct {
    size_t edge;
    double share;
    hl_point centre;
} hl_disc;

/* Forgets what was known, and borrows the line. False when out of memory. */
bool hl_discs_begin(hl_discs *discs, const hl_coarse_line *line);
void hl_discs_free(hl_discs *discs);

/* Finds a disc on the first of the edges from `first` to `end` - 1 that has one on this side. */
bool hl_find_disc(hl_discs *discs, hl_line_side side, size_t first, size_t end, hl_disc *disc);

/* Finds a disc inside a ring, where its outline is farthest from any bend. False if it is narrow all over. */
bool hl_find_inner_disc(hl_discs *discs, hl_disc *disc);

#endif
