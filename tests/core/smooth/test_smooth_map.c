/* Smoothing a map whose layers have different options. */
#include "hyperline/smooth.h"
#include "support.h"
#include "topology/topology_support.h"

static hl_smooth_options options_of(hl_smooth_method method, double deviation, double tolerance)
{
    hl_smooth_options options = hl_smooth_defaults();
    options.method = method;
    options.corner_angle = 180;
    if (deviation > 0)
        options.max_deviation = UNITS(deviation);
    if (tolerance > 0)
        options.accuracy.tolerance = UNITS(tolerance);
    return options;
}

/* The shapes before `split` are one layer, and the rest another. */
static hl_map_result *smooth_two(const hl_shapes *shapes, size_t split, const hl_smooth_options options[2])
{
    hl_map *map = hl_map_new();
    hl_map_result *result = NULL;
    for (size_t i = 0; i < hl_shapes_count(shapes); i++) {
        if (i == 0 || i == split)
            assert_ok(hl_map_add_layer, map, i ? "second" : "first", hl_smooth_option_table(),
                      &options[i > 0]);
        assert_true(hl_copy_shape(hl_map_shapes(map), shapes, i));
    }
    assert_ok(hl_smooth_map, map, NULL, &result);
    hl_map_free(map);
    return result;
}

static hl_path first_part(const hl_shapes *shapes, size_t shape)
{
    return hl_shapes_part(shapes, shape, 0, NULL);
}

TEST(layers_that_do_not_meet_come_out_as_they_would_alone)
{
    hl_shapes *shapes =
        shapes_from_wkt("LINESTRING(0 0,10 8,20 0,30 9,40 0);LINESTRING(0 900,100 980,200 900,300 990)");
    hl_smooth_options pairs[][2] = {
        {options_of(HL_SPLINE, 1, 0.1), options_of(HL_AKIMA, 100, 1)},
        {options_of(HL_FRENCH, 0, 0), options_of(HL_AKIMA, 0, 0.5)},
        {options_of(HL_AKIMA, 0, 0.1), options_of(HL_AKIMA, 0, 0.1)},
    };
    pairs[1][0].divisions = 3;
    pairs[2][1].offset = UNITS(5);
    pairs[2][1].offsets = (double[]){2};
    for (size_t i = 0; i < HL_COUNT(pairs); i++) {
        hl_map_result *result = smooth_two(shapes, 1, pairs[i]);
        for (size_t layer = 0; layer < 2; layer++) {
            hl_shapes *alone = NULL;
            assert_ok(hl_smooth_line, first_part(shapes, layer), &pairs[i][layer], &alone);
            hl_path together = first_part(hl_map_result_shapes(result), layer);
            assert_int_equal(together.count, first_part(alone, 0).count);
            assert_at_most(path_deviation(together, first_part(alone, 0)), 1e-9);
            hl_shapes_free(alone);
        }
        hl_map_result_free(result);
    }
    hl_shapes_free(shapes);
}

TEST(a_shared_line_gets_the_stricter_curve_and_the_finer_steps)
{
    hl_shapes *shapes =
        shapes_from_wkt("LINESTRING(0 0,10 8,20 0,30 9,40 0);LINESTRING(0 0,10 8,20 0,30 9,40 0)");
    hl_smooth_options options[] = {options_of(HL_AKIMA, 50, 0.01), options_of(HL_SPLINE, 1, 0.5)};
    hl_smooth_options expected = options_of(HL_SPLINE, 1, 0.01);
    hl_shapes *alone = NULL;
    hl_map_result *result = smooth_two(shapes, 1, options);
    assert_ok(hl_smooth_line, first_part(shapes, 0), &expected, &alone);
    for (size_t layer = 0; layer < 2; layer++)
        assert_at_most(path_deviation(first_part(hl_map_result_shapes(result), layer), first_part(alone, 0)),
                       0.02);
    hl_shapes_free(alone);
    hl_map_result_free(result);
    hl_shapes_free(shapes);
}

