#include "plot/device/device.h"

#include "base/option_table.h"
#include "base/text.h"

#define LARGEST_SHEET 20000.0
/* Of 255: a colour whose channels are within this of each other is a grey, and one whose channels are all at
 * least this is white. */
enum { GREY_SPREAD = 24, WHITE_FROM = 245 };

static const struct {
    const char *name;
    hl_point size;
} papers[] = {{"A4", {297, 210}},         {"A3", {420, 297}},          {"LETTER", {279.4, 215.9}},
              {"A0", {1189, 841}},        {"A1", {841, 594}},          {"A2", {594, 420}},
              {"A5", {210, 148}},         {"LEGAL", {355.6, 215.9}},   {"TABLOID", {431.8, 279.4}},
              {"LEDGER", {431.8, 279.4}}, {"ANSI_A", {279.4, 215.9}},  {"ANSI_B", {431.8, 279.4}},
              {"ANSI_C", {558.8, 431.8}}, {"ANSI_D", {863.6, 558.8}},  {"ANSI_E", {1117.6, 863.6}},
              {"ARCH_A", {304.8, 228.6}}, {"ARCH_B", {457.2, 304.8}},  {"ARCH_C", {609.6, 457.2}},
              {"ARCH_D", {914.4, 609.6}}, {"ARCH_E", {1219.2, 914.4}}, {"ARCH_E1", {1066.8, 762}}};

double hl_device_unit(hl_device_profile profile, double given)
{
    return isnan(given) ? hl_profile_of(profile)->unit : 1000 * given;
}

bool hl_paper_is_open(const hl_plot_options *options)
{
    return !options->paper || hl_same_name(options->paper, "AUTO");
}

/* In 24x18in, the last unit is for both. */
static bool parse_size(const char *text, hl_point *size)
{
    char first[64];
    size_t length = strcspn(text, "xX");
    hl_length width, height;
    double number = 0;
    if (!text[length] || length >= sizeof first)
        return false;
    hl_format(first, sizeof first, "%.*s", (int)length, text);
    if (!hl_parse_length(first, &width) || !hl_parse_length(text + length + 1, &height) ||
        !hl_scan_number(text + length + 1, &number))
        return false;
    size->y = height.value * (height.unit == HL_METRES ? 1000 : 1);
    size->x = width.value * (width.unit == HL_METRES ? 1000 : size->y / number);
    return width.unit != HL_DEGREES && height.unit != HL_DEGREES && size->x >= 1 && size->y >= 1 &&
           size->x <= LARGEST_SHEET && size->y <= LARGEST_SHEET;
}

static hl_status find_sheet(hl_device *device, const char *paper, hl_orientation orientation, hl_error *error)
{
    size_t i = 0;
    while (i < HL_COUNT(papers) && !hl_same_name(paper, papers[i].name))
        i++;
    if (i < HL_COUNT(papers))
        device->sheet = papers[i].size;
    else if (!parse_size(paper, &device->sheet))
        return hl_fail(error, HL_INVALID,
                       "PAPER=%.200s is not valid: give " HL_PAPER_NAMES ", from 1 mm to 20 m", paper);
    if (orientation != HL_AS_PAPER_LIES &&
        (orientation == HL_PORTRAIT) != (device->sheet.y > device->sheet.x))
        HL_SWAP(double, device->sheet.x, device->sheet.y);
    return HL_OK;
}

static bool has_seats(const hl_plot_options *options)
{
    return hl_profile_of(options->device)->seats->sheet.x > 0;
}

static const hl_paper_seat *seat_for(const hl_plot_options *options, hl_point sheet)
{
    const hl_paper_seat *seats = hl_profile_of(options->device)->seats;
    for (int i = 0; i < HL_PROFILE_PAPERS; i++)
        if (hl_distance(sheet, seats[i].sheet) <= 0.5)
            return &seats[i];
    return NULL;
}

/* In millimetres from the device's zero; NaN where the sheet is the only limit. */
static hl_status find_limits(const hl_device *device, const hl_plot_options *options,
                             const hl_paper_seat *seat, hl_box *limits, hl_error *error)
{
    double unit = options->format == HL_PLOT_GCODE || hl_speaks_gcode(options->device) ? 1 : device->unit;
    *limits = options->limits;
    if (seat && isnan(limits->xmin)) {
        *limits = hl_box_between((hl_point){0, 0}, seat->limits);
        unit = device->lattice;
    }
    if (has_seats(options) && isnan(limits->xmin))
        return hl_fail(error, HL_INVALID,
                       "how far this DEVICE reaches is known for A4, A3, LETTER and TABLOID, and not for "
                       "PAPER=%.200s: give LIMITS",
                       options->paper);
    *limits = (hl_box){limits->xmin * unit, limits->ymin * unit, limits->xmax * unit, limits->ymax * unit};
    return HL_OK;
}

