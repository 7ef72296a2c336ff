/* Carries faces to the outlines that GEOS works on, and back. */
#ifndef HL_SELECT_PATCH_OUTLINES_H
#define HL_SELECT_PATCH_OUTLINES_H

#include "select/outlines/overlay.h"
#include "select/patches.h"

/* A frame whose two units are both the unit of y on the ground, in the middle of a patch. */
hl_local_frame hl_frame_of_patch(const hl_patches *patches, uint32_t patch);

/* These are false when out of memory. */
bool hl_add_face_outline(const hl_graph *graph, size_t face, const hl_local_frame *frame, hl_paths *outline);

/* Adds an outline, in the map's own coordinates, in place of a patch's leader. A vertex that one of the
 * patch's faces had keeps its Z and M, and a new one takes those of the vertex before it. */
bool hl_add_outline_of_patch(const hl_patches *patches, uint32_t patch, hl_paths *outline,
                             hl_revision *revision);

#endif
