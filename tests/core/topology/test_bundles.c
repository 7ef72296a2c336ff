#include "hyperline/generalize.h"
#include "support.h"
#include "topology/bundles.h"

enum { SHAPES = 9000, VERTICES = 8, SIDE = 1800, NOTES_SIZE = 2000 };

/* Small lines and rings all over a square, of which many cross or nearly meet. Some are null. */
static void scatter(hl_shapes *shapes, double side)
{
    uint64_t seed = 7;
    for (int64_t id = 0; id < SHAPES; id++) {
        hl_point centre = {side * random_unit(&seed), side * random_unit(&seed)}, points[VERTICES];
        double size = 1 + 5 * random_unit(&seed), jumble = id % 50 == 1 ? 4 : 0.5;
        for (size_t i = 0; i < VERTICES; i++) {
            double angle = ((double)i + jumble * random_unit(&seed)) * 2 * HL_PI / (VERTICES - 1);
            points[i] =
                hl_along(centre, (hl_point){cos(angle), sin(angle)}, size * (0.3 + random_unit(&seed)));
        }
        if (id % 100 == 0) {
            assert_ok(hl_shapes_add_wkb, shapes, id, NULL, 0, 0);
        } else if (id % 2 == 0) {
            assert_ok(hl_shapes_add_line, shapes, id, (hl_path){points, VERTICES});
        } else {
            points[VERTICES - 1] = points[0];
            assert_ok(hl_shapes_add_polygon, shapes, id, &(hl_path){points, VERTICES}, 1);
        }
    }
}

/* It comes near nothing, but its box holds everything, so the map has to be taken whole. */
static void add_frame(hl_shapes *shapes)
{
    const hl_point corners[] = {{-100, -100}, {SIDE + 100, -100}, {SIDE + 100, SIDE + 100}};
    assert_ok(hl_shapes_add_line, shapes, SHAPES, (hl_path){corners, 3});
}

static size_t count_bundles(const hl_map *map)
{
    hl_bundles bundles = {0};
    const hl_work work = {2};
    hl_team team;
    hl_team_init(&team, &work);
    assert_true(hl_bundle_neighbours(&(hl_rules){.map = map, .gauge = {1.5}}, &team, &bundles));
    hl_bundles_free(&bundles);
    return bundles.count;
}

static void keep_note(void *notes, const char *note)
{
    strncat(notes, note, NOTES_SIZE - 1 - strlen(notes));
}

static hl_map_result *generalized(bool is_framed, char notes[NOTES_SIZE])
{
    hl_generalize_options options = hl_generalize_defaults();
    options.accuracy.tolerance = UNITS(1.5);
    options.min_size = UNITS(4);
    hl_map *map = hl_map_new();
    assert_ok(hl_map_add_layer, map, NULL, hl_generalize_option_table(), &options);
    scatter(hl_map_shapes(map), SIDE);
    for (size_t shape = 0; shape < SHAPES; shape += 7)
        assert_ok(hl_map_set_tolerance, map, shape, UNITS(0.3));
    if (is_framed)
        add_frame(hl_map_shapes(map));
    assert_int_equal(count_bundles(map) > 0, !is_framed);
    hl_map_result *result = NULL;
    assert_ok(hl_generalize_map, map, &(hl_work){2, notes, keep_note, NULL}, &result);
    hl_map_free(map);
    return result;
}

TEST(bundles_give_the_same_result_and_notes_as_the_whole_map)
{
    char notes[NOTES_SIZE] = "", whole_notes[NOTES_SIZE] = "";
    hl_map_result *bundled = generalized(false, notes), *whole = generalized(true, whole_notes);
    hl_shapes_truncate((hl_shapes *)hl_map_result_shapes(whole), SHAPES);
    assert_same_shapes(hl_map_result_shapes(bundled), hl_map_result_shapes(whole));
    size_t omitted = 0;
    for (size_t shape = 0; shape < SHAPES; shape++) {
        const char *rule = hl_map_result_omission(bundled, shape, NULL);
        assert_ptr_equal(rule, hl_map_result_omission(whole, shape, NULL));
        omitted += rule != NULL;
    }
    assert_at_most(100, omitted);
    assert_non_null(strstr(notes, "invalid features"));
    assert_string_equal(notes, whole_notes);
    hl_map_result_free(bundled);
    hl_map_result_free(whole);
}

TEST(shapes_that_hang_together_are_taken_whole)
{
    hl_map *map = hl_map_new();
    scatter(hl_map_shapes(map), SIDE / 4.0);
    assert_int_equal(count_bundles(map), 0);
    hl_map_free(map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bundles_give_the_same_result_and_notes_as_the_whole_map),
        cmocka_unit_test(shapes_that_hang_together_are_taken_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
