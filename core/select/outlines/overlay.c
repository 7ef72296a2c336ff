#include "select/outlines/overlay.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

/* A corner is cut off where it would reach this many times as far as its sides, which is below 60 degrees. */
#define MITRE_LIMIT 2

/* A share of a buffer's distance that is far above rounding, and far below anything that can be seen. */
#define HAIR 1e-5

/* The functions that take a geometry use it up, and pass on a NULL. */

static void note_failure(const char *message, void *context)
{
    hl_overlay *overlay = context;
    overlay->is_out_of_memory |= strstr(message, "bad_alloc") != NULL;
}

static bool start(hl_overlay *overlay)
{
    if (!overlay->geos && (overlay->geos = GEOS_init_r()) != NULL)
        GEOSContext_setErrorMessageHandler_r(overlay->geos, note_failure, overlay);
    return overlay->geos != NULL;
}

void hl_overlay_free(hl_overlay *overlay)
{
    if (overlay->geos)
        GEOS_finish_r(overlay->geos);
    overlay->geos = NULL;
}

static GEOSGeometry *replace(const hl_overlay *overlay, GEOSGeometry *used, GEOSGeometry *made)
{
    if (used)
        GEOSGeom_destroy_r(overlay->geos, used);
    return made;
}

/* A union of walls that are in line but for rounding has sides of next to no length. GEOS mitres those in any
 * direction, and can then lose a hole or the whole polygon with no error. */
static GEOSGeometry *without_hairs(const hl_overlay *overlay, GEOSGeometry *shape, double hair)
{
    GEOSGeometry *made = GEOSTopologyPreserveSimplify_r(overlay->geos, shape, hair);
    return made ? replace(overlay, shape, made) : shape;
}

static GEOSGeometry *buffer(const hl_overlay *overlay, GEOSGeometry *shape, double distance)
{
    if (shape && distance < 0)
        shape = without_hairs(overlay, shape, -distance * HAIR);
    if (!shape)
        return NULL;
    GEOSGeometry *made = GEOSBufferWithStyle_r(overlay->geos, shape, distance, 1, GEOSBUF_CAP_SQUARE,
                                               GEOSBUF_JOIN_MITRE, MITRE_LIMIT);
    /* GEOS 3.11 can fail to find the mitre of two sides that are in line but for rounding. */
    if (!made)
        made = GEOSBuffer_r(overlay->geos, shape, distance, 2);
    return replace(overlay, shape, made);
}

/* `rings` has room for those from `first` to `end`. */
static GEOSGeometry *polygon_of(const hl_overlay *overlay, const hl_paths *outline, size_t first, size_t end,
                                GEOSGeometry **rings)
{
    for (size_t i = 0; first + i < end; i++) {
        hl_path ring = hl_paths_at(outline, first + i);
        GEOSCoordSequence *points =
            GEOSCoordSeq_copyFromBuffer_r(overlay->geos, &ring.points->x, (unsigned)ring.count, 0, 0);
        rings[i] = points ? GEOSGeom_createLinearRing_r(overlay->geos, points) : NULL;
        if (rings[i])
            continue;
        while (i > 0)
            GEOSGeom_destroy_r(overlay->geos, rings[--i]);
        return NULL;
    }
    return GEOSGeom_createPolygon_r(overlay->geos, rings[0], rings + 1, (unsigned)(end - first - 1));
}

static GEOSGeometry **new_list(hl_overlay *overlay, const hl_paths *outline)
{
    GEOSGeometry **list = HL_NEW(GEOSGeometry *, outline->ends.count);
    overlay->is_out_of_memory |= !list;
    return list;
}

static GEOSGeometry *union_of(hl_overlay *overlay, const hl_paths *outline, double growth)
{
    GEOSGeometry **members = new_list(overlay, outline);
    unsigned count = 0;
    for (size_t first = 0, end = 1; members && first < outline->ends.count; first = end++) {
        while (end < outline->ends.count && hl_signed_area(hl_paths_at(outline, end)) < 0)
            end++;
        GEOSGeometry *polygon = polygon_of(overlay, outline, first, end, members + count);
        members[count] = growth > 0 ? buffer(overlay, polygon, growth) : polygon;
        if (members[count])
            count++;
    }
    GEOSGeometry *all = count == 1 ? members[0] : NULL;
    if (count > 1 &&
        (all = GEOSGeom_createCollection_r(overlay->geos, GEOS_GEOMETRYCOLLECTION, members, count)))
        all = replace(overlay, all, GEOSUnaryUnion_r(overlay->geos, all));
    free(members);
    return all;
}

