/* A map of land cover through the C API, with and without enough memory. */
#include "base/error.h"
#include "hyperline/generalize.h"
#include "memory_support.h"

enum { FIELD, SAME_CLASS, ACROSS_A_GAP, SPECK, ISLET, SHAPE_COUNT };

static hl_shapes *cover;

static hl_status fill_map(hl_map *map, hl_generalize_report *report)
{
    hl_generalize_options options = hl_generalize_defaults();
    options.accuracy.tolerance = UNITS(0.1);
    options.class_field = "class";
    options.min_area = UNITS(3);
    options.min_gap = UNITS(2);
    options.report = report;
    HL_TRY(hl_map_add_layer(map, "cover", hl_generalize_option_table(), &options, NULL));
    for (size_t shape = 0; shape < SHAPE_COUNT; shape++) {
        HL_TRY(hl_allocated(hl_copy_shape(hl_map_shapes(map), cover, shape), NULL));
        HL_TRY(hl_map_set_class(map, shape, shape < SPECK ? "field" : "pond", NULL));
    }
    return HL_OK;
}

static void check_omissions(const hl_map_result *result, const hl_generalize_report *report)
{
    const char *const rules[] = {NULL, "CLASS_FIELD", "MIN_GAP", "MIN_AREA", "MIN_AREA"};
    for (size_t shape = SAME_CLASS, taker = 0; shape < SHAPE_COUNT; shape++) {
        assert_string_equal(hl_map_result_omission(result, shape, &taker), rules[shape]);
        assert_true(taker == (shape == ISLET ? SIZE_MAX : FIELD));
    }
    assert_null(hl_map_result_omission(result, FIELD, NULL));
    assert_true(report->omitted == 4 && report->joined == 1 && report->bridged == 1 &&
                report->small_patches == 2);
}

static hl_status generalize_cover(const hl_shapes *unused)
{
    (void)unused;
    hl_generalize_report report = {sizeof report};
    hl_map_result *result = NULL;
    hl_map *map = hl_map_new();
    hl_status status = map ? fill_map(map, &report) : HL_NO_MEMORY;
    if (status == HL_OK)
        status = hl_generalize_map(map, &(hl_work){1}, &result, NULL);
    if (status == HL_OK)
        check_omissions(result, &report);
    hl_map_result_free(result);
    hl_map_free(map);
    return status;
}

TEST(land_cover)
{
    cover = shapes_from_wkt("POLYGON((0 0,20 0,20 10,0 10,0 0));POLYGON((20 0,30 0,30 10,20 10,20 0));"
                            "POLYGON((31 0,40 0,40 10,31 10,31 0));POLYGON((0 10,1 10,1 11,0 11,0 10));"
                            "POLYGON((0 50,1 50,1 51,0 50))");
    fail_each_allocation(generalize_cover);
    hl_shapes_free(cover);
}

TEST(a_map_that_is_not_ready_is_refused)
{
    hl_map *map = hl_map_new();
    hl_map_result *result = NULL;
    assert_refused(HL_INVALID, "no layer", hl_generalize_map, map, NULL, &result);
    assert_refused(HL_INVALID, "no shape 0", hl_map_set_class, map, 0, "field");
    assert_ok(hl_map_add_layer, map, NULL, hl_smooth_option_table(), NULL);
    assert_refused(HL_INVALID, "another kind of job", hl_generalize_map, map, NULL, &result);
    hl_map_free(map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(land_cover),
                                       cmocka_unit_test(a_map_that_is_not_ready_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
