#include "hyperline/sources.h"

#include "base/array.h"
#include "base/option_table.h"

#define MAX_MEMORY_HELP                                                                                      \
    "Work in cells, through temporary files, if the job would take more memory than this, such as "          \
    "2GB. The default is half of the usable memory."

const hl_option_table *hl_map_layers_table(void)
{
    static const hl_option row = HL_OPTION(hl_map_layers_options, layers, "LAYERS", HL_AS_TEXT, NULL,
                                           "The layers that make one map, as a/b. It implies TOPOLOGY=MAP "
                                           "for them, and the others are each alone.");
    static const hl_option_table table = {&row, 1, sizeof(hl_map_layers_options)};
    return &table;
}

const hl_option_table *hl_generalize_source_option_table(void)
{
#define OPTION(...) HL_OPTION(hl_generalize_source_options, __VA_ARGS__)
    static const hl_option rows[] = {
        OPTION(tolerance_field, "TOLERANCE_FIELD", HL_AS_TEXT, NULL,
               "A field with each feature's own tolerance, such as 250 or 2km. A bare number is in metres "
               "on lon/lat. The finer one rules a shared border."),
        OPTION(output, "OUTPUT", HL_AS_CHOICE, "FEATURES",
               "OMITTED gives, in place of the result, each feature that went, with the rule and the id of "
               "what took it.",
               .choices = "FEATURES/OMITTED"),
        OPTION(band, "BAND", HL_AS_INTEGER, NULL, "The band to read from a raster of classes.", .low = 1,
               .high = 65536),
        OPTION(max_memory, "MAX_MEMORY", HL_AS_TEXT, NULL, MAX_MEMORY_HELP),
    };
#undef OPTION
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_generalize_source_options)};
    return &table;
}

const hl_option_table *hl_smooth_source_option_table(void)
{
#define OPTION(...) HL_OPTION(hl_smooth_source_options, __VA_ARGS__)
    static const hl_option rows[] = {
        OPTION(offset_field, "OFFSET_FIELD", HL_AS_TEXT, NULL,
               "A field to add to the offset, for each feature or each row. M stands for the M values."),
        OPTION(fair_move_field, "FAIR_MOVE_FIELD", HL_AS_TEXT, NULL,
               "A field with the FAIR_MOVE of each row or feature. An empty one takes the option's."),
        OPTION(output, "OUTPUT", HL_AS_CHOICE, "CURVES",
               "KNOTS gives a point for each source vertex, with the curve's figures there.",
               .choices = "CURVES/KNOTS"),
        OPTION(group_by, "GROUP_BY", HL_AS_TEXT, NULL,
               "Make one curve of the points or rows with each value of this field."),
        OPTION(points, "POINTS", HL_AS_CHOICE, "AUTO",
               "Whether layers of points and tables become curves. AUTO keeps them only beside layers of "
               "lines or polygons, with no GROUP_BY or X_FIELD.",
               .choices = "AUTO/JOIN/KEEP"),
        OPTION(max_memory, "MAX_MEMORY", HL_AS_TEXT, NULL, MAX_MEMORY_HELP),
    };
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_smooth_source_options)};
    return &table;
}
