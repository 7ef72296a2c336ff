/* What the steps of hl_choose_chords share. */
#ifndef HL_GEOMETRY_CHORDS_CHORDING_H
#define HL_GEOMETRY_CHORDS_CHORDING_H

#include "geometry/chords/chords.h"
#include "geometry/index/box_tree.h"
#include "geometry/shapes/circular.h"

/* A straight segment of the source, or a point as a segment of no length. */
typedef struct {
    uint32_t from, to; /* vertices */
} hl_straight;

/* A stretch of a source arc between two cuts. */
typedef struct {
    hl_bulge bulge;    /* from its lesser end, whichever way the source runs */
    double start, end; /* shares of the source arc */
    uint32_t arc;
    uint32_t twin; /* the one among equal pieces that has the chords of them all */
    uint32_t first_chord, chord_count;
    bool backwards; /* the source runs from `bulge.to` */
} hl_arc_piece;

typedef struct {
    hl_bulge bulge;
    double start, end; /* shares of the piece */
    double tolerance;
    uint32_t piece;
} hl_chord;

typedef struct {
    const hl_shapes *source;
    hl_chord_rules rules;
    hl_indices owners; /* the shape of each source arc */
    HL_ARRAY(hl_straight) straights;
    HL_ARRAY(hl_arc_piece) pieces; /* in the order of the source */
    HL_ARRAY(hl_chord) chords;
    hl_box_tree tree; /* of the chords, once they are final */
} hl_chording;

/* How near a point must be to count as on an arc. It allows for coordinates that were written with 15 digits,
 * and for a circle that is known from three of them. */
static inline double hl_on_arc_margin(hl_bulge arc)
{
    hl_box box = hl_box_between(arc.from, arc.to);
    return 1e-12 * fmax(fmax(-box.xmin, box.xmax), fmax(-box.ymin, box.ymax));
}

/* These are false when out of memory. The first fills `pieces`, and `chords` with equal ones for each piece.
 */
bool hl_cut_into_pieces(hl_chording *chording);
/* Leaves in `straights` only those that come near an arc. */
bool hl_split_chords(hl_chording *chording);

#endif