TEST(each_layers_deviation_and_the_maps_topology_hold)
{
    for (uint64_t seed = 0; seed < 24; seed++) {
        hl_shapes *shapes = seed % 3 ? random_coverage(seed) : random_network(seed);
        size_t split = hl_shapes_count(shapes) / 2;
        uint64_t dice = seed;
        hl_smooth_options options[2];
        for (int i = 0; i < 2; i++) {
            options[i] =
                options_of((hl_smooth_method)(6 * random_unit(&dice)), 0.2 + 3 * random_unit(&dice), 0.1);
            options[i].rules.snap = UNITS(0);
            if (options[i].method != HL_RELAX && random_unit(&dice) < 0.4)
                options[i].fair = UNITS(0.3);
        }
        hl_map_result *result = smooth_two(shapes, split, options);
        const hl_shapes *curves = hl_map_result_shapes(result);
        assert_same_topology(shapes, curves);
        for (size_t shape = 0; shape < hl_shapes_count(shapes); shape++)
            for (size_t part = 0; part < hl_shapes_part_count(shapes, shape); part++)
                assert_at_most(path_deviation(hl_shapes_part(shapes, shape, part, NULL),
                                              hl_shapes_part(curves, shape, part, NULL)),
                               options[shape >= split].max_deviation.value);
        hl_map_result_free(result);
        hl_shapes_free(shapes);
    }
}

TEST(a_shape_has_its_own_offset_and_moves)
{
    hl_shapes *shapes = shapes_from_wkt(
        "LINESTRING(0 0,10 0);LINESTRING(0 50,5 51,10 50,15 51,20 50);LINESTRING(0 90,10 90)");
    hl_smooth_options options = hl_smooth_defaults();
    options.fair = UNITS(1);
    options.divisions = 1;
    hl_map *map = hl_map_new();
    hl_map_result *result = NULL;
    for (size_t i = 0; i < 3; i++) {
        assert_ok(hl_map_add_layer, map, NULL, hl_smooth_option_table(), &options);
        assert_true(hl_copy_shape(hl_map_shapes(map), shapes, i));
    }
    assert_ok(hl_map_set_offset, map, 0, 3);
    assert_ok(hl_map_set_fair_moves, map, 1,
              ((uint8_t[]){HL_FAIR_Y, HL_FAIR_NONE, HL_FAIR_Y, HL_FAIR_Y, HL_FAIR_Y}));
    assert_ok(hl_smooth_map, map, NULL, &result);
    const hl_shapes *curves = hl_map_result_shapes(result);
    const hl_point *faired = first_part(curves, 1).points;
    assert_true(first_part(curves, 0).points->y == 3 && first_part(curves, 2).points->y == 90);
    assert_true(faired[1].y == 51 && faired[2].x == 10 && faired[2].y > 50.1);
    hl_map_result_free(result);
    hl_map_free(map);
    hl_shapes_free(shapes);
}

TEST(a_side_along_the_antimeridian_stays_on_it)
{
    hl_shapes *shapes = shapes_from_wkt("POLYGON((180 60,180 62,180 65,177 66,174 63,176 59,180 60))");
    for (int method = HL_AKIMA; method <= HL_RELAX; method++) {
        hl_smooth_options options = options_of((hl_smooth_method)method, 0, 0);
        options.ground = (hl_ground){HL_GROUND_LONLAT, 1, 6371000, 0};
        options.max_deviation = METRES(50000);
        hl_shapes *result = NULL;
        assert_ok(hl_smooth, shapes, &options, &result);
        hl_path ring = first_part(result, 0);
        double along = 0;
        for (size_t i = 1; i < ring.count; i++) {
            assert_at_most(ring.points[i].x, 180);
            if (ring.points[i - 1].x == 180 && ring.points[i].x == 180)
                along += fabs(ring.points[i].y - ring.points[i - 1].y);
        }
        assert_near(along, 5, 1e-9);
        hl_shapes_free(result);
    }
    hl_shapes_free(shapes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(layers_that_do_not_meet_come_out_as_they_would_alone),
        cmocka_unit_test(a_shared_line_gets_the_stricter_curve_and_the_finer_steps),
        cmocka_unit_test(each_layers_deviation_and_the_maps_topology_hold),
        cmocka_unit_test(a_shape_has_its_own_offset_and_moves),
        cmocka_unit_test(a_side_along_the_antimeridian_stays_on_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
