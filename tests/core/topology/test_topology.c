/* The engine's guarantees under every operation, judged by GEOS. */
#include "geometry/plane/predicates.h"
#include "hyperline/generalize.h"
#include "hyperline/pack.h"
#include "support.h"
#include "topology/topology_support.h"

typedef enum { GENERALIZE, KEEP_VERTICES, FAMILY, CLASSIC, RELAX, KEEP_AREA, WAYS } way;

static hl_shapes *reduced(const hl_shapes *source, way how, double tolerance, int threads)
{
    hl_shapes *result = NULL;
    if (how != FAMILY && how != CLASSIC) {
        hl_generalize_options options = hl_generalize_defaults();
        options.accuracy.tolerance = UNITS(tolerance);
        options.keep_vertices = how == KEEP_VERTICES;
        options.keep_area = how == KEEP_AREA;
        options.smooth = how == RELAX ? hl_then_smooth(HL_RELAX) : 0;
        options.work.threads = threads;
        assert_ok(hl_generalize, source, &options, &result);
        return result;
    }
    hl_pack_options options = hl_pack_defaults();
    options.accuracy.tolerance = UNITS(tolerance);
    options.method = how == FAMILY ? HL_PACK_FAMILY : HL_PACK_CLASSIC;
    options.work.threads = threads;
    hl_bytes packed = {0};
    assert_ok(hl_pack, source, &options, &packed);
    assert_ok(hl_unpack, packed.data, packed.size, &result);
    hl_bytes_free(&packed);
    return result;
}

/* Returns the result's number of vertices. */
static size_t check(const hl_shapes *source, way how, double tolerance)
{
    hl_shapes *result = reduced(source, how, tolerance, 1);
    assert_at_most(shapes_deviation(source, result), tolerance);
    assert_same_topology(source, result);
    size_t count = hl_shapes_vertex_count(result);
    hl_shapes_free(result);
    return count;
}

static void check_every_way(const char *wkt, double tolerance)
{
    hl_shapes *source = shapes_from_wkt(wkt);
    for (way how = 0; how < WAYS; how++)
        for (int i = 0; i < 8; i++) /* each tolerance rounds to another lattice */
            check(source, how, tolerance * (1 + 0.07 * i));
    hl_shapes_free(source);
}

TEST(a_border_walked_both_ways_stays_one_border)
{
    check_every_way("POLYGON((0 0,10 0,11 2,9 4,11 6,9.5 8,10 10,0 10,0 0));"
                    "POLYGON((9 4,11 2,10 0,20 0,20 10,10 10,9.5 8,11 6,9 4))",
                    1.5);
}

TEST(a_border_with_other_vertices_on_each_side_stays_one_border)
{
    check_every_way("POLYGON((0 0,8 0,12 4,16 8,20 12,0 12,0 0));POLYGON((10 2,30 2,30 10,18 10,14 6,10 2))",
                    3);
}

TEST(a_hole_in_a_bump_stays_inside)
{
    check_every_way("POLYGON((0 0,100 0,100 50,60 50,50 54,40 50,0 50,0 0),(49 51,51 51,50 52,49 51))", 10);
}

TEST(an_island_in_a_bay_stays_outside)
{
    check_every_way(
        "POLYGON((0 0,100 0,100 50,60 50,50 46,40 50,0 50,0 0));POLYGON((49 49,50 48,51 49,49 49));"
        "POINT(47 49);POINT(50 45.9)",
        10);
}

TEST(a_hole_that_touches_its_shell_stays_inside)
{
    check_every_way("POLYGON((0 0,100 0,100 50,70 50,60 54,50 50,0 50,0 0),(50 50,60 53,60 51,50 50))", 10);
}

TEST(a_tiny_square_stays_a_polygon)
{
    check_every_way("POLYGON((0 0,2 0,2 2,0 2,0 0));LINESTRING(9 9,9.01 9);LINESTRING(5 5,6 5,6 6,5 5)", 100);
}

TEST(lines_a_millimetre_apart_do_not_meet)
{
    check_every_way(
        "LINESTRING(0 0,20 3,40 -2,60 4,80 0);LINESTRING(5 0.751,20 3.001,40 -1.999,60 4.001,75 1.001)", 10);
}

