#include "cells_support.h"
#include "hyperline/generalize.h"
#include "memory_support.h"

static test_files files;

/* A ring round the other shapes, with enough vertices for two cells. */
static bool add_shore(hl_shapes *shapes)
{
    enum { VERTICES = 600 };
    bool ok = hl_begin_shape(shapes, 99) && hl_add_form(shapes, HL_WKB_POLYGON, 0, 1) &&
              hl_begin_part(shapes, (hl_part){.kind = HL_SHELL});
    for (int i = 0; ok && i <= VERTICES; i++) {
        double angle = 2 * HL_PI * (i % VERTICES) / VERTICES;
        ok = hl_add_vertex(shapes, (hl_point){15 + 60 * cos(angle), 40 * sin(angle)}, 0, 0);
    }
    return ok;
}

static hl_status generalize_in_cells(const hl_shapes *shapes, hl_map *map, hl_cells *cells)
{
    hl_generalize_options options = hl_generalize_defaults();
    hl_map_result *result = NULL;
    options.accuracy.tolerance = UNITS(0.3);
    HL_TRY(hl_map_add_layer(map, NULL, hl_generalize_option_table(), &options, NULL));
    for (size_t i = 0; i < hl_shapes_count(shapes); i++)
        HL_TRY(hl_allocated(hl_copy_shape(hl_map_shapes(map), shapes, i), NULL));
    HL_TRY(hl_allocated(add_shore(hl_map_shapes(map)), NULL));
    HL_TRY(hl_cells_take(cells, NULL));
    HL_TRY(hl_cells_run(cells, &(hl_work){.threads = 1}, NULL));
    HL_TRY(hl_cells_next(cells, 0, &result, NULL));
    assert_true(hl_cells_counts(cells).passes > 1);
    assert_int_equal(hl_shapes_count(hl_map_result_shapes(result)), hl_shapes_count(shapes) + 1);
    hl_map_result_free(result);
    return HL_OK;
}

static hl_status generalize(const hl_shapes *shapes)
{
    hl_temporary_files temporary = open_test_files(&files);
    hl_map *map = hl_map_new();
    hl_cells *cells = map ? hl_cells_new(hl_generalize_in_cells(), map, temporary, 16000) : NULL;
    hl_status status = cells ? generalize_in_cells(shapes, map, cells) : HL_NO_MEMORY;
    hl_cells_free(cells);
    hl_map_free(map);
    close_test_files(&files);
    return status;
}

TEST(generalizing_in_cells)
{
    fail_each_allocation(generalize);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(generalizing_in_cells)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
