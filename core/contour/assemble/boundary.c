/* GEOS overlays the polygons. Lines are cut here, since it would not keep their direction or their order. */
#include "contour/assemble/boundary.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "base/error.h"
#include "geometry/index/box_tree.h"
#include "geometry/plane/predicates.h"

typedef HL_ARRAY(GEOSGeometry *) geometries;

struct hl_boundary {
    GEOSContextHandle_t geos;
    hl_error failure;
    GEOSGeometry *area;
    const GEOSPreparedGeometry *prepared;
    hl_paths rings;
    hl_box_tree tree; /* of the segment that leaves each point of the rings */
    hl_point a, b;    /* the segment that is being cut */
    bool touched;     /* it meets the rings */
    hl_points cuts;
};

static void keep_message(const char *message, void *context)
{
    hl_set_error(context, strstr(message, "bad_alloc") ? HL_NO_MEMORY : HL_INVALID,
                 "cannot clip to BOUNDARY: %s", message);
}

static hl_status status_of(const hl_boundary *own, bool ok, hl_error *error)
{
    return ok ? HL_OK : hl_fail(error, own->failure.status, "%s", own->failure.message);
}

/* Takes over a geometry, which may be NULL after a failure. */
static bool keep(const hl_boundary *own, geometries *list, GEOSGeometry *made)
{
    bool ok = made && HL_PUSH(*list, made);
    if (!ok)
        GEOSGeom_destroy_r(own->geos, made);
    return ok;
}

/* Uses up the list, to make a polygon of its rings or a collection of its members. NULL unless all is `ok`.
 */
static GEOSGeometry *combine(const hl_boundary *own, geometries *list, bool rings, bool ok)
{
    GEOSGeometry *made = NULL;
    for (size_t i = 0; !ok && i < list->count; i++)
        GEOSGeom_destroy_r(own->geos, list->at[i]);
    if (ok)
        made = rings && list->count
                   ? GEOSGeom_createPolygon_r(own->geos, list->at[0], list->at + 1, (unsigned)list->count - 1)
                   : GEOSGeom_createCollection_r(own->geos, GEOS_GEOMETRYCOLLECTION, list->at,
                                                 (unsigned)list->count);
    HL_RELEASE(*list);
    return made;
}

static bool keep_ring(const hl_boundary *own, geometries *rings, const hl_point *points, size_t count)
{
    GEOSCoordSequence *sequence = GEOSCoordSeq_copyFromBuffer_r(own->geos, &points->x, (unsigned)count, 0, 0);
    return keep(own, rings, sequence ? GEOSGeom_createLinearRing_r(own->geos, sequence) : NULL);
}

/* Fills `cuts` with a closed ring whose longitudes run on across the seam, and start within half a turn of
 * `beside_x`. A side of a whole turn is the edge of a map of the world, and stays. */
static bool unwrap_ring(hl_boundary *own, hl_path ring, double turn, double beside_x)
{
    double shift = turn > 0 ? turn * round((beside_x - ring.points[0].x) / turn / (1 + 1e-9)) : 0;
    own->cuts.count = 0;
    for (size_t i = 0; i < ring.count; i++) {
        double step = i ? ring.points[i].x - ring.points[i - 1].x : 0;
        shift -= fabs(step) > turn / 2 && fabs(step) < turn ? copysign(turn, step) : 0;
        if (!HL_PUSH(own->cuts, (hl_point){ring.points[i].x + shift, ring.points[i].y}))
            return false;
    }
    hl_point first = own->cuts.at[0];
    return hl_is_closed(own->cuts.at, own->cuts.count) || HL_PUSH(own->cuts, first);
}

/* The polygon whose shell is this part, moved by whole turns, if it then meets the extent. */
static bool keep_polygon(hl_boundary *own, geometries *polygons, const hl_shapes *shapes, size_t shape,
                         size_t part, double turn, int turns, hl_box extent)
{
    geometries rings = {0};
    hl_part_kind kind = HL_SHELL;
    hl_path ring = hl_shapes_part(shapes, shape, part, NULL);
    double beside_x = ring.points[0].x + turns * turn;
    bool ok = true;
    do {
        if (ring.count < 3)
            continue;
        ok = unwrap_ring(own, ring, turn, beside_x);
        hl_box box = hl_box_around(own->cuts.at, own->cuts.count);
        if (ok && !rings.count && !hl_boxes_meet(box, extent))
            return true;
        beside_x = rings.count ? beside_x : hl_box_centre(box).x;
        ok = ok && (own->cuts.count < 4 || keep_ring(own, &rings, own->cuts.at, own->cuts.count));
    } while (ok && rings.count && ++part < hl_shapes_part_count(shapes, shape) &&
             (ring = hl_shapes_part(shapes, shape, part, &kind), kind == HL_HOLE));
    GEOSGeometry *polygon = combine(own, &rings, true, ok);
    ok = polygon && keep(own, polygons, GEOSMakeValid_r(own->geos, polygon));
    GEOSGeom_destroy_r(own->geos, polygon);
    return ok;
}

