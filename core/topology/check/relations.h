/* How the shapes of a graph lie to each other, found exactly.
 *
 * Where lines touch there is a node, so two shapes can meet in only three ways: at a node, where the order of
 * the arcs round it tells what lies inside what; where two segments cross; or with a whole part inside a
 * face, which its first vertex shows. */
#ifndef HL_TOPOLOGY_CHECK_RELATIONS_H
#define HL_TOPOLOGY_CHECK_RELATIONS_H

#include "base/pair_map.h"
#include "topology/survey.h"

enum {
    HL_MEET = 1,
    HL_CROSS = 2,
    HL_OVERLAP = 4, /* some of one is inside a polygon of the other */
    HL_SHARE_BORDER = 8,
    HL_LOW_OUTSIDE = 16, /* some of the shape with the lower number is outside the other */
    HL_HIGH_OUTSIDE = 32
};

static inline unsigned hl_outside_flag(uint32_t shape, uint32_t other)
{
    return shape < other ? HL_LOW_OUTSIDE : HL_HIGH_OUTSIDE;
}

/* What two shapes do at one place. A shape that crosses itself is given as both. */
typedef struct {
    uint32_t low, high;
    unsigned flags;
    hl_point where;
} hl_encounter;

typedef struct {
    hl_point where;     /* a place at which the two meet */
    uint32_t within[2]; /* how many parts of the low and of the high shape start in or on the other */
} hl_meeting;

typedef struct {
    /* These are the caller's. */
    const bool *concerned;      /* for each shape; pairs with neither concerned are not looked at */
    const uint32_t *successors; /* for each shape, the one that it counts as; may be NULL */
    bool (*visit)(void *context, hl_encounter encounter); /* may be NULL; false stops the search */
    void *context;

    hl_pair_map pairs;             /* the flags of each pair that meets */
    HL_ARRAY(hl_meeting) meetings; /* one for each entry of `pairs` */
} hl_relations;

/* False when out of memory or cancelled. The caller frees the relations either way. */
bool hl_find_relations(const hl_survey *survey, hl_relations *relations);
void hl_relations_free(hl_relations *relations);

static inline bool hl_is_covered(unsigned flags, uint32_t shape, uint32_t by)
{
    return (flags & HL_MEET) && !(flags & hl_outside_flag(shape, by));
}

/* For the three searches, each of which has a file. */
static inline uint32_t hl_counts_as(const hl_relations *relations, uint32_t shape)
{
    return relations->successors ? relations->successors[shape] : shape;
}
bool hl_note_encounter(hl_relations *relations, uint32_t a, uint32_t b, unsigned flags, hl_point where);
/* Counts parts of `shape` that start in or on `other`. The two must have met. */
void hl_note_within(hl_relations *relations, uint32_t shape, uint32_t other, uint32_t parts);
bool hl_relate_at_nodes(const hl_survey *survey, hl_relations *relations);
bool hl_relate_by_nesting(const hl_survey *survey, hl_relations *relations);

#endif
