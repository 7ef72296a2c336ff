#include "geometry/shapes/validity.h"

#include "geometry/shapes/plain_validity.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

/* What GEOS would refuse even to build, or could only find by being given every line. */
static bool is_malformed(const hl_part *part, hl_path path)
{
    if (part->kind == HL_POINT || !path.count)
        return false;
    if (hl_is_ring(part))
        return path.count < 4 || !hl_is_closed(path.points, path.count);
    size_t same = 1;
    while (same < path.count && hl_same(path.points[same], path.points[0]))
        same++;
    return same == path.count;
}

static GEOSCoordSequence *sequence_of(GEOSContextHandle_t geos, hl_path path)
{
    return GEOSCoordSeq_copyFromBuffer_r(geos, &path.points->x, (unsigned)path.count, 0, 0);
}

/* Turns the rings from `*part` up to the next shell into a polygon. `rings` has room for them all. */
static GEOSGeometry *make_polygon(GEOSContextHandle_t geos, const hl_shapes *shapes, size_t *part, size_t end,
                                  GEOSGeometry **rings)
{
    unsigned count = 0;
    bool ok = true;
    do {
        hl_path path = hl_part_path(shapes, *part);
        if (!path.count)
            continue;
        GEOSCoordSequence *points = sequence_of(geos, path);
        rings[count] = points ? GEOSGeom_createLinearRing_r(geos, points) : NULL;
        ok = rings[count] != NULL;
        if (ok)
            count++;
    } while (ok && ++*part < end && shapes->parts.at[*part].kind == HL_HOLE);
    if (ok)
        return count ? GEOSGeom_createPolygon_r(geos, rings[0], rings + 1, count - 1)
                     : GEOSGeom_createEmptyPolygon_r(geos);
    while (count > 0)
        GEOSGeom_destroy_r(geos, rings[--count]);
    return NULL;
}

static bool judge_polygons(GEOSContextHandle_t geos, const hl_shapes *shapes, size_t shape, hl_flaw *flaw)
{
    size_t part = shapes->shapes.at[shape].first_part, end = hl_shape_start(shapes, shape + 1).first_part;
    GEOSGeometry **made = HL_NEW(GEOSGeometry *, end - part);
    unsigned count = 0;
    bool ok = made != NULL;
    while (ok && part < end) {
        if (shapes->parts.at[part].kind != HL_SHELL || shapes->parts.at[part].rigid) {
            part++;
            continue;
        }
        made[count] = make_polygon(geos, shapes, &part, end, made + count);
        ok = made[count] != NULL;
        if (ok)
            count++;
    }
    /* The members of a collection may overlap, and those of a multipolygon may not. */
    bool multi = shapes->forms.at[shapes->shapes.at[shape].first_form].type != HL_WKB_COLLECTION && count > 1;
    GEOSGeometry *whole = made ? GEOSGeom_createCollection_r(
                                     geos, multi ? GEOS_MULTIPOLYGON : GEOS_GEOMETRYCOLLECTION, made, count)
                               : NULL;
    free(made);
    if (!whole)
        return false;
    char *reason = NULL;
    GEOSGeometry *place = NULL;
    flaw->invalid = ok && GEOSisValidDetail_r(geos, whole, 0, &reason, &place) != 1;
    if (place) {
        GEOSGeomGetX_r(geos, place, &flaw->where.x);
        GEOSGeomGetY_r(geos, place, &flaw->where.y);
        GEOSGeom_destroy_r(geos, place);
    }
    GEOSFree_r(geos, reason);
    GEOSGeom_destroy_r(geos, whole);
    return ok;
}

static bool judge_lines(GEOSContextHandle_t geos, const hl_shapes *shapes, size_t shape, hl_flaw *flaw)
{
    size_t first = shapes->shapes.at[shape].first_part, end = hl_shape_start(shapes, shape + 1).first_part;
    GEOSGeometry **made = HL_NEW(GEOSGeometry *, end - first);
    unsigned count = 0;
    bool ok = made != NULL;
    for (size_t part = first; ok && part < end; part++) {
        if (shapes->parts.at[part].kind != HL_LINE || !shapes->parts.at[part].count)
            continue;
        GEOSCoordSequence *points = sequence_of(geos, hl_part_path(shapes, part));
        made[count] = points ? GEOSGeom_createLineString_r(geos, points) : NULL;
        ok = made[count] != NULL;
        if (ok)
            count++;
    }
    GEOSGeometry *whole = made ? GEOSGeom_createCollection_r(geos, GEOS_MULTILINESTRING, made, count) : NULL;
    free(made);
    if (!whole)
        return false;
    flaw->not_simple = ok && GEOSisSimple_r(geos, whole) != 1;
    GEOSGeom_destroy_r(geos, whole);
    return ok;
}

/* One of the two arrays is NULL. Lines are judged only for `flaws`. */
typedef struct {
    const hl_shapes *shapes;
    bool *invalid;
    hl_flaw *flaws;
    GEOSContextHandle_t contexts[HL_MAX_THREADS];
} jury;

static bool judge_shape(void *context, size_t shape, int worker)
{
    const jury *all = context;
    const hl_shapes *shapes = all->shapes;
    hl_flaw flaw = {.where = {NAN, NAN}};
    bool rings = false, lines = false, ok = true;
    for (size_t part = shapes->shapes.at[shape].first_part;
         part < hl_shape_start(shapes, shape + 1).first_part; part++) {
        rings |= hl_is_ring(&shapes->parts.at[part]);
        lines |= shapes->parts.at[part].kind == HL_LINE;
        flaw.invalid |= is_malformed(&shapes->parts.at[part], hl_part_path(shapes, part));
    }
    if (rings && !flaw.invalid) {
        bool is_plain = false;
        ok = hl_see_if_plainly_valid(shapes, shape, &is_plain) &&
             (is_plain || judge_polygons(all->contexts[worker], shapes, shape, &flaw));
    }
    if (ok && lines && !flaw.invalid && all->flaws)
        ok = judge_lines(all->contexts[worker], shapes, shape, &flaw);
    if (all->flaws)
        all->flaws[shape] = flaw;
    else
        all->invalid[shape] = flaw.invalid;
    return ok;
}

static bool judge_all(jury *all, hl_team *team)
{
    bool ok = true;
    for (int i = 0; i < team->threads; i++)
        ok = ok && (all->contexts[i] = GEOS_init_r());
    ok = ok && hl_team_parallel(team, all->shapes->shapes.count, 16, judge_shape, all);
    for (int i = 0; i < team->threads && all->contexts[i]; i++)
        GEOS_finish_r(all->contexts[i]);
    return ok;
}

bool hl_find_invalid(const hl_shapes *shapes, hl_team *team, bool *invalid)
{
    jury all = {.shapes = shapes};
    all.invalid = invalid;
    return judge_all(&all, team);
}

bool hl_find_flaws(const hl_shapes *shapes, hl_team *team, hl_flaw *flaws)
{
    return judge_all(&(jury){.shapes = shapes, .flaws = flaws}, team);
}
