/* How a stage changes what is on the map: it proposes to remove some parts and to add others, and the check
 * decides. A stage that only moves lines is an operation of the engine instead. */
#ifndef HL_TOPOLOGY_REVISION_H
#define HL_TOPOLOGY_REVISION_H

#include "base/pair_map.h"
#include "topology/survey.h"

/* Without any of these, the check lets no relation between two shapes change. Each is a change that the user
 * has asked for by an option. Whatever they are, valid shapes stay valid, simple lines stay simple, what is
 * held stays, and polygons of one layer come to overlap nowhere. */
enum {
    HL_MAY_TOUCH = 1,         /* shapes that were apart may come to touch */
    HL_MAY_PART = 2,          /* shapes that met may part, but a point stays in its polygon */
    HL_MAY_TAKE_GROUND = 4,   /* a polygon may grow under lines, and under the polygons of other layers */
    HL_MAY_UNCOVER = 8,       /* what lay within a polygon may come to lie outside it */
    HL_MAY_LEAVE_POINTS = 16, /* polygons may move onto points and off them */
    HL_MAY_MOVE_HELD = 32,    /* what is locked goes to the grid like the rest */
};

typedef struct {
    bool removed;
    uint8_t cause;     /* hl_cause */
    uint32_t taken_by; /* the shape that gets the part's ground or line, or HL_NONE */
} hl_removal;

/* A new part. It belongs to the shape of a removed route, and stands where that stood. */
typedef struct {
    uint32_t in_place_of;
    hl_route route;
} hl_addition;

typedef struct {
    const hl_graph *graph;
    unsigned liberties;
    bool is_weld;                 /* the outline that LOCK holds is the one that it leaves */
    const hl_pair_map *may_touch; /* if not NULL, the pairs of shapes that may, without HL_MAY_TOUCH */
    const hl_pair_map *linked;    /* if not NULL, the pairs that count as one thing, though both stay */
    hl_removal *removals;         /* for each route */
    size_t removed_count;
    HL_ARRAY(hl_addition) additions;
} hl_revision;

/* Functions that return bool are false when out of memory. */

/* The caller frees the revision, whatever the result. */
bool hl_revision_init(hl_revision *revision, const hl_graph *graph);
void hl_revision_free(hl_revision *revision);

/* Removes a part. A shell goes together with its holes. If all the parts of a shape go to one other for
 * HL_BY_CLASS_FIELD or HL_BY_MIN_GAP, the check takes the two for one thing. */
void hl_remove_route(hl_revision *revision, size_t route, hl_cause cause, uint32_t taken_by);
/* The same for all the rings of the polygon whose shell this is. */
void hl_remove_polygon(hl_revision *revision, size_t shell, hl_cause cause, uint32_t taken_by);

/* Adds a copy of `path` in place of a route, which the revision must remove too. Several may take one place,
 * in the order in which they are added: a shell, then its holes, and so on. The part has Z and M if the
 * removed one had, and they are 0 where `path` has none. */
bool hl_add_route(hl_revision *revision, size_t in_place_of, hl_part_kind kind, hl_path path);
/* Replaces each route that the edits change. */
bool hl_propose_edits(hl_revision *revision, const hl_edits *edits);

#endif
