/* Runs each job with its first allocation failing, then its second, and so on. Each run must end in
 * HL_NO_MEMORY; under AddressSanitizer it must also leak nothing. */
#include "container/hpk.h"
#include "contour_support.h"
#include "hyperline/generalize.h"
#include "hyperline/pack.h"
#include "hyperline/plot.h"
#include "hyperline/table.h"

static long allowed = -1; /* allocations until the one that fails */

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);

static bool fails(void)
{
    return allowed >= 0 && allowed-- == 0;
}

void *__wrap_malloc(size_t size)
{
    return fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size)
{
    return fails() ? NULL : __real_realloc(block, size);
}

static const char *const layer_wkt =
    "POLYGON((0 0,10 0,11 3,9 6,10 10,5 10.4,0 10,0 0),(4.9 10.1,5.1 10.1,5 10.2,4.9 10.1));"
    "POLYGON((20 10,10 10,9 6,11 3,10 0,20 0,20 10));LINESTRING Z(-5 5 0,-3 5.5 9,-3 5.5 2,0 5 1);"
    "LINESTRING(15 -3,15.2 4,14.8 8,15 13);LINESTRING(15.1 -3,15.3 4,14.9 8,15.1 13);POINT(5 10.3);POINT(0 "
    "7)";

static void fail_each_allocation(hl_status (*job)(const hl_shapes *shapes))
{
    hl_shapes *shapes = shapes_from_wkt(layer_wkt);
    for (long failing = 0;; failing++) {
        allowed = failing;
        hl_status status = job(shapes);
        bool reached = allowed < 0;
        allowed = -1;
        if (status != (reached ? HL_NO_MEMORY : HL_OK))
            fail_msg("status %d with allocation %ld failing", status, failing);
        if (!reached) {
            assert_true(failing > 5);
            break;
        }
    }
    hl_shapes_free(shapes);
}

static hl_status pack_and_unpack(const hl_shapes *shapes)
{
    hl_status status = HL_OK;
    for (int kind = 0; kind < 3 && status == HL_OK; kind++) {
        hl_pack_options options = hl_pack_defaults();
        options.work.threads = 1;
        options.accuracy.tolerance = UNITS(1);
        options.topology = kind > 0;
        options.method = kind == 2 ? HL_PACK_CLASSIC : HL_PACK_FAMILY;
        hl_bytes packed = {0};
        hl_shapes *result = NULL;
        status = hl_pack(shapes, &options, &packed, NULL);
        if (status == HL_OK)
            status = hl_unpack(packed.data, packed.size, &result, NULL);
        hl_shapes_free(result);
        hl_bytes_free(&packed);
    }
    return status;
}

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
    hl_layer_options options = {hl_pack_defaults(), topology ? HL_ORDER_HILBERT : HL_ORDER_SOURCE};
    options.pack.accuracy.tolerance = UNITS(1);
    options.pack.topology = topology;
    hl_layer *layer = NULL;
    HL_TRY(hl_hpk_add_layer(file, &options, &layer, NULL));
    HL_TRY(hl_layer_add_field(layer, HL_STRINGS, NULL));
    HL_TRY(hl_layer_add_geometry(layer, &options.pack, NULL));
    for (size_t i = 0; i < hl_shapes_count(shapes); i++) {
        wkb->size = 0;
        HL_TRY(hl_shapes_wkb(shapes, i, wkb, NULL));
        hl_value name = {HL_VALUE_SET, .data = "name", .size = 4},
                 geometry = {.data = wkb->data, .size = wkb->size};
        HL_TRY(hl_layer_add(layer, &(hl_feature){100 - (int64_t)i, &name, &geometry}, NULL));
    }
    const hl_feature *feature = NULL;
    hl_hpk_savepoint(file);
    HL_TRY(hl_layer_find(layer, 99, &feature, NULL));
    return hl_hpk_rollback(file, NULL);
}

static hl_status write_and_read_a_file(const hl_shapes *shapes)
{
    small_file bytes = {.size = 0};
    hl_storage storage = {&bytes, read_small, append_small};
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
    const hl_feature *feature = NULL;
    for (uint64_t position = 0; status == HL_OK && position < hl_shapes_count(shapes);)
        status = hl_layer_next(hl_hpk_layer(file, 1), &position, 0, NULL, &feature, NULL);
    hl_hpk_free(file);
    return status;
}

static hl_status generalize(const hl_shapes *shapes)
{
    hl_generalize_options options = hl_generalize_defaults();
    options.work.threads = 1;
    options.accuracy.tolerance = UNITS(1);
    options.min_size = UNITS(0.01);
    hl_shapes *result = NULL;
    hl_status status = hl_generalize(shapes, &options, &result, NULL);
    hl_shapes_free(result);
    return status;
}

