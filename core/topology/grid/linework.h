/* The segments of a graph while their vertices are being moved to the grid.
 *
 * A segment is a chain of pieces, at first one. Every piece stays within a margin of its segment, so one
 * index of the segments serves throughout. A vertex is all the ends of pieces that are at one point. */
#ifndef HL_TOPOLOGY_GRID_LINEWORK_H
#define HL_TOPOLOGY_GRID_LINEWORK_H

#include "base/pair_map.h"
#include "topology/survey.h"

typedef struct {
    hl_point ends[2]; /* the same for a dot, and for a piece that has shrunk to nothing */
    uint32_t arc;
    uint32_t segment; /* among all those of the graph; also the number of that segment's first piece */
    uint32_t next;    /* the following piece of the segment, or HL_NONE */
} hl_grid_piece;

/* The segments at which two arcs cross most plainly. */
typedef struct {
    uint32_t segments[2];
    double depth; /* how near the nearest of the four ends is to the other segment */
} hl_arc_crossing;

typedef struct {
    const hl_survey *survey;
    HL_ARRAY(hl_grid_piece) pieces;
    hl_box_tree segments;
    double *margins;       /* for each arc, how far it may move */
    uint32_t *live_pieces; /* for each arc, how many have any length */
    bool *flawed;          /* for each shape: it is invalid or crosses itself, so it may touch itself too */
    hl_pair_map crossed;   /* the flags of two arcs that cross are a place in `crossings` */
    HL_ARRAY(hl_arc_crossing) crossings;
} hl_linework;

/* Borrows the survey. False when out of memory or cancelled; the caller frees the linework either way. */
bool hl_linework_init(hl_linework *linework, const hl_survey *survey);
void hl_linework_free(hl_linework *linework);

/* Lists the pieces whose boxes meet this one. Without topology, it lists only those of one arc's route. */
bool hl_find_pieces(const hl_linework *linework, hl_box box, size_t arc, hl_indices *pieces);

/* Whether a point may be a vertex of a piece's segment: its start (0), its end (1), or one between (-1). */
bool hl_may_lie_at(const hl_linework *linework, const hl_grid_piece *piece, int end, hl_point point);

/* Where two pieces' arcs cross, or NULL. */
const hl_arc_crossing *hl_crossing_of(const hl_linework *linework, const hl_grid_piece *a,
                                      const hl_grid_piece *b);
/* Whether one piece may pass over another, because their arcs are sure to go on crossing elsewhere. */
bool hl_may_pass(const hl_linework *linework, const hl_grid_piece *a, const hl_grid_piece *b);

/* Fills a trace with an arc's pieces. */
bool hl_trace_pieces(const hl_linework *linework, size_t arc, hl_trace *trace);

static inline bool hl_has_length(const hl_grid_piece *piece)
{
    return !hl_same(piece->ends[0], piece->ends[1]);
}

#endif
