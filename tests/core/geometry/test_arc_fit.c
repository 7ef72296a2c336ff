#include "geometry/arcs/arc_fit.h"
#include "support.h"

enum { MOST = 1200 };

typedef struct {
    hl_point points[MOST];
    size_t count;
} line;

static void add_arc(line *to, hl_point centre, double radius, double from_degrees, double to_degrees,
                    int chords)
{
    for (int i = 0; i <= chords; i++) {
        double angle = fmod(from_degrees + (to_degrees - from_degrees) * i / chords, 360) * HL_RADIANS;
        to->points[to->count++] = hl_along(centre, (hl_point){cos(angle), sin(angle)}, radius);
    }
}

static hl_piece_ends fit(const line *source, double tolerance, const double *tolerances)
{
    hl_piece_ends ends = {0};
    assert_true(hl_fit_arcs((hl_fit_source){source->points, source->count, tolerance, tolerances}, &ends));
    assert_true(hl_same(ends.at[0].at, source->points[0]));
    assert_true(hl_same(HL_LAST(ends).at, source->points[source->count - 1]));
    return ends;
}

static hl_circular_arc piece_of(const hl_piece_ends *ends, size_t number)
{
    return (hl_circular_arc){ends->at[number].at, ends->at[number + 1].at, ends->at[number + 1].bulge};
}

TEST(straight_runs_and_true_circles_come_back_exactly)
{
    line road = {0};
    for (int i = 0; i < 50; i++)
        road.points[road.count++] = (hl_point){i, 0};
    add_arc(&road, (hl_point){50, 20}, 20, -90, -30, 40);
    hl_point second = {50 + 50 * cos(HL_PI / 6), 20 - 25};
    add_arc(&road, second, 30, 150, 90, 25);
    road.points[road.count++] = (hl_point){200, 25};
    hl_piece_ends ends = fit(&road, 0.1, NULL);
    assert_int_equal(ends.count, 5);
    assert_true(ends.at[1].bulge == 0 && ends.at[4].bulge == 0);
    assert_near(hl_distance(hl_centre_of(piece_of(&ends, 1)), (hl_point){50, 20}), 0, 1e-9);
    assert_near(hl_distance(hl_centre_of(piece_of(&ends, 2)), second), 0, 1e-9);
    assert_near(hl_sweep_of(piece_of(&ends, 2)), -HL_PI / 3, 1e-9);
    free(ends.at);
}

TEST(a_whole_circle_is_two_halves_even_when_it_is_rounded)
{
    for (int rounded = 0; rounded < 2; rounded++) {
        line ring = {0};
        add_arc(&ring, (hl_point){5e5, 4e6}, 12, 0, 360, 91);
        for (size_t i = 0; rounded && i < ring.count; i++)
            ring.points[i] =
                (hl_point){rint(1000 * ring.points[i].x) / 1000, rint(1000 * ring.points[i].y) / 1000};
        hl_piece_ends ends = fit(&ring, 0.2, NULL);
        assert_int_equal(ends.count, 3);
        assert_near(hl_radius_of(piece_of(&ends, 1)), 12, rounded ? 0.002 : 1e-6);
        free(ends.at);
    }
}

TEST(corners_stay_though_an_arc_could_pass_them)
{
    const line square = {{{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}}, 5},
               bend = {{{0, 0}, {150, 0}, {300, 20}}, 3};
    for (const line *source = &square; source; source = source == &square ? &bend : NULL) {
        hl_piece_ends ends = fit(source, 1, NULL);
        assert_int_equal(ends.count, source->count);
        for (size_t i = 0; i < ends.count; i++)
            assert_true(ends.at[i].bulge == 0 && hl_same(ends.at[i].at, source->points[i]));
        free(ends.at);
    }
}

TEST(a_smooth_ring_gets_no_visible_kink)
{
    for (int lobes = 2; lobes < 12; lobes++) {
        line ring = {.count = MOST};
        for (int i = 0; i < MOST; i++) {
            double angle = 2 * HL_PI * (i % (MOST - 1)) / (MOST - 1),
                   radius = 10 + 1.5 * sin(lobes * angle + 1);
            ring.points[i] = (hl_point){radius * cos(angle), 0.7 * radius * sin(angle)};
        }
        hl_piece_ends ends = fit(&ring, 0.05, NULL);
        assert_in_range(ends.count, 5, 8 + 5 * lobes);
        for (size_t i = 0, pieces = ends.count - 1; i < pieces; i++) {
            double kink = hl_heading_at_start(piece_of(&ends, (i + 1) % pieces)) -
                          hl_heading_at_end(piece_of(&ends, i));
            assert_near(remainder(kink, 2 * HL_PI), 0, 8.5 * HL_RADIANS);
        }
        free(ends.at);
    }
}

static hl_point middle_of(hl_circular_arc arc)
{
    return hl_along(hl_between(arc.from, arc.to, 0.5), hl_left_of(hl_sub(arc.to, arc.from)), -arc.bulge / 2);
}

