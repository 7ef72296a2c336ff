/* Contours of known surfaces. */
#include "contour/conics.h"
#include "contour/contour_support.h"
#include "contour/surface/grid/slopes.h"
#include "contour/surface/trend/polynomial.h"

/* The farthest that a vertex (`share` 0) or a point along a chord is from its level, by one step of Newton's.
 */
static double distance_from(const hl_polynomial *f, contour_map map, double share)
{
    double most = 0;
    assert_true(map.levels.count > 0);
    for (size_t part = 0; part < map.levels.count; part++) {
        hl_path path = hl_part_path(map.shapes, part);
        for (size_t i = 1; i < path.count; i++) {
            hl_polynomial local =
                hl_polynomial_about(f, hl_between(path.points[i - 1], path.points[i], share));
            hl_point uphill = {local.terms[1][0], local.terms[0][1]};
            most = fmax(most, fabs(local.terms[0][0] - map.levels.at[part]) / hl_norm(uphill));
            assert_true(share == 0 || hl_cross(hl_sub(path.points[i], path.points[i - 1]), uphill) < 0);
        }
    }
    return most;
}

static hl_grid sampled(const hl_polynomial *f, double side, size_t count, double *heights)
{
    double step = side / (double)(count - 1);
    for (size_t row = 0; row < count; row++)
        for (size_t column = 0; column < count; column++)
            heights[row * count + column] =
                hl_polynomial_at(f, (hl_point){(double)column * step, side - (double)row * step});
    return (hl_grid){sizeof(hl_grid), count, count, {-step / 2, step, 0, side + step / 2, 0, -step}, heights};
}

/* The square's corners, and random points inside it. */
static hl_path scattered(const hl_polynomial *f, double side, size_t count, hl_point *points, double *z)
{
    uint64_t seed = count;
    for (size_t i = 0; i < count; i++) {
        points[i] = hl_times(
            i < 4 ? (hl_point){i & 1, i > 1} : (hl_point){random_unit(&seed), random_unit(&seed)}, side);
        z[i] = hl_polynomial_at(f, points[i]);
    }
    return (hl_path){points, count, z};
}

TEST(published_conics_from_an_equation_a_grid_and_points)
{
    for (size_t i = 0; i < HL_COUNT(conics); i++)
        for (int k = 0; k < conics[i].levels; k++) {
            hl_contour_options options = OPTIONS("TOLERANCE=1e-4");
            double level = conics[i].first_level + k, side = conics[i].side, z[144];
            hl_point points[144];
            hl_polynomial f = hl_quadratic(conics[i].coefficients);
            options.level_values = &level;
            options.level_count = 1;
            options.window = (hl_box){0, 0, side, side};
            hl_grid grid = sampled(&f, side, 12, z);
            contour_map maps[3] = {map_of_equation(conics[i].coefficients, options),
                                   map_of_grid(&grid, options)};
            maps[2] = map_of_points(scattered(&f, side, 60, points, z), options);
            assert_int_equal(maps[0].levels.count, conics[i].lines);
            for (int m = 0; m < 3; m++) {
                assert_near(total_length(maps[m]), conics[i].lengths[k], 1e-3);
                assert_at_most(distance_from(&f, maps[m], 0), 1e-9);
                assert_at_most(distance_from(&f, maps[m], 0.5), 1.001e-4);
                map_free(maps[m]);
            }
        }
}

