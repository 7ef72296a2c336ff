/* Makes the area of a boundary, and overlays polygons on it, by GEOS. */
#include "contour/assemble/boundary_area.h"

#include "base/error.h"
#include "geometry/shapes/shape_list.h"

typedef HL_ARRAY(GEOSGeometry *) geometries;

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

/* Fills `cuts` with a path whose longitudes run on across the seam, and start within half a turn of
 * `beside_x`. A side of a whole turn is the edge of a map of the world, and stays. */
static bool unwrap_path(hl_boundary *own, hl_path ring, double turn, double beside_x)
{
    double shift = turn > 0 ? turn * round((beside_x - ring.points[0].x) / turn / (1 + 1e-9)) : 0;
    own->cuts.count = 0;
    for (size_t i = 0; i < ring.count; i++) {
        double step = i ? ring.points[i].x - ring.points[i - 1].x : 0;
        if (fabs(step) > turn / 2 && fabs(step) < turn)
            shift -= copysign(turn, step);
        if (!HL_PUSH(own->cuts, (hl_point){ring.points[i].x + shift, ring.points[i].y}))
            return false;
    }
    return true;
}

/* The same, and closed. */
static bool unwrap_ring(hl_boundary *own, hl_path ring, double turn, double around)
{
    if (!unwrap_path(own, ring, turn, around))
        return false;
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
        for (; i < rings->ends.at[ring]; i++) {
            size_t next = HL_MIN(i + 1, rings->ends.at[ring] - 1);
            boxes[i] = hl_box_between(rings->points.at[i], rings->points.at[next]);
        }
    bool ok = boxes && hl_box_tree_build(&own->tree, boxes, rings->points.count);
    free(boxes);
    return ok;
}

static size_t count_parts(const hl_shapes *shapes, hl_part_kind kind)
{
    size_t count = 0;
    HL_EACH (const hl_part, part, shapes->parts)
        if (part->kind == kind)
            count++;
    return count;
}

static bool unite_polygons(hl_boundary *own, const hl_shapes *shapes, double turn, hl_box extent)
{
    geometries polygons = {0};
    int most_turns = turn > 0 ? 1 : 0;
    bool ok = true;
    for (size_t shape = 0; shape < hl_shapes_count(shapes); shape++)
        for (size_t part = 0; part < hl_shapes_part_count(shapes, shape); part++) {
            hl_part_kind kind;
            if (hl_shapes_part(shapes, shape, part, &kind).count < 3 || kind != HL_SHELL)
                continue;
            for (int turns = -most_turns; ok && turns <= most_turns; turns++)
                ok = keep_polygon(own, &polygons, shapes, shape, part, turn, turns, extent);
        }
    return unite(own, &polygons, ok);
}

/* The shapes' lines, cut where they meet, with their longitudes at one turn. NULL on failure. */
static GEOSGeometry *node_lines(hl_boundary *own, const hl_shapes *shapes, double turn)
{
    geometries lines = {0};
    bool ok = true;
    for (size_t part = 0; ok && part < shapes->parts.count; part++) {
        hl_path line = hl_part_path(shapes, part);
        if (shapes->parts.at[part].kind != HL_LINE || line.count < 2)
            continue;
        ok = unwrap_path(own, line, turn, shapes->points.at[0].x);
        GEOSCoordSequence *sequence =
            ok ? GEOSCoordSeq_copyFromBuffer_r(own->geos, &own->cuts.at->x, (unsigned)line.count, 0, 0)
               : NULL;
        ok = sequence && keep(own, &lines, GEOSGeom_createLineString_r(own->geos, sequence));
    }
    GEOSGeometry *all = combine(own, &lines, false, ok),
                 *noded = all ? GEOSUnaryUnion_r(own->geos, all) : NULL;
    GEOSGeom_destroy_r(own->geos, all);
    return noded;
}

