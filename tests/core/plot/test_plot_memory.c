#include "hyperline/plot.h"
#include "memory_support.h"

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

static bool take_file(void *count, const hl_plot_file *file)
{
    *(size_t *)count += file->length > 0;
    return true;
}

static hl_status add_twice(hl_plot *plot, const hl_shapes *shapes)
{
    hl_plot_style style = hl_plot_style_defaults();
    hl_plot_feature feature = {sizeof feature, .label = "A b", .depression = true};
    style.mask = true;
    style.hatch = HL_HATCH_LINES;
    style.hatch_spacing = 0.004;
    HL_TRY(hl_plot_add_layer(plot, "layer", NULL, &feature.layer, NULL));
    HL_TRY(hl_plot_add_style(plot, &style, &feature.style, NULL));
    HL_TRY(hl_plot_add(plot, shapes, &feature, NULL));
    feature.label = "Too long to fit";
    return hl_plot_add(plot, shapes, &feature, NULL);
}

static hl_status plot_with(hl_plot_options options, const hl_shapes *shapes)
{
    hl_plot *plot = NULL;
    options.work.threads = 1;
    HL_TRY(hl_plot_new(&options, &plot, NULL));
    hl_status status = add_twice(plot, shapes);
    if (status == HL_OK)
        status = hl_plot_write_files(plot, take_file, &(size_t){0}, NULL, NULL);
    hl_plot_free(plot);
    return status;
}

static hl_status plot_tiles(const hl_shapes *shapes)
{
    hl_plot_options options = hl_plot_defaults();
    options.paper = "80x120";
    options.accuracy.scale = 1000;
    options.tiles = options.legend = options.north_arrow = true;
    options.split = HL_SPLIT_PENS;
    options.format = HL_PLOT_SVG;
    return plot_with(options, shapes);
}

static hl_status add_ranked(hl_plot *plot, const hl_shapes *shapes)
{
    static const struct {
        uint8_t header[9];
        double points[6];
    } arc = {{1, 8, 0, 0, 0, 3}, {0, 0, 20, 20, 40, 0}};
    uint8_t wkb[sizeof arc.header + sizeof arc.points];
    memcpy(wkb, arc.header, sizeof arc.header);
    memcpy(wkb + sizeof arc.header, arc.points, sizeof arc.points);
    hl_plot_style style = hl_plot_style_defaults();
    hl_plot_feature feature = {sizeof feature, .label = "7", .rank_value = "1"};
    style.width = "2/1";
    style.hatch = HL_HATCH_SOLID;
    style.label_uphill = true;
    HL_TRY(hl_plot_mark_given(plot, "layer", "WIDTH", NULL));
    HL_TRY(hl_plot_add_layer(plot, "layer", NULL, &feature.layer, NULL));
    HL_TRY(hl_plot_add_style(plot, &style, &feature.style, NULL));
    HL_TRY(hl_plot_add(plot, shapes, &feature, NULL));
    feature.rank_value = "2";
    return hl_plot_add_wkb(plot, 1, wkb, sizeof wkb, &feature, NULL);
}

static hl_status plot_arcs(const hl_shapes *shapes)
{
    hl_plot_options options = hl_plot_defaults();
    options.work.threads = 1;
    options.paper = "50x50";
    options.format = HL_PLOT_GCODE;
    options.arcs = true;
    options.pen_width = 0.0008;
    hl_plot *plot = NULL;
    HL_TRY(hl_plot_new(&options, &plot, NULL));
    hl_status status = add_ranked(plot, shapes);
    if (status == HL_OK)
        status = hl_plot_write_files(plot, take_file, &(size_t){0}, NULL, NULL);
    hl_plot_free(plot);
    return status;
}

TEST(widths_solids_and_arcs)
{
    fail_each_allocation(plot_arcs);
}

static hl_status read_fills_and_labels(const hl_shapes *shapes)
{
    static const char text[] = "PM0;PD9,0,9,9;PM1;CI1;PM2;FP;EP;RA5,5;LBa\r\nb\3";
    hl_hpgl_drawing *drawing = NULL;
    hl_status status = hl_hpgl_open(text, sizeof text - 1, NULL, &drawing, NULL);
    hl_hpgl_free(drawing);
    (void)shapes;
    return status;
}

TEST(masks_names_and_tiles)
{
    fail_each_allocation(plot_tiles);
}

TEST(fills_and_labels)
{
    fail_each_allocation(read_fills_and_labels);
}

TEST(plotting)
{
    fail_each_allocation(plot_and_read);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(plotting), cmocka_unit_test(masks_names_and_tiles),
                                       cmocka_unit_test(fills_and_labels),
                                       cmocka_unit_test(widths_solids_and_arcs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
