/* From samples to the mesh that a surface is made on. */
#ifndef HL_CONTOUR_MESH_BUILD_H
#define HL_CONTOUR_MESH_BUILD_H

#include "contour/contour_settings.h"
#include "contour/mesh/samples.h"

/* Also chooses the tolerance. `sharp` gets a flag for each point, which the caller frees: it is the tip of a
 * sliver. */
hl_status hl_build_mesh(hl_samples *samples, hl_contouring *settings, hl_team *team, hl_mesh *mesh,
                        bool **sharp, hl_error *error);
/* Takes out the triangles that have a side longer than MAX_EDGE. False when out of memory. */
bool hl_prune_gaps(hl_mesh *mesh);

#endif