static hl_status smooth(const hl_shapes *shapes)
{
    for (int method = HL_AKIMA; method <= HL_FRENCH; method++) {
        hl_smooth_options options = hl_smooth_defaults();
        options.work.threads = 1;
        options.method = (hl_smooth_method)method;
        options.topology = method != HL_MAKIMA;
        options.fair = UNITS(0.1);
        options.max_deviation = UNITS(0.5);
        options.offset = UNITS(method == HL_FRENCH ? 1.5 : 0);
        hl_shapes *result = NULL;
        hl_knot knots[7];
        HL_TRY(hl_smooth(shapes, &options, &result, NULL));
        hl_shapes_free(result);
        options.offset = UNITS(0);
        HL_TRY(hl_smooth_knots(hl_shapes_part(shapes, 1, 0, NULL), &options, knots, sizeof *knots, NULL));
    }
    return HL_OK;
}

static hl_status read_a_table(const hl_shapes *shapes __attribute__((unused)))
{
    static const char text[] = "Survey\n\nname;x;y\n\"Z\xFCrich; old\";1,5;2\nBern;3;4\n";
    hl_table *table = NULL;
    hl_point points[2];
    HL_TRY(hl_table_read(text, sizeof text - 1, NULL, &table, NULL));
    hl_status status = hl_table_points(table, points, NULL);
    hl_table_free(table);
    return status;
}

static hl_status contour(const hl_shapes *shapes)
{
    double z[36];
    for (int i = 0; i < 36; i++)
        z[i] = i == 7 ? NAN : i * i % 5;
    hl_grid grid = grid_of(z, 6, 6);
    for (int kind = 0; kind < 6; kind++) {
        hl_contour_options options =
            OPTIONS("NUM_THREADS=1", "INTERVAL=2", "3D=YES", kind % 2 ? "OUTPUT=BANDS" : "OUTPUT=LINES",
                    "WINDOW=0.5/0.5/9/9");
        options.smoothing = kind == 3;
        options.fit = kind == 4 ? HL_FIT_PLANE : HL_FIT_LOCAL;
        options.window.xmin = kind == 5 ? NAN : options.window.xmin;
        hl_contours *job = NULL;
        const hl_contour *found = NULL;
        hl_status status =
            kind / 2 == 1 ? hl_contour_points((hl_path){shapes->points.at, 22, z + 8}, &options, &job, NULL)
                          : hl_contour_grid(&grid, &options, &job, NULL);
        while (status == HL_OK && (status = hl_contours_next(job, &found, NULL)) == HL_OK && found)
            continue;
        hl_contours_free(job);
        HL_TRY(status);
    }
    return HL_OK;
}

static hl_status fill_plot(hl_plot *plot, const hl_shapes *shapes, hl_bytes *output)
{
    hl_plot_style style = hl_plot_style_defaults();
    hl_plot_feature feature = {sizeof feature, .pen_value = "a", .label = "7"};
    style.dash = "30/5";
    style.hatch = HL_HATCH_LINES;
    style.hatch_spacing = 0.03;
    HL_TRY(hl_plot_add_layer(plot, "layer", NULL, &feature.layer, NULL));
    HL_TRY(hl_plot_add_style(plot, &style, &feature.style, NULL));
    HL_TRY(hl_plot_add(plot, shapes, &feature, NULL));
    return hl_plot_write(plot, output, NULL, NULL);
}

static hl_status plot_and_read(const hl_shapes *shapes)
{
    hl_plot_options options = hl_plot_defaults();
    options.work.threads = 1;
    options.grid = "20";
    options.title = "É";
    hl_plot *plot = NULL;
    hl_bytes output = {0};
    hl_shapes *lines = NULL;
    HL_TRY(hl_plot_new(&options, &plot, NULL));
    hl_status status = fill_plot(plot, shapes, &output);
    hl_put_text(&output, "SC0,1,0,1;PM0;PD1,1;PM2;EP;CI1;");
    if (status == HL_OK)
        status = output.failed ? HL_NO_MEMORY : hl_hpgl_read(output.data, output.size, NULL, &lines, NULL);
    hl_shapes_free(lines);
    hl_bytes_free(&output);
    hl_plot_free(plot);
    return status;
}

TEST(plotting)
{
    fail_each_allocation(plot_and_read);
}

TEST(contouring)
{
    fail_each_allocation(contour);
}

TEST(smoothing)
{
    fail_each_allocation(smooth);
}

TEST(tables)
{
    fail_each_allocation(read_a_table);
}

TEST(generalizing)
{
    fail_each_allocation(generalize);
}

TEST(packing)
{
    fail_each_allocation(pack_and_unpack);
}

TEST(files)
{
    fail_each_allocation(write_and_read_a_file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plotting), cmocka_unit_test(contouring),   cmocka_unit_test(smoothing),
        cmocka_unit_test(tables),   cmocka_unit_test(generalizing), cmocka_unit_test(packing),
        cmocka_unit_test(files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
