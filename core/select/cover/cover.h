/* Land cover, soils, geology and other polygons that have a class.
 *
 * A null is no class: such a polygon is never one thing with another. */
#ifndef HL_SELECT_COVER_COVER_H
#define HL_SELECT_COVER_COVER_H

#include "select/outlines/overlay.h"
#include "select/patches.h"
#include "select/selection.h"

/* These are false when out of memory or cancelled. Each does nothing unless a layer asks for it. */

/* classes.c: CLASS_FIELD. Features of one class that share a border become one feature. */
bool hl_dissolve_classes(hl_survey *survey, const hl_selection *layers);

/* gaps.c: MIN_GAP. Polygons of one class that overlap, or face each other across a narrow gap, become one. */
bool hl_bridge_gaps(hl_survey *survey, const hl_selection *layers);

/* The ground that each class of each layer had in the source. Starts as all zeros. */
typedef struct {
    hl_pair_map numbers; /* from a layer and a class to a place in `areas`, plus one */
    hl_doubles areas;
} hl_class_areas;

void hl_class_areas_free(hl_class_areas *classes);

/* small_patches.c: MIN_AREA. It runs again once the lines are drawn, since that can make a patch too small,
 * so `classes` is filled by its first run and kept for the others. */
bool hl_merge_small_patches(hl_survey *survey, const hl_selection *layers, hl_class_areas *classes);

/* thin.c: sets `is_thin` if a valid face is narrower than `width` all over. */
bool hl_find_if_thin(const hl_patches *patches, uint32_t face, double width, hl_overlay *overlay,
                     bool *is_thin);

/* seams.c, for a job on one cell. This links the features of one class that still share a border. */
bool hl_link_twins(const hl_survey *survey, const hl_selection *layers);

/* No bridge is built within one gap of a frozen border. What lies within this many gaps of one that is put
 * off has to wait with it, so that it is not in the way by then. */
enum { HL_GAPS_IN_REACH = 3 };
bool hl_wait_beside_gaps(const hl_survey *survey, const hl_selection *layers);

static inline uint32_t hl_class_of_face(const hl_survey *survey, size_t face)
{
    return hl_class_of(survey->rules, survey->graph.routes.at[face].shape);
}

static inline bool hl_are_of_one_class(const hl_survey *survey, size_t a, size_t b)
{
    return hl_class_of_face(survey, a) != HL_NONE &&
           hl_class_of_face(survey, a) == hl_class_of_face(survey, b);
}

#endif
