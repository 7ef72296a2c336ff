#include "hyperline/generalize.h"
#include "smooth/fowler_wilson.h"
#include "support.h"
#include "topology/topology_support.h"

static hl_smooth_options with_method(int method)
{
    hl_smooth_options options = hl_smooth_defaults();
    options.method = (hl_smooth_method)method;
    options.corner_angle = 180;
    return options;
}

static hl_shapes *smoothed(const hl_point *points, size_t count, const hl_smooth_options *options)
{
    hl_shapes *result = NULL;
    assert_ok(hl_smooth_line, (hl_path){points, count}, options, &result);
    return result;
}

/* Returns the strain energy. */
static double knots_of(const hl_point *points, size_t count, const hl_smooth_options *options, hl_knot *knots)
{
    assert_ok(hl_smooth_knots, (hl_path){points, count}, options, knots, sizeof *knots);
    double energy = 0;
    for (size_t i = 0; i < count; i++)
        energy += knots[i].energy;
    return energy;
}

static void assert_published(double value, double published, double within)
{
    if (!isnan(published))
        assert_near(value, published, within);
}

enum { SINE = HL_COUNT(sine), CIRCLE = HL_COUNT(circle) };

static hl_smooth_options sine_with_ends(hl_point points[SINE])
{
    for (size_t i = 0; i < SINE; i++)
        points[i] = (hl_point){sine[i][0], sine[i][1]};
    hl_smooth_options options = with_method(HL_SPLINE);
    options.start_direction = atan(2) / HL_RADIANS;
    options.end_direction = 0;
    return options;
}

TEST(the_spline_gives_the_published_sine)
{
    hl_point points[SINE];
    hl_knot knots[SINE];
    hl_smooth_options options = sine_with_ends(points);
    assert_near(knots_of(points, SINE, &options, knots), 3.7336, 1e-3);
    double chords = 0;
    for (size_t i = 0; i < SINE; i++) {
        assert_published(tan(knots[i].direction * HL_RADIANS), sine[i][2], 1e-3);
        assert_published(knots[i].curvature, sine[i][4], 1e-3);
        chords += knots[i].chord;
    }
    assert_near(chords, 7.899366, 1e-3);
    options = with_method(HL_SPLINE);
    assert_near(knots_of(points, SINE, &options, knots), 3.6728, 1e-3);
    for (size_t i = 0; i < SINE; i++)
        assert_published(tan(knots[i].direction * HL_RADIANS), sine[i][3], 1e-3);
}

TEST(fairing_gives_the_published_circle)
{
    hl_point points[CIRCLE];
    hl_knot knots[CIRCLE];
    for (size_t i = 0; i < CIRCLE; i++)
        points[i] = hl_times((hl_point){cos(circle[i][0] * HL_RADIANS), sin(circle[i][0] * HL_RADIANS)},
                             circle[i][1]);
    hl_smooth_options options = with_method(HL_SPLINE);
    options.start_direction = 90;
    options.end_direction = 180;
    assert_near(knots_of(points, CIRCLE, &options, knots), 1.2416, 1e-3);
    options.fair = UNITS(0.0045);
    options.fair_move = HL_FAIR_RADIAL;
    options.fair_stop = 0;
    options.fair_passes = 10;
    assert_near(knots_of(points, CIRCLE, &options, knots), 0.3238, 1e-3);
    options.fair_passes = 25;
    assert_near(knots_of(points, CIRCLE, &options, knots), 0.3171, 1e-3);
    for (size_t i = 0; i < CIRCLE; i++) {
        assert_near(hl_norm(knots[i].at), circle[i][2], 1e-5);
        assert_near(knots[i].moved, fabs(circle[i][2] - circle[i][1]), 1e-5);
    }
}