TEST(tributaries_still_touch)
{
    check_every_way(
        "LINESTRING(0 0,20 4,40 0,60 4,80 0);LINESTRING(20 30,21 15,20 4);LINESTRING(50 30,49 15,50 2);"
        "LINESTRING(70 -9,70.1 1.98);POINT(10 2)",
        10);
}

TEST(a_slight_crossing_still_crosses)
{
    check_every_way(
        "LINESTRING(0 0,40 0,50 2,60 0,100 0);LINESTRING(0 3,40 3,50 1,60 3,100 3);"
        "POLYGON((0 10,50 10,51 15,50 20,0 20,0 10));POLYGON((52 10,99 10,99 20,52 20,50.5 15,52 10))",
        10);
}

TEST(the_far_end_of_a_line_that_comes_back_is_kept)
{
    check_every_way("LINESTRING(0 0,300 0,1000 0,700 0,0 0);LINESTRING(0 50,1000 50,10 50)", 10);
}

TEST(random_coverages_keep_their_topology)
{
    for (uint64_t seed = 0; seed < 32; seed++) {
        hl_shapes *source = random_coverage(seed);
        size_t count = check(source, seed % WAYS, 0.5 * pow(2, (double)(seed / WAYS % 5)));
        assert_at_most((double)count,
                       (seed % WAYS == RELAX ? 2 : 0.8) * (double)hl_shapes_vertex_count(source));
        hl_shapes_free(source);
    }
}

TEST(dirty_coverages_keep_the_tolerance_and_stay_valid)
{
    for (uint64_t seed = 0; seed < 18; seed++) {
        uint64_t fineness = seed / WAYS;
        hl_shapes *clean = random_coverage(seed),
                  *source = dirtied(clean, pow(10, -2 - 3 * (double)fineness), seed);
        hl_shapes *result = reduced(source, seed % WAYS, 2, 1);
        assert_at_most(shapes_deviation(source, result), 2);
        for (size_t i = 0; i < hl_shapes_count(source); i++) {
            GEOSGeometry *polygon = geos_of(result, i);
            assert_int_equal(GEOSisValid(polygon), 1);
            GEOSGeom_destroy(polygon);
        }
        if (seed % WAYS != KEEP_VERTICES)
            assert_at_most((double)hl_shapes_vertex_count(result), 2 * (double)check(clean, seed % WAYS, 2));
        hl_shapes_free(result);
        hl_shapes_free(source);
        hl_shapes_free(clean);
    }
}

/* A flat arc of many segments, and a point just under its crown, which one straight step would leave outside.
 */
TEST(a_point_under_a_long_shallow_bulge_stays_inside)
{
    enum { COUNT = 200 };
    hl_point ring[COUNT + 3];
    for (int i = 0; i < COUNT; i++)
        ring[i] = (hl_point){i, 0.9 * sin(HL_PI * i / (COUNT - 1))};
    ring[COUNT] = (hl_point){COUNT - 1, -50};
    ring[COUNT + 1] = (hl_point){0, -50};
    ring[COUNT + 2] = ring[0];
    hl_shapes *source = shapes_from_wkt("POINT(100 0.85)");
    assert_ok(hl_shapes_add_polygon, source, 1, (&(hl_path){ring, COUNT + 3}), 1);
    for (way how = 0; how < WAYS; how++)
        check(source, how, 1);
    hl_shapes_free(source);
}

/* Without topology, only the test of its area keeps a thin bent ring from being drawn inside out. */
TEST(a_ring_keeps_its_orientation)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        hl_point ring[21];
        for (int i = 0; i < 10; i++) {
            ring[i] = (hl_point){i, sin(0.37 * (double)seed + 0.6 * i)};
            ring[19 - i] = (hl_point){i, ring[i].y + 0.05};
        }
        ring[20] = ring[0];
        hl_shapes *source = hl_shapes_new(), *result = NULL;
        assert_ok(hl_shapes_add_polygon, source, 1, (&(hl_path){ring, 21}), 1);
        hl_generalize_options options = hl_generalize_defaults();
        options.accuracy.tolerance = UNITS(0.9);
        options.topology = false;
        assert_ok(hl_generalize, source, &options, &result);
        hl_path path = hl_shapes_part(result, 0, 0, NULL);
        assert_true(hl_ring_area2(path.points, path.count) > 0);
        hl_shapes_free(result);
        hl_shapes_free(source);
    }
}

