/* Contours of awkward grids and points: ties, holes, cliffs and windows. */
#include "contour/contour_support.h"
#include "geometry/index/point_map.h"

enum { SIDE = 14, CELLS = SIDE * SIDE };

/* Whole numbers, for many ties; or noise; with holes in some. Returns the area of the whole cells. */
static double random_heights(uint64_t seed, double *z)
{
    uint64_t kind = seed;
    double area = 0;
    for (int i = 0; i < CELLS; i++) {
        z[i] = random_unit(&seed) * (double)(2 + kind % 4);
        z[i] = kind % 5 ? floor(z[i]) : z[i];
        z[i] = kind % 3 == 0 && random_unit(&seed) < 0.1 ? NAN : z[i];
        area += i > SIDE && i % SIDE && !isnan(z[i] + z[i - 1] + z[i - SIDE] + z[i - SIDE - 1]);
    }
    return area;
}

static uint64_t rounds(uint64_t usual)
{
    const char *factor = getenv("HYPERLINE_TEST_ROUNDS");
    return usual * (factor ? strtoull(factor, NULL, 10) : 1);
}

TEST(random_grids_give_lines_apart_and_bands_that_tile)
{
    static const double transforms[3][6] = {
        {-0.5, 1, 0, -0.5, 0, 1}, {7e5, 1, 0, 4e6, 0, -1}, {-84, 0.6, 0.8, 36, 0.8, -0.6}};
    for (uint64_t seed = 0; seed < rounds(120); seed++) {
        double z[CELLS], area = random_heights(seed, z);
        hl_grid grid = grid_of(z, SIDE, SIDE);
        memcpy(grid.transform, transforms[seed / 7 % 3], sizeof grid.transform);
        hl_contour_options options = OPTIONS(seed % 7 < 4 ? "INTERVAL=1" : "INTERVAL=0.25",
                                             seed % 11 < 3 ? "TOLERANCE=2" : "TOLERANCE=0.05");
        contour_map lines = map_of_grid(&grid, options);
        options.output = HL_CONTOUR_BANDS;
        contour_map bands = map_of_grid(&grid, options);
        assert_lines_apart(lines);
        assert_bands_tile(bands, area);
        map_free(lines);
        map_free(bands);
    }
}

TEST(random_points_give_lines_apart_and_bands_that_tile)
{
    for (uint64_t round = 0; round < rounds(90); round++) {
        uint64_t seed = round;
        hl_point points[120];
        double z[120];
        for (size_t i = 0; i < HL_COUNT(points); i++) {
            hl_point p = {12 * random_unit(&seed), 12 * random_unit(&seed)};
            p = round % 3 == 1   ? (hl_point){floor(p.x), floor(p.y)}
                : round % 3 == 2 ? (hl_point){pow(p.x / 6, 6), p.y}
                                 : p;
            p = i < 4 ? (hl_point){i & 1 ? 64 : 0, i & 2 ? 12 : 0} : p;
            points[i] = round % 2 ? hl_add(hl_rotate(p, (hl_point){0.6, 0.8}), (hl_point){2.5e6, 1.3e6}) : p;
            z[i] = round % 5 ? floor(4 * random_unit(&seed)) : 4 * random_unit(&seed);
        }
        hl_contour_options options =
            round % 7 < 2 ? OPTIONS("INTERVAL=0.5", "MAX_EDGE=2") : OPTIONS("INTERVAL=1");
        contour_map lines = map_of_points((hl_path){points, HL_COUNT(points), z}, options);
        options.output = HL_CONTOUR_BANDS;
        contour_map bands = map_of_points((hl_path){points, HL_COUNT(points), z}, options);
        assert_lines_apart(lines);
        assert_bands_tile(bands, round % 7 < 2 ? NAN : 64 * 12);
        map_free(lines);
        map_free(bands);
    }
}

static void add_ends_at(contour_map map, double x, hl_point_map *ends)
{
    HL_EACH (const hl_point, p, map.shapes->points)
        if (p->x == x)
            hl_point_map_add(ends, *p);
}