/* The report halves only those chords that are longer than sqrt(8t / k), for t = 0.002. */
TEST(the_offset_gives_the_published_path)
{
    hl_point points[SINE], samples[2 * SINE];
    hl_knot knots[SINE];
    hl_smooth_options options = sine_with_ends(points);
    knots_of(points, SINE, &options, knots);
    options.divisions = 2;
    hl_shapes *halves = smoothed(points, SINE, &options);
    size_t count = 0;
    for (size_t i = 0; i < SINE; i++) {
        samples[count++] = halves->points.at[2 * i];
        if (i + 1 < SINE &&
            knots[i].chord > sqrt(0.016 / fmax(fabs(knots[i].curvature), fabs(knots[i + 1].curvature))))
            samples[count++] = halves->points.at[2 * i + 1];
    }
    options.divisions = 1;
    options.offset = UNITS(0.25);
    hl_shapes *path = smoothed(samples, count, &options);
    assert_int_equal(count, HL_COUNT(parallel));
    assert_int_equal(path->points.count, count);
    for (size_t i = 0; i < count; i++) {
        const double figures[] = {samples[i].x, samples[i].y, path->points.at[i].x, path->points.at[i].y};
        for (int k = 0; k < 4; k++)
            assert_published(figures[k], parallel[i][k], 5e-5);
    }
    hl_shapes_free(halves);
    hl_shapes_free(path);
}

TEST(akima_follows_the_geometric_rule)
{
    for (uint64_t seed = 1; seed < 200; seed++) {
        uint64_t state_ = seed;
        hl_point p[5], d[4];
        hl_knot knots[5];
        for (int i = 0; i < 5; i++)
            p[i] = (hl_point){i + random_unit(&state_), 3 * random_unit(&state_)};
        for (int i = 0; i < 4; i++)
            d[i] = hl_sub(p[i + 1], p[i]);
        hl_point tangent = hl_along(hl_times(d[1], sqrt(fabs(hl_cross(d[0], d[2]) * hl_cross(d[2], d[3])))),
                                    d[2], sqrt(fabs(hl_cross(d[0], d[1]) * hl_cross(d[1], d[3]))));
        hl_smooth_options options = with_method(HL_AKIMA);
        knots_of(p, 5, &options, knots);
        assert_near(knots[2].direction * HL_RADIANS, atan2(tangent.y, tangent.x), 1e-9);
    }
}

TEST(akimas_example_is_flat_and_then_rises_at_any_scale)
{
    const double y[] = {10, 10, 10, 10, 10, 10, 10.5, 15, 50, 60, 85};
    hl_point points[11], stretched[11];
    for (int i = 0; i < 11; i++) {
        points[i] = (hl_point){i, y[i]};
        stretched[i] = (hl_point){i * 1000.0, y[i] / 50};
    }
    hl_smooth_options options = with_method(HL_AKIMA);
    options.mode = HL_Y_OF_X;
    options.divisions = 16;
    hl_shapes *curve = smoothed(points, 11, &options), *other = smoothed(stretched, 11, &options);
    assert_int_equal(curve->points.count, 161);
    for (size_t i = 1; i < 161; i++) {
        hl_point at = curve->points.at[i];
        assert_true(at.x <= 5 ? at.y == 10 : at.y > curve->points.at[i - 1].y - 1e-3);
        assert_near(other->points.at[i].y * 50, at.y, 1e-10);
    }
    hl_shapes_free(curve);
    hl_shapes_free(other);
}

TEST(flat_stretches_stay_flat_beside_a_huge_value)
{
    const hl_point points[] = {{0, 2},    {236, 2},  {569, 2},  {1117, 2},   {1128, 3},
                               {1200, 4}, {1300, 2}, {1400, 7}, {1500, 1e12}};
    for (int method = HL_AKIMA; method <= HL_MAKIMA; method++)
        for (size_t count = 5; count <= 9; count += 4)
            for (int mode = HL_PARAMETRIC; mode <= HL_Y_OF_X; mode++) {
                hl_smooth_options options = with_method(method);
                options.mode = (hl_smooth_mode)mode;
                options.divisions = 10;
                hl_shapes *curve = smoothed(points, count, &options);
                for (size_t i = 0; i < curve->points.count; i++)
                    assert_true(i <= 30 ? curve->points.at[i].y == 2 : isfinite(curve->points.at[i].y));
                hl_shapes_free(curve);
            }
}

