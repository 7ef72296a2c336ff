/* All the heights of a survey in one list, with the segments between them, on their way into a mesh. */
#ifndef HL_CONTOUR_MESH_SAMPLES_H
#define HL_CONTOUR_MESH_SAMPLES_H

#include "contour/mesh/edit.h"
#include "geometry/shapes/paths.h"

/* Sides are numbered in 32 bits, and there are six to a point. */
enum { HL_MOST_SAMPLES = 100000000 };

/* Starts as all zeros. */
typedef struct {
    hl_points points;
    hl_doubles z;
    hl_mesh_roles roles;
    hl_mesh_edges lines, breaks; /* between the samples; after hl_gather_samples, between the mesh's points */
    hl_paths to_drape;           /* the breaklines that have no heights */
} hl_samples;

/* Takes the points, and the options' lines and breaklines. Longitudes that lie either side of the seam of
 * their range are made to run on across it. The caller frees the samples either way. */
hl_status hl_collect_samples(hl_samples *samples, hl_path points, const hl_contour_options *options,
                             hl_error *error);
/* Makes breaklines of those that are to be draped, with the heights of flat triangles between the other
 * samples. `blank` is a mesh that has its measures and no points yet. */
hl_status hl_drape_breaklines(hl_samples *samples, const hl_mesh *blank, hl_team *team, hl_error *error);
/* Gives the breaklines a sample wherever they cross, and reports where their heights disagree. */
hl_status hl_node_breaklines(hl_samples *samples, hl_team *team, hl_error *error);
/* Makes one point of the samples that are within the mesh's `apart` of each other, with their mean height or
 * the safest. Counts the heights that were merged. False when out of memory or cancelled. */
bool hl_gather_samples(hl_samples *samples, hl_team *team, hl_mesh *mesh, size_t *merged);
void hl_samples_free(hl_samples *samples);

static inline hl_path hl_samples_path(const hl_samples *samples)
{
    return (hl_path){samples->points.at, samples->points.count, samples->z.at};
}

static inline bool hl_add_sample(hl_samples *samples, hl_point point, double z, hl_mesh_role role)
{
    return HL_PUSH(samples->points, point) && HL_PUSH(samples->z, z) &&
           HL_PUSH(samples->roles, (uint8_t)role);
}

#endif
