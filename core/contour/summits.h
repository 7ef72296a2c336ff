/* Spot heights: the samples that stand highest on the hills that the contours show. */
#ifndef HL_CONTOUR_SUMMITS_H
#define HL_CONTOUR_SUMMITS_H

#include "contour/mesh/mesh.h"
#include "contour/trace/stitch.h"

typedef struct {
    hl_point at;
    double height;
    size_t rings; /* how many closed contours it is the highest sample in */
} hl_summit;

typedef HL_ARRAY(hl_summit) hl_summits;

/* The samples are those of `mesh`, or of `grid` if that is NULL. */
typedef struct {
    const hl_strands *lines; /* in the order of their levels */
    const double *levels;
    const hl_grid *grid;
    const hl_mesh *mesh;
    hl_team *team;
} hl_terrain;

/* Lists the summits from the highest down. One has to top two closed contours, and so rises by at least an
 * interval; but where none does, one contour will do. */
hl_status hl_find_summits(const hl_terrain *terrain, hl_summits *summits, hl_error *error);

#endif
