/* A patch is one or more faces of a layer that are to become one polygon. It has the number of its leader,
 * the face whose shape gets it. Lengths and areas here are on the ground, in units of y. */
#ifndef HL_SELECT_PATCHES_H
#define HL_SELECT_PATCHES_H

#include "base/sets.h"
#include "topology/revision.h"

/* There is one for each route, but only those of shells are used. */
typedef struct {
    double own_area;
    double
        standing; /* the area by which it may lead: in a cell, that may be its whole shape's in the source */
    bool is_anchored; /* see topology/cells/anchors.h */
    uint32_t next;    /* another face of the same patch, or HL_NONE; the list starts at the leader */
    /* For a leader: */
    uint32_t last;
    double area;
    hl_box box;
} hl_patch;

typedef struct {
    const hl_survey *survey;
    uint32_t *leaders; /* disjoint sets of faces */
    hl_patch *at;
} hl_patches;

/* Functions that return bool are false when out of memory, unless they ask a question. */

/* Makes each face a patch. The caller frees the patches, whatever the result. */
bool hl_patches_init(hl_patches *patches, const hl_survey *survey);
void hl_patches_free(hl_patches *patches);

static inline uint32_t hl_patch_of(const hl_patches *patches, size_t face)
{
    return hl_set_of(patches->leaders, face);
}

static inline uint32_t hl_patch_of_use(const hl_patches *patches, const hl_use *use)
{
    return hl_patch_of(patches, hl_use_route(&patches->survey->graph, use)->face);
}

#define HL_EACH_FACE(face, patches, patch)                                                                   \
    for (uint32_t face = (patch); face != HL_NONE; face = (patches)->at[face].next)

void hl_join_patches(hl_patches *patches, uint32_t patch, uint32_t into);
/* The same, with the larger leader leading. The two may be one patch already. */
void hl_join_smaller_to_larger(hl_patches *patches, uint32_t a, uint32_t b);

static inline bool hl_leads_several_faces(const hl_patches *patches, uint32_t route)
{
    return patches->survey->graph.routes.at[route].kind == HL_SHELL && hl_patch_of(patches, route) == route &&
           patches->at[route].next != HL_NONE;
}

/* Orders two patches by where they are, to break a tie in a way that no order of the features changes. */
int hl_compare_places(const hl_patches *patches, uint32_t a, uint32_t b);
/* Whether one leader's own face is larger than another's. */
bool hl_is_larger_face(const hl_patches *patches, uint32_t a, uint32_t b);

/* For a job on a cell: the area that all of a shape had in the source. */
double hl_source_area(const hl_survey *survey, size_t shape);
/* The area that a ring encloses. */
double hl_ring_area(const hl_survey *survey, size_t ring);
/* The length of an arc, the same in both directions. */
double hl_arc_length(const hl_survey *survey, size_t arc);

/* Whether two uses are by faces of one layer, on the two sides of their arc, which could be dissolved. */
bool hl_face_each_other(const hl_survey *survey, const hl_use *own, const hl_use *other);

/* What a patch shares with a neighbour. */
typedef struct {
    uint32_t patch;
    double length;
    double barred; /* how much of that the caller would rather not dissolve */
} hl_border;

typedef HL_ARRAY(hl_border) hl_borders;

/* Lists each of a patch's neighbours once. `is_barred` is asked about the patch's own uses, and may be NULL.
 */
bool hl_find_neighbours(const hl_patches *patches, uint32_t patch,
                        bool (*is_barred)(const void *context, const hl_use *use), const void *context,
                        hl_borders *borders);

/* Two polygons of one shape may not share a border, so this joins the patches that would. */
void hl_join_within_shapes(hl_patches *patches);

/* dissolve.c: adds the outline of a patch to a revision, in place of a route. The caller removes the
 * faces. `filled` is NULL, or says for each route whether it is a hole to leave out. */
bool hl_dissolve_patch(const hl_patches *patches, uint32_t patch, const bool *filled, size_t in_place_of,
                       hl_revision *revision);

#endif