/* Limits that reach below zero are taken to be in the middle of the sheet. */
static hl_status find_origin(const hl_plot_options *options, const hl_paper_seat *seat, hl_point sheet,
                             hl_box limits, hl_point *origin, hl_error *error)
{
    const char *text = options->origin;
    double given[2] = {0, 0};
    if (text && (hl_same_name(text, "CENTER") || hl_same_name(text, "CENTRE")))
        *origin = hl_times(sheet, 0.5);
    else if (!text && seat && isnan(options->limits.xmin))
        *origin = (hl_point){seat->origin.x, sheet.y - seat->origin.y};
    else if (!text && (limits.xmin < 0 || limits.ymin < 0))
        *origin = hl_sub(hl_times(sheet, 0.5), hl_box_centre(limits));
    else if (!text || hl_same_name(text, "LOWER_LEFT") ||
             (hl_parse_list(text, given, 2) == 2 && fmax(fabs(given[0]), fabs(given[1])) <= LARGEST_SHEET))
        *origin = (hl_point){given[0], given[1]};
    else
        return hl_fail(error, HL_INVALID,
                       "ORIGIN=%.200s is not valid: give LOWER_LEFT, CENTER, or x/y in millimetres", text);
    return HL_OK;
}

static hl_box inside_lattice(hl_box box, hl_point origin, double unit)
{
    return (hl_box){origin.x + unit * ceil((box.xmin - origin.x) / unit - 1e-6),
                    origin.y + unit * ceil((box.ymin - origin.y) / unit - 1e-6),
                    origin.x + unit * floor((box.xmax - origin.x) / unit + 1e-6),
                    origin.y + unit * floor((box.ymax - origin.y) / unit + 1e-6)};
}

static hl_status find_area(hl_device *device, const hl_plot_options *options, hl_error *error)
{
    device->turned = has_seats(options) && device->sheet.y > device->sheet.x;
    hl_point sheet = device->turned ? (hl_point){device->sheet.y, device->sheet.x} : device->sheet, origin;
    hl_box limits, reach = {0, 0, sheet.x, sheet.y};
    const hl_paper_seat *seat = seat_for(options, sheet);
    device->seated = seat && isnan(options->limits.xmin);
    device->paper_command = seat ? seat->command : NULL;
    HL_TRY(find_limits(device, options, seat, &limits, error));
    HL_TRY(find_origin(options, seat, sheet, limits, &origin, error));
    if (!isnan(limits.xmin))
        reach = hl_box_overlap(reach, (hl_box){limits.xmin + origin.x, limits.ymin + origin.y,
                                               limits.xmax + origin.x, limits.ymax + origin.y});
    device->origin = device->turned ? (hl_point){origin.y, sheet.x - origin.x} : origin;
    reach =
        device->turned ? (hl_box){reach.ymin, sheet.x - reach.xmax, reach.ymax, sheet.x - reach.xmin} : reach;
    device->reach = inside_lattice(reach, device->origin, device->unit);
    hl_box inside = hl_box_grown((hl_box){0, 0, device->sheet.x, device->sheet.y}, -1000 * options->margin);
    device->area = inside_lattice(hl_box_overlap(inside, device->reach), device->origin, device->lattice);
    if (!(device->area.xmin < device->area.xmax && device->area.ymin < device->area.ymax))
        return hl_fail(error, HL_INVALID,
                       "a margin of %g mm%s leaves no room on a sheet of %g by %g mm: give a smaller MARGIN, "
                       "or larger PAPER",
                       1000 * options->margin,
                       isnan(limits.xmin) ? "" : ", with the device's limits and origin,", device->sheet.x,
                       device->sheet.y);
    return HL_OK;
}

const char *hl_scan_color(const char *text, uint32_t *color)
{
    char digits[7];
    if (*text == '#')
        text++;
    if (strspn(text, "0123456789abcdefABCDEF") != 6)
        return NULL;
    hl_format(digits, sizeof digits, "%.6s", text);
    *color = (uint32_t)strtoul(digits, NULL, 16);
    return text + 6;
}

