#include "support.h"

#include "base/text.h"
#include "geometry/ground/crs.h"

void check_at_most(double value, double bound, const char *text, const char *file, int line)
{
    if (!(value <= bound)) {
        print_error("%s is %.17g, above %.17g\n", text, value, bound);
        _fail(file, line);
    }
}

double random_unit(uint64_t *seed)
{
    uint64_t bits = *seed += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return (double)(bits >> 11) * 0x1p-53;
}

hl_point *random_line(uint64_t seed, size_t count, double step)
{
    hl_point *points = HL_NEW(hl_point, count), at = {0, 0};
    unsigned kind = seed % 4;
    double heading = 7 * random_unit(&seed), bend = 0;
    for (size_t i = 0; i < count; i++) {
        points[i] = at;
        bend = 0.9 * bend + 0.2 * (random_unit(&seed) - 0.5);
        heading += kind == 1                               ? 4 * (random_unit(&seed) - 0.5)
                   : kind == 2 && random_unit(&seed) < 0.1 ? HL_PI
                                                           : bend;
        double length = kind == 3 ? floor(2 * random_unit(&seed)) * pow(30, random_unit(&seed)) / 4
                                  : 0.5 + random_unit(&seed);
        at = hl_along(at, (hl_point){cos(heading), sin(heading)}, step * length);
    }
    return points;
}

__attribute__((constructor)) static void start_geos(void)
{
    initGEOS(NULL, NULL);
}

#ifdef TESTS_LACK_PROJ
/* Such a library asks Python about a CRS. These stand in for that, and skip a test that needs one. */
static hl_status skip_test(void)
{
    skip();
    return HL_UNSUPPORTED;
}

hl_status hl_ground_from_crs(const char *crs, hl_ground *ground, hl_error *error)
{
    (void)error;
    *ground = (hl_ground){0};
    return crs && *crs ? skip_test() : HL_OK;
}

hl_status hl_crs_describe_projected(const char *crs, hl_projected_crs *projected, hl_error *error)
{
    (void)crs, (void)projected, (void)error;
    return skip_test();
}

hl_status hl_crs_operation_new(const char *from, const char *to, hl_crs_operation **operation,
                               hl_error *error)
{
    (void)from, (void)to, (void)operation, (void)error;
    return skip_test();
}

void hl_crs_operation_apply(hl_crs_operation *operation, hl_point *points, size_t count)
{
    (void)operation, (void)points, (void)count;
}

void hl_crs_operation_free(hl_crs_operation *operation)
{
    (void)operation;
}
#endif

hl_shapes *shapes_from_wkt(const char *list)
{
    hl_shapes *shapes = hl_shapes_new();
    char *copy = hl_copy_text(list, strlen(list));
    for (const char *text = strtok(copy, ";"); text; text = strtok(NULL, ";")) {
        GEOSGeometry *geometry = GEOSGeomFromWKT(text);
        assert_non_null(geometry);
        size_t size = 0;
        GEOS_setWKBOutputDims(3);
        unsigned char *wkb = GEOSGeomToWKB_buf(geometry, &size);
        assert_ok(hl_shapes_add_wkb, shapes, (int64_t)hl_shapes_count(shapes), wkb, size, 0);
        GEOSFree(wkb);
        GEOSGeom_destroy(geometry);
    }
    free(copy);
    return shapes;
}

GEOSGeometry *geos_of(const hl_shapes *shapes, size_t shape)
{
    hl_bytes wkb = {0};
    assert_ok(hl_shapes_wkb, shapes, shape, &wkb);
    GEOSGeometry *geometry = GEOSGeomFromWKB_buf(wkb.data, wkb.size);
    assert_non_null(geometry);
    hl_bytes_free(&wkb);
    return geometry;
}

static double distance_to(hl_point p, hl_point a, hl_point b)
{
    long double x = p.x - (long double)a.x, y = p.y - (long double)a.y;
    long double u = b.x - (long double)a.x, v = b.y - (long double)a.y;
    long double t = u == 0 && v == 0 ? 0 : (x * u + y * v) / (u * u + v * v);
    t = HL_CLAMP(t, 0, 1);
    return (double)sqrtl((x - t * u) * (x - t * u) + (y - t * v) * (y - t * v));
}

static double one_way(hl_path from, hl_path to)
{
    double worst = 0;
    size_t nearest = 0;
    for (size_t sample = 0; sample + 3 < 4 * from.count; sample++) {
        hl_point p = from.points[sample / 4];
        if (sample % 4)
            p = hl_between(p, from.points[sample / 4 + 1], (double)(sample % 4) / 4);
        /* Starting from the last sample's segment usually shows at once that this one is no worse. */
        double best = INFINITY;
        for (size_t k = 0, start = nearest; k < to.count && best > worst; k++) {
            size_t i = (start + k) % to.count;
            double distance = distance_to(p, to.points[i], to.points[HL_MIN(i + 1, to.count - 1)]);
            nearest = distance < best ? i : nearest;
            best = fmin(best, distance);
        }
        worst = fmax(worst, best);
    }
    return worst;
}

double path_deviation(hl_path a, hl_path b)
{
    return fmax(one_way(a, b), one_way(b, a));
}

double shapes_deviation(const hl_shapes *a, const hl_shapes *b)
{
    assert_int_equal(a->parts.count, b->parts.count);
    double worst = 0;
    for (size_t i = 0; i < a->parts.count; i++)
        worst = fmax(worst, path_deviation(hl_part_path(a, i), hl_part_path(b, i)));
    return worst;
}

void assert_same_shapes(const hl_shapes *a, const hl_shapes *b)
{
    assert_int_equal(a->parts.count, b->parts.count);
    assert_int_equal(a->points.count, b->points.count);
    assert_memory_equal(a->points.at, b->points.at, a->points.count * sizeof(hl_point));
}
