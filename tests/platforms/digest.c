/* Runs a job of each kind and prints a checksum of each result, which must be the same on every platform. The
 * inputs are made with nothing but + - * and /, so that they are the same too. */
#include <inttypes.h>
#include <stdio.h>

#include "base/text.h"
#include "geometry/shapes/shape_list.h"
#include "hyperline/contour.h"
#include "hyperline/generalize.h"
#include "hyperline/hpk.h"
#include "hyperline/plot.h"

enum { CELLS = 8, SIDE_STEPS = 40, TRACKS = 20, TRACK_STEPS = 400, GRID = 120, SPOTS = 2000 };

static hl_error error;

static void expect(hl_status status)
{
    if (status == HL_OK)
        return;
    fprintf(stderr, "%s\n", error.message);
    exit(1);
}

/* From -1 to 1, and a function of its arguments alone. */
static double noise(int a, int b)
{
    uint64_t bits = (uint64_t)(a * 100003 + b + 1) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 29) * 0xBF58476D1CE4E5B9U;
    return (double)(bits >> 11) * 0x1p-52 - 1;
}

/* Inputs are laid out in metres, and then put on a ground. */
typedef struct {
    const char *name;
    hl_ground ground;
    hl_point origin;
    double unit;
} setting;

static hl_point placed(const setting *where, double x, double y)
{
    return (hl_point){where->origin.x + x * where->unit, where->origin.y + y * where->unit};
}

static hl_point border_point(const setting *where, int column, int row)
{
    return placed(where, 50 * column + 15 * noise(column, row), 50 * row + 15 * noise(row + 999, column));
}

