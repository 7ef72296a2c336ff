#include "geometry/ground/tube.h"
#include "hyperline/pack.h"
#include "pack/classic.h"
#include "support.h"

static hl_pack_options options_at(double tolerance)
{
    hl_pack_options options = hl_pack_defaults();
    options.accuracy.tolerance = UNITS(tolerance);
    options.topology = false;
    return options;
}

static hl_shapes *round_trip(hl_path line, const hl_pack_options *options, size_t *size)
{
    hl_bytes packed = {0};
    hl_shapes *shapes = NULL;
    assert_ok(hl_pack_line, line, options, &packed);
    assert_ok(hl_unpack, packed.data, packed.size, &shapes);
    if (size)
        *size = packed.size;
    hl_bytes_free(&packed);
    return shapes;
}

TEST(the_bound_holds_on_random_lines)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        uint64_t draw = seed;
        size_t count = 1 + (size_t)(200 * random_unit(&draw));
        hl_point *points = random_line(seed, count, 1);
        if (seed % 5 == 0)
            points[count - 1] = points[0];
        for (size_t i = 0; seed % 7 == 0 && i < count; i++)
            points[i] = hl_add(points[i], (hl_point){2.5e6, -4e7});
        double tolerance = pow(10, 5.5 * random_unit(&draw) - 3.5);
        hl_pack_options options = options_at(tolerance);
        options.method = seed % 3 == 0 ? HL_PACK_CLASSIC : HL_PACK_FAMILY;
        options.effort = (hl_effort)(seed / 3 % 3);
        hl_path line = {points, count};
        hl_shapes *result = round_trip(line, &options, NULL);
        hl_path decoded = hl_shapes_part(result, 0, 0, NULL);
        assert_at_most(path_deviation(line, decoded), tolerance);
        assert_true(!hl_is_closed(points, count) || hl_is_closed(decoded.points, decoded.count));
        hl_shapes_free(result);
        free(points);
    }
}

/* The search is most likely to run out of steps just before the end of a line. */
TEST(the_bound_holds_on_many_short_lines)
{
    hl_shapes *source = hl_shapes_new(), *result = NULL;
    for (uint64_t seed = 77000; seed < 102000; seed++) {
        hl_path line = {random_line(seed, 4 + seed % 13, 0.3 + (double)(seed % 7) / 4), 4 + seed % 13};
        assert_ok(hl_shapes_add_line, source, 0, line);
        free((void *)line.points);
    }
    hl_pack_options options = options_at(1);
    options.topology = false;
    hl_bytes packed = {0};
    assert_ok(hl_pack, source, &options, &packed);
    assert_ok(hl_unpack, packed.data, packed.size, &result);
    assert_at_most(shapes_deviation(source, result), 1);
    hl_bytes_free(&packed);
    hl_shapes_free(result);
    hl_shapes_free(source);
}

TEST(a_tolerance_finer_than_doubles_gives_the_source_back)
{
    hl_point points[] = {{1e300, -1e300}, {5e6, 0.1}, {5e6 + 1e-3, 0.2}, {-7e15, 3}};
    hl_pack_options options = options_at(1e-12);
    hl_shapes *result = round_trip((hl_path){points, 4}, &options, NULL);
    assert_int_equal(hl_shapes_vertex_count(result), 4);
    assert_memory_equal(result->points.at, points, sizeof points);
    hl_shapes_free(result);
}

TEST(a_million_vertices_in_a_row_become_a_few)
{
    const size_t count = 1000000;
    hl_point *points = HL_NEW(hl_point, count);
    for (size_t i = 0; i < count; i++) /* out 1 km and back over itself */
        points[i] = (hl_point){(double)HL_MIN(i, count - i) / 500, 0};
    hl_pack_options options = options_at(1);
    hl_shapes *result = round_trip((hl_path){points, count}, &options, NULL);
    assert_at_most((double)hl_shapes_vertex_count(result), 6);
    assert_near(hl_shape_box(result, 0).xmax, 1000, 1);
    hl_shapes_free(result);
    free(points);
}

/* Each vertex of `from` has a point on `to` that is within both tolerances. */
static void assert_profile_followed(hl_path from, hl_path to, const double *ours, const double *theirs,
                                    double within)
{
    for (size_t i = 0; i < from.count; i++) {
        double best = INFINITY;
        for (size_t k = 0; k + 1 < to.count; k++) {
            double t = hl_foot(from.points[i], to.points[k], to.points[k + 1]);
            for (int end = 0; end < 3; end++, t = end - 1)
                if (hl_distance(from.points[i], hl_between(to.points[k], to.points[k + 1], t)) <= 1)
                    best = fmin(best, fabs(ours[i] - theirs[k] - t * (theirs[k + 1] - theirs[k])));
        }
        assert_at_most(best, within);
    }
}

