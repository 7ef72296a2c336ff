/* The keys, defaults and help of CONTOUR's options. */
#include "base/array.h"
#include "base/option_table.h"
#include "hyperline/contour.h"
#include "hyperline/contour_source.h"

const hl_option_table *hl_contour_option_table(void)
{
#define OPTION(...) HL_OPTION(hl_contour_options, __VA_ARGS__)
    static const hl_option rows[] = {
        OPTION(
            interval, "INTERVAL", HL_AS_NUMBER, NULL,
            "The step between levels, in the heights' units. The default is a round one that gives about 20.",
            .low = 1e-100, .high = 1e100),
        OPTION(base, "BASE", HL_AS_NUMBER, "0", "The level that the steps count from.", .low = -1e100,
               .high = 1e100),
        OPTION(levels, "LEVELS", HL_AS_TEXT, NULL,
               "A list of levels, such as 100/200/500. With INTERVAL, they are added to its levels."),
        OPTION(exponent, "EXPONENT", HL_AS_NUMBER, NULL,
               "Levels at the powers of this number: 2 gives 1, 2, 4, 8 and so on.", .low = 1.001,
               .high = 1e100),
        OPTION(index_every, "INDEX_EVERY", HL_AS_INTEGER, "5",
               "Set is_index on one level in this many; 0 for none.", .low = 0, .high = 1e6),
        OPTION(output, "OUTPUT", HL_AS_CHOICE, "LINES",
               "Lines at the levels, the polygons between them, or the mesh between scattered points.",
               .choices = "LINES/BANDS/TRIANGLES"),
        OPTION(outer_bands, "OUTER_BANDS", HL_AS_FLAG, "YES",
               "NO gives only the bands between LEVELS, and none below or above them."),
        OPTION(with_z, "3D", HL_AS_FLAG, "NO", "Add Z: a line's level, or a band's elev_min."),
        HL_ACCURACY_OPTIONS(hl_contour_options,
                            "How far the output may lie from the true curve. The default is a twentieth of a "
                            "raster's cell, or a fiftieth of the spacing of points."),
        OPTION(window, "WINDOW", HL_AS_BOX, NULL,
               "Contour only xmin/ymin/xmax/ymax, in the source's coordinates."),
        OPTION(
            cells, "CELLS", HL_AS_BOX, NULL,
            "Give only the segments that start in these cells of a raster, uncut: first column/first row/end "
            "column/end row. The pieces of neighbouring blocks join into the whole raster's lines."),
        OPTION(max_edge, "MAX_EDGE", HL_AS_LENGTH, NULL,
               "Between scattered points, leave blank each triangle with a longer side."),
        OPTION(
            smoothing, "SMOOTHING", HL_AS_NUMBER, "0",
            "Pass near noisy points: up to 1, the share of the way to a fit of their neighbours that heights "
            "move; beyond it, a wider fit.",
            .low = 0, .high = 10000),
        OPTION(digitized, "DIGITIZED", HL_AS_CHOICE, "AUTO",
               "Whether the heights are the vertices of digitized contours. AUTO says YES for lines, and for "
               "points that plainly are.",
               .choices = "AUTO/YES/NO"),
        OPTION(fit, "FIT", HL_AS_CHOICE, "LOCAL",
               "LOCAL is a smooth surface through the heights, and LINEAR one of flat triangles. The others "
               "are least-squares trends.",
               .choices = "LOCAL/PLANE/QUADRATIC/CUBIC/QUARTIC/LINEAR"),
        OPTION(z_tolerance, "Z_TOLERANCE", HL_AS_NUMBER, NULL,
               "Let the surface pass this far from each height, to be smoother. 0.5 takes the steps out of a "
               "raster of whole metres.",
               .low = 0, .high = 1e100),
        OPTION(safe_side, "SAFE_SIDE", HL_AS_CHOICE, "NONE",
               "HIGH never shows ground lower than it was measured, as a chart needs. LOW is the reverse, "
               "for depths that are positive.",
               .choices = "NONE/HIGH/LOW"),
        OPTION(edge, "EDGE", HL_AS_CHOICE, "CENTRES",
               "Stop at the centres of a raster's outer cells, or carry on to its edge and to the edge of "
               "its holes.",
               .choices = "CENTRES/EXTEND"),
        OPTION(quadratic, "QUADRATIC", HL_AS_TEXT, NULL,
               "a/b/c/d/e/f: contour a*x*x + b*x*y + c*y*y + d*x + e*y + f inside WINDOW, with no source."),
        HL_THREADS_OPTION(hl_contour_options),
    };
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_contour_options)};
    return &table;
}

const hl_option_table *hl_contour_source_option_table(void)
{
#define SOURCE_OPTION(...) HL_OPTION(hl_contour_source_options, __VA_ARGS__)
    static const hl_option rows[] = {
        SOURCE_OPTION(band, "BAND", HL_AS_INTEGER, "1", "The raster's band.", .low = 1, .high = 1e9),
        SOURCE_OPTION(
            nodata, "NODATA", HL_AS_TEXT, NULL,
            "A stored value, or a word in a table, that stands for missing data, besides any that the "
            "source declares. NONE ignores a raster's declared value and mask."),
        SOURCE_OPTION(where, "WHERE", HL_AS_TEXT, NULL,
                      "Use only the source's rows that meet this SQL condition."),
        SOURCE_OPTION(breaklines, "BREAKLINES", HL_AS_TEXT, NULL,
                      "A layer of the source, or another source, of lines along which the ground creases. "
                      "One with no heights is draped."),
        SOURCE_OPTION(codes, "BREAKLINE_CODES", HL_AS_TEXT, NULL,
                      "Join points into breaklines by these codes in their descriptions, such as TB*/FL*. "
                      "The marks B, E and C begin, end and close a line."),
        SOURCE_OPTION(code_field, "CODE_FIELD", HL_AS_TEXT, NULL,
                      "The column or field of those descriptions, where it has no usual name."),
        SOURCE_OPTION(
            boundary, "BOUNDARY", HL_AS_TEXT, NULL,
            "A layer of the source, or another source, of polygons or closed lines to clip the result to."),
        SOURCE_OPTION(depressions, "DEPRESSIONS", HL_AS_FLAG, "NO",
                      "Add the field depression, which marks closed lines round a hollow."),
        SOURCE_OPTION(summits, "SUMMITS", HL_AS_FLAG, "NO",
                      "Add a layer of spot heights: the highest sample on each hill."),
        SOURCE_OPTION(cad, "CAD", HL_AS_FLAG, "NO",
                      "Give what a DXF file needs: lines at their heights, on named layers, with labels."),
        SOURCE_OPTION(label_size, "LABEL_SIZE", HL_AS_PAPER, "2.5mm",
                      "With CAD, the height of the labels on paper; 0 for none.", .low = 0, .high = 1),
        SOURCE_OPTION(
            label_decimals, "LABEL_DECIMALS", HL_AS_NUMBER, NULL,
            "With CAD, write the labels with this many decimals. The default is as many as each needs.",
            .low = 0, .high = 15),
    };
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_contour_source_options)};
    return &table;
}

void hl_contour_set_shapes(hl_contour_options *options, const hl_shapes *lines, const hl_shapes *breaklines,
                           const hl_shapes *boundary)
{
    if (lines)
        options->lines = lines;
    if (breaklines)
        options->breaklines = breaklines;
    if (boundary)
        options->boundary = boundary;
}
