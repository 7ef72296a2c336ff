/* Takes each line as KEY=VALUE for every option table that has the key, and runs small jobs with the result.
 */
#include "fuzz.h"
#include "hyperline/contour.h"
#include "hyperline/generalize.h"
#include "hyperline/pack.h"
#include "hyperline/plot.h"

static const hl_point points[] = {{0, 0}, {40, 3}, {80, 0}, {70, 50}, {30, 35}, {5, 60}, {0, 0}};
static const double heights[] = {1, 5, 2, 8, 3, 6, 1};

typedef struct {
    hl_pack_options pack;
    hl_generalize_options generalize;
    hl_smooth_options smooth;
    hl_contour_options contour;
    hl_plot_options plot;
    hl_plot_style style;
} all_options;

static void set_option(all_options *all, const char *key, const char *value)
{
    const hl_option_table *tables[] = {hl_pack_option_table(),   hl_generalize_option_table(),
                                       hl_smooth_option_table(), hl_contour_option_table(),
                                       hl_plot_option_table(),   hl_plot_style_table()};
    void *structs[] = {&all->pack, &all->generalize, &all->smooth, &all->contour, &all->plot, &all->style};
    hl_error error = {0};
    for (int i = 0; i < 6; i++)
        succeeded(hl_options_set(tables[i], structs[i], key, value, &error), &error);
}

/* A job that is rightly huge is no finding. */
static bool is_modest(const all_options *all)
{
    const hl_accuracy *accuracy = &all->smooth.accuracy;
    return !(accuracy->tolerance.unit && accuracy->tolerance.value < 1e-2) &&
           !(accuracy->scale > 0 && accuracy->scale * accuracy->paper_tolerance < 1e-2) &&
           !(all->smooth.max_deviation.unit && all->smooth.max_deviation.value < 1e-2) &&
           all->smooth.divisions < 1000 && !(all->contour.interval < 0.05);
}

static void reshape(const all_options *all, const hl_shapes *shapes)
{
    hl_error error = {0};
    hl_bytes packed = {0};
    hl_shapes *results[3] = {0};
    if (succeeded(hl_pack(shapes, &all->pack, &packed, &error), &error))
        expect(hl_unpack(packed.data, packed.size, &results[0], NULL) == HL_OK);
    succeeded(hl_generalize(shapes, &all->generalize, &results[1], &error), &error);
    succeeded(hl_smooth(shapes, &all->smooth, &results[2], &error), &error);
    for (int i = 0; i < 3; i++)
        hl_shapes_free(results[i]);
    hl_bytes_free(&packed);
}

static void contour(const hl_contour_options *options)
{
    const hl_grid grid = {sizeof grid, 3, 2, {0, 30, 0, 60, 0, -30}, heights};
    hl_error error = {0};
    for (int kind = 0; kind < 3; kind++) {
        hl_contours *job = NULL;
        const hl_contour *found = NULL;
        hl_status status = kind == 0 ? hl_contour_grid(&grid, options, &job, &error)
                           : kind == 1
                               ? hl_contour_points((hl_path){points, 7, heights}, options, &job, &error)
                               : hl_contour_equation(NULL, options, &job, &error);
        const hl_contour_report *report = succeeded(status, &error) ? hl_contours_report(job) : NULL;
        bool modest = report && !((report->highest - report->lowest) / report->interval > 200) &&
                      report->tolerance > 1e-6 * (options->window.xmax > options->window.xmin
                                                      ? options->window.xmax - options->window.xmin +
                                                            options->window.ymax - options->window.ymin
                                                      : 0);
        while (modest && succeeded(hl_contours_next(job, &found, &error), &error) && found)
            expect(found->path_count > 0 && found->paths[0].count > 1);
        hl_contours_free(job);
    }
}

static void plot(const all_options *all, const hl_shapes *shapes)
{
    hl_error error = {0};
    hl_plot *sheet = NULL;
    hl_bytes output = {0};
    hl_plot_feature feature = {sizeof feature, .label = all->plot.title};
    if (succeeded(hl_plot_new(&all->plot, &sheet, &error), &error) &&
        succeeded(hl_plot_add_layer(sheet, "layer", NULL, &feature.layer, &error), &error) &&
        succeeded(hl_plot_add_style(sheet, &all->style, &feature.style, &error), &error) &&
        succeeded(hl_plot_add(sheet, shapes, &feature, &error), &error))
        succeeded(hl_plot_write(sheet, &output, NULL, &error), &error);
    hl_plot_free(sheet);
    hl_bytes_free(&output);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    all_options all = {hl_pack_defaults(),    hl_generalize_defaults(), hl_smooth_defaults(),
                       hl_contour_defaults(), hl_plot_defaults(),       hl_plot_style_defaults()};
    char *text = memcpy(calloc(size + 1, 1), data, size);
    for (char *line = strtok(text, "\n"); line; line = strtok(NULL, "\n")) {
        char *value = line + strcspn(line, "=");
        if (*value)
            *value++ = '\0';
        set_option(&all, line, value);
    }
    set_option(&all, "NUM_THREADS", "1");
    /* PROJ would take this as the name of a file or of a grid to fetch. */
    all.plot.crs = NULL;
    all.pack.ground = all.generalize.ground = all.smooth.ground = all.contour.ground =
        (hl_ground){HL_GROUND_PLANE, 1};
    hl_shapes *shapes = hl_shapes_new();
    expect(hl_shapes_add_polygon(shapes, 1, &(hl_path){points, 7}, 1, NULL) == HL_OK &&
           hl_shapes_add_line(shapes, 2, (hl_path){points + 1, 4, heights}, NULL) == HL_OK);
    if (is_modest(&all)) {
        reshape(&all, shapes);
        contour(&all.contour);
    }
    plot(&all, shapes);
    hl_shapes_free(shapes);
    free(text);
    return 0;
}