static double distance_to_piece(hl_point p, hl_circular_arc piece)
{
    if (fabs(piece.bulge) < 1e-9)
        return sqrt(hl_segment_distance2(p, piece.from, piece.to));
    hl_point centre = hl_centre_of(piece),
             seen = hl_in_frame(hl_sub(p, centre), hl_sub(middle_of(piece), centre));
    if (fabs(hl_heading_of(seen)) <= fabs(hl_sweep_of(piece)) / 2)
        return fabs(hl_distance(p, centre) - hl_radius_of(piece));
    return fmin(hl_distance(p, piece.from), hl_distance(p, piece.to));
}

static hl_point point_at(const line *source, double place)
{
    size_t segment = HL_MIN((size_t)place, source->count - 2);
    return hl_between(source->points[segment], source->points[segment + 1], place - (double)segment);
}

/* Each piece is compared with the stretch that it stands for, both ways. */
static void assert_within(const line *source, const double *tolerances, const hl_piece_ends *ends)
{
    for (size_t number = 0; number + 1 < ends->count; number++) {
        hl_circular_arc piece = piece_of(ends, number);
        /* A place in a straight run is only near the point that it stands for. */
        size_t first = (size_t)ends->at[number].place, last = (size_t)ceil(ends->at[number + 1].place);
        assert_true(ends->at[number].place < ends->at[number + 1].place);
        for (size_t i = 8 * first; i < 8 * last; i++) {
            hl_point p = point_at(source, (double)i / 8);
            double least = INFINITY;
            for (size_t other = number > 4 ? number - 4 : 0; other < HL_MIN(number + 5, ends->count - 1);
                 other++)
                least = fmin(least, distance_to_piece(p, piece_of(ends, other)));
            assert_true(least <= tolerances[i / 8] + 1e-9);
        }
        for (int i = 0; i <= 16; i++) {
            hl_point p = hl_point_on_arc(piece, i / 16.0);
            bool is_near = false;
            for (size_t k = first ? first - 1 : 0; k < HL_MIN(last + 1, source->count - 1); k++)
                is_near |= sqrt(hl_segment_distance2(p, source->points[k], source->points[k + 1])) <=
                           tolerances[k] + 1e-9;
            assert_true(is_near);
        }
    }
}

TEST(random_lines_keep_each_segments_tolerance_and_fit_alike_backwards)
{
    size_t pieces = 0, segments = 0;
    for (uint64_t round = 1; round <= 600; round++) {
        uint64_t seed = round;
        line source = {.count = 2 + round % 150}, reversed = source;
        double tolerances[MOST], reversed_tolerances[MOST], heading = 0, bend = 0;
        double step = exp(5 * random_unit(&seed) - 2), roughness = round % 3 ? 0.05 : 3 * random_unit(&seed),
               tolerance = 1;
        for (size_t i = 1; i < source.count; i++) {
            bend = 0.9 * bend + 0.1 * (random_unit(&seed) - 0.5);
            heading +=
                2 * bend + roughness * (random_unit(&seed) - 0.5) + (random_unit(&seed) < 0.01 ? HL_PI : 0);
            source.points[i] = hl_along(source.points[i - 1], (hl_point){cos(heading), sin(heading)},
                                        random_unit(&seed) < 0.02 ? 0 : step * (0.2 + random_unit(&seed)));
            if (round % 2 && random_unit(&seed) < 0.1)
                tolerance = floor(5 * random_unit(&seed)) / 4;
            tolerances[i - 1] = reversed_tolerances[source.count - 1 - i] = tolerance;
        }
        if (round % 7 == 0 && source.count > 3)
            source.points[source.count - 1] = source.points[0];
        memcpy(reversed.points, source.points, sizeof source.points);
        hl_reverse(reversed.points, reversed.count);
        hl_piece_ends ends = fit(&source, 0, tolerances), back = fit(&reversed, 0, reversed_tolerances);
        assert_within(&source, tolerances, &ends);
        assert_int_equal(ends.count, back.count);
        for (size_t i = 1; i < ends.count; i++) {
            assert_true(hl_same(ends.at[i].at, back.at[ends.count - 1 - i].at));
            assert_true(ends.at[i].bulge == -back.at[ends.count - i].bulge);
        }
        pieces += ends.count - 1;
        segments += source.count - 1;
        free(ends.at);
        free(back.at);
    }
    assert_true(pieces < segments / 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(straight_runs_and_true_circles_come_back_exactly),
        cmocka_unit_test(a_whole_circle_is_two_halves_even_when_it_is_rounded),
        cmocka_unit_test(corners_stay_though_an_arc_could_pass_them),
        cmocka_unit_test(a_smooth_ring_gets_no_visible_kink),
        cmocka_unit_test(random_lines_keep_each_segments_tolerance_and_fit_alike_backwards),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
