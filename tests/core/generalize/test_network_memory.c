#include "../topology/cells_support.h"
#include "hyperline/generalize.h"
#include "memory_support.h"

static hl_theme theme;
static bool uses_cells;

/* Two ends that miss, a second carriageway, a cross street, a bridge, and two places. */
static const char *const network_wkt =
    "LINESTRING(0 0,40 0,90 0);LINESTRING(90.5 0,150 0);LINESTRING(0 0,20 2,40 0);LINESTRING(40 0.5,40 60);"
    "LINESTRING Z(60 60 1,60 0 2,70 1 3,80 0 4,80 60 5);LINESTRING(40 60,60 60);LINESTRING(120 -40,121 40);"
    "POINT(5 30);POINT(6 30)";

static hl_status fill_map(hl_map *map, const hl_shapes *shapes)
{
    hl_generalize_options options = hl_generalize_defaults();
    options.ground = (hl_ground){.kind = HL_GROUND_PLANE, .unit = 1};
    options.accuracy.scale = 10000;
    options.theme = theme;
    options.class_field = options.rank_field = "kind";
    options.ranks = "main/side";
    HL_TRY(hl_map_add_layer(map, NULL, hl_generalize_option_table(), &options, NULL));
    for (size_t i = 0; i < hl_shapes_count(shapes); i++) {
        HL_TRY(hl_allocated(hl_copy_shape(hl_map_shapes(map), shapes, i), NULL));
        HL_TRY(hl_map_set_class(map, i, i < 2 ? "main" : "side", NULL));
        HL_TRY(hl_map_set_rank(map, i, i < 2 ? "main" : "side", NULL));
    }
    return HL_OK;
}

static hl_shapes *network;

static hl_status generalize_in_cells(hl_map *map, hl_map_result **result)
{
    static test_files files;
    hl_cells *cells = hl_cells_new(hl_generalize_in_cells(), map, open_test_files(&files), 16000);
    hl_status status = cells ? hl_cells_take(cells, NULL) : HL_NO_MEMORY;
    if (status == HL_OK)
        status = hl_cells_run(cells, &(hl_work){.threads = 1}, NULL);
    if (status == HL_OK)
        status = hl_cells_next(cells, 0, result, NULL);
    hl_cells_free(cells);
    close_test_files(&files);
    return status;
}

static hl_status generalize(const hl_shapes *unused)
{
    (void)unused;
    hl_map *map = hl_map_new();
    hl_map_result *result = NULL;
    hl_status status = map ? fill_map(map, network) : HL_NO_MEMORY;
    if (status == HL_OK)
        status = uses_cells ? generalize_in_cells(map, &result)
                            : hl_generalize_map(map, &(hl_work){.threads = 1}, &result, NULL);
    if (status == HL_OK)
        assert_string_equal(hl_map_result_omission(result, theme == HL_THEME_PLACES ? 8 : 2, NULL),
                            "MIN_SPACING");
    hl_map_result_free(result);
    hl_map_free(map);
    return status;
}

TEST(thinning)
{
    network = shapes_from_wkt(network_wkt);
    for (theme = HL_THEME_ROADS; theme <= HL_THEME_PLACES; theme++)
        fail_each_allocation(generalize);
    uses_cells = true;
    for (theme = HL_THEME_ROADS; theme <= HL_THEME_PLACES; theme++)
        if (theme != HL_THEME_RIVERS)
            fail_each_allocation(generalize);
    hl_shapes_free(network);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(thinning)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