TEST(the_french_curve_follows_a_sine_and_barely_overshoots_a_step)
{
    hl_point wave[17], step[8];
    hl_knot knots[17];
    for (int i = 0; i < 17; i++)
        wave[i] = (hl_point){i * HL_PI / 8, sin(i * HL_PI / 8)};
    for (int i = 0; i < 8; i++)
        step[i] = (hl_point){i, i >= 4};
    hl_smooth_options options = with_method(HL_FRENCH);
    options.mode = HL_Y_OF_X;
    knots_of(step, 8, &options, knots);
    assert_near(knots[3].direction, 22.5, 1e-9);
    hl_shapes *curve = smoothed(wave, 17, &options), *rise = smoothed(step, 8, &options);
    assert_true(curve->points.count > 34);
    HL_EACH (const hl_point, at, curve->points)
        assert_near(at->y, sin(at->x), 0.005);
    HL_EACH (const hl_point, at, rise->points)
        assert_near(at->y, 0.5, 0.57);
    hl_shapes_free(curve);
    hl_shapes_free(rise);
}

TEST(the_tolerance_holds_to_the_true_curve)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        hl_point *points = random_line(seed, 14, 10);
        hl_smooth_options options = with_method((int)(seed % 5));
        options.topology = false;
        options.divisions = 200;
        hl_shapes *fine = smoothed(points, 14, &options);
        options.divisions = 0;
        options.accuracy.tolerance = UNITS(0.05);
        hl_shapes *coarse = smoothed(points, 14, &options);
        assert_at_most(shapes_deviation(fine, coarse), 0.05);
        assert_at_most((double)coarse->points.count, 300);
        hl_shapes_free(fine);
        hl_shapes_free(coarse);
        free(points);
    }
}

TEST(the_deviation_and_the_topology_hold_on_random_layers)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        hl_shapes *shapes = seed % 3 ? random_network(seed) : random_coverage(seed), *result = NULL;
        hl_box box = hl_box_around(shapes->points.at, shapes->points.count);
        double bound = (box.xmax - box.xmin) / 100;
        hl_smooth_options options = with_method((int)(seed % 5));
        options.corner_angle = seed % 4 ? 180 : NAN;
        options.max_deviation = UNITS(bound);
        options.accuracy.tolerance = UNITS(bound / 8);
        if (seed % 7 < 3)
            options.fair = UNITS(2 * bound);
        assert_ok(hl_smooth, shapes, &options, &result);
        assert_same_topology(shapes, result);
        assert_at_most(shapes_deviation(shapes, result), bound);
        assert_true(result->points.count > shapes->points.count);
        hl_shapes_free(result);

        hl_generalize_options both = hl_generalize_defaults();
        both.accuracy.tolerance = UNITS(3 * bound);
        both.smooth = 1 + (int)options.method;
        assert_ok(hl_generalize, shapes, &both, &result);
        assert_same_topology(shapes, result);
        assert_at_most(shapes_deviation(shapes, result), 3 * bound);
        hl_shapes_free(result);
        hl_shapes_free(shapes);
    }
}

TEST(a_border_keeps_its_corner_and_its_straight_part)
{
    const hl_point border[] = {{0, 0}, {3, 2}, {6, 1}, {9, 3}, {12, 2}, {60, 2}, {60, 50}};
    for (int method = HL_AKIMA; method <= HL_FRENCH; method++) {
        hl_smooth_options options = with_method(method);
        options.corner_angle = NAN;
        hl_shapes *result = smoothed(border, 7, &options);
        assert_true(result->points.count > 20);
        assert_memory_equal(&HL_LAST(result->points) - 2, border + 4, 3 * sizeof *border);
        hl_shapes_free(result);
    }
}