/* Adds a polygon for each shell of the rings, with the holes that follow it. */
static hl_status add_polygons(hl_shapes *polygons, const hl_paths *rings, hl_error *error)
{
    HL_ARRAY(hl_path) paths = {0};
    hl_status status = HL_OK;
    for (size_t i = 0; status == HL_OK && i < rings->ends.count; i++) {
        status = hl_allocated(HL_PUSH(paths, hl_paths_at(rings, i)), error);
        hl_path next = hl_paths_at(rings, HL_MIN(i + 1, rings->ends.count - 1));
        if (status == HL_OK && (i + 1 == rings->ends.count || hl_ring_area2(next.points, next.count) > 0)) {
            status = hl_shapes_add_polygon(polygons, 0, paths.at, paths.count, error);
            paths.count = 0;
        }
    }
    free(paths.at);
    return status;
}

/* The nearest to closing of the lines that do not; its gap is infinite if there is none. */
static hl_path least_open_line(const hl_shapes *shapes, double *gap)
{
    hl_path found = {0};
    *gap = INFINITY;
    for (size_t part = 0; part < shapes->parts.count; part++) {
        hl_path line = hl_part_path(shapes, part);
        double own = line.count > 1 ? hl_distance(line.points[0], line.points[line.count - 1]) : 0;
        if (own > 0 && own < *gap) {
            found = line;
            *gap = own;
        }
    }
    return found;
}

static hl_status refuse_open_lines(const hl_shapes *shapes, hl_error *error)
{
    double gap = 0;
    hl_path line = least_open_line(shapes, &gap);
    if (!line.count)
        return hl_fail(error, HL_INVALID, "BOUNDARY has no polygon and no closed line");
    return hl_fail(
        error, HL_INVALID,
        "BOUNDARY has no polygon, and its lines enclose nothing: close the one that starts at (%.12g, %.12g) "
        "and ends %.3g from there",
        line.points[0].x, line.points[0].y, gap);
}

/* Makes polygons of what the lines enclose, whether each is closed or several meet end to end. A ring inside
 * another is a hole. */
static hl_status enclose(hl_boundary *own, const hl_shapes *shapes, double turn, const hl_work *work,
                         hl_shapes *polygons, hl_error *error)
{
    GEOSGeometry *lines = node_lines(own, shapes, turn),
                 *area = lines ? GEOSBuildArea_r(own->geos, lines) : NULL;
    hl_paths rings = {0};
    double drawn = 0, used = 0;
    bool ok = area && read_rings(own, area, &rings) && GEOSLength_r(own->geos, lines, &drawn) &&
              GEOSLength_r(own->geos, area, &used);
    hl_status status = ok ? add_polygons(polygons, &rings, error) : status_of(own, false, error);
    GEOSGeom_destroy_r(own->geos, lines);
    GEOSGeom_destroy_r(own->geos, area);
    hl_paths_free(&rings);
    HL_TRY(status);
    if (used == 0)
        return refuse_open_lines(shapes, error);
    if (drawn - used > 1e-6 * drawn)
        hl_note(
            work,
            "%.3g%% of the length of BOUNDARY's lines bounds no area, and is left out: close any that should",
            100 * (drawn - used) / drawn);
    return HL_OK;
}

hl_status hl_boundary_new(const hl_shapes *shapes, double turn, hl_box extent, const hl_work *work,
                          hl_boundary **boundary, hl_error *error)
{
    hl_boundary *own = *boundary = HL_NEW(hl_boundary, 1);
    HL_TRY(hl_allocated(own && (own->geos = GEOS_init_r()), error));
    hl_no_memory(&own->failure);
    GEOSContext_setErrorMessageHandler_r(own->geos, keep_message, &own->failure);
    hl_shapes enclosed = {0};
    hl_status status = HL_OK;
    if (count_parts(shapes, HL_SHELL) == 0) {
        status = enclose(own, shapes, turn, work, &enclosed, error);
        shapes = &enclosed;
    }
    if (status == HL_OK)
        status = status_of(own, unite_polygons(own, shapes, turn, extent) && index_segments(own), error);
    hl_shapes_release(&enclosed);
    HL_TRY(status);
    if (!own->rings.ends.count)
        return hl_fail(error, HL_INVALID,
                       "BOUNDARY is outside the source, which covers %.12g/%.12g/%.12g/%.12g: check its CRS, "
                       "and the order of x and y",
                       extent.xmin, extent.ymin, extent.xmax, extent.ymax);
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
