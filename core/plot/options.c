/* The option tables of plotting. */
#include "base/option_table.h"
#include "plot/device/device.h"

#define HPGL_DEVICES "GENERIC/HP7475A/HP7550A/DXY"
#define FEED(member, key, initial, help)                                                                     \
    OPTION(member, key, HL_AS_NUMBER, initial, help, .low = 1, .high = 1e6)
#define TEXT(member, key, help) OPTION(member, key, HL_AS_TEXT, NULL, help)
#define PEN(member, key, help) OPTION(member, key, HL_AS_INTEGER, NULL, help, .low = 1, .high = HL_MOST_PENS)

const hl_option_table *hl_plot_option_table(void)
{
#define OPTION(...) HL_OPTION(hl_plot_options, __VA_ARGS__)
    static const hl_option rows[] = {
        OPTION(format, "FORMAT", HL_AS_CHOICE, NULL, "The default follows the extension, or else the DEVICE.",
               .choices = "HPGL/GCODE/SVG/STEPS"),
        OPTION(paper, "PAPER", HL_AS_TEXT, "AUTO",
               HL_PAPER_NAMES
               ". AUTO is A4, or the smallest A size that holds a drawing that keeps its coordinates."),
        OPTION(orientation, "ORIENTATION", HL_AS_CHOICE, "DEFAULT",
               "DEFAULT is landscape, or WxH as written. AUTO takes whichever gives the larger map.",
               .choices = "DEFAULT/LANDSCAPE/PORTRAIT/AUTO"),
        OPTION(margin, "MARGIN", HL_AS_PAPER, "10mm",
               "The blank border. Titles and coordinates go inside it.", .low = 0, .high = 10),
        OPTION(extent, "EXTENT", HL_AS_BOX, NULL,
               "Show only xmin/ymin/xmax/ymax, in the first layer's coordinates."),
        OPTION(accuracy.scale, "SCALE", HL_AS_SCALE, NULL,
               "The scale, such as 50000 or 1in=40ft. The default is the largest round scale that fits."),
        OPTION(accuracy.paper_tolerance, "PAPER_TOLERANCE", HL_AS_PAPER, "0.1mm",
               "How far a stroke may lie from its line.", .low = 0, .high = 1),
        OPTION(accuracy.tolerance, "TOLERANCE", HL_AS_LENGTH, NULL,
               "How far a stroke may lie from its line on the ground, in place of PAPER_TOLERANCE."),
        TEXT(crs, "CRS",
             "The projection to draw in. The default is the first projected layer's, or one that suits the "
             "data."),
        TEXT(data_unit, "DATA_UNIT",
             "The unit of data with no CRS, such as mm, in or ft. The default is a DXF's own, else mm with "
             "KEEP_COORDINATES, else m."),
        OPTION(keep_coordinates, "KEEP_COORDINATES", HL_AS_FLAG, "NO",
               "Put the data's zero at the device's, and draw at full size unless there is a SCALE. What "
               "does not fit is an error."),
        OPTION(frame, "FRAME", HL_AS_FLAG, "NO", "Draw the frame, with ticks and coordinates."),
        OPTION(grid, "GRID", HL_AS_TEXT, "NO",
               "YES, or the spacing of grid lines: in the map's units, in degrees for lon/lat, or such as "
               "5km or 10deg."),
        OPTION(graticule, "GRATICULE", HL_AS_TEXT, "NO",
               "YES, or a spacing in degrees: meridians and parallels on any projection, in place of GRID."),
        TEXT(title, "TITLE", "A title above the map."),
        OPTION(scale_bar, "SCALE_BAR", HL_AS_FLAG, "NO", "Draw a scale bar below the map."),
        OPTION(scale_bar_unit, "SCALE_BAR_UNIT", HL_AS_CHOICE, "AUTO",
               "Metres and kilometres, or feet and miles. AUTO follows the unit of the map's CRS.",
               .choices = "AUTO/M/FT"),
        OPTION(legend, "LEGEND", HL_AS_FLAG, "NO",
               "Draw a sample of each layer, or of each value of its PEN_FIELD, below the map."),
        OPTION(north_arrow, "NORTH_ARROW", HL_AS_FLAG, "NO",
               "Draw an arrow to true north, as it lies at the map's centre."),
        TEXT(credit, "CREDIT", "Small text at the foot of the sheet, such as the data's source."),
        OPTION(tiles, "TILES", HL_AS_FLAG, "NO",
               "Spread a map that does not fit at its SCALE over several sheets."),
        OPTION(split, "SPLIT", HL_AS_CHOICE, "NO", "PENS writes a file for each pen.", .choices = "NO/PENS"),
        OPTION(axes, "AXES", HL_AS_FLAG, "NO",
               "Draw a graph: x and y are scaled separately, and not projected."),
        TEXT(x_title, "X_TITLE", "The name of a graph's x axis."),
        TEXT(y_title, "Y_TITLE", "The name of a graph's y axis."),
        OPTION(frame_pen, "FRAME_PEN", HL_AS_INTEGER, "1",
               "The pen for the frame, grid, titles and scale bar.", .low = 1, .high = HL_MOST_PENS),
        OPTION(optimize, "OPTIMIZE", HL_AS_FLAG, "YES",
               "NO draws every line with each pen in the source's order and direction."),
        OPTION(arcs, "ARCS", HL_AS_FLAG, "NO",
               "Draw curves as circular arcs: G2 and G3, HP-GL's AA, or SVG's."),
        OPTION(pen_width, "PEN_WIDTH", HL_AS_PAPER, "0.3mm",
               "The width of every pen, or a list such as 0.2/0.5 with one for each. A line that fits inside "
               "it is "
               "left out, and lines within half of it are drawn once; 0 keeps all.",
               .low = 0, .high = HL_WIDEST_PEN, .list_offset = offsetof(hl_plot_options, pen_widths)),
        PEN(pens, "PENS", "How many pens there are. The default is the device's."),
        TEXT(pen_colors, "PEN_COLORS",
             "The pens' colours, such as #000000/#a0522d, for SVG and for matching styles."),
        OPTION(device, "DEVICE", HL_AS_CHOICE, "GENERIC",
               "The machine's unit, limits, pens, speeds and dialect.",
               .choices = HPGL_DEVICES "/GRBL/MARLIN/LINUXCNC"),
        OPTION(unit, "UNIT", HL_AS_PAPER, NULL,
               "The device's unit. The default is its profile's, or 0.01in for steps.", .low = 1e-6,
               .high = 0.005),
        OPTION(limits, "LIMITS", HL_AS_BOX, NULL,
               "Where the pen can go: xmin/ymin/xmax/ymax in device units, or in millimetres for G-code."),
        TEXT(origin, "ORIGIN",
             "Where the device's zero is: LOWER_LEFT, CENTER, or x/y in millimetres from the sheet's lower "
             "left."),
        OPTION(show_travel, "SHOW_TRAVEL", HL_AS_FLAG, "NO", "SVG: add a layer of the pen-up moves."),
        FEED(feed, "FEED", NULL,
             "The drawing speed in mm a minute. The default is 3000 for G-code, and the plotter's own for "
             "HP-GL."),
        FEED(travel_feed, "TRAVEL_FEED", NULL,
             "G-code: the pen-up speed. The default is the machine's rapid."),
        OPTION(acceleration, "ACCELERATION", HL_AS_NUMBER, NULL,
               "For the estimate of time, in mm a second squared. The default is the device's.", .low = 0.1,
               .high = 1e6),
        OPTION(pen_lift, "PEN_LIFT", HL_AS_CHOICE, "Z",
               "G-code: how the pen is raised. SERVO_DOWN and SERVO_UP imply SERVO.", .choices = "Z/SERVO"),
        OPTION(z_up, "Z_UP", HL_AS_NUMBER, "3", "G-code: Z with the pen up.", .low = -1000, .high = 1000),
        OPTION(z_down, "Z_DOWN", HL_AS_NUMBER, "0", "G-code: Z with the pen down.", .low = -1000,
               .high = 1000),
        FEED(plunge_feed, "PLUNGE_FEED", "1000", "G-code: the speed of lowering Z."),
        OPTION(servo_down, "SERVO_DOWN", HL_AS_NUMBER, "1000",
               "G-code: the S of the M3, or of Marlin's M280, that lowers the pen.", .low = 0, .high = 1e6),
        OPTION(servo_up, "SERVO_UP", HL_AS_NUMBER, NULL,
               "G-code: the S that raises the pen. The default is M5, or 90 for Marlin.", .low = 0,
               .high = 1e6),
        OPTION(dwell, "DWELL", HL_AS_NUMBER, "0.2", "G-code: seconds to wait for the servo.", .low = 0,
               .high = 60),
        TEXT(header, "GCODE_HEADER",
             "Lines that go first. In these templates, \\n starts a line and {pen} is the pen's "
             "number."),
        TEXT(footer, "GCODE_FOOTER", "Lines in place of going home and M2."),
        TEXT(pen_up, "GCODE_PEN_UP", "Lines that raise the pen."),
        TEXT(pen_down, "GCODE_PEN_DOWN", "Lines that lower the pen."),
        TEXT(pen_change, "GCODE_PEN_CHANGE", "Lines in place of the pause for a change of pen."),
        HL_THREADS_OPTION(hl_plot_options),
    };
#undef OPTION
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_plot_options)};
    return &table;
}