static hl_status find_widths(hl_device *device, const hl_plot_options *options, hl_error *error)
{
    double metres[HL_MOST_PENS] = {options->pen_width};
    size_t count =
        options->pen_widths ? hl_parse_paper_lengths(options->pen_widths, metres, HL_MOST_PENS) : 1;
    bool valid = count > 0;
    for (size_t i = 0; valid && i < HL_MOST_PENS; i++) {
        double width = metres[HL_MIN(i, count - 1)];
        valid = width >= 0 && width <= HL_WIDEST_PEN;
        device->widths[i] = 1000 * width;
    }
    if (!valid)
        return hl_fail(
            error, HL_INVALID,
            "PEN_WIDTH=%.200s is not valid: give a width from 0mm to %gmm for each pen, such as 0.2/0.5",
            options->pen_widths ? options->pen_widths : "", 1000 * HL_WIDEST_PEN);
    if (count > (size_t)device->pens)
        return hl_fail(error, HL_INVALID,
                       "PEN_WIDTH has %zu widths, and the device has %d pens: give fewer, or PENS", count,
                       device->pens);
    return HL_OK;
}

static hl_status find_pens(hl_device *device, const hl_plot_options *options, hl_error *error)
{
    static const uint32_t usual[] = {0x000000, 0xD02020, 0x1848D0, 0x18A030,
                                     0xA05A20, 0x9028B0, 0x10B0C0, 0xF0B010};
    device->pens = options->pens ? options->pens : hl_profile_of(options->device)->pens;
    for (size_t i = 0; i < HL_MOST_PENS; i++)
        device->colors[i] = usual[i % HL_COUNT(usual)];
    const char *text = options->pen_colors;
    for (size_t i = 0; text && *text; i++) {
        if (i && *text == '/')
            text++;
        text = i < HL_MOST_PENS ? hl_scan_color(text, &device->colors[i]) : NULL;
        if (!text)
            return hl_fail(error, HL_INVALID,
                           "PEN_COLORS=%.200s is not valid: give colours such as #000000/#a0522d",
                           options->pen_colors);
    }
    if (options->frame_pen > device->pens)
        return hl_fail(error, HL_INVALID,
                       "FRAME_PEN=%d is past the device's %d pens: give a lower one, or PENS",
                       options->frame_pen, device->pens);
    return find_widths(device, options, error);
}

static int channel(uint32_t color, int index)
{
    return (int)(color >> 8 * index & 255);
}

static int darkest_channel(uint32_t color)
{
    return HL_MIN(channel(color, 0), HL_MIN(channel(color, 1), channel(color, 2)));
}

static bool is_grey(uint32_t color)
{
    return HL_MAX(channel(color, 0), HL_MAX(channel(color, 1), channel(color, 2))) - darkest_channel(color) <=
           GREY_SPREAD;
}

int hl_nearest_pen(const hl_device *device, uint32_t color)
{
    bool white = darkest_channel(color) >= WHITE_FROM;
    int best = 0, least = INT32_MAX;
    for (int pen = 1; pen <= device->pens; pen++) {
        uint32_t ink = device->colors[pen - 1];
        /* A grey is measured from black to any pen that has a hue, and such a pen is its last choice. */
        bool foreign = is_grey(color) && !is_grey(ink);
        int distance2 = foreign ? 3 * 256 * 256 : 0;
        for (int i = 0; i < 3; i++) {
            int step = channel(foreign ? 0 : color, i) - channel(ink, i);
            distance2 += step * step;
        }
        if (distance2 < least && white == (darkest_channel(ink) >= WHITE_FROM)) {
            best = pen;
            least = distance2;
        }
    }
    return best || white ? best : 1;
}

hl_status hl_device_init(hl_device *device, const hl_plot_options *options, hl_orientation orientation,
                         hl_error *error)
{
    bool steps = options->format == HL_PLOT_STEPS;
    *device = (hl_device){
        .unit = steps && isnan(options->unit) ? 0.254 : hl_device_unit(options->device, options->unit)};
    device->lattice = steps ? fmin(device->unit, hl_profile_of(options->device)->unit) : device->unit;
    if (options->format == HL_PLOT_HPGL && hl_speaks_gcode(options->device))
        return hl_fail(error, HL_INVALID,
                       "this DEVICE reads G-code, and not HP-GL: write a .gcode file, or give FORMAT=GCODE "
                       "for a stream");
    HL_TRY(find_sheet(device, hl_paper_is_open(options) ? "A4" : options->paper, orientation, error));
    HL_TRY(find_area(device, options, error));
    return find_pens(device, options, error);
}
