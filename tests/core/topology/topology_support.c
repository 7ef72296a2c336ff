#include "topology/topology_support.h"

#include "support.h"

enum { CELLS = 4, STEPS = 24, RING = 4 * STEPS + 1 };

/* Two shears, each of which keeps distinct points distinct, turn a square grid into wiggly borders. */
static hl_point warp(double x, double y, uint64_t seed)
{
    double phase = 9 * random_unit(&seed), size = 1 + 2 * random_unit(&seed);
    x += size * sin(0.5 * y + phase) + 0.3 * sin(1.7 * y);
    return (hl_point){x, y + size * sin(0.4 * x - phase) + 0.3 * sin(1.3 * x)};
}

static void warped_square(double x, double y, double side, size_t steps, size_t start, uint64_t seed,
                          hl_point *ring)
{
    for (size_t i = 0; i <= 4 * steps; i++) {
        size_t k = (i + start) % (4 * steps), edge = k / steps;
        double t = (double)(k % steps) * side / (double)steps;
        const double xs[] = {t, side, side - t, 0}, ys[] = {0, t, side, side - t};
        ring[i] = warp(x + xs[edge], y + ys[edge], seed);
    }
}

hl_shapes *random_coverage(uint64_t seed)
{
    hl_shapes *shapes = hl_shapes_new();
    uint64_t draw = seed;
    for (int cell = 0; cell < CELLS * CELLS; cell++) {
        hl_point shell[RING], hole[9];
        int row = cell / CELLS;
        double x = cell % CELLS * STEPS, y = row * STEPS;
        warped_square(x, y, STEPS, STEPS, (size_t)(RING * random_unit(&draw)), seed, shell);
        warped_square(x + 1, y + 2 + 18 * random_unit(&draw), 1, 2, 0, seed, hole);
        const hl_path rings[] = {{shell, RING}, {hole, 9}};
        assert_ok(hl_shapes_add_polygon, shapes, cell, rings, 2);
        if (cell % 2)
            assert_ok(hl_shapes_add_polygon, shapes, cell, &rings[1], 1);
    }
    return shapes;
}

hl_shapes *dirtied(const hl_shapes *shapes, double by, uint64_t seed)
{
    hl_shapes *copy = hl_shapes_new();
    for (size_t i = 0; i < hl_shapes_count(shapes); i++)
        assert_true(hl_copy_shape(copy, shapes, i));
    HL_EACH (const hl_part, part, copy->parts) {
        hl_point *points = copy->points.at + part->first;
        bool closed = hl_is_closed(points, part->count);
        for (size_t i = 0; i < part->count; i++)
            points[i] =
                closed && i + 1 == part->count
                    ? points[0]
                    : hl_along(points[i], (hl_point){random_unit(&seed) - 0.5, random_unit(&seed) - 0.5}, by);
    }
    return copy;
}

hl_shapes *random_network(uint64_t seed)
{
    hl_shapes *shapes = hl_shapes_new();
    uint64_t draw = seed;
    for (int n = 0; n < 14; n++) {
        size_t count = n % 5 == 4 ? 2 : 25;
        hl_point *points = random_line(seed * 64 + (uint64_t)n * 4 + (n % 7 == 0), count, 1.5);
        hl_point start = {30 * random_unit(&draw), 30 * random_unit(&draw)};
        for (size_t i = 0; i < count; i++) {
            if (n % 5 == 3) {
                double angle = (double)(i % 24) * HL_PI / 12,
                       radius = i < 24 ? 3 + n * random_unit(&draw) / 4 : 0;
                points[i] = (hl_point){radius * cos(angle), radius * sin(angle)};
            }
            points[i] = n % 5 == 3 && i == 24 ? points[0] : hl_add(points[i], start);
            if (seed % 2)
                points[i] = (hl_point){round(points[i].x), round(points[i].y)};
        }
        hl_path path = {points, count};
        if (n % 5 == 3)
            assert_ok(hl_shapes_add_polygon, shapes, n, &path, 1);
        else
            assert_ok(hl_shapes_add_line, shapes, n, path);
        free(points);
    }
    return shapes;
}

static void assert_same_relation(GEOSGeometry *const old[], GEOSGeometry *const new[], size_t i, size_t k)
{
    bool met = GEOSIntersects(old[i], old[k]);
    if (met != GEOSIntersects(new[i], new[k]))
        fail_msg("shapes %zu and %zu have %s", i, k, met ? "parted" : "met");
    if (!met)
        return;
    char *was = GEOSRelate(old[i], old[k]), *is = GEOSRelate(new[i], new[k]);
    /* GEOS may give a shared line that a third one crosses the wrong dimension, so interiors only meet or
     * not. A weld may give two that met a border. */
    if ((was[0] == 'F') != (is[0] == 'F') || (was[4] != is[4] && is[4] != '1'))
        fail_msg("shapes %zu and %zu were related as %s, and now are as %s", i, k, was, is);
    GEOSFree(was);
    GEOSFree(is);
}

void assert_same_topology(const hl_shapes *before, const hl_shapes *after)
{
    enum { MOST = 64 };
    GEOSGeometry *old[MOST], *new[MOST];
    bool valid[MOST];
    size_t count = hl_shapes_count(before);
    assert_true(count == hl_shapes_count(after) && count <= MOST);
    for (size_t i = 0; i < count; i++) {
        old[i] = geos_of(before, i);
        new[i] = geos_of(after, i);
        valid[i] = GEOSisValid(old[i]) == 1;
        if (valid[i] && (GEOSisValid(new[i]) != 1 || (GEOSisSimple(old[i]) && !GEOSisSimple(new[i]))))
            fail_msg("shape %zu is no longer valid and simple", i);
        for (size_t k = 0; k < i && valid[i]; k++)
            if (valid[k])
                assert_same_relation(old, new, k, i);
    }
    for (size_t i = 0; i < count; i++) {
        GEOSGeom_destroy(old[i]);
        GEOSGeom_destroy(new[i]);
    }
}