TEST(a_conflict_tightens_only_its_own_stretch)
{
    hl_shapes *shapes = shapes_from_wkt(
                  "LINESTRING(0 0,10 4,20 4,30 0,40 4,50 4,60 0,70 4,80 4,90 0);LINESTRING(14 4.05,16 4.05)"),
              *result = NULL;
    hl_smooth_options options = with_method(HL_SPLINE);
    assert_ok(hl_smooth, shapes, &options, &result);
    assert_same_topology(shapes, result);
    hl_path line = hl_shapes_part(result, 0, 0, NULL);
    assert_true(hl_box_around(line.points + line.count / 2, line.count / 2).ymax > 4.5);
    hl_shapes_free(result);
    hl_shapes_free(shapes);
}

TEST(a_faired_staircase_is_a_diagonal)
{
    hl_point stairs[61];
    for (int i = 0; i <= 60; i++)
        stairs[i] = (hl_point){i - (i >> 1), i >> 1};
    for (int method = HL_AKIMA; method <= HL_FRENCH; method++) {
        hl_smooth_options options = with_method(method);
        options.corner_angle = NAN;
        options.fair = UNITS(0.5);
        hl_shapes *result = smoothed(stairs, 61, &options);
        HL_EACH (const hl_point, at, result->points)
            if (at->x > 5 && at->x < 25)
                assert_near(at->x - at->y, 0.5, 0.05);
        assert_at_most(path_deviation(hl_part_path(result, 0), (hl_path){stairs, 61}), 0.5);
        hl_shapes_free(result);
    }
}

TEST(z_and_m_are_interpolated)
{
    const hl_point points[] = {{0, 0}, {10, 5}, {20, 0}};
    const double z[] = {0, 10, 30}, m[] = {100, 80, 40};
    hl_shapes *result = NULL;
    assert_ok(hl_smooth_line, (hl_path){points, 3, z, m}, NULL, &result);
    hl_path path = hl_part_path(result, 0);
    assert_true(path.count > 6 && path.z[path.count - 1] == 30);
    for (size_t i = 1; i < path.count; i++) {
        assert_true(path.z[i] > path.z[i - 1] && (path.points[i].x == 10) == (path.z[i] == 10));
        assert_near(path.m[i], 100 - 2 * path.z[i], 1e-9);
    }
    hl_shapes_free(result);
}

TEST(a_ring_is_round_across_its_first_vertex_and_at_any_latitude)
{
    for (int method = HL_AKIMA; method <= HL_FRENCH; method++)
        for (int lonlat = 0; lonlat < 2; lonlat++) {
            hl_smooth_options options = with_method(method);
            if (lonlat)
                options.ground = (hl_ground){HL_GROUND_LONLAT, 1, 6371000, 0};
            double stretch = lonlat ? 1 / cos(80 * HL_RADIANS) : 1;
            hl_point ring[9];
            for (int i = 0; i < 9; i++)
                ring[i] = (hl_point){0.001 * stretch * cos(i % 8 * HL_PI / 4 + 0.3),
                                     80 + 0.001 * sin(i % 8 * HL_PI / 4 + 0.3)};
            hl_shapes *result = smoothed(ring, 9, &options);
            assert_true(result->points.count > 50);
            HL_EACH (const hl_point, at, result->points)
                assert_near(hypot(at->x / stretch, at->y - 80), 0.001, 0.000006);
            hl_shapes_free(result);
        }
}

