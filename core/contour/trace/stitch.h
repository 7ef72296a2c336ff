/* Joins pieces of lines by the identity of the crossings at their ends. */
#ifndef HL_CONTOUR_TRACE_STITCH_H
#define HL_CONTOUR_TRACE_STITCH_H

#include "base/hash_table.h"
#include "geometry/plane/plane.h"

/* The key of an end that nothing will join: on the rim of the data. */
enum { HL_LOOSE_END = 0 };

/* A line that grows at both ends. In a stitcher, it owns `room`. */
typedef struct {
    hl_point *room;
    size_t first, count, capacity;
    uint64_t ends[2]; /* the keys at its start and its finish */
    uint32_t level;
    bool guards; /* it keeps a sample on the SAFE_SIDE, so it stays however small it is */
} hl_strand;

typedef HL_ARRAY(hl_strand) hl_strands;

static inline hl_point *hl_strand_points(const hl_strand *strand)
{
    return strand->room + strand->first;
}

/* Frees each strand's points, and keeps the array's own memory. */
void hl_strands_clear(hl_strands *strands);

/* Starts as all zeros. */
typedef struct {
    hl_strands open; /* some have no room, and are listed in `unused` */
    hl_strands done; /* rings, and lines with two loose ends */
    hl_indices unused;
    hl_hash_table ends; /* of open strands, by key: twice the strand, plus one for its finish */
} hl_stitcher;

/* Copies a piece in. Equal keys at its ends make a ring. These are false when out of memory. */
bool hl_stitch(hl_stitcher *stitcher, const hl_strand *piece);
/* Moves all that `part` holds into `whole`. */
bool hl_stitch_part(hl_stitcher *whole, hl_stitcher *part);
void hl_stitcher_free(hl_stitcher *stitcher);

#endif