TEST(windows_meet_exactly_and_add_up_to_the_whole)
{
    for (uint64_t seed = 0; seed < rounds(60); seed++) {
        double z[CELLS], area = random_heights(seed, z), cut = (double[]){6, 6.5, 5.3}[seed / 3 % 3],
                         length = 0;
        hl_grid grid = grid_of(z, SIDE, SIDE);
        hl_contour_options options = OPTIONS("INTERVAL=1");
        contour_map whole = map_of_grid(&grid, options);
        hl_point_map ends[2] = {0};
        for (int i = 0; i < 4; i++) {
            options.window =
                (hl_box){i & 1 ? cut : 0, i & 2 ? cut : -3, i & 1 ? 20 : cut, i & 2 ? SIDE - 1 : cut};
            options.output = HL_CONTOUR_LINES;
            contour_map lines = map_of_grid(&grid, options);
            options.output = HL_CONTOUR_BANDS;
            contour_map bands = map_of_grid(&grid, options);
            length += total_length(lines);
            area -= assert_bands_tile(bands, NAN);
            add_ends_at(lines, cut, &ends[i & 1]);
            map_free(lines);
            map_free(bands);
        }
        assert_near(length, total_length(whole), 1e-4);
        assert_near(area, 0, 1e-6);
        /* A vertex on the seam may be one where the line only touches it. */
        for (int i = 0; i < 2; i++)
            add_ends_at(whole, cut, &ends[i]);
        assert_int_equal(ends[0].points.count, ends[1].points.count);
        HL_EACH (const hl_point, p, ends[0].points)
            assert_int_not_equal(hl_point_map_find(&ends[1], *p), HL_NONE);
        hl_point_map_free(&ends[0]);
        hl_point_map_free(&ends[1]);
        map_free(whole);
    }
}

TEST(a_window_inside_one_band_is_all_of_that_band)
{
    double z[CELLS];
    for (int i = 0; i < CELLS; i++)
        z[i] = i % SIDE;
    hl_grid grid = grid_of(z, SIDE, SIDE);
    contour_map map = map_of_grid(&grid, OPTIONS("INTERVAL=5", "OUTPUT=BANDS", "WINDOW=5.5/2/7.5/5"));
    assert_int_equal(map.levels.count, 1);
    assert_near(map.levels.at[0], 5, 0);
    assert_bands_tile(map, 6);
    map_free(map);
}

TEST(ties_give_the_same_shapes_at_ten_times_the_heights)
{
    static const size_t expected[] = {1, 1, 0, 1};
    for (int kind = 0; kind < 4; kind++) {
        contour_map maps[2];
        for (int tenfold = 0; tenfold < 2; tenfold++) {
            double z[11 * 11], factor = tenfold ? 10 : 1, level = 9 * factor;
            for (int i = 0; i < 11 * 11; i++) {
                int ring = HL_MAX(abs(i / 11 - 5), abs(i % 11 - 5));
                z[i] = factor * (kind == 0   ? 13 - ring
                                 : kind == 1 ? 8 + (ring < 3)
                                 : kind == 2 ? 8 + i % 2
                                             : 8 + ring);
            }
            hl_grid grid = grid_of(z, 11, 11);
            hl_contour_options options = hl_contour_defaults();
            options.level_values = &level;
            options.level_count = 1;
            maps[tenfold] = map_of_grid(&grid, options);
            assert_int_equal(maps[tenfold].levels.count, expected[kind]);
            assert_lines_apart(maps[tenfold]);
        }
        assert_at_most(shapes_deviation(maps[0].shapes, maps[1].shapes), 1e-9);
        map_free(maps[0]);
        map_free(maps[1]);
    }
}