TEST(an_offset_has_no_loop_and_keeps_its_distance)
{
    for (uint64_t seed = 1; seed < 40; seed++) {
        uint64_t state_ = seed;
        hl_point points[12];
        for (int i = 0; i < 12; i++)
            points[i] = (hl_point){3.0 * i, 8 * random_unit(&state_)};
        hl_smooth_options options = with_method((int)(seed % 5));
        options.accuracy.tolerance = UNITS(0.01);
        hl_shapes *centre = smoothed(points, 12, &options);
        options.offset = UNITS(seed % 2 ? 2 : -2);
        hl_shapes *path = smoothed(points, 12, &options);
        GEOSGeometry *drawn = geos_of(path, 0), *middle = geos_of(centre, 0);
        assert_int_equal(GEOSisSimple(drawn), 1);
        assert_true(path->points.count > 20);
        HL_EACH (const hl_point, at, path->points) {
            double distance = 0;
            GEOSGeometry *point = GEOSGeom_createPointFromXY(at->x, at->y);
            GEOSDistance(point, middle, &distance);
            assert_near(distance, 2, 0.01);
            GEOSGeom_destroy(point);
        }
        GEOSGeom_destroy(drawn);
        GEOSGeom_destroy(middle);
        hl_shapes_free(centre);
        hl_shapes_free(path);
    }
}

TEST(a_ring_of_any_size_can_be_relaxed)
{
    hl_smooth_options options = hl_smooth_defaults();
    options.method = HL_RELAX;
    options.max_deviation = UNITS(1);
    for (int exponent = -320; exponent <= 0; exponent += 2) {
        double side = pow(10, exponent);
        hl_shapes *result = NULL;
        hl_point ring[] = {{0, 0}, {side, 0}, {0, side}, {0, 0}};
        assert_ok(hl_smooth_line, ((hl_path){ring, 4}), &options, &result);
        hl_path relaxed = hl_shapes_part(result, 0, 0, NULL);
        assert_true(relaxed.count >= 4 && hl_is_closed(relaxed.points, relaxed.count));
        for (size_t i = 0; i < relaxed.count; i++)
            assert_at_most(hl_norm(relaxed.points[i]), 1 + side);
        hl_shapes_free(result);
    }
}

TEST(bad_input_is_refused)
{
    const hl_point back[] = {{0, 0}, {1e9, 1e9}, {5, 2e9}, {-1e9, 0}};
    hl_shapes *result = NULL;
    hl_smooth_options options = with_method(HL_AKIMA);
    options.accuracy.tolerance = UNITS(1e-9);
    assert_refused(HL_LIMIT, "larger TOLERANCE", hl_smooth_line, (hl_path){back, 4}, &options, &result);
    options.mode = HL_Y_OF_X;
    assert_refused(HL_INVALID, "vertex 3", hl_smooth_line, (hl_path){back, 4}, &options, &result);
    options.divisions = 3;
    assert_refused(HL_INVALID, "DIVISIONS", hl_smooth_line, (hl_path){back, 2}, &options, &result);
    assert_null(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_spline_gives_the_published_sine),
        cmocka_unit_test(fairing_gives_the_published_circle),
        cmocka_unit_test(the_offset_gives_the_published_path),
        cmocka_unit_test(akima_follows_the_geometric_rule),
        cmocka_unit_test(akimas_example_is_flat_and_then_rises_at_any_scale),
        cmocka_unit_test(flat_stretches_stay_flat_beside_a_huge_value),
        cmocka_unit_test(the_french_curve_follows_a_sine_and_barely_overshoots_a_step),
        cmocka_unit_test(the_tolerance_holds_to_the_true_curve),
        cmocka_unit_test(the_deviation_and_the_topology_hold_on_random_layers),
        cmocka_unit_test(a_border_keeps_its_corner_and_its_straight_part),
        cmocka_unit_test(a_conflict_tightens_only_its_own_stretch),
        cmocka_unit_test(a_faired_staircase_is_a_diagonal),
        cmocka_unit_test(z_and_m_are_interpolated),
        cmocka_unit_test(a_ring_is_round_across_its_first_vertex_and_at_any_latitude),
        cmocka_unit_test(an_offset_has_no_loop_and_keeps_its_distance),
        cmocka_unit_test(a_ring_of_any_size_can_be_relaxed),
        cmocka_unit_test(bad_input_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
