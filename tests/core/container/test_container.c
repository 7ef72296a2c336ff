/* What the directory of a file says about its blocks. */
#include "container/layer.h"
#include "support.h"

static bool discard(void *context, const void *data, size_t size, hl_error *error)
{
    (void)context, (void)data, (void)size, (void)error;
    return true;
}

/* A reader relies on that to keep them, and would otherwise decode them again and again. */
TEST(a_block_knows_the_last_one_that_uses_its_arcs)
{
    enum { ROWS = 10000 };
    hl_shapes *border = shapes_from_wkt("LINESTRING(0 0,50 30,100 0)");
    hl_hpk_storage storage = {NULL, NULL, discard};
    hl_hpk *file = NULL;
    hl_hpk_layer *layer = NULL;
    hl_bytes wkb = {0};
    assert_ok(hl_shapes_wkb, border, 0, &wkb);
    assert_ok(hl_hpk_open, NULL, 0, &(hl_work){.threads = 1}, &file);
    assert_ok(hl_hpk_begin_writing, file, &storage);
    assert_ok(hl_hpk_add_layer, file, "a", NULL, &layer);
    assert_ok(hl_hpk_add_geometry, layer, "", 0, NULL, NULL);
    for (int row = 0; row < ROWS; row++) {
        hl_hpk_value geometry = {.data = wkb.data, .size = row == 0 || row == ROWS - 1 ? wkb.size : 0};
        assert_ok(hl_hpk_add_feature, layer, &(hl_hpk_feature){row, NULL, &geometry});
    }
    assert_ok(hl_hpk_finish, file);
    assert_true(layer->blocks.count > 2);
    assert_int_equal(layer->blocks.at[0].geometries.at->shared_for, layer->blocks.count - 1);
    assert_int_equal(layer->blocks.at[1].geometries.at->shared_for, 0);
    hl_hpk_free(file);
    hl_bytes_free(&wkb);
    hl_shapes_free(border);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_block_knows_the_last_one_that_uses_its_arcs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