static bool read_ring(const hl_boundary *own, const GEOSGeometry *ring, bool shell, hl_paths *paths)
{
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(own->geos, ring);
    size_t first = paths->points.count;
    unsigned count = 0;
    if (!GEOSCoordSeq_getSize_r(own->geos, sequence, &count) || !HL_RESIZE(paths->points, first + count))
        return false;
    if (!count)
        return true;
    hl_point *points = paths->points.at + first;
    GEOSCoordSeq_copyToBuffer_r(own->geos, sequence, &points->x, 0, 0);
    if ((hl_ring_area2(points, count) > 0) != shell)
        hl_reverse(points, count);
    return hl_paths_end(paths);
}

/* The rings of the polygons in a geometry, however they are collected. */
static bool read_rings(const hl_boundary *own, const GEOSGeometry *geometry, hl_paths *paths)
{
    int type = GEOSGeomTypeId_r(own->geos, geometry);
    bool ok = type != GEOS_POLYGON || read_ring(own, GEOSGetExteriorRing_r(own->geos, geometry), true, paths);
    for (int i = 0; ok && type == GEOS_POLYGON && i < GEOSGetNumInteriorRings_r(own->geos, geometry); i++)
        ok = read_ring(own, GEOSGetInteriorRingN_r(own->geos, geometry, i), false, paths);
    for (int i = 0; ok && type >= GEOS_MULTIPOLYGON && i < GEOSGetNumGeometries_r(own->geos, geometry); i++)
        ok = read_rings(own, GEOSGetGeometryN_r(own->geos, geometry, i), paths);
    return ok;
}

/* Uses up the polygons. Mending can leave lines among them, which a buffer of nothing takes out. */
static bool unite(hl_boundary *own, geometries *polygons, bool ok)
{
    GEOSGeometry *all = combine(own, polygons, false, ok);
    own->area = all ? GEOSUnaryUnion_r(own->geos, all) : NULL;
    GEOSGeom_destroy_r(own->geos, all);
    if (own->area && GEOSGeomTypeId_r(own->geos, own->area) != GEOS_POLYGON &&
        GEOSGeomTypeId_r(own->geos, own->area) != GEOS_MULTIPOLYGON) {
        all = own->area;
        own->area = GEOSBuffer_r(own->geos, all, 0, 1);
        GEOSGeom_destroy_r(own->geos, all);
    }
    return own->area && (own->prepared = GEOSPrepare_r(own->geos, own->area)) &&
           read_rings(own, own->area, &own->rings);
}

static bool index_segments(hl_boundary *own)
{
    const hl_paths *rings = &own->rings;
    hl_box *boxes = HL_NEW(hl_box, rings->points.count);
    for (size_t ring = 0, i = 0; boxes && ring < rings->ends.count; ring++)
        for (; i < rings->ends.at[ring]; i++)
            boxes[i] =
                hl_box_between(rings->points.at[i], rings->points.at[i + (i + 1 < rings->ends.at[ring])]);
    bool ok = boxes && hl_box_tree_build(&own->tree, boxes, rings->points.count);
    free(boxes);
    return ok;
}

hl_status hl_boundary_new(const hl_shapes *shapes, double turn, hl_box extent, hl_boundary **boundary,
                          hl_error *error)
{
    hl_boundary *own = *boundary = HL_NEW(hl_boundary, 1);
    HL_TRY(hl_allocated(own && (own->geos = GEOS_init_r()), error));
    hl_no_memory(&own->failure);
    GEOSContext_setErrorMessageHandler_r(own->geos, keep_message, &own->failure);
    geometries polygons = {0};
    size_t shells = 0;
    bool ok = true;
    for (size_t shape = 0; shape < hl_shapes_count(shapes); shape++)
        for (size_t part = 0; part < hl_shapes_part_count(shapes, shape); part++) {
            hl_part_kind kind;
            if (hl_shapes_part(shapes, shape, part, &kind).count < 3 || kind != HL_SHELL)
                continue;
            shells++;
            for (int turns = turn > 0 ? -1 : 0; turns <= (turn > 0); turns++)
                ok = ok && keep_polygon(own, &polygons, shapes, shape, part, turn, turns, extent);
        }
    HL_TRY(status_of(own, unite(own, &polygons, ok) && index_segments(own), error));
    if (!shells)
        return hl_fail(error, HL_INVALID, "BOUNDARY has no polygon");
    if (!own->rings.ends.count)
        return hl_fail(error, HL_INVALID,
                       "BOUNDARY is outside the source, which covers %.12g/%.12g/%.12g/%.12g", extent.xmin,
                       extent.ymin, extent.xmax, extent.ymax);
    return HL_OK;
}

void hl_boundary_free(hl_boundary *boundary)
{
    if (boundary && boundary->geos) {
        if (boundary->prepared)
            GEOSPreparedGeom_destroy_r(boundary->geos, boundary->prepared);
        GEOSGeom_destroy_r(boundary->geos, boundary->area);
        GEOS_finish_r(boundary->geos);
        hl_paths_free(&boundary->rings);
        hl_box_tree_free(&boundary->tree);
        free(boundary->cuts.at);
    }
    free(boundary);
}