TEST(the_segments_where_polygons_overlap_stay_as_they_are)
{
    hl_shapes *source = shapes_from_wkt(
        "POLYGON((0 0,40 1,50 0,60 1,100 0,100 50,0 50,0 0));POLYGON((45 -30,55 -30,55 20,45 20,45 -30))");
    for (way how = 0; how < WAYS; how++) {
        hl_shapes *result = reduced(source, how, 5, 1);
        hl_path ring = hl_shapes_part(result, 0, 0, NULL);
        int kept = 0;
        for (size_t i = 1; i < ring.count; i++)
            kept += hl_same(ring.points[i], (hl_point){40, 1}) ||
                    hl_same(ring.points[i], (hl_point){50, 0}) || hl_same(ring.points[i], (hl_point){60, 1});
        assert_int_equal(kept, 3);
        hl_shapes_free(result);
    }
    hl_shapes_free(source);
}

/* Enough noisy tracks along one road to make a crowd. Each pair of those that cross has to go on crossing. */
TEST(lines_that_cross_in_a_crowd_still_do)
{
    enum { TRACKS = 64, FIXES = 160 };
    hl_shapes *source = hl_shapes_new();
    uint64_t seed = 1;
    for (int track = 0; track < TRACKS; track++) {
        hl_point points[FIXES];
        for (int i = 0; i < FIXES; i++)
            points[i] = (hl_point){10 * i + random_unit(&seed), 6 * random_unit(&seed) + 0.08 * track};
        assert_ok(hl_shapes_add_line, source, track, ((hl_path){points, FIXES}));
    }
    assert_at_most((double)check(source, GENERALIZE, 8), 0.2 * TRACKS * FIXES);
    hl_shapes_free(source);
}

TEST(random_networks_keep_their_topology)
{
    for (uint64_t seed = 0; seed < 240; seed++) {
        hl_shapes *source = random_network(seed);
        check(source, seed / 2 % WAYS, 0.4 * pow(2, (double)(seed / 8 % 5)));
        hl_shapes_free(source);
    }
}

TEST(the_threads_do_not_change_the_result)
{
    hl_shapes *source = hl_shapes_new();
    for (uint64_t seed = 0; seed < 60; seed++) {
        hl_point *points = random_line(seed, 400, 1);
        assert_ok(hl_shapes_add_line, source, 0, ((hl_path){points, 400}));
        free(points);
    }
    for (way how = 0; how < WAYS; how += 2) {
        hl_shapes *one = reduced(source, how, 2, 1), *four = reduced(source, how, 2, 4);
        assert_same_shapes(one, four);
        hl_shapes_free(one);
        hl_shapes_free(four);
    }
    hl_shapes_free(source);
}

TEST(a_conflict_tightens_only_its_own_stretch)
{
    hl_point points[2001];
    for (int i = 0; i <= 2000; i++)
        points[i] = (hl_point){i, sin(i)};
    hl_shapes *source = shapes_from_wkt("POINT(1001 0.9199)");
    assert_ok(hl_shapes_add_line, source, 1, ((hl_path){points, 2001}));
    assert_at_most((double)check(source, GENERALIZE, 5), 30);
    hl_shapes_free(source);
}

TEST(a_scribble_does_not_spoil_its_neighbour)
{
    enum { COUNT = 3000 };
    hl_point points[COUNT];
    uint64_t seed = 1;
    for (int i = 0; i < COUNT; i++)
        points[i] =
            i + 1 < COUNT ? (hl_point){100 * random_unit(&seed), 100 * random_unit(&seed)} : points[0];
    hl_shapes *source = shapes_from_wkt("LINESTRING(0 110,25 110.5,50 110,75 110.5,100 110)");
    assert_ok(hl_shapes_add_polygon, source, 1, (&(hl_path){points, COUNT}), 1);
    hl_shapes *result = reduced(source, GENERALIZE, 1, 1);
    assert_int_equal(hl_shapes_part(result, 0, 0, NULL).count, 2);
    assert_at_most(shapes_deviation(source, result), 1);
    hl_shapes_free(result);
    hl_shapes_free(source);
}

