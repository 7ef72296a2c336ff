#include "geometry/shapes/plain_validity.h"
#include "support.h"

enum { MOST_CORNERS = 5, MOST_PIECES = 8 };

static size_t random_below(uint64_t *seed, size_t limit)
{
    return (size_t)(random_unit(seed) * (double)limit);
}

/* A ring on a coarse lattice, so that rings often share vertices and sides. Each side is cut into equal
 * pieces, which spreads the ring over several leaves. */
static void add_ring(hl_shapes *shapes, hl_part_kind kind, uint64_t *seed, size_t pieces)
{
    size_t size = kind == HL_SHELL ? 1 + random_below(seed, 6) : 1 + random_below(seed, 2);
    hl_point origin = {(double)random_below(seed, 7 - size), (double)random_below(seed, 7 - size)};
    bool is_square = random_unit(seed) < 0.6, is_reversed = random_unit(seed) < 0.5;
    size_t corner_count = is_square ? 4 : 3 + random_below(seed, MOST_CORNERS - 2), count = 0;
    hl_point corners[MOST_CORNERS], points[MOST_CORNERS * MOST_PIECES + 1];
    for (size_t i = 0; i < corner_count; i++) {
        hl_point anywhere = {(double)random_below(seed, size + 1), (double)random_below(seed, size + 1)};
        corners[i] = hl_add(origin, is_square ? hl_box_corner((hl_box){0, 0, size, size}, (int)i) : anywhere);
    }
    for (size_t i = 0; i < corner_count; i++)
        for (size_t k = 0; k < pieces; k++)
            points[count++] = hl_between(corners[i], corners[(i + 1) % corner_count], (double)k / pieces);
    points[count++] = points[0];
    if (is_reversed)
        hl_reverse(points, count);
    assert_true(hl_add_part(shapes, (hl_part){.kind = kind}, (hl_path){points, count}));
}

static void add_multipolygon(hl_shapes *shapes, uint64_t *seed)
{
    size_t polygons = 1 + random_below(seed, 2), pieces = (size_t)1 << random_below(seed, 4);
    assert_true(hl_begin_shape(shapes, 0) && hl_add_form(shapes, HL_WKB_MULTIPOLYGON, 0, polygons));
    for (size_t i = 0; i < polygons; i++) {
        size_t rings = 1 + random_below(seed, i == 0 ? 4 : 2);
        assert_true(hl_add_form(shapes, HL_WKB_POLYGON, 0, rings));
        for (size_t k = 0; k < rings; k++)
            add_ring(shapes, k == 0 ? HL_SHELL : HL_HOLE, seed, pieces);
    }
}

TEST(what_is_plainly_valid_is_valid_to_geos)
{
    uint64_t seed = 1;
    size_t valid = 0, plainly_valid = 0;
    for (int i = 0; i < 80000; i++) {
        hl_shapes shapes = {0};
        add_multipolygon(&shapes, &seed);
        GEOSGeometry *geometry = geos_of(&shapes, 0);
        bool is_valid = GEOSisValidDetail(geometry, 0, NULL, NULL) == 1;
        bool is_plain = false;
        assert_true(hl_see_if_plainly_valid(&shapes, 0, &is_plain));
        if (is_plain && !is_valid)
            fail_msg("%s", GEOSGeomToWKT(geometry));
        if (shapes.parts.count > 1) {
            valid += is_valid;
            plainly_valid += is_plain;
        }
        GEOSGeom_destroy(geometry);
        hl_shapes_release(&shapes);
    }
    assert_at_most(1000, valid);
    assert_at_most(0.7 * valid, plainly_valid);
}

static bool is_plainly_valid(const char *wkt)
{
    hl_shapes *shapes = shapes_from_wkt(wkt);
    bool valid = false;
    assert_true(hl_see_if_plainly_valid(shapes, 0, &valid));
    hl_shapes_free(shapes);
    return valid;
}

TEST(rings_may_touch_unless_they_cut_the_polygon_in_two)
{
    assert_true(is_plainly_valid("POLYGON((0 0,9 0,9 9,0 9,0 0),(0 0,4 2,4 4,0 0),(4 4,8 6,6 8,4 4))"));
    assert_false(is_plainly_valid("POLYGON((0 0,9 0,9 9,0 9,0 0),(0 0,4 2,4 4,0 0),(4 4,8 6,9 9,4 4))"));
}

TEST(an_island_belongs_in_a_lake)
{
    assert_true(
        is_plainly_valid("MULTIPOLYGON(((0 0,9 0,9 9,0 9,0 0),(1 1,8 1,8 8,1 1)),((1 1,7 2,7 4,1 1)))"));
    assert_false(
        is_plainly_valid("MULTIPOLYGON(((0 0,9 0,9 9,0 9,0 0),(1 1,8 1,8 8,1 1)),((1 1,2 7,4 7,1 1)))"));
    assert_false(is_plainly_valid("POLYGON((0 0,9 0,9 9,0 9,0 0),(1 1,8 1,8 8,1 1),(4 2,7 2,7 4,4 2))"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_plainly_valid_is_valid_to_geos),
        cmocka_unit_test(rings_may_touch_unless_they_cut_the_polygon_in_two),
        cmocka_unit_test(an_island_belongs_in_a_lake),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