static bool add_ring(const hl_overlay *overlay, const GEOSGeometry *ring, bool is_shell, hl_paths *outline)
{
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(overlay->geos, ring);
    unsigned count = 0;
    size_t first = outline->points.count;
    if (!sequence || !GEOSCoordSeq_getSize_r(overlay->geos, sequence, &count) || count < 4)
        return true;
    if (!HL_RESIZE(outline->points, first + count))
        return false;
    hl_point *points = outline->points.at + first;
    GEOSCoordSeq_copyToBuffer_r(overlay->geos, sequence, &points->x, 0, 0);
    if ((hl_ring_area2(points, count) > 0) != is_shell)
        hl_reverse(points, count);
    return hl_paths_end(outline);
}

static bool add_polygons(const hl_overlay *overlay, const GEOSGeometry *shape, hl_paths *outline)
{
    int type = GEOSGeomTypeId_r(overlay->geos, shape);
    bool ok = true;
    if (type == GEOS_POLYGON) {
        ok = add_ring(overlay, GEOSGetExteriorRing_r(overlay->geos, shape), true, outline);
        for (int i = 0; ok && i < GEOSGetNumInteriorRings_r(overlay->geos, shape); i++)
            ok = add_ring(overlay, GEOSGetInteriorRingN_r(overlay->geos, shape, i), false, outline);
    } else if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION) {
        for (int i = 0; ok && i < GEOSGetNumGeometries_r(overlay->geos, shape); i++)
            ok = add_polygons(overlay, GEOSGetGeometryN_r(overlay->geos, shape, i), outline);
    }
    return ok;
}

static bool finish(const hl_overlay *overlay, GEOSGeometry *shape, hl_paths *outline)
{
    hl_paths_clear(outline);
    bool ok = !shape || add_polygons(overlay, shape, outline);
    replace(overlay, shape, NULL);
    return ok && !overlay->is_out_of_memory;
}

bool hl_mend_outline(hl_overlay *overlay, hl_paths *outline)
{
    if (!start(overlay))
        return false;
    GEOSGeometry **rings = new_list(overlay, outline);
    GEOSGeometry *shape = rings ? polygon_of(overlay, outline, 0, outline->ends.count, rings) : NULL;
    free(rings);
    if (shape)
        shape = replace(overlay, shape, GEOSMakeValid_r(overlay->geos, shape));
    return finish(overlay, shape, outline);
}

bool hl_grow_and_shrink(hl_overlay *overlay, hl_paths *outline, double growth, double shrinkage)
{
    return start(overlay) &&
           finish(overlay, buffer(overlay, union_of(overlay, outline, growth), -shrinkage), outline);
}

bool hl_shrink_by_disc(hl_overlay *overlay, hl_paths *outline, double radius)
{
    const int sides_in_quarter = 8;
    if (!start(overlay))
        return false;
    GEOSGeometry *shape = union_of(overlay, outline, 0);
    if (shape)
        shape = replace(overlay, shape, GEOSBuffer_r(overlay->geos, shape, -radius, sides_in_quarter));
    return finish(overlay, shape, outline);
}

bool hl_cut_away(hl_overlay *overlay, hl_paths *outline, const hl_paths *cutters, double narrowest)
{
    if (!start(overlay))
        return false;
    GEOSGeometry *shape = union_of(overlay, outline, 0), *cut = union_of(overlay, cutters, 0);
    if (shape && cut)
        shape = replace(overlay, shape, GEOSDifference_r(overlay->geos, shape, cut));
    replace(overlay, cut, NULL);
    /* Even a buffer of 0 compares every polygon with every other. */
    if (narrowest > 0)
        shape = buffer(overlay, buffer(overlay, shape, -narrowest / 2), narrowest / 2);
    return finish(overlay, shape, outline);
}
