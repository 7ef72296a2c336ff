/* The points, lines and polygons of one shape, which go to cells one by one. */
#ifndef HL_TOPOLOGY_CELLS_MEMBERS_H
#define HL_TOPOLOGY_CELLS_MEMBERS_H

#include "topology/cells/layout.h"
#include "topology/cells/stock.h"

typedef struct {
    uint32_t first, end; /* parts */
    size_t vertices;
    hl_box box;
    bool is_needed;    /* it meets the backlog */
    bool is_divisible; /* if not, only a cell that encloses it may change it */
} hl_member;

typedef HL_ARRAY(hl_member) hl_members;

/* Functions that return bool are false when out of memory. In each, `shape` is a stock of one shape. */

bool hl_list_members(const hl_stock *shape, const hl_backlog *backlog, hl_members *members);

/* Whether a cell that encloses a hole, but not its polygon, needs the hole. */
static inline bool hl_hole_is_needed(const hl_backlog *backlog, hl_path hole)
{
    return backlog->is_everywhere || hl_backlog_meets(backlog, hl_box_around(hole.points, hole.count));
}

/* The first part of the member with the most area or length. */
uint32_t hl_largest_member(const hl_stock *shape, const hl_members *members);

/* The boxes of a shape's stretches, so that each cell can skip most of a long line. */
typedef struct {
    HL_ARRAY(hl_box) boxes;
    hl_indices firsts; /* for each part, its first box */
} hl_stretch_boxes;

bool hl_box_stretches(const hl_stock *shape, hl_stretch_boxes *stretches);

/* How one shape is cut up. */
typedef struct {
    const hl_backlog *backlog;
    hl_stretch_boxes stretches;
    size_t most_whole;     /* a polygon with more vertices is clipped, */
    double widest_whole;   /* and so is one that is wider or higher than this */
    bool reshapes;         /* its pieces have to be valid, since they may be merged with others */
    bool is_anticlockwise; /* their shells then are */
    bool numbers_holes;    /* in their tags */
    bool marks_holes;      /* with HL_MARK_CUT_HOLE */
} hl_clipping;

/* Adds what a cell needs of a member to the last shape of `result`, as parts with their forms. A line is cut
 * at the first vertices outside. */
bool hl_add_pieces(const hl_stock *shape, const hl_member *member, const hl_clipping *clipping, hl_box cell,
                   hl_stock *result);

#endif