TEST(degenerate_conics)
{
    static const struct {
        double coefficients[6];
        size_t lines;
        double length;
    } cases[] = {{{1, 0, -1, 0, 0, 0}, 2, 4 * HL_SQRT2},
                 {{0, 1, 0, 0, 0, 0}, 2, 4},
                 {{1, 0, 0, 0, 0, -0.25}, 2, 4},
                 {{1, 0, 1, 0, 0, 0}, 0, 0},
                 {{-1, 0, -1, 0, 0, 0}, 0, 0},
                 {{1, 0, 1, 0, 0, 1}, 0, 0},
                 {{0, 0, 0, 0, 0, 0}, 0, 0},
                 {{0, 0, 0, -1, -1, -2}, 0, 0},
                 {{-1, 0, -1, 0, 0, 1}, 1, 2 * HL_PI},
                 {{1, 2, 1, 0, 0, -1}, 2, 2 * HL_SQRT2},
                 {{1, 0, 1, 0, 0, -1e-4}, 1, 0.02 * HL_PI}};
    for (size_t i = 0; i < HL_COUNT(cases); i++) {
        contour_map map = map_of_equation(cases[i].coefficients, OPTIONS("LEVELS=0", "WINDOW=-1/-1/1/1")),
                    bands = map_of_equation(cases[i].coefficients,
                                            OPTIONS("LEVELS=0", "WINDOW=-1/-1/1/1", "OUTPUT=BANDS"));
        assert_int_equal(map.levels.count, cases[i].lines);
        assert_near(total_length(map), cases[i].length, 1e-4);
        assert_lines_apart(map);
        assert_bands_tile(bands, 4);
        map_free(map);
        map_free(bands);
    }
}

TEST(random_quadratics_hold_a_coarse_tolerance_and_never_meet)
{
    for (uint64_t round = 0, seed = 1; round < 300; round++) {
        double coefficients[6];
        for (int i = 0; i < 6; i++)
            coefficients[i] =
                round % 2 ? floor(5 * random_unit(&seed)) - 2 : pow(2 * random_unit(&seed) - 1, 3);
        contour_map coarse = map_of_equation(coefficients, OPTIONS("WINDOW=-2/-2/2/2", "TOLERANCE=0.2")),
                    fine = map_of_equation(coefficients, OPTIONS("WINDOW=-2/-2/2/2", "TOLERANCE=0.002"));
        assert_lines_apart(coarse);
        assert_lines_apart(fine);
        assert_int_equal(coarse.levels.count, fine.levels.count);
        assert_at_most(shapes_deviation(coarse.shapes, fine.shapes), 0.202);
        map_free(coarse);
        map_free(fine);
    }
}

TEST(trends_recover_their_polynomials_within_the_tolerance)
{
    const hl_polynomial quartic = {
        4,
        {5, 5},
        {{1, 0.3, -0.4, 0.02, 0.02}, {0.5, 0.1, -0.09, 0.004}, {-0.3, 0.01, 0.01}, {0.03, 0.002}, {0.015}}};
    for (int degree = 1; degree <= 4; degree++) {
        hl_polynomial f = quartic;
        f.degree = degree;
        double z[144], expected[15];
        hl_point points[144];
        hl_contour_options options = OPTIONS("TOLERANCE=1e-3");
        options.fit = (hl_fit)degree;
        hl_grid grid = sampled(&f, 10, 12, z);
        contour_map maps[2] = {map_of_grid(&grid, options)};
        maps[1] = map_of_points(scattered(&f, 10, 100, points, z), options);
        for (int m = 0; m < 2; m++) {
            assert_int_equal(maps[m].report.coefficient_count, hl_polynomial_list(&f, expected));
            for (size_t i = 0; i < maps[m].report.coefficient_count; i++)
                assert_near(maps[m].report.centred[i], expected[i], 1e-10);
            assert_at_most(maps[m].report.residual, 1e-10);
            assert_at_most(distance_from(&f, maps[m], 0.5), 1.001e-3);
            assert_lines_apart(maps[m]);
            map_free(maps[m]);
        }
        options.output = HL_CONTOUR_BANDS;
        maps[0] = map_of_points((hl_path){points, 100, z}, options);
        assert_bands_tile(maps[0], 100);
        map_free(maps[0]);
    }
}

TEST(a_trend_reports_its_residual)
{
    const double heights[4] = {1, -1, -1, 1};
    hl_grid grid = grid_of(heights, 2, 2);
    contour_map map = map_of_grid(&grid, OPTIONS("FIT=PLANE"));
    assert_near(map.report.residual, 1, 1e-12);
    map_free(map);
}