TEST(a_cliff_has_no_overshoot)
{
    for (int kind = 0; kind < 24; kind++) {
        double z[CELLS];
        hl_point points[CELLS];
        uint64_t seed = (uint64_t)kind;
        for (int i = 0; i < CELLS; i++) {
            int row = i / SIDE;
            points[i] = kind < 12 ? (hl_point){i % SIDE, row}
                                  : (hl_point){SIDE * random_unit(&seed), SIDE * random_unit(&seed)};
            z[i] = points[i].x + kind % 2 * points[i].y > (kind < 12 ? kind : 7) ? 100 : 0;
        }
        hl_grid grid = grid_of(z, SIDE, SIDE);
        hl_contour_options options = OPTIONS("LEVELS=-1/1/99/101");
        contour_map map =
            kind < 12 ? map_of_grid(&grid, options) : map_of_points((hl_path){points, CELLS, z}, options);
        assert_true(kind >= 12 || map.levels.count == 2);
        HL_EACH (const double, level, map.levels)
            assert_true(*level == 1 || *level == 99);
        map_free(map);
    }
}

TEST(any_number_of_threads_gives_the_same_lines)
{
    enum { ROWS = 700 };
    double *z = HL_NEW(double, SIDE *ROWS);
    for (int i = 0; i < SIDE * ROWS; i++)
        z[i] = sin(i % SIDE) + sin(i * 0.01);
    hl_grid grid = grid_of(z, SIDE, ROWS);
    contour_map one = map_of_grid(&grid, OPTIONS("NUM_THREADS=1")),
                three = map_of_grid(&grid, OPTIONS("NUM_THREADS=3"));
    assert_same_shapes(one.shapes, three.shapes);
    assert_lines_apart(one);
    map_free(one);
    map_free(three);
    free(z);
}

TEST(max_edge_leaves_the_inside_of_a_bend_blank)
{
    hl_point points[80];
    double z[80];
    for (int i = 0; i < 80; i++) {
        z[i] = floor(i / 2.0);
        points[i] = hl_times((hl_point){cos(z[i] * HL_PI / 39), sin(z[i] * HL_PI / 39)}, i % 2 ? 108 : 100);
    }
    contour_map map =
        map_of_points((hl_path){points, 80, z}, OPTIONS("INTERVAL=5", "BASE=0.5", "MAX_EDGE=15"));
    assert_int_equal(map.levels.count, 8);
    HL_EACH (const hl_point, p, map.shapes->points)
        assert_true(hl_norm(*p) > 99.9);
    map_free(map);
}

TEST(smoothing_brings_noisy_heights_nearer_to_the_truth)
{
    hl_point points[900];
    double z[900], errors[3] = {0};
    uint64_t seed = 2;
    for (int i = 0; i < 900; i++) {
        points[i] = (hl_point){30 * random_unit(&seed), 30 * random_unit(&seed)};
        z[i] = points[i].x + 2 * random_unit(&seed) - 1;
    }
    for (int i = 0; i < 3; i++) {
        hl_contour_options options = OPTIONS("LEVELS=10/15/20");
        options.smoothing = (double[]){0, 1, 25}[i];
        contour_map map = map_of_points((hl_path){points, 900, z}, options);
        HL_EACH (const hl_point, p, map.shapes->points)
            errors[i] += fabs(remainder(p->x, 5)) / (double)map.shapes->points.count;
        map_free(map);
    }
    assert_at_most(errors[1], 0.6 * errors[0]);
    assert_at_most(errors[2], 0.8 * errors[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_grids_give_lines_apart_and_bands_that_tile),
        cmocka_unit_test(random_points_give_lines_apart_and_bands_that_tile),
        cmocka_unit_test(windows_meet_exactly_and_add_up_to_the_whole),
        cmocka_unit_test(a_window_inside_one_band_is_all_of_that_band),
        cmocka_unit_test(ties_give_the_same_shapes_at_ten_times_the_heights),
        cmocka_unit_test(a_cliff_has_no_overshoot),
        cmocka_unit_test(any_number_of_threads_gives_the_same_lines),
        cmocka_unit_test(max_edge_leaves_the_inside_of_a_bend_blank),
        cmocka_unit_test(smoothing_brings_noisy_heights_nearer_to_the_truth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
