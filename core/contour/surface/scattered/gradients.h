/* The heights and gradients at the points of a linked mesh. Gradients are in true shape. The functions are
 * false when out of memory or cancelled. */
#ifndef HL_CONTOUR_SURFACE_SCATTERED_GRADIENTS_H
#define HL_CONTOUR_SURFACE_SCATTERED_GRADIENTS_H

#include "contour/contour_settings.h"
#include "contour/mesh/mesh.h"

/* Moves each height towards a fit of those around it, as far as the options allow. */
bool hl_smooth_heights(hl_mesh *mesh, const hl_contour_options *options, hl_team *team);

/* Fills the gradients, and settles the mesh's Steiner points, so that the sides bend least. */
bool hl_relax_network(hl_mesh *mesh, const hl_contouring *settings, hl_team *team, hl_point *gradients);
/* Moves each gradient towards that of a quadratic through the neighbours, where that is clearly better. */
bool hl_refine_gradients(const hl_mesh *mesh, const hl_contouring *settings, hl_team *team,
                         hl_point *gradients);

/* Sets the mesh's `bounds`: a little beyond the samples, or as far as a Steiner point may go. */
void hl_bound_heights(hl_mesh *mesh, const hl_contour_report *report);
/* Shortens a gradient until the surface stays near the heights of the point and its neighbours. */
hl_point hl_limit_gradient(const hl_mesh *mesh, const hl_contouring *settings, uint32_t point,
                           hl_point gradient);

#endif