const hl_option_table *hl_plot_style_table(void)
{
#define OPTION(...) HL_OPTION(hl_plot_style, __VA_ARGS__)
    static const hl_option rows[] = {
        PEN(pen, "PEN", "The pen. By default each layer takes the next one."),
        TEXT(color, "COLOR", "Take the pen that is nearest to this #RRGGBB. White draws nothing."),
        TEXT(dash, "DASH",
             "Lengths of dashes and gaps, such as 3/1 in millimetres; 0 is a dot, and 5g is in the map's "
             "units."),
        TEXT(width, "WIDTH",
             "The width of lines and borders, which take several strokes if it is over the pen's. A list "
             "such as "
             "0.9/0.6/0.3 goes by rank."),
        TEXT(ranks, "RANKS", "The values of RANK_FIELD from the most important, such as main/side/path."),
        OPTION(outline, "OUTLINE", HL_AS_FLAG, "YES", "Draw lines and the borders of polygons."),
        OPTION(marker, "MARKER", HL_AS_CHOICE, "CIRCLE", "The symbol for points.",
               .choices = "NONE/CIRCLE/SQUARE/TRIANGLE/DIAMOND/PLUS/CROSS/DOT"),
        OPTION(marker_size, "MARKER_SIZE", HL_AS_PAPER, "1.5mm", "The width of the symbol for points.",
               .low = 1e-5, .high = 1),
        OPTION(hatch, "HATCH", HL_AS_CHOICE, "NO",
               "Fill polygons with lines, with two sets of them, or solid.", .choices = "NO/YES/CROSS/SOLID"),
        OPTION(hatch_angle, "HATCH_ANGLE", HL_AS_NUMBER, "45",
               "The direction of the hatch lines, in degrees anticlockwise.", .low = -360, .high = 360),
        OPTION(hatch_spacing, "HATCH_SPACING", HL_AS_PAPER, "1.5mm", "The distance between the hatch lines.",
               .low = 5e-5, .high = 1),
        PEN(hatch_pen, "HATCH_PEN", "The pen for hatching. The default is the feature's pen."),
        TEXT(hatch_color, "HATCH_COLOR", "Hatch with the pen that is nearest to this #RRGGBB."),
        OPTION(hatch_join, "HATCH_JOIN", HL_AS_FLAG, "YES",
               "Join the lines along the border into zigzags, to save lifts of the pen."),
        OPTION(mask, "MASK", HL_AS_FLAG, "NO",
               "Polygons hide what lies under them: earlier layers, and earlier features of their own."),
        OPTION(depression_ticks, "DEPRESSION_TICKS", HL_AS_FLAG, "YES",
               "Tick the inner side of closed lines whose field `depression` is 1."),
        OPTION(label_size, "LABEL_SIZE", HL_AS_PAPER, "2mm", "The height of capitals.", .low = 2e-4,
               .high = 1),
        OPTION(label_min_size, "LABEL_MIN_SIZE", HL_AS_PAPER, NULL,
               "The height of a label that finds no good place at full size. The default is three quarters "
               "of it, and at least five pen widths; numbers on lines and points keep their size.",
               .low = 2e-4, .high = 1),
        OPTION(label_place, "LABEL_PLACE", HL_AS_CHOICE, "AUTO",
               "AUTO puts numbers in a gap in their line, and words beside it. FIXED keeps a point's label "
               "at its anchor, whatever is there. CLEAR is a gap that may break the intermediate contours "
               "beside it.",
               .choices = "AUTO/GAP/BESIDE/FIXED/CLEAR"),
        OPTION(label_rank, "LABEL_RANK", HL_AS_INTEGER, NULL,
               "Layers of rank 1 are labelled first. By default they go in their order, and layers of "
               "numbers last.",
               .low = 1, .high = 1e6),
        OPTION(label_uphill, "LABEL_UPHILL", HL_AS_FLAG, "NO",
               "Set a contour's number with its top towards higher ground, in place of upright."),
        OPTION(label_decimals, "LABEL_DECIMALS", HL_AS_NUMBER, NULL, "Write numbers with this many decimals.",
               .low = 0, .high = 12),
        OPTION(label_spacing, "LABEL_SPACING", HL_AS_PAPER, "120mm",
               "The distance between repeats along a line.", .low = 0.005, .high = 100),
        OPTION(label_angle, "LABEL_ANGLE", HL_AS_NUMBER, "0",
               "The angle of the labels of points and polygons. Unless it is given, a name may be turned to "
               "fit a narrow polygon.",
               .low = -360, .high = 360),
        OPTION(label_anchor, "LABEL_ANCHOR", HL_AS_INTEGER, NULL,
               "The part of a label that is at its point, as in a style string: 1 is the lower left, 5 the "
               "middle, 9 the upper right.",
               .low = 1, .high = 12),
        OPTION(label_dx, "LABEL_DX", HL_AS_PAPER, "0mm", "How far right of its point a label's anchor is.",
               .low = -1, .high = 1),
        OPTION(label_dy, "LABEL_DY", HL_AS_PAPER, "0mm", "How far above its point a label's anchor is.",
               .low = -1, .high = 1),
        OPTION(label_stretch, "LABEL_STRETCH", HL_AS_NUMBER, "1",
               "The width of the letters, over the font's own.", .low = 0.1, .high = 10),
        PEN(label_pen, "LABEL_PEN", "The pen for labels. The default is the feature's pen."),
        TEXT(label_color, "LABEL_COLOR", "Write labels with the pen that is nearest to this #RRGGBB."),
        TEXT(legend_text, "LEGEND_TEXT",
             "The layer's name in the legend, or one for each value of PEN_FIELD in order, as in Path/Road."),
    };
#undef OPTION
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_plot_style)};
    return &table;
}