TEST(the_vector_loops_match_the_plain_ones)
{
    enum { WIDTH = 61, STRIDE = WIDTH + 2 * HL_STENCIL, ROWS = 2 + 2 * HL_STENCIL };
    const hl_grid_loops loops[2] = {hl_plain_grid_loops(), hl_fastest_grid_loops()};
    double z[ROWS * STRIDE], out[2][2][4][WIDTH];
    hl_sample_row rows[2][2];
    uint64_t seed = 5;
    for (size_t i = 0; i < HL_COUNT(z); i++)
        z[i] = random_unit(&seed) < 0.02 ? NAN : random_unit(&seed);
    for (int k = 0; k < 4; k++) {
        double(*own)[WIDTH] = out[k / 2][k % 2];
        rows[k / 2][k % 2] =
            (hl_sample_row){z + (HL_STENCIL + k % 2) * STRIDE + HL_STENCIL, own[0], own[1], own[2], own[3]};
        loops[k / 2].slopes(&rows[k / 2][k % 2], WIDTH, STRIDE);
    }
    for (int k = 0; k < 8 * WIDTH; k++) {
        double plain = out[0][k / 4 / WIDTH][k / WIDTH % 4][k % WIDTH],
               fast = out[1][k / 4 / WIDTH][k / WIDTH % 4][k % WIDTH];
        assert_true(plain == fast || (isnan(plain) && isnan(fast)));
    }
    for (size_t first = 0; first < WIDTH - 1; first++)
        assert_int_equal(loops[0].cull(rows[0], first, WIDTH - 1, 0.02, 0.98),
                         loops[1].cull(rows[1], first, WIDTH - 1, 0.02, 0.98));
}

TEST(levels_are_the_decimals_that_were_meant)
{
    const double heights[4] = {0.05, 0.75, 0.05, 0.75}, expected[] = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7};
    hl_grid grid = grid_of(heights, 2, 2);
    contour_map map = map_of_grid(&grid, OPTIONS("INTERVAL=0.1", "OUTPUT=BANDS"));
    assert_int_equal(map.levels.count, 8);
    assert_memory_equal(map.levels.at + 1, expected, sizeof expected);
    map_free(map);
}

TEST(bad_input_is_refused)
{
    const double z[4] = {0, 1, 2, 3.4e38}, nan[3] = {0, NAN, 1};
    const hl_point line[4] = {{0, 0}, {0.1, 0.3}, {0.2, 0.6}, {0.7, 2.1}};
    hl_grid grid = grid_of(z, 2, 2), thin = grid_of(z, 4, 1);
    hl_contours *job = NULL;
    hl_contour_options options = OPTIONS("INTERVAL=0.1");
    assert_refused(HL_LIMIT, "from 0 to 3.4e+38", hl_contour_grid, &grid, &options, &job);
    assert_refused(HL_INVALID, "2 by 2", hl_contour_grid, &thin, NULL, &job);
    assert_refused(HL_INVALID, "one line", hl_contour_points, ((hl_path){line, 4, z}), NULL, &job);
    assert_refused(HL_INVALID, "point 2", hl_contour_points, ((hl_path){line, 3, nan}), NULL, &job);
    assert_refused(HL_INVALID, "WINDOW", hl_contour_equation, conics[0].coefficients, NULL, &job);
    options.fit = HL_FIT_PLANE;
    assert_refused(HL_INVALID, "one line", hl_contour_points, ((hl_path){line, 3, z}), &options, &job);
    assert_null(job);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(published_conics_from_an_equation_a_grid_and_points),
        cmocka_unit_test(degenerate_conics),
        cmocka_unit_test(random_quadratics_hold_a_coarse_tolerance_and_never_meet),
        cmocka_unit_test(trends_recover_their_polynomials_within_the_tolerance),
        cmocka_unit_test(a_trend_reports_its_residual),
        cmocka_unit_test(the_vector_loops_match_the_plain_ones),
        cmocka_unit_test(levels_are_the_decimals_that_were_meant),
        cmocka_unit_test(bad_input_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