TEST(a_crowd_of_conflicts_is_repaired)
{
    enum { COUNT = 600 };
    hl_point points[COUNT];
    for (int i = 0; i < COUNT; i++)
        points[i] = (hl_point){0.003 * i, 100.0 * (i % 2)};
    hl_shapes *source = hl_shapes_new();
    assert_ok(hl_shapes_add_line, source, 1, ((hl_path){points, COUNT}));
    for (way how = 0; how < WAYS; how++)
        check(source, how, 1);
    hl_shapes_free(source);
}

TEST(a_circle_takes_the_fewest_chords_that_geometry_allows)
{
    hl_point points[2001];
    for (int i = 0; i <= 2000; i++)
        points[i] = (hl_point){1000 * cos(i % 2000 * HL_PI / 1000), 1000 * sin(i % 2000 * HL_PI / 1000)};
    hl_shapes *source = hl_shapes_new();
    assert_ok(hl_shapes_add_line, source, 0, ((hl_path){points, 2001}));
    assert_at_most((double)check(source, GENERALIZE, 1), HL_PI / acos(999.0 / 1001) + 4);
    assert_at_most((double)check(source, KEEP_VERTICES, 1), HL_PI / acos(0.999) + 4);
    hl_shapes_free(source);
}

TEST(the_side_test_is_exact)
{
    /* Points a few units in the last place from the line y = x, where plain arithmetic is mostly wrong. */
    const double scales[] = {0x1p-600, 1, 0x1p600};
    for (int i = 0; i < 32 * 32 * 3; i++) {
        double scale = scales[i / 1024];
        hl_point p = {0.5 + i % 32 * 0x1p-53, 0.5 + (i >> 5 & 31) * 0x1p-53};
        assert_int_equal(hl_side(hl_times(p, scale), (hl_point){12 * scale, 12 * scale},
                                 (hl_point){24 * scale, 24 * scale}),
                         HL_ORDER(p.y, p.x));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_border_walked_both_ways_stays_one_border),
        cmocka_unit_test(a_border_with_other_vertices_on_each_side_stays_one_border),
        cmocka_unit_test(a_hole_in_a_bump_stays_inside),
        cmocka_unit_test(an_island_in_a_bay_stays_outside),
        cmocka_unit_test(a_hole_that_touches_its_shell_stays_inside),
        cmocka_unit_test(a_tiny_square_stays_a_polygon),
        cmocka_unit_test(lines_a_millimetre_apart_do_not_meet),
        cmocka_unit_test(tributaries_still_touch),
        cmocka_unit_test(a_slight_crossing_still_crosses),
        cmocka_unit_test(the_far_end_of_a_line_that_comes_back_is_kept),
        cmocka_unit_test(random_coverages_keep_their_topology),
        cmocka_unit_test(dirty_coverages_keep_the_tolerance_and_stay_valid),
        cmocka_unit_test(a_point_under_a_long_shallow_bulge_stays_inside),
        cmocka_unit_test(a_ring_keeps_its_orientation),
        cmocka_unit_test(the_segments_where_polygons_overlap_stay_as_they_are),
        cmocka_unit_test(lines_that_cross_in_a_crowd_still_do),
        cmocka_unit_test(random_networks_keep_their_topology),
        cmocka_unit_test(the_threads_do_not_change_the_result),
        cmocka_unit_test(a_conflict_tightens_only_its_own_stretch),
        cmocka_unit_test(a_scribble_does_not_spoil_its_neighbour),
        cmocka_unit_test(a_crowd_of_conflicts_is_repaired),
        cmocka_unit_test(a_circle_takes_the_fewest_chords_that_geometry_allows),
        cmocka_unit_test(the_side_test_is_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
