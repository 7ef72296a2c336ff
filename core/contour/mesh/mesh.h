/* Scattered heights, and the triangles between them. */
#ifndef HL_CONTOUR_MESH_MESH_H
#define HL_CONTOUR_MESH_MESH_H

#include "base/threads.h"
#include "geometry/plane/plane.h"
#include "hyperline/contour.h"

/* What a point or a side belongs to. Where two meet, the later one here wins. */
typedef enum {
    HL_ON_NOTHING,
    HL_ON_GAP, /* a side of a triangle that MAX_EDGE will take out */
    HL_ON_LINE,
    HL_ON_BREAKLINE,
    HL_IN_BAY /* a Steiner point with samples on one side only: it follows them, and has no say in their
                 gradients */
} hl_mesh_role;

typedef HL_ARRAY(uint8_t) hl_mesh_roles;
typedef HL_ARRAY(bool) hl_mesh_flags;

/* A Steiner point is one that was added between the given ones. Its height is relaxed with the gradients,
 * within these bounds. */
typedef struct {
    uint32_t point;
    double low, high;
} hl_steiner_point;

/* Side 3t + i of triangle t runs anticlockwise from corners[3t + i] to the next corner. */
typedef struct {
    hl_points points;
    hl_doubles z;
    hl_mesh_roles roles;
    HL_ARRAY(hl_steiner_point) steiner_points; /* their points follow one another */
    double bounds[2];                          /* the lowest and the highest that the surface may reach */
    double aspect;                             /* the true length of a unit of x, in units of y */
    double finest;                             /* no point is added that would make a thinner triangle */
    double apart;                              /* points that are nearer than this are one point */
    bool on_quadratic; /* the heights are those of one, so nothing need be added between them */
    bool has_breaklines;
    hl_safe_side safe_side; /* which of two heights at one place is taken */
    hl_mesh_flags on_scarp; /* for the points that there were when scarps were looked for */
    hl_mesh_flags
        gaps; /* for the first triangles: MAX_EDGE will take it out, and until then it stays whole */
    hl_indices corners;
    hl_indices twins; /* the same side in the triangle beyond it, or HL_NONE */
    hl_mesh_roles side_roles;
    /* Point p is joined to neighbours[starts[p]] up to neighbours[starts[p + 1]], by sides of these roles. */
    uint32_t *starts, *neighbours;
    uint8_t *neighbour_roles;
} hl_mesh;

static inline uint32_t hl_next_side(uint32_t side)
{
    return side % 3 == 2 ? side - 2 : side + 1;
}

static inline uint32_t hl_previous_side(uint32_t side)
{
    return side % 3 == 0 ? side + 2 : side - 1;
}

static inline uint32_t hl_side_end(const hl_mesh *mesh, uint32_t side)
{
    return mesh->corners.at[hl_next_side(side)];
}

/* The corner that faces a side. */
static inline uint32_t hl_side_apex(const hl_mesh *mesh, uint32_t side)
{
    return mesh->corners.at[hl_previous_side(side)];
}

/* From a side's start to its end. */
static inline double hl_side_rise(const hl_mesh *mesh, uint32_t side)
{
    return mesh->z.at[hl_side_end(mesh, side)] - mesh->z.at[mesh->corners.at[side]];
}

static inline bool hl_is_steiner(const hl_mesh *mesh, uint32_t point)
{
    return mesh->steiner_points.count &&
           point - mesh->steiner_points.at[0].point < mesh->steiner_points.count;
}

static inline bool hl_is_on_scarp(const hl_mesh *mesh, uint32_t point)
{
    return point < mesh->on_scarp.count && mesh->on_scarp.at[point];
}

/* Whether a side's triangle is a gap. The side may be HL_NONE. */
static inline bool hl_is_in_gap(const hl_mesh *mesh, size_t side)
{
    return side / 3 < mesh->gaps.count && mesh->gaps.at[side / 3];
}

static inline double hl_safer_height(const hl_mesh *mesh, double a, double b)
{
    return mesh->safe_side == HL_SAFE_HIGH ? fmax(a, b) : fmin(a, b);
}

/* Gives a side and its twin a role, unless they have one that wins. The side may be HL_NONE. */
static inline void hl_mark_side(hl_mesh *mesh, uint32_t side, hl_mesh_role role)
{
    for (int i = 0; i < 2 && side != HL_NONE; i++, side = mesh->twins.at[side])
        mesh->side_roles.at[side] = HL_MAX(mesh->side_roles.at[side], (uint8_t)role);
}

/* From one point to another, in true shape. */
static inline hl_point hl_mesh_vector(const hl_mesh *mesh, uint32_t from, uint32_t to)
{
    hl_point d = hl_sub(mesh->points.at[to], mesh->points.at[from]);
    return (hl_point){d.x * mesh->aspect, d.y};
}

/* The functions below are false when out of memory or cancelled. */

bool hl_mesh_add_point(hl_mesh *mesh, hl_point point, double z, hl_mesh_role role);
/* Moves triangle t to places[t], or takes it out for HL_NONE. `kept` of them stay. */
bool hl_mesh_rearrange(hl_mesh *mesh, const uint32_t *places, size_t kept);
/* Orders the triangles by their least corners, which puts neighbours near each other in memory. */
bool hl_mesh_sort(hl_mesh *mesh);
/* Gives a point on a breakline a copy for each wedge that the breaklines cut round it. The wedges then have
 * no neighbours in common, so that each gets its own gradient. */
bool hl_mesh_crease(hl_mesh *mesh);
/* Lists each point's neighbours. */
bool hl_mesh_link(hl_mesh *mesh);
void hl_mesh_free(hl_mesh *mesh);

#endif