const hl_option_table *hl_plot_field_table(void)
{
#define OPTION(...) HL_OPTION(hl_plot_fields, __VA_ARGS__)
    static const hl_option rows[] = {
        TEXT(pen_field, "PEN_FIELD",
             "A field of pen numbers. With other values, each different one gets a pen."),
        TEXT(label_field, "LABEL_FIELD", "A field to write beside points, along lines and inside polygons."),
        TEXT(priority_field, "LABEL_PRIORITY_FIELD",
             "A field of numbers: the highest in a layer is named first. The default is the largest or "
             "longest feature."),
        TEXT(rank_field, "RANK_FIELD",
             "A field that chooses among the list of WIDTH: numbers, of which the largest comes first, "
             "OpenStreetMap's highway, or those in RANKS. The default is is_index."),
        OPTION(styles, "STYLES", HL_AS_FLAG, "YES",
               "Follow OGR style strings, where these options are silent."),
    };
#undef OPTION
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_plot_fields)};
    return &table;
}

const hl_option_table *hl_hpgl_option_table(void)
{
#define OPTION(...) HL_OPTION(hl_hpgl_options, __VA_ARGS__)
    static const hl_option rows[] = {
        OPTION(device, "DEVICE", HL_AS_CHOICE, "GENERIC",
               "The plotter that the file is for, which gives its unit.", .choices = HPGL_DEVICES),
        OPTION(unit, "UNIT", HL_AS_PAPER, NULL,
               "The length of one unit in the file, in place of the DEVICE's.", .low = 1e-6, .high = 0.005),
    };
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_hpgl_options)};
    return &table;
}