TEST(z_and_m_keep_their_own_tolerances)
{
    enum { COUNT = 300 };
    double z[COUNT], m[COUNT];
    for (uint64_t seed = 0; seed < 24; seed++) {
        uint64_t draw = seed;
        for (size_t i = 0; i < COUNT; i++) {
            z[i] = 20 * sin((double)i / 25) + (i % 70 == 9 ? 5 : 0.1 * random_unit(&draw));
            m[i] = 1e9 + (double)i;
        }
        hl_point *points = random_line(seed, COUNT, 0.3);
        hl_pack_options options = options_at(1);
        options.method = seed % 3 ? HL_PACK_FAMILY : HL_PACK_CLASSIC;
        options.z_tolerance = UNITS(0.5);
        options.m_tolerance = 4;
        hl_path line = {points, COUNT, z, m};
        hl_shapes *result = round_trip(line, &options, NULL);
        hl_path decoded = hl_shapes_part(result, 0, 0, NULL);
        assert_at_most(path_deviation(line, decoded), 1);
        assert_at_most((double)decoded.count, seed % 4 ? COUNT : 0.8 * COUNT);
        assert_profile_followed(line, decoded, z, decoded.z, 0.5);
        assert_profile_followed(line, decoded, m, decoded.m, 4);
        assert_profile_followed(decoded, line, decoded.z, z, 0.5);
        hl_shapes_free(result);
        free(points);
    }
}

TEST(a_constant_z_is_exact_and_costs_nine_bytes)
{
    double z[500];
    for (size_t i = 0; i < 500; i++)
        z[i] = 412.3;
    hl_point *points = random_line(4, 500, 1);
    hl_pack_options options = options_at(2);
    size_t flat = 0, raised = 0;
    hl_shapes_free(round_trip((hl_path){points, 500}, &options, &flat));
    hl_shapes *result = round_trip((hl_path){points, 500, z}, &options, &raised);
    assert_int_equal(raised - flat, 9);
    assert_memory_equal(result->z.at, z, result->z.count * sizeof *z);
    hl_shapes_free(result);
    free(points);
}

TEST(the_vector_tube_test_agrees_with_the_plain_one)
{
    hl_tube_test vector = hl_tube_covers_vector();
    if (!vector) {
        skip();
        return;
    }
    hl_point *points = random_line(8, 64, 0.4);
    uint8_t levels[64] = {0};
    hl_guide guide = {.gauge = &(hl_gauge){.size = 1}, .points = points, .count = 64, .levels = levels};
    hl_tube tube = {0};
    assert_true(hl_tube_lay(&tube, &guide, 0, 63));
    uint64_t seed = 1;
    int covered = 0;
    for (int i = 0; i < 20000; i++) {
        size_t first = (size_t)(50 * random_unit(&seed)), end = first + (size_t)(14 * random_unit(&seed));
        hl_point a = hl_along(points[first], (hl_point){1, 1}, random_unit(&seed)),
                 b = i % 9 ? points[end] : a;
        /* The last element sits on the very edge of its radius, where a different rounding would show. */
        tube.radius[end] = sqrt(hl_segment_distance2(points[end], a, b = hl_add(b, (hl_point){0.3, -0.2})));
        bool plain = hl_tube_covers_plain(&tube, a, b, first, end + 1);
        assert_int_equal(vector(&tube, a, b, first, end + 1), plain);
        tube.radius[end] = 1;
        covered += plain;
    }
    assert_in_range(covered, 2000, 18000);
    free(tube.memory.at);
    free(points);
}

TEST(the_classic_hyperbola_gives_the_published_turns)
{
    /* The longest chords within 0.1 of circles of radius 5, 10 and 100 turn by 4 atan(2 epsilon / length). */
    const double chords[] = {1.99, 2.82, 8.94};
    for (size_t i = 0; i < HL_COUNT(chords); i++) {
        hl_point step = hl_classic_step(-chords[i] / 0.1);
        assert_near(hl_norm(step), chords[i] / 0.1, 1e-8);
        assert_near(atan2(step.y, step.x) / (-4 * atan(0.2 / chords[i])), 1, 0.035);
    }
}

