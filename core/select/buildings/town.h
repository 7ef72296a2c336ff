/* The buildings of a map, and what stands in their way, while THEME=BUILDINGS arranges them.
 *
 * Buildings that nearly touch form a group (groups.c). Each group gets a legible shape (shaping.c), and the
 * groups take their places one by one (placing.c), each moved to fit its site (site.c) or cut to fit
 * (trimming.c).
 *
 * Positions are kept in the map's coordinates. All work on them is done in a local frame whose unit is a
 * millimetre on paper, and all lengths and areas are in those terms. */
#ifndef HL_SELECT_BUILDINGS_TOWN_H
#define HL_SELECT_BUILDINGS_TOWN_H

#include "select/outlines/overlay.h"
#include "select/selection.h"

/* The sizes that topographic maps use, in millimetres. */
#define HL_LEAST_BUILDING 0.35 /* the side of the smallest building */
#define HL_LEAST_WALL 0.16     /* a shorter side looks like a blot on a corner */
#define HL_MOST_SHIFT 0.5
#define HL_LEAST_BUILDING_AREA (HL_LEAST_BUILDING * HL_LEAST_BUILDING)

/* How a footprint that becomes no building of its own is on the map. */
typedef enum {
    HL_UNSHOWN,
    HL_STOOD_FOR, /* a symbol nearby stands for it too */
    HL_CUT_OFF,   /* it was merged, but trimmed off again */
    HL_WITHIN     /* it is part of a larger building */
} hl_showing;

/* One polygon of the source. */
typedef struct {
    uint32_t face;
    uint32_t first_ring, end_ring; /* in the town's `sources`; none if it is broken and encloses nothing */
    uint32_t group, next_member;
    uint32_t first_building; /* of those that it becomes, or HL_NONE */
    uint32_t shown_by;       /* if it becomes none, the footprint whose building shows it */
    hl_showing showing;
    bool is_fixed; /* it stays as it is */
    bool is_held;  /* it is fixed by the user's wish, as with LOCK, and not for want of room */
    bool waits;    /* it is held for a later pass of the cells */
    double area;
    hl_point anchor; /* a point inside it */
    hl_box box;
} hl_footprint;

typedef struct {
    uint32_t leader; /* its largest footprint, with which the list of members starts */
    uint32_t size;
    bool is_built_up;
    double area;
    double unshown; /* how much of that no building stands for yet */
} hl_group;

/* One polygon of the result. */
typedef struct {
    uint32_t first_ring, end_ring; /* in the town's `results` */
    uint32_t next;                 /* another of the same footprint, or HL_NONE */
} hl_building;

/* A segment that buildings keep off: of a road, a shore or any other line of the map, or of a lock box. */
typedef struct {
    hl_point a, b;
    double half_width;
    uint32_t arc; /* HL_NONE for a side of a box */
} hl_barrier;

typedef struct {
    const hl_survey *survey;
    const hl_selection *layers;
    double scale; /* the denominator */
    HL_ARRAY(hl_footprint) footprints;
    HL_ARRAY(hl_group) groups;
    HL_ARRAY(hl_building) buildings;
    HL_ARRAY(hl_barrier) barriers;
    hl_paths sources, results;
    hl_box_tree footprint_tree; /* each box grows to hold the footprint's buildings */
    hl_box_tree barrier_tree;
    double widest_half;
    hl_overlay overlay;
} hl_town;

/* Functions that return bool are false when out of memory or cancelled, unless they ask a question. */

/* Fills a town that has only its first three members set. Footprints that are held or refused are fixed. The
 * caller frees the town, whatever the result. */
bool hl_survey_town(hl_town *town, const double *widths, const uint8_t *refusals);
void hl_town_free(hl_town *town);

hl_local_frame hl_paper_frame(const hl_town *town, hl_point origin);
/* A box of the map, with a margin in millimetres. */
hl_box hl_with_margin(const hl_local_frame *frame, hl_box box, double margin);

static inline uint32_t hl_footprint_shape(const hl_town *town, size_t footprint)
{
    return town->survey->graph.routes.at[town->footprints.at[footprint].face].shape;
}

static inline const hl_selection *hl_footprint_selection(const hl_town *town, size_t footprint)
{
    return hl_selection_for(town->survey, town->layers, hl_footprint_shape(town, footprint));
}

static inline void hl_show_by(hl_town *town, size_t footprint, uint32_t shown_by, hl_showing showing)
{
    town->footprints.at[footprint].shown_by = shown_by;
    town->footprints.at[footprint].showing = showing;
}

#define HL_EACH_MEMBER(member, town, group)                                                                  \
    for (uint32_t member = (group)->leader; member != HL_NONE;                                               \
         member = (town)->footprints.at[member].next_member)

/* Adds a footprint's rings to an outline. */
bool hl_add_footprint(const hl_town *town, size_t footprint, const hl_local_frame *frame, hl_paths *outline);
/* Puts a polygon on the map, as one of a footprint's buildings. */
bool hl_add_building(hl_town *town, size_t footprint, const hl_local_frame *frame, const hl_paths *polygon);

/* Leaves a footprint as it is, for the others to keep clear of. */
bool hl_keep_footprint(hl_town *town, size_t footprint);

/* In a cell, keeps a footprint for a later pass. */
bool hl_put_off_footprint(hl_town *town, size_t footprint);

/* Whether two footprints are of one layer and one class. */
bool hl_are_alike(const hl_town *town, size_t a, size_t b);
/* Whether a barrier lies between two points of the map. */
bool hl_is_barred(const hl_town *town, hl_point from, hl_point to);
/* Whether a building stands within a distance of the origin of a frame. */
bool hl_has_building_near(const hl_town *town, const hl_local_frame *frame, double reach);

/* groups.c */
bool hl_shows_built_up_areas(const hl_town *town);
/* In a cell, holds the footprints that would be grouped with one that waits, and has them all wait. */
bool hl_put_off_groups(hl_town *town);
bool hl_group_footprints(hl_town *town);
/* Turns the rings of a group's members into the group's own outline. */
bool hl_unite_group(hl_town *town, const hl_group *group, hl_paths *outline);

/* placing.c */
bool hl_place_groups(hl_town *town);

#endif
