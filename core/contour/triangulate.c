/* The Delaunay triangulation, through GEOS. */
#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "base/text.h"
#include "contour/mesh.h"
#include "geometry/predicates.h"

/* The points about their centre, where GEOS loses the fewest digits. Z carries each one's number through. */
static GEOSGeometry *sites_of(GEOSContextHandle_t geos, const hl_mesh *mesh)
{
    size_t count = mesh->points.count;
    hl_point centre = hl_box_centre(hl_box_around(mesh->points.at, count));
    double *values = HL_NEW(double, 3 * count);
    if (!values)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        values[3 * i] = (mesh->points.at[i].x - centre.x) * mesh->aspect;
        values[3 * i + 1] = mesh->points.at[i].y - centre.y;
        values[3 * i + 2] = (double)i;
    }
    GEOSCoordSequence *sequence = GEOSCoordSeq_copyFromBuffer_r(geos, values, (unsigned)count, 1, 0);
    free(values);
    return sequence ? GEOSGeom_createLineString_r(geos, sequence) : NULL;
}

/* The corners are turned so that the first has the lowest number. */
static void read_triangle(GEOSContextHandle_t geos, const GEOSGeometry *triangle, uint32_t corners[3])
{
    double values[12];
    GEOSCoordSeq_copyToBuffer_r(geos, GEOSGeom_getCoordSeq_r(geos, GEOSGetExteriorRing_r(geos, triangle)),
                                values, 1, 0);
    int first = values[2] < fmin(values[5], values[8]) ? 0 : values[5] < values[8] ? 1 : 2;
    for (int i = 0; i < 3; i++)
        corners[i] = (uint32_t)values[(first + i) % 3 * 3 + 2];
}

static int by_corners(const void *a, const void *b)
{
    const uint32_t *p = a, *q = b;
    return p[0] != q[0] ? HL_ORDER(p[0], q[0]) : HL_ORDER(p[1], q[1]);
}

static void keep_message(const char *message, void *context)
{
    hl_set_error(context, strstr(message, "bad_alloc") ? HL_NO_MEMORY : HL_INVALID,
                 "GEOS cannot triangulate the points: %s", message);
}

static hl_status ask_geos(hl_mesh *mesh, hl_error *error)
{
    GEOSContextHandle_t geos = GEOS_init_r();
    HL_TRY(hl_allocated(geos, error));
    hl_error failure = {HL_NO_MEMORY, "out of memory"};
    GEOSContext_setErrorMessageHandler_r(geos, keep_message, &failure);
    GEOSGeometry *sites = sites_of(geos, mesh),
                 *found = sites ? GEOSDelaunayTriangulation_r(geos, sites, 0, 0) : NULL;
    size_t count = found ? (size_t)GEOSGetNumGeometries_r(geos, found) : 0;
    bool ok = found && HL_RESIZE(mesh->corners, 3 * count);
    for (size_t i = 0; ok && i < count; i++)
        read_triangle(geos, GEOSGetGeometryN_r(geos, found, (int)i), &mesh->corners.at[3 * i]);
    GEOSGeom_destroy_r(geos, found);
    GEOSGeom_destroy_r(geos, sites);
    GEOS_finish_r(geos);
    return ok ? HL_OK : hl_fail(error, failure.status, "%s", failure.message);
}

/* GEOS leaves out thin triangles along the hull. Graham's scan round the outline puts them back. */
static bool fill_bays(hl_mesh *mesh)
{
    const hl_point *points = mesh->points.at;
    size_t sides = mesh->corners.count, open = 0;
    uint32_t *onward = HL_NEW(uint32_t, mesh->points.count), start = HL_NONE;
    if (!onward)
        return false;
    for (uint32_t side = 0; side < sides; side++) {
        uint32_t from = mesh->corners.at[side];
        if (mesh->twins[side] != HL_NONE)
            continue;
        onward[from] = mesh->corners.at[hl_next_side(side)];
        start = start == HL_NONE || hl_before(points[from], points[start]) ? from : start;
        open++;
    }
    /* An outline that touches itself, or is in pieces, stays as it is. */
    size_t steps = 1;
    for (uint32_t at = open ? onward[start] : start; at != start && steps <= open; at = onward[at])
        steps++;
    hl_indices hull = {0};
    bool ok = true;
    for (uint32_t at = start, step = 0; ok && steps == open && step <= open; at = onward[at], step++) {
        for (; ok && hull.count > 1 &&
               hl_side(points[hull.at[hull.count - 2]], points[HL_LAST(hull)], points[at]) < 0;
             hull.count--) {
            const uint32_t ear[3] = {hull.at[hull.count - 2], at, HL_LAST(hull)};
            ok = HL_APPEND(mesh->corners, ear, 3);
        }
        ok = ok && HL_PUSH(hull, at);
    }
    free(hull.at);
    free(onward);
    return ok && (mesh->corners.count == sides || hl_mesh_link(mesh));
}

hl_status hl_triangulate(hl_mesh *mesh, hl_error *error)
{
    HL_TRY(ask_geos(mesh, error));
    /* The points are in Hilbert order, so this puts neighbours near each other in memory. */
    if (mesh->corners.count)
        qsort(mesh->corners.at, mesh->corners.count / 3, 3 * sizeof(uint32_t), by_corners);
    return hl_allocated(hl_mesh_link(mesh) && fill_bays(mesh), error);
}