hl_box hl_boundary_box(const hl_boundary *boundary)
{
    return hl_box_around(boundary->rings.points.at, boundary->rings.points.count);
}

bool hl_boundary_holds(const hl_boundary *boundary, hl_point point)
{
    GEOSGeometry *probe = GEOSGeom_createPointFromXY_r(boundary->geos, point.x, point.y);
    bool holds = probe && GEOSPreparedIntersects_r(boundary->geos, boundary->prepared, probe) == 1;
    GEOSGeom_destroy_r(boundary->geos, probe);
    return holds;
}

static bool add_cut(void *context, size_t item)
{
    hl_boundary *own = context;
    hl_box box = hl_box_tree_box(&own->tree, item);
    if (box.xmin == box.xmax && box.ymin == box.ymax)
        return true;
    hl_point c = own->rings.points.at[item], d = own->rings.points.at[item + 1];
    hl_contact contact = hl_segment_contact(own->a, own->b, c, d);
    own->touched |= contact != HL_APART;
    /* Along the boundary's segment, so that a cut on an upright side is exactly on it. */
    if (contact == HL_CROSSING)
        return HL_PUSH(own->cuts, hl_crossing_point(c, d, own->a, own->b));
    return contact == HL_APART || hl_side(own->a, own->b, c) ||
           !hl_box_holds(hl_box_between(own->a, own->b), c) || HL_PUSH(own->cuts, c);
}

static int nearest_first(const void *first, const void *second, void *from)
{
    return HL_ORDER(hl_distance2(*(const hl_point *)first, *(hl_point *)from),
                    hl_distance2(*(const hl_point *)second, *(hl_point *)from));
}

/* Lists where a segment meets the boundary, in order, and then its end. */
static bool cut_segment(hl_boundary *own, hl_point a, hl_point b)
{
    own->a = a;
    own->b = b;
    own->touched = false;
    own->cuts.count = 0;
    if (!hl_box_tree_search(&own->tree, hl_box_between(a, b), 0, add_cut, own))
        return false;
    hl_sort_with(own->cuts.at, own->cuts.count, sizeof a, nearest_first, &a);
    return HL_PUSH(own->cuts, b);
}

/* A ring is not cut at its first vertex: its first piece goes on the end of its last. */
static bool join_round(hl_paths *pieces, size_t first)
{
    size_t start = hl_paths_start(pieces, first), count = pieces->ends.at[first] - start;
    if (!HL_RESERVE(pieces->points, pieces->points.count + count))
        return false;
    hl_point *points = pieces->points.at;
    memcpy(points + pieces->points.count, points + start + 1, (count - 1) * sizeof *points);
    memmove(points + start, points + start + count, (--pieces->points.count - start) * sizeof *points);
    for (size_t i = first + 1; i < pieces->ends.count; i++)
        pieces->ends.at[i - 1] = pieces->ends.at[i] - count;
    pieces->ends.count--;
    HL_LAST(pieces->ends) = pieces->points.count;
    return true;
}

bool hl_boundary_clip_line(hl_boundary *boundary, hl_path line, hl_paths *pieces)
{
    size_t first = pieces->ends.count;
    bool inside = false;
    for (size_t i = 1; i < line.count; i++) {
        hl_point from = line.points[i - 1];
        if (!cut_segment(boundary, from, line.points[i]))
            return false;
        HL_EACH (const hl_point, to, boundary->cuts) {
            if (hl_same(from, *to))
                continue;
            if (i == 1 || boundary->touched)
                inside = hl_boundary_holds(boundary, hl_between(from, *to, 0.5));
            bool started = hl_paths_open(pieces).count > 0;
            if (inside ? !((started || HL_PUSH(pieces->points, from)) && HL_PUSH(pieces->points, *to))
                       : started && !hl_paths_end(pieces))
                return false;
            from = *to;
        }
    }
    if (hl_paths_open(pieces).count && !hl_paths_end(pieces))
        return false;
    bool goes_round = pieces->points.at && pieces->ends.count > first + 1 &&
                      hl_same(hl_paths_at(pieces, first).points[0], HL_LAST(pieces->points));
    return !goes_round || join_round(pieces, first);
}

hl_status hl_boundary_clip_polygon(hl_boundary *boundary, const hl_path *rings, size_t count,
                                   hl_paths *clipped, hl_error *error)
{
    GEOSContextHandle_t geos = boundary->geos;
    geometries made = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = keep_ring(boundary, &made, rings[i].points, rings[i].count);
    GEOSGeometry *polygon = combine(boundary, &made, true, ok), *inside = NULL;
    if (polygon && GEOSPreparedContainsProperly_r(geos, boundary->prepared, polygon) == 1)
        ok = read_rings(boundary, polygon, clipped);
    else if (polygon && GEOSPreparedIntersects_r(geos, boundary->prepared, polygon) != 0)
        ok = (inside = GEOSIntersection_r(geos, polygon, boundary->area)) &&
             read_rings(boundary, inside, clipped);
    GEOSGeom_destroy_r(geos, inside);
    GEOSGeom_destroy_r(geos, polygon);
    return status_of(boundary, ok && polygon, error);
}