/* Fields that share ragged borders, and winding tracks across them. */
static hl_shapes *make_map(const setting *where)
{
    static const int ways[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    hl_shapes *shapes = hl_shapes_new();
    hl_point points[TRACK_STEPS];
    for (int cell = 0; cell < CELLS * CELLS; cell++) {
        int column = cell % CELLS * SIDE_STEPS, row = cell / CELLS * SIDE_STEPS;
        for (int i = 0; i <= 4 * SIDE_STEPS; i++) {
            points[i] = border_point(where, column, row);
            column += ways[i / SIDE_STEPS % 4][0];
            row += ways[i / SIDE_STEPS % 4][1];
        }
        expect(hl_shapes_add_polygon(shapes, cell, &(hl_path){points, 4 * SIDE_STEPS + 1}, 1, &error));
    }
    for (int track = 0; track < TRACKS; track++) {
        double y = 800 * track, slope = 0;
        for (int i = 0; i < TRACK_STEPS; i++) {
            slope = 0.9 * slope + 8 * noise(track + 5000, i);
            y += slope;
            points[i] = placed(where, 40 * i, y);
        }
        expect(hl_shapes_add_line(shapes, 100 + track, (hl_path){points, TRACK_STEPS}, &error));
    }
    return shapes;
}

/* Applies KEY=VALUE pairs that are joined by spaces. The options may point into `words`. */
static void set_options(const hl_option_table *table, void *options, const char *text, char words[200])
{
    hl_format(words, 200, "%s", text);
    for (char *key = strtok(words, "="); key; key = strtok(NULL, "="))
        expect(hl_options_set(table, options, key, strtok(NULL, " "), &error));
}

static void print_digest(const setting *where, const char *job, const char *options, hl_bytes *result)
{
    printf("%s %s %s: %zu bytes, %08" PRIx32 "\n", where->name, job, options, result->size,
           hl_crc32(0, result->data, result->size));
    hl_bytes_free(result);
}

static void print_shapes(const setting *where, const char *job, const char *options, hl_shapes *shapes)
{
    hl_bytes wkb = {0};
    for (size_t i = 0; i < hl_shapes_count(shapes); i++)
        expect(hl_shapes_wkb(shapes, i, &wkb, &error));
    print_digest(where, job, options, &wkb);
    hl_shapes_free(shapes);
}

static void generalize(const setting *where, const hl_shapes *map, const char *text)
{
    char words[200];
    hl_generalize_options options = hl_generalize_defaults();
    hl_shapes *result = NULL;
    options.ground = where->ground;
    set_options(hl_generalize_option_table(), &options, text, words);
    expect(hl_generalize(map, &options, &result, &error));
    print_shapes(where, "generalize", text, result);
}

static void smooth(const setting *where, const hl_shapes *map, const char *text)
{
    char words[200];
    hl_smooth_options options = hl_smooth_defaults();
    hl_shapes *result = NULL;
    options.ground = where->ground;
    set_options(hl_smooth_option_table(), &options, text, words);
    expect(hl_smooth(map, &options, &result, &error));
    print_shapes(where, "smooth", text, result);
}

static bool append_bytes(void *bytes, const void *data, size_t size, hl_error *unused)
{
    (void)unused;
    hl_put(bytes, data, size);
    return true;
}

static void write_file(const setting *where, const hl_shapes *map, const char *text)
{
    char words[200];
    hl_pack_options options = hl_pack_defaults();
    hl_bytes written = {0}, wkb = {0};
    hl_hpk *file = NULL;
    hl_hpk_layer *layer = NULL;
    set_options(hl_hpk_layer_option_table(), &options, text, words);
    expect(hl_hpk_open(NULL, 0, NULL, &file, &error));
    expect(hl_hpk_begin_writing(file, &(hl_hpk_storage){&written, NULL, append_bytes}, &error));
    expect(hl_hpk_add_layer(file, "map", &options, &layer, &error));
    expect(hl_hpk_add_field(layer, "share", "Real", &error));
    expect(hl_hpk_add_geometry(layer, "", 0, NULL, &where->ground, &error));
    for (size_t i = 0; i < hl_shapes_count(map); i++) {
        wkb.size = 0;
        expect(hl_shapes_wkb(map, i, &wkb, &error));
        hl_hpk_value share = {HL_HPK_SET, .real = (double)i / 8},
                     geometry = {.data = wkb.data, .size = wkb.size};
        expect(hl_hpk_add_feature(layer, &(hl_hpk_feature){HL_HPK_NO_ID, &share, &geometry}, &error));
    }
    expect(hl_hpk_finish(file, &error));
    hl_hpk_free(file);
    hl_bytes_free(&wkb);
    print_digest(where, "hpk", text, &written);
}

/* Two hills and a ridge, with some roughness. */
static double height_at(double x, double y, int number)
{
    double u = x / 2000, v = y / 2000;
    return 300 / (1 + (u - 2) * (u - 2) + (v - 3) * (v - 3)) +
           200 / (1 + (u - 5) * (u - 5) + (v - 2) * (v - 2)) + 80 / (1 + (u - v) * (u - v)) +
           noise(number, 77);
}

static hl_contours *start_contours(const setting *where, bool gridded, const hl_contour_options *options)
{
    static double heights[GRID * GRID];
    static hl_point spots[SPOTS];
    hl_contours *job = NULL;
    if (gridded) {
        for (int row = 0; row < GRID; row++)
            for (int column = 0; column < GRID; column++)
                heights[row * GRID + column] = height_at(100 * column, 100 * row, row * GRID + column);
        double cell = 100 * where->unit;
        hl_grid grid = {
            sizeof grid, GRID, GRID, {where->origin.x, cell, 0, where->origin.y, 0, cell}, heights};
        expect(hl_contour_grid(&grid, options, &job, &error));
        return job;
    }
    for (int i = 0; i < SPOTS; i++) {
        double x = 6000 + 6000 * noise(i, 1), y = 6000 + 6000 * noise(i, 2);
        spots[i] = placed(where, x, y);
        heights[i] = height_at(x, y, i);
    }
    expect(hl_contour_points((hl_path){spots, SPOTS, heights}, options, &job, &error));
    return job;
}

static void contour(const setting *where, bool gridded, const char *text)
{
    char words[200];
    hl_contour_options options = hl_contour_defaults();
    options.ground = where->ground;
    set_options(hl_contour_option_table(), &options, text, words);
    hl_contours *job = start_contours(where, gridded, &options);
    hl_bytes points = {0};
    for (;;) {
        const hl_contour *next = NULL;
        expect(hl_contours_next(job, &next, &error));
        if (!next)
            break;
        for (size_t i = 0; i < next->path_count; i++)
            hl_put(&points, next->paths[i].points, next->paths[i].count * sizeof(hl_point));
    }
    hl_contours_free(job);
    print_digest(where, gridded ? "contour a grid" : "contour points", text, &points);
}

static void plot(const setting *where, const hl_shapes *map, const char *text)
{
    char words[200], style_words[200];
    hl_plot_options options = hl_plot_defaults();
    hl_plot_style style = hl_plot_style_defaults();
    hl_plot_feature feature = {sizeof feature, .label = "Field"};
    hl_plot *sheet = NULL;
    hl_bytes drawing = {0};
    set_options(hl_plot_option_table(), &options, text, words);
    set_options(hl_plot_style_table(), &style, "HATCH=YES HATCH_ANGLE=33", style_words);
    expect(hl_plot_new(&options, &sheet, &error));
    expect(hl_plot_add_layer(sheet, "map", NULL, &feature.layer, &error));
    expect(hl_plot_add_style(sheet, &style, &feature.style, &error));
    expect(hl_plot_add(sheet, map, &feature, &error));
    expect(hl_plot_write(sheet, &drawing, NULL, &error));
    hl_plot_free(sheet);
    print_digest(where, "plot", text, &drawing);
}

int main(void)
{
    const setting settings[] = {
        {"plane", {HL_GROUND_PLANE, 1}, {500000, 4000000}, 1},
        {"lon/lat", {HL_GROUND_LONLAT, 1, 6378137, 1 / 298.257223563}, {10, 60}, 1e-5}};
    for (const setting *where = settings; where < settings + HL_COUNT(settings); where++) {
        hl_shapes *map = make_map(where);
        generalize(where, map, "TOLERANCE=25m");
        generalize(where, map, "TOLERANCE=25m KEEP_AREA=YES");
        generalize(where, map, "SCALE=500000 LEGIBLE=YES");
        generalize(where, map, "VERTICES=20%");
        smooth(where, map, "TOLERANCE=1m");
        smooth(where, map, "METHOD=SPLINE FAIR=5m FAIR_PASSES=5 TOLERANCE=1m");
        smooth(where, map, "METHOD=RELAX MAX_DEVIATION=20m");
        smooth(where, map, "OFFSET=30m TOLERANCE=1m");
        write_file(where, map, "TOLERANCE=10m");
        write_file(where, map, "TOLERANCE=10m METHOD=CLASSIC");
        write_file(where, map, "TOLERANCE=10m TOPOLOGY=SELF ORDER=HILBERT");
        contour(where, true, "INTERVAL=20");
        contour(where, true, "INTERVAL=20 Z_TOLERANCE=1 OUTPUT=BANDS");
        contour(where, false, "INTERVAL=20");
        contour(where, false, "INTERVAL=20 FIT=QUARTIC");
        if (where->ground.kind == HL_GROUND_PLANE) {
            plot(where, map, "FORMAT=HPGL");
            plot(where, map, "FORMAT=SVG");
            plot(where, map, "FORMAT=GCODE");
        }
        hl_shapes_free(map);
    }
    return 0;
}
