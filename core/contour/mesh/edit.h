/* Changes to a constrained Delaunay triangulation. Sides are judged exactly, and a diagonal is flipped only
 * where rounding cannot have faked the need, so the triangles never overlap and the flipping ends.
 *
 * A function that returns a bool is false when out of memory or cancelled, unless it says otherwise. */
#ifndef HL_CONTOUR_MESH_EDIT_H
#define HL_CONTOUR_MESH_EDIT_H

#include "contour/mesh/mesh.h"
#include "geometry/plane/predicates.h"

/* A side of the cavity that a new point is joined to. */
typedef struct {
    uint32_t from, to, twin;
    uint8_t role;
} hl_cavity_side;

/* Two points of a mesh. */
typedef struct {
    uint32_t from, to;
} hl_mesh_edge;

typedef HL_ARRAY(hl_mesh_edge) hl_mesh_edges;

static inline int hl_order_edges(hl_mesh_edge a, hl_mesh_edge b)
{
    return a.from != b.from ? HL_ORDER(a.from, b.from) : HL_ORDER(a.to, b.to);
}

/* Starts as all zeros but for the first two members. */
typedef struct {
    hl_mesh *mesh;
    hl_team *team;
    hl_indices leaving;  /* one of the sides that leave each point */
    hl_indices doubtful; /* sides that may need a flip */
    HL_ARRAY(hl_cavity_side) cavity;
    uint32_t last;      /* a side of the newest triangle */
    double level_slack; /* heights that are no further apart are on one contour */
    double usual_slope; /* of the sides between the given points */
} hl_mesh_editor;

void hl_mesh_editor_free(hl_mesh_editor *editor);

static inline int hl_mesh_turn(const hl_mesh *mesh, uint32_t a, uint32_t b, uint32_t c)
{
    return hl_side(mesh->points.at[a], mesh->points.at[b], mesh->points.at[c]);
}

/* Puts the other diagonal in the two triangles on a side, which must be convex together. */
void hl_flip_side(hl_mesh_editor *editor, uint32_t side);
/* Flips the doubtful sides, and those that this puts in doubt, until all are Delaunay's or on a line. */
bool hl_flip_doubtful(hl_mesh_editor *editor);
/* Adds to the cavity the `count` sides of a triangle that follow this one. */
bool hl_open_cavity(hl_mesh_editor *editor, uint32_t side, int count);
/* Joins a point to the cavity's sides, and empties the cavity. The first two triangles take the place of
 * those with the `spent` sides, if any. A side from the point to an end of `line` takes `role`. */
bool hl_fill_cavity(hl_mesh_editor *editor, uint32_t point, const uint32_t spent[2], hl_mesh_edge line,
                    hl_mesh_role role);

/* Whether a point this far along a side would leave no triangle too thin, and cut no gap. */
bool hl_can_split_side(const hl_mesh *mesh, uint32_t side, double share);
/* Adds that point, as the last of the mesh. */
bool hl_split_side(hl_mesh_editor *editor, uint32_t side, double share, double z);

/* Goes through the sides that leave a point, from hl_first_leaving, and ends with HL_NONE. */
uint32_t hl_first_leaving(const hl_mesh_editor *editor, uint32_t point);
uint32_t hl_next_leaving(const hl_mesh *mesh, uint32_t side, uint32_t first);
/* A side between two points, in either direction; or HL_NONE. */
uint32_t hl_find_side(const hl_mesh_editor *editor, hl_mesh_edge edge);

/* The stages, in their order. */

/* Fills the points' convex hull with Delaunay triangles; there are none if they lie in one line. */
bool hl_triangulate(hl_mesh_editor *editor);
/* Makes sides of these edges. One that would cross an earlier one is left out. */
bool hl_follow_edges(hl_mesh_editor *editor, const hl_mesh_edges *edges, hl_mesh_role role);
/* Whether the points are plainly the vertices of contours. */
bool hl_look_like_contours(const hl_mesh_editor *editor);
/* Marks as lines the sides that join each point to its neighbours along its contour, and sets `level_slack`.
 */
void hl_join_contours(hl_mesh_editor *editor);
/* Sets `level_slack`, if most of the sides on lines are level. */
void hl_allow_for_slips(hl_mesh_editor *editor);
/* Fills the mesh's `on_scarp`, and sets `usual_slope`. */
bool hl_find_scarps(hl_mesh_editor *editor);
/* Adds points along the lines and breaklines, across from those beside them, so that no long thin triangle is
 * left. */
bool hl_subdivide_lines(hl_mesh_editor *editor);
/* Adds a Steiner point in the middle of each side that joins two points of a contour across open ground. It
 * may pass the heights' range by `overshoot` of the step between contours. */
bool hl_raise_terraces(hl_mesh_editor *editor, double lowest, double highest, const double overshoot[2]);
/* Halves the sides of long thin triangles with Steiner points. They may take any height in `range`; where an
 * end of it is NaN, none beyond what the triangles' corners may take. */
bool hl_split_slivers(hl_mesh_editor *editor, bool contours, const double range[2]);

#endif
