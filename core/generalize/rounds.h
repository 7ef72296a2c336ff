/* The rounds in which a map is generalized in cells, in their order. A job leaves out those that it does not
 * need. */
#ifndef HL_GENERALIZE_ROUNDS_H
#define HL_GENERALIZE_ROUNDS_H

typedef enum {
    HL_NO_ROUND,
    HL_CHORDS_ROUND, /* for a source's circular arcs */
    HL_DRAWING_ROUND,
    HL_GRID_ROUND, /* for PRECISION */
    HL_ROUND_PURPOSE_COUNT
} hl_round_purpose;

#endif
