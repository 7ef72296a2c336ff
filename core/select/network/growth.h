/* A network is thinned by growing it: its continuous lines are taken from the most important down, and each
 * is kept where there is room for it. Taking out the weakest link again and again would leave zigzags. */
#ifndef HL_SELECT_NETWORK_GROWTH_H
#define HL_SELECT_NETWORK_GROWTH_H

#include "select/network/clearance.h"
#include "select/network/search.h"

/* Two roads that are within this many spacings print as one thick line. */
#define HL_TWIN_REACH 0.4

/* Links that follow on from each other, as the eye sees one road or one river. */
typedef struct {
    uint32_t first, count; /* places in the growth's `line_ends` */
    uint32_t rank;
    double weight; /* within a rank, the heavier goes first */
    double length;
} hl_continuous_line;

typedef struct {
    bool kept, was_kept;
    bool required; /* by a lock, or by the check */
    bool is_on_long_road;
    uint32_t line;
} hl_link_state;

typedef struct {
    const hl_network *network;
    double spacing;
    hl_link_state *links;
    uint32_t *kept_ends; /* how many each junction has */
    hl_indices history;  /* the links that have been kept, in order; some may have been dropped since */
    uint32_t *onward;    /* for each end, the one by which its continuous line goes on, or HL_NONE */
    HL_ARRAY(hl_continuous_line) lines;
    hl_indices line_ends; /* the end by which a line enters each of its links */
    hl_clearance clearance;
    hl_search search;
} hl_growth;

/* Functions that return bool are false when out of memory or cancelled. */

/* The caller frees the growth, whatever the result. */
bool hl_growth_init(hl_growth *growth, const hl_network *network);
void hl_growth_free(hl_growth *growth);

/* Adds the continuous line that starts at this end and follows `onward`, with its length as its weight. */
bool hl_add_continuous_line(hl_growth *growth, uint32_t start);
void hl_forget_continuous_lines(hl_growth *growth);
/* Puts the most important line first. */
void hl_order_continuous_lines(hl_growth *growth);

void hl_keep_link(hl_growth *growth, uint32_t link);
/* Keeps a link for good. */
void hl_require_link(hl_growth *growth, uint32_t link);
/* Keeps this many links from the start of a line. */
void hl_keep_line(hl_growth *growth, const hl_continuous_line *line, size_t count);
void hl_drop_link(hl_growth *growth, uint32_t link);

static inline hl_link_state *hl_state_at(const hl_growth *growth, uint32_t end)
{
    return &growth->links[hl_end_arc(end)];
}

static inline const uint32_t *hl_ends_of_line(const hl_growth *growth, const hl_continuous_line *line)
{
    return growth->line_ends.at + line->first;
}

/* Whether kept links, other than `avoided`, lead from one junction to another within this length. */
bool hl_is_within(hl_growth *growth, uint32_t from, uint32_t to, double limit, uint32_t avoided);

/* choice.c grows a whole network by the steps below. `refused` has a flag for each link that the check wants
 * to stay, or is NULL. */
bool hl_grow_network(hl_growth *growth, bool is_rivers, const bool *refused);

/* The steps, in their order. */
/* roads.c and branches.c find the continuous lines, and keep those that have room. */
bool hl_grow_roads(hl_growth *growth);

/* In spacings. */
typedef struct {
    double reach;       /* how near another line takes a branch's room */
    double least_gain;  /* how much of a branch must be in the clear */
    double corner_cost; /* what each corner takes off that */
} hl_branching;

/* Each connected network must have an outlet. */
bool hl_grow_branches(hl_growth *growth, const hl_indices *outlets, hl_branching terms);
/* growth.c keeps a line of each network that stands alone, and a link at each junction that a lock holds. */
bool hl_keep_lone_and_locked(hl_growth *growth);
/* connections.c connects what is kept, wherever the source does. */
typedef enum {
    HL_WHERE_WORTHWHILE, /* a small piece goes instead, if the way to it would crowd the map */
    HL_EVERYWHERE,
    HL_WITH_SHORT_CUTS /* everywhere, and again where that saves a long detour */
} hl_connecting;

bool hl_connect_kept(hl_growth *growth, hl_connecting aim);
/* knots.c opens the loops that are too small to see, and takes off the stubs of roads. */
bool hl_open_knots(hl_growth *growth);
bool hl_trim_stubs(hl_growth *growth);

/* mouths.c lists the mouth of each connected network. With `from_kept`, its kept junctions stand in for that.
 */
bool hl_find_outlets(hl_growth *growth, bool from_kept, hl_indices *outlets);

#endif