TEST(bad_input_is_refused_by_name)
{
    hl_point points[] = {{0, 0}, {1, NAN}};
    hl_bytes packed = {0};
    hl_pack_options options = options_at(10);
    assert_refused(HL_INVALID, "vertex 2", hl_pack_line, (hl_path){points, 2}, &options, &packed);
    options.ground = (hl_ground){HL_GROUND_LONLAT, 1, 6378137, 1 / 298.257223563};
    assert_refused(HL_INVALID, "10m", hl_pack_line, (hl_path){points, 1}, &options, &packed);
    options = options_at(-1);
    assert_refused(HL_INVALID, "TOLERANCE", hl_pack_line, (hl_path){points, 1}, &options, &packed);
    assert_int_equal(packed.size, 0);
}

TEST(every_cut_and_every_changed_byte_is_an_error)
{
    hl_point *points = random_line(0, 100, 1);
    hl_pack_options options = options_at(0.5);
    hl_bytes packed = {0};
    hl_shapes *result = NULL;
    assert_ok(hl_pack_line, (hl_path){points, 100}, &options, &packed);
    for (size_t i = 0; i < packed.size; i++) {
        assert_int_equal(hl_unpack(packed.data, i, &result, NULL), HL_CORRUPT);
        packed.data[i] ^= 4;
        assert_int_equal(hl_unpack(packed.data, packed.size, &result, NULL),
                         i == 1 ? HL_UNSUPPORTED : HL_CORRUPT);
        packed.data[i] ^= 4;
    }
    hl_bytes_free(&packed);
    free(points);
}

TEST(a_later_version_and_a_stray_byte_are_refused_though_the_checksum_holds)
{
    const hl_point points[] = {{0, 0}, {5, 5}};
    for (int stray = 0; stray < 2; stray++) {
        hl_bytes packed = {0};
        hl_shapes *result = NULL;
        assert_ok(hl_pack_line, (hl_path){points, 2}, NULL, &packed);
        packed.size -= 4;
        if (stray)
            hl_put_byte(&packed, 0);
        else
            packed.data[1]++;
        hl_put_fixed(&packed, hl_crc32(0, packed.data, packed.size), 4);
        assert_refused(stray ? HL_CORRUPT : HL_UNSUPPORTED, stray ? "header" : "version 2", hl_unpack,
                       packed.data, packed.size, &result);
        hl_bytes_free(&packed);
    }
}

TEST(a_shape_cannot_have_a_wider_tolerance_than_the_lattice)
{
    hl_shapes *shapes = shapes_from_wkt("LINESTRING(0 0,50 3,100 0)");
    hl_pack_options options = options_at(1);
    hl_bytes packed = {0};
    options.rules.tolerances = &UNITS(4);
    assert_refused(HL_INVALID, "wider than TOLERANCE", hl_pack, shapes, &options, &packed);
    hl_shapes_free(shapes);
}

TEST(options_from_an_older_or_newer_header_still_work)
{
    hl_point points[] = {{0, 0}, {50, 0.1}, {100, 0}};
    struct {
        hl_pack_options known;
        double added;
    } options;
    const size_t sizes[] = {offsetof(hl_pack_options, z_tolerance), sizeof options};
    for (size_t i = 0; i < HL_COUNT(sizes); i++) {
        memset(&options, 0xFF, sizeof options);
        hl_options_init(hl_pack_option_table(), &options, sizes[i]);
        options.known.accuracy.tolerance = UNITS(2);
        hl_shapes *result = round_trip((hl_path){points, 3}, &options.known, NULL);
        assert_int_equal(hl_shapes_vertex_count(result), 2);
        hl_shapes_free(result);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bound_holds_on_random_lines),
        cmocka_unit_test(the_bound_holds_on_many_short_lines),
        cmocka_unit_test(a_tolerance_finer_than_doubles_gives_the_source_back),
        cmocka_unit_test(a_million_vertices_in_a_row_become_a_few),
        cmocka_unit_test(z_and_m_keep_their_own_tolerances),
        cmocka_unit_test(a_constant_z_is_exact_and_costs_nine_bytes),
        cmocka_unit_test(the_vector_tube_test_agrees_with_the_plain_one),
        cmocka_unit_test(the_classic_hyperbola_gives_the_published_turns),
        cmocka_unit_test(bad_input_is_refused_by_name),
        cmocka_unit_test(every_cut_and_every_changed_byte_is_an_error),
        cmocka_unit_test(a_later_version_and_a_stray_byte_are_refused_though_the_checksum_holds),
        cmocka_unit_test(a_shape_cannot_have_a_wider_tolerance_than_the_lattice),
        cmocka_unit_test(options_from_an_older_or_newer_header_still_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
