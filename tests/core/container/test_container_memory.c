#include "hyperline/hpk.h"
#include "memory_support.h"
#include "topology/cells_support.h"
#include "topology/map.h"

typedef struct {
    uint8_t data[4096];
    size_t size;
} small_file;

static bool read_small(void *context, uint64_t offset, void *data, size_t size, hl_error *error)
{
    (void)error;
    memcpy(data, ((small_file *)context)->data + offset, size);
    return true;
}

static bool append_small(void *context, const void *data, size_t size, hl_error *error)
{
    (void)error;
    small_file *file = context;
    memcpy(file->data + file->size, data, size);
    file->size += size;
    return true;
}

static hl_status fill_file(hl_hpk *file, const hl_shapes *shapes, bool topology, hl_bytes *wkb)
{
    hl_pack_options options = hl_pack_defaults();
    options.order = topology ? HL_ORDER_HILBERT : HL_ORDER_SOURCE;
    options.geometry_name = "shape";
    options.accuracy.tolerance = UNITS(1);
    options.topology = topology;
    hl_hpk_layer *layer = NULL;
    HL_TRY(hl_hpk_add_layer(file, topology ? "a" : "b", &options, &layer, NULL));
    HL_TRY(hl_hpk_add_field(layer, "name", "String", NULL));
    HL_TRY(hl_hpk_add_geometry(layer, "", 0, NULL, NULL, NULL));
    for (size_t i = 0; i < hl_shapes_count(shapes); i++) {
        wkb->size = 0;
        HL_TRY(hl_shapes_wkb(shapes, i, wkb, NULL));
        hl_hpk_value name = {HL_HPK_SET, .data = "name", .size = 4},
                     geometry = {.data = wkb->data, .size = wkb->size};
        HL_TRY(hl_hpk_add_feature(layer, &(hl_hpk_feature){100 - (int64_t)i, &name, &geometry}, NULL));
    }
    const hl_hpk_feature *feature = NULL;
    hl_hpk_savepoint(file);
    HL_TRY(hl_hpk_find(layer, 99, &feature, NULL));
    HL_TRY(hl_hpk_read_geometries(layer, NULL));
    return hl_hpk_rollback(file, NULL);
}

static hl_status write_and_read_a_file(const hl_shapes *shapes)
{
    small_file bytes = {.size = 0};
    hl_hpk_storage storage = {&bytes, read_small, append_small};
    hl_work work = {.threads = 1};
    hl_hpk *file = NULL;
    hl_bytes wkb = {0};
    HL_TRY(hl_hpk_open(NULL, 0, &work, &file, NULL));
    hl_status status = hl_hpk_begin_writing(file, &storage, NULL);
    for (int topology = 0; topology < 2 && status == HL_OK; topology++)
        status = fill_file(file, shapes, topology, &wkb);
    if (status == HL_OK)
        status = hl_hpk_finish(file, NULL);
    hl_hpk_free(file);
    hl_bytes_free(&wkb);
    HL_TRY(status);
    HL_TRY(hl_hpk_open(&storage, bytes.size, &work, &file, NULL));
    const hl_hpk_feature *feature = NULL;
    for (uint64_t position = 0; status == HL_OK && position < hl_shapes_count(shapes);) {
        status = hl_hpk_next(hl_hpk_layer_at(file, 1), &position, 0, NULL, &feature, NULL);
        if (status == HL_OK)
            status = hl_hpk_read_geometries(hl_hpk_layer_at(file, 1), NULL);
    }
    hl_hpk_free(file);
    return status;
}

static test_files temporary;

/* Whatever fails, no temporary file is left. */
static hl_status write_in_cells(const hl_shapes *shapes, long calls)
{
    small_file bytes = {.size = 0};
    hl_hpk_storage storage = {&bytes, read_small, append_small};
    hl_hpk *file = NULL;
    hl_bytes wkb = {0};
    HL_TRY(hl_hpk_open(NULL, 0, &(hl_work){.threads = 1}, &file, NULL));
    hl_hpk_limit_memory(file, hl_map_job_memory(&(hl_map){.shapes = shapes}), open_test_files(&temporary));
    temporary.calls_left = calls;
    hl_status status = hl_hpk_begin_writing(file, &storage, NULL);
    if (status == HL_OK)
        status = fill_file(file, shapes, true, &wkb);
    hl_hpk_free(file);
    hl_bytes_free(&wkb);
    for (size_t i = 0; i < temporary.count; i++)
        assert_true(temporary.list[i].is_discarded);
    close_test_files(&temporary);
    return status;
}

static hl_status write_a_file_in_cells(const hl_shapes *shapes)
{
    return write_in_cells(shapes, -1);
}

TEST(files_in_cells)
{
    fail_each_allocation(write_a_file_in_cells);
}

TEST(a_temporary_file_may_fail_at_any_call)
{
    hl_shapes *shapes = shapes_from_wkt("LINESTRING(0 0,5 3,10 0);LINESTRING(0 9,5 4,10 9)");
    long calls = 0;
    for (hl_status status; (status = write_in_cells(shapes, calls)) != HL_OK; calls++)
        assert_int_equal(status, HL_IO);
    assert_true(calls > 20 && temporary.calls_left >= 0);
    hl_shapes_free(shapes);
}

TEST(files)
{
    fail_each_allocation(write_and_read_a_file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(files), cmocka_unit_test(files_in_cells),
                                       cmocka_unit_test(a_temporary_file_may_fail_at_any_call)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
