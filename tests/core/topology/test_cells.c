/* A job in cells gives the same whoever runs its tasks. */
#include "cells_support.h"
#include "hyperline/generalize.h"

enum { SIDE = 16, FIELDS = SIDE * SIDE, ROADS = 24, MEMORY = 200000 };

static test_files files;
static hl_generalize_options options[2];
static hl_shapes *layers[2]; /* fields with winding borders, and roads across them */

static void add_vertex(hl_shapes *shapes, double x, double y)
{
    hl_point point = {100 * x + 9 * sin(7 * y + x), 100 * y + 9 * sin(5 * x + 2 * y)};
    assert_true(hl_add_vertex(shapes, point, 0, 0));
}

static void add_field(hl_shapes *shapes, int column, int row)
{
    static const int corners[][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    assert_true(hl_begin_shape(shapes, SIDE * row + column) && hl_add_form(shapes, HL_WKB_POLYGON, 0, 1) &&
                hl_begin_part(shapes, (hl_part){.kind = HL_SHELL}));
    for (int side = 0; side < 4; side++) {
        const int *from = corners[side], *to = corners[side + 1];
        for (int step = 0; step < 8; step++)
            add_vertex(shapes, column + from[0] + (to[0] - from[0]) * step / 8.0,
                       row + from[1] + (to[1] - from[1]) * step / 8.0);
    }
    add_vertex(shapes, column, row);
}

static void add_road(hl_shapes *shapes, int number)
{
    int row = number / 2, half = number % 2;
    assert_true(hl_begin_shape(shapes, number) && hl_add_form(shapes, HL_WKB_LINE, 0, 1) &&
                hl_begin_part(shapes, (hl_part){.kind = HL_LINE}));
    for (int step = 0; step <= 32; step++)
        add_vertex(shapes, 4 * half + step / 8.0, 0.3 + 0.61 * row);
}

static int make_layers(void **state __attribute__((unused)))
{
    layers[0] = hl_shapes_new();
    layers[1] = hl_shapes_new();
    for (int i = 0; i < FIELDS; i++)
        add_field(layers[0], i % SIDE, i / SIDE);
    for (int i = 0; i < ROADS; i++)
        add_road(layers[1], i);
    return 0;
}

static int free_layers(void **state __attribute__((unused)))
{
    hl_shapes_free(layers[0]);
    hl_shapes_free(layers[1]);
    return 0;
}

static void use_defaults(void)
{
    for (size_t layer = 0; layer < 2; layer++) {
        options[layer] = hl_generalize_defaults();
        options[layer].ground = (hl_ground){.kind = HL_GROUND_PLANE, .unit = 1};
        options[layer].accuracy.scale = 30000;
        options[layer].rules.scope = HL_SCOPE_MAP;
    }
}

/* What one process knows of the job. */
typedef struct {
    hl_map *map;
    hl_cells *cells;
} process;

static process start(hl_temporary_files temporary, size_t layer_count)
{
    process own = {hl_map_new()};
    own.cells = hl_cells_new(hl_generalize_in_cells(), own.map, temporary, MEMORY);
    for (size_t layer = 0; layer < layer_count; layer++)
        assert_ok(hl_map_add_layer, own.map, NULL, hl_generalize_option_table(), &options[layer]);
    return own;
}

static void end(process own)
{
    hl_cells_free(own.cells);
    hl_map_free(own.map);
}

static void add_shapes(hl_map *map, size_t layer, size_t first, size_t end)
{
    static const char *const classes[] = {"wood", "wood", "crop", "wood", "grass"};
    for (size_t i = first; i < end; i++) {
        assert_true(hl_copy_shape(hl_map_shapes(map), layers[layer], i));
        if (options[layer].class_field)
            assert_ok(hl_map_set_class, map, hl_shapes_count(hl_map_shapes(map)) - 1, classes[i % 5]);
    }
}

static hl_status collect(hl_cells *cells, size_t batches, hl_shapes *all, hl_error *error)
{
    for (size_t batch = 0; batch < batches;) {
        hl_map_result *result = NULL;
        HL_TRY(hl_cells_next(cells, batch, &result, error));
        const hl_shapes *some = hl_map_result_shapes(result);
        for (size_t i = 0; i < hl_shapes_count(some); i++)
            assert_true(hl_copy_shape(all, some, i));
        if (!hl_shapes_count(some))
            batch++;
        hl_map_result_free(result);
    }
    return HL_OK;
}

static hl_status run_alone(long calls_before_failure, hl_shapes *result, hl_error *error)
{
    process own = start(open_test_files(&files), 0);
    files.calls_left = calls_before_failure;
    for (size_t layer = 0; layer < 2; layer++) {
        assert_ok(hl_map_add_layer, own.map, NULL, hl_generalize_option_table(), &options[layer]);
        add_shapes(own.map, layer, 0, hl_shapes_count(layers[layer]));
    }
    hl_status status = hl_cells_take(own.cells, error);
    if (status == HL_OK)
        status = hl_cells_run(own.cells, NULL, error);
    if (status == HL_OK) {
        assert_true(hl_cells_counts(own.cells).cells > 4);
        status = collect(own.cells, 2, result, error);
    }
    end(own);
    close_test_files(&files);
    return status;
}

static size_t take_in_batches(hl_temporary_files temporary, size_t batch_size)
{
    size_t batches = 0;
    for (size_t layer = 0; layer < 2; layer++)
        for (size_t first = 0; first < hl_shapes_count(layers[layer]); first += batch_size) {
            process reader = start(temporary, layer + 1);
            add_shapes(reader.map, layer, first, HL_MIN(first + batch_size, hl_shapes_count(layers[layer])));
            assert_ok(hl_cells_take_batch, reader.cells, batches++, true);
            end(reader);
        }
    return batches;
}

static process join(hl_temporary_files temporary, size_t batches, size_t step)
{
    process own = start(temporary, 2);
    if (step == 0)
        hl_cells_begin(own.cells, batches);
    else
        assert_ok(hl_cells_go_to, own.cells, step);
    return own;
}

/* Every task has a process of its own, they run backwards, and each step is planned twice. */
static void run_shared(size_t batch_size, hl_shapes *result)
{
    hl_temporary_files temporary = open_test_files(&files);
    size_t batches = take_in_batches(temporary, batch_size);
    hl_cell_step step = {0};
    do {
        hl_cell_step before = step;
        for (int attempt = 0; attempt < 2; attempt++) {
            process planner = join(temporary, batches, before.number);
            assert_ok(hl_cells_advance, planner.cells, NULL, &step);
            end(planner);
        }
        assert_true(step.done >= before.done && step.done + step.share <= 1);
        for (size_t task = step.tasks; task-- > 0;) {
            process worker = join(temporary, batches, step.number);
            assert_ok(hl_cells_run_task, worker.cells, task, NULL);
            end(worker);
        }
    } while (step.tasks);
    process writer = join(temporary, batches, step.number);
    assert_ok(collect, writer.cells, batches, result);
    end(writer);
    close_test_files(&files);
}

static void assert_sharing_changes_nothing(void)
{
    hl_shapes *alone = hl_shapes_new(), *shared = hl_shapes_new();
    assert_ok(run_alone, -1, alone);
    run_shared(7, shared);
    assert_int_equal(hl_shapes_count(alone), FIELDS + ROADS);
    assert_int_not_equal(alone->points.count, layers[0]->points.count + layers[1]->points.count);
    assert_same_shapes(alone, shared);
    hl_shapes_free(alone);
    hl_shapes_free(shared);
}

TEST(sharing_a_plain_job)
{
    use_defaults();
    assert_sharing_changes_nothing();
}

TEST(sharing_a_job_of_several_rounds)
{
    use_defaults();
    options[0].precision = options[1].precision = METRES(0.1);
    options[0].keep_area = true;
    options[1].theme = HL_THEME_ROADS;
    options[1].min_spacing = METRES(100);
    options[1].class_field = "kind";
    assert_sharing_changes_nothing();
}

TEST(sharing_a_job_that_merges_across_the_seams)
{
    use_defaults();
    options[0].theme = HL_THEME_COVER;
    options[0].class_field = "kind";
    assert_sharing_changes_nothing();
}

TEST(a_failure_of_the_files_is_an_error_wherever_it_comes)
{
    use_defaults();
    for (long calls = 0;; calls += 1 + calls / 4) {
        hl_shapes *result = hl_shapes_new();
        hl_status status = run_alone(calls, result, NULL);
        hl_shapes_free(result);
        if (files.calls_left >= 0) {
            assert_true(status == HL_OK && calls > 100);
            return;
        }
        assert_int_equal(status, HL_IO);
    }
}

TEST(calls_out_of_order_are_refused)
{
    use_defaults();
    hl_map_result *result = NULL;
    process own = start(open_test_files(&files), 1);
    add_shapes(own.map, 0, 0, 1);
    assert_refused(HL_INVALID, "run their job first", hl_cells_next, own.cells, 0, &result);
    assert_refused(HL_INVALID, "no task 0", hl_cells_run_task, own.cells, 0, NULL);
    assert_refused(HL_INVALID, "call hl_cells_take", hl_cells_run, own.cells, NULL);
    end(own);
    close_test_files(&files);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(sharing_a_plain_job),
                                       cmocka_unit_test(sharing_a_job_of_several_rounds),
                                       cmocka_unit_test(sharing_a_job_that_merges_across_the_seams),
                                       cmocka_unit_test(a_failure_of_the_files_is_an_error_wherever_it_comes),
                                       cmocka_unit_test(calls_out_of_order_are_refused)};
    return cmocka_run_group_tests(tests, make_layers, free_layers);
}
