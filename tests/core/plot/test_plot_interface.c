/* What a program that calls the library relies on. */
#include "hyperline/plot.h"
#include "support.h"

static hl_plot *plot_of_square(const hl_plot_options *options, const hl_plot_style *style,
                               hl_plot_feature feature)
{
    hl_plot *plot = NULL;
    hl_shapes *shapes = shapes_from_wkt("POLYGON((0 0,100 0,100 100,0 100,0 0))");
    assert_ok(hl_plot_new, options, &plot);
    assert_ok(hl_plot_add_layer, plot, "square", NULL, &feature.layer);
    assert_ok(hl_plot_add_style, plot, style, &feature.style);
    assert_ok(hl_plot_add, plot, shapes, &feature);
    hl_shapes_free(shapes);
    return plot;
}

TEST(members_past_an_older_programs_structs_are_not_read)
{
    hl_plot_options options = hl_plot_defaults();
    hl_plot_style style = hl_plot_style_defaults();
    options.size = offsetof(hl_plot_options, acceleration);
    options.legend = options.tiles = true;
    style.size = offsetof(hl_plot_style, hatch_color);
    style.hatch_color = "no colour";
    hl_plot *plot = plot_of_square(
        &options, &style, (hl_plot_feature){offsetof(hl_plot_feature, priority), .depression = true});
    const hl_plot_report *report = NULL;
    hl_bytes output = {0};
    assert_ok(hl_plot_write, plot, &output, &report);
    assert_int_equal(report->strokes, 1);
    hl_bytes_free(&output);
    hl_plot_free(plot);
}

static bool take_first(void *count, const hl_plot_file *file)
{
    assert_string_equal(file->suffix, *(int *)count ? "-r1c2" : "-r1c1");
    return ++*(int *)count < 2;
}

TEST(several_files_go_to_a_sink_that_can_stop_them)
{
    hl_plot_options options = hl_plot_defaults();
    options.tiles = true;
    options.accuracy.scale = 200;
    hl_plot *plot = plot_of_square(&options, NULL, (hl_plot_feature){sizeof(hl_plot_feature)});
    int count = 0;
    assert_refused(HL_INVALID, "hl_plot_write_files", hl_plot_write, plot, &(hl_bytes){0}, NULL);
    assert_refused(HL_IO, "not taken", hl_plot_write_files, plot, take_first, &count, NULL);
    assert_int_equal(count, 2);
    hl_plot_free(plot);
}

TEST(the_reader_of_lines_gives_only_lines)
{
    static const char text[] = "RA40,40;LBa\3PU0,0;PD40,0;";
    hl_shapes *lines = NULL;
    assert_ok(hl_hpgl_read, text, sizeof text - 1, NULL, &lines);
    assert_int_equal(hl_shapes_count(lines), 1);
    assert_near(hl_shapes_part(lines, 0, 0, NULL).points[1].x, 1, 1e-12);
    hl_shapes_free(lines);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(members_past_an_older_programs_structs_are_not_read),
        cmocka_unit_test(several_files_go_to_a_sink_that_can_stop_them),

        cmocka_unit_test(the_reader_of_lines_gives_only_lines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
