/* Files by their paths. */
#include "base/system/system.h"
#include "hyperline/hpk.h"
#include "hyperline/output.h"
#include "support.h"

#define PATH "r\xC3\xA9seau \xE5\x9C\xB0.hpk"

static void add_road(hl_hpk_layer *layer, const char *name)
{
    hl_shapes *line = shapes_from_wkt("LINESTRING(0 0,50 30,100 0)");
    hl_bytes wkb = {0};
    assert_ok(hl_shapes_wkb, line, 0, &wkb);
    hl_hpk_value fields[] = {{HL_HPK_SET, .data = name, .size = strlen(name)}, {HL_HPK_SET, .real = 2.5}};
    hl_hpk_value geometry = {.data = wkb.data, .size = wkb.size};
    assert_ok(hl_hpk_add_feature, layer, &(hl_hpk_feature){HL_HPK_NO_ID, fields, &geometry});
    hl_bytes_free(&wkb);
    hl_shapes_free(line);
}

static void create_roads(void)
{
    hl_hpk *file = NULL;
    hl_hpk_layer *layer = NULL;
    hl_pack_options options = hl_pack_defaults();
    assert_ok(hl_options_set, hl_hpk_layer_option_table(), &options, "GEOMETRY_NAME", "axis");
    assert_ok(hl_hpk_open_path, PATH, HL_HPK_CREATE, NULL, &file);
    assert_ok(hl_hpk_add_layer, file, "roads", &options, &layer);
    assert_ok(hl_hpk_add_field, layer, "name", "String");
    assert_ok(hl_hpk_add_field, layer, "width", "Real");
    assert_ok(hl_hpk_add_geometry, layer, "geometry", 2, NULL, NULL);
    add_road(layer, "first");
    assert_ok(hl_hpk_save, file);
    hl_hpk_free(file);
}

static hl_hpk *update_with(const char *name)
{
    hl_hpk *file = NULL;
    assert_ok(hl_hpk_open_path, PATH, HL_HPK_UPDATE, NULL, &file);
    add_road(hl_hpk_layer_at(file, 0), name);
    return file;
}

static void assert_last_road(uint64_t count, const char *name)
{
    hl_hpk *file = NULL;
    const hl_hpk_feature *feature = NULL;
    assert_ok(hl_hpk_open_path, PATH, HL_HPK_READ, NULL, &file);
    hl_hpk_layer *layer = hl_hpk_layer_at(file, 0);
    assert_string_equal(hl_property(hl_hpk_geometry_properties(layer, 0), "name"), "axis");
    assert_int_equal(hl_hpk_feature_count(layer), count);
    assert_ok(hl_hpk_find, layer, (int64_t)count - 1, &feature);
    assert_ok(hl_hpk_read_geometries, layer);
    assert_int_equal(feature->fields[0].size, strlen(name));
    assert_memory_equal(feature->fields[0].data, name, strlen(name));
    assert_true(feature->fields[1].real == 2.5);
    assert_int_equal(feature->geometries[0].size, 9 + 3 * sizeof(hl_point));
    hl_hpk_free(file);
}

TEST(only_a_saved_update_changes_the_file)
{
    create_roads();
    hl_hpk_free(update_with("discarded"));
    assert_last_road(1, "first");
    hl_hpk *file = update_with("second");
    assert_last_road(1, "first");
    assert_ok(hl_hpk_save, file);
    hl_hpk_free(file);
    assert_last_road(2, "second");
}

TEST(of_two_writers_the_second_fails)
{
    create_roads();
    hl_hpk *slow = NULL;
    assert_ok(hl_hpk_open_path, PATH, HL_HPK_CREATE, NULL, &slow);
    hl_hpk *quick = update_with("quick");
    assert_ok(hl_hpk_save, quick);
    assert_refused(HL_IO, "another program has written", hl_hpk_save, slow);
    hl_hpk_free(slow);
    hl_hpk_free(quick);
    assert_last_road(2, "quick");
}

