#include "select/patch_outlines.h"

hl_local_frame hl_frame_of_patch(const hl_patches *patches, uint32_t patch)
{
    hl_point centre = hl_box_centre(patches->at[patch].box);
    return (hl_local_frame){centre, {hl_ground_aspect(hl_ground_of(patches->survey->rules), centre.y), 1}};
}

bool hl_add_face_outline(const hl_graph *graph, size_t face, const hl_local_frame *frame, hl_paths *outline)
{
    for (size_t ring = face, end = hl_face_end(graph, face); ring < end; ring++) {
        hl_path path = graph->routes.at[ring].path;
        if (!path.count)
            continue;
        if (!hl_add_local_path(outline, frame, path))
            return false;
        if (!graph->routes.at[ring].face_on_left)
            hl_reverse(outline->points.at + outline->points.count - path.count, path.count);
    }
    return true;
}

/* The Z and M at each vertex of a patch, as the x and y of a point. */
typedef struct {
    hl_point_map vertices;
    hl_points values;
    hl_doubles z, m; /* those of one ring */
} vertex_values;

static bool gather_values(const hl_patches *patches, uint32_t patch, vertex_values *known)
{
    const hl_graph *graph = &patches->survey->graph;
    HL_EACH_FACE (face, patches, patch)
        for (size_t ring = face, end = hl_face_end(graph, face); ring < end; ring++) {
            hl_path path = graph->routes.at[ring].path;
            for (size_t i = 0; i < path.count; i++) {
                uint32_t number = hl_point_map_add(&known->vertices, path.points[i]);
                hl_point values = {path.z ? path.z[i] : 0, path.m ? path.m[i] : 0};
                if (number == HL_NONE || (number == known->values.count && !HL_PUSH(known->values, values)))
                    return false;
            }
        }
    return true;
}

/* Goes round twice, so that the ring's first vertices can take values from its last. */
static bool give_values(vertex_values *known, hl_path *ring)
{
    if (!HL_RESIZE(known->z, ring->count) || !HL_RESIZE(known->m, ring->count))
        return false;
    hl_point values = known->values.at[0];
    for (size_t i = 0; i < 2 * ring->count; i++) {
        uint32_t number = hl_point_map_find(&known->vertices, ring->points[i % ring->count]);
        if (number != HL_NONE)
            values = known->values.at[number];
        known->z.at[i % ring->count] = values.x;
        known->m.at[i % ring->count] = values.y;
    }
    ring->z = known->z.at;
    ring->m = known->m.at;
    return true;
}

bool hl_add_outline_of_patch(const hl_patches *patches, uint32_t patch, hl_paths *outline,
                             hl_revision *revision)
{
    const hl_route *leader = &patches->survey->graph.routes.at[patch];
    vertex_values known = {0};
    bool ok = !leader->dimensions || gather_values(patches, patch, &known);
    for (size_t i = 0; ok && i < outline->ends.count; i++) {
        hl_path ring = hl_paths_at(outline, i);
        hl_part_kind kind = hl_signed_area(ring) > 0 ? HL_SHELL : HL_HOLE;
        if (!leader->face_on_left)
            hl_reverse(outline->points.at + hl_paths_start(outline, i), ring.count);
        ok = (!known.values.count || give_values(&known, &ring)) && hl_add_route(revision, patch, kind, ring);
    }
    hl_point_map_free(&known.vertices);
    free(known.values.at);
    free(known.z.at);
    free(known.m.at);
    return ok;
}