TEST(calls_out_of_turn_are_refused)
{
    hl_hpk *file = NULL;
    hl_hpk_layer *layer = NULL;
    const hl_hpk_feature *feature = NULL;
    create_roads();
    assert_refused(HL_IO, "missing.hpk: cannot open", hl_hpk_open_path, "missing.hpk", HL_HPK_UPDATE, NULL,
                   &file);
    assert_refused(HL_IO, "it is a folder", hl_hpk_open_path, ".", HL_HPK_CREATE, NULL, &file);
    assert_refused(HL_IO, "cannot create", hl_hpk_open_path, "missing/a.hpk", HL_HPK_CREATE, NULL, &file);
    assert_ok(hl_hpk_open_path, PATH, HL_HPK_READ, NULL, &file);
    assert_refused(HL_INVALID, "read-only", hl_hpk_add_layer, file, "more", NULL, &layer);
    assert_refused(HL_INVALID, "read-only", hl_hpk_save, file);
    assert_refused(HL_INVALID, "no feature", hl_hpk_read_geometries, hl_hpk_layer_at(file, 0));
    hl_hpk_free(file);

    file = update_with("second");
    assert_refused(HL_INVALID, "already has a layer roads", hl_hpk_add_layer, file, "ROADS", NULL, &layer);
    layer = hl_hpk_layer_at(file, 0);
    assert_refused(HL_INVALID, "not one of OGR's", hl_hpk_add_field, layer, "a", "Text");
    assert_refused(HL_INVALID, "WKB code", hl_hpk_add_geometry, layer, "a", 99, NULL, NULL);
    assert_refused(HL_INVALID, "no savepoint", hl_hpk_rollback, file);
    assert_ok(hl_hpk_save, file);
    assert_refused(HL_INVALID, "already finished", hl_hpk_add_field, layer, "a", "Real");
    assert_refused(HL_IO, "has been saved", hl_hpk_find, layer, 0, &feature);
    hl_hpk_free(file);
}

TEST(packed_bytes_and_a_file_are_not_taken_for_each_other)
{
    hl_bytes packed = {0};
    hl_output *output = NULL;
    hl_hpk *file = NULL;
    hl_shapes *shapes = NULL;
    assert_ok(hl_pack_line, ((hl_path){(hl_point[]){{0, 0}, {1, 1}}, 2}), NULL, &packed);
    assert_ok(hl_output_new, PATH, &output);
    assert_ok(hl_output_append, output, packed.data, packed.size);
    assert_ok(hl_output_publish, output, NULL);
    hl_output_free(output);
    hl_bytes_free(&packed);
    assert_refused(HL_CORRUPT, "hyperline.unpack()", hl_hpk_open_path, PATH, HL_HPK_READ, NULL, &file);
    assert_refused(HL_CORRUPT, "bytes of an .hpk file", hl_unpack, "\x89HPK\r\n\x1a\n", 8, &shapes);
}

typedef struct {
    hl_output *output;
    hl_status status;
} publishing;

static void publish(void *argument)
{
    publishing *job = argument;
    job->status = hl_output_publish(job->output, NULL, NULL);
}

TEST(an_output_waits_for_the_lock)
{
    hl_output *holder = NULL;
    publishing waiter = {0};
    hl_thread thread;
    assert_ok(hl_output_new, PATH, &holder);
    assert_ok(hl_output_new, PATH, &waiter.output);
    assert_ok(hl_output_lock, holder);
    assert_true(hl_thread_start(&thread, publish, &waiter));
    assert_false(hl_thread_ends_within(&thread, 200));
    hl_output_free(holder);
    hl_thread_join(&thread);
    assert_int_equal(waiter.status, HL_OK);
    hl_output_free(waiter.output);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_saved_update_changes_the_file),
        cmocka_unit_test(of_two_writers_the_second_fails),
        cmocka_unit_test(calls_out_of_turn_are_refused),
        cmocka_unit_test(packed_bytes_and_a_file_are_not_taken_for_each_other),
        cmocka_unit_test(an_output_waits_for_the_lock),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
