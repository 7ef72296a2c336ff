/* G-code for GRBL, Marlin and LinuxCNC. Only the templates put a user's text into it.
 *
 * GRBL (gcode.c) refuses an arc whose ends' distances from the centre differ by over 0.005 mm and a
 * thousandth of the radius. The centre is found from the ends as they are written, so its own rounding makes
 * at most 0.00015 mm. GRBL (gcode.c, "Program flow"): M2 also does M5, which cuts the signal of a servo on
 * the spindle's pin. Marlin (its G-code pages for G0, G4, M0 and M280, and PAREN_COMMENTS in
 * Configuration_adv.h): G0 runs at the last feed, G4's P is in milliseconds, M280 sets a servo, and comments
 * start with a semicolon. LinuxCNC ("G-code Overview" and "G64 Path Blending"): a file ends with M2 or lies
 * between two lines of %, and without G64's P the machine may cut any corner to keep its speed. */
#include "base/text.h"
#include "plot/device/arcs.h"

/* The angle that raises a servo under Marlin, which has no M5 for it: the middle of its swing. */
#define MARLIN_SERVO_UP 90.0
/* LinuxCNC may round a corner by this share of the tolerance, or by the last digit that is written. */
#define BLENDING_SHARE 0.25

static void put_template(hl_bytes *output, const char *text, int pen)
{
    while (*text) {
        size_t length = strncmp(text, "\\n", 2) == 0 ? 2 : strncmp(text, "{pen}", 5) == 0 ? 5 : 1;
        if (length == 5)
            hl_put_text(output, "%d", pen);
        else
            hl_put_byte(output, length == 2 ? '\n' : (uint8_t)*text);
        text += length;
    }
    hl_put_byte(output, '\n');
}

static void move_servo(const hl_plot_options *options, double value, hl_bytes *output)
{
    /* Four decimals keep %g from an exponent, which no controller reads. */
    value = rint(value * 1e4) / 1e4;
    if (options->device == HL_MARLIN)
        hl_put_text(output, "M400\nM280 P0 S%.11g\nG4 P%.0f\n", isnan(value) ? MARLIN_SERVO_UP : value,
                    1000 * options->dwell);
    else if (isnan(value))
        hl_put_text(output, "M5\nG4 P%.3f\n", options->dwell);
    else
        hl_put_text(output, "M3 S%.11g\nG4 P%.3f\n", value, options->dwell);
}

static void move_pen(const hl_plot_options *options, bool down, int pen, hl_bytes *output)
{
    const char *template = down ? options->pen_down : options->pen_up;
    double z = down ? options->z_down : options->z_up;
    if (template)
        put_template(output, template, pen);
    else if (options->pen_lift == HL_LIFT_SERVO)
        move_servo(options, down ? options->servo_down : options->servo_up, output);
    else if (down || options->device == HL_MARLIN)
        hl_put_text(output, "G%d Z%.3f F%.0f\n", down, z, options->plunge_feed);
    else
        hl_put_text(output, "G0 Z%.3f\n", z);
}

/* Adding zero turns -0 into 0. */
static hl_point as_written(hl_point p)
{
    return (hl_point){rint(p.x * 1000) / 1000 + 0.0, rint(p.y * 1000) / 1000 + 0.0};
}

/* A feed of 0 is not written. */
static void end_move(double feed, hl_bytes *output)
{
    if (feed > 0)
        hl_put_text(output, " F%.0f", feed);
    hl_put_byte(output, '\n');
}

static void move_to(const hl_device *device, bool rapid, hl_point p, double feed, hl_bytes *output)
{
    p = as_written(hl_on_device(device, p));
    hl_put_text(output, "G%d X%.3f Y%.3f", rapid ? 0 : 1, p.x, p.y);
    end_move(feed, output);
}

static void draw_move(const hl_device *device, hl_circular_arc move, double feed, hl_bytes *output)
{
    if (move.bulge == 0) {
        move_to(device, false, move.to, feed, output);
        return;
    }
    move.from = as_written(hl_on_device(device, move.from));
    move.to = as_written(hl_on_device(device, move.to));
    hl_point offset = hl_times(as_written(hl_times(hl_sub(hl_centre_of(move), move.from), 10)), 0.1);
    hl_put_text(output, "G%d X%.3f Y%.3f I%.4f J%.4f", move.bulge > 0 ? 3 : 2, move.to.x, move.to.y, offset.x,
                offset.y);
    end_move(feed, output);
}

static void travel_to(const hl_page *page, hl_point p, hl_bytes *output)
{
    bool marlin = page->options->device == HL_MARLIN, paced = !isnan(page->options->travel_feed);
    move_to(page->device, marlin || !paced, p, marlin || paced ? 60 * hl_speeds_of(page->options).rapid : 0,
            output);
}

static void take_pen(const hl_plot_options *options, int pen, bool first, hl_bytes *output)
{
    const char *text = options->pen_change;
    if (!text && options->device == HL_MARLIN)
        text = first ? "; pen {pen}" : "M0 Change to pen {pen}";
    else if (!text)
        text = first ? "(pen {pen})" : "(change to pen {pen})\nM0";
    put_template(output, text, pen);
}

/* Whether the pen is held up by the spindle's signal, which M2 would cut. */
static bool hangs_on_spindle(const hl_plot_options *options)
{
    if (!options->pen_up)
        return options->pen_lift == HL_LIFT_SERVO && !isnan(options->servo_up);
    bool running = false;
    for (const char *word = options->pen_up; (word = strpbrk(word, "Mm")); word++) {
        long code = strtol(word + 1, NULL, 10);
        running = code == 3 || code == 4 || (running && code != 5);
    }
    return running;
}

static void put_start(const hl_page *page, bool opens, hl_bytes *output)
{
    const hl_plot_options *options = page->options;
    if (opens)
        hl_put_text(output, "%%\n");
    if (options->header)
        put_template(output, options->header, 0);
    hl_put_text(output, "G21\nG90\n");
    /* Marlin has only this plane, unless it is built with others. */
    if (page->bulges && options->device != HL_MARLIN)
        hl_put_text(output, "G17\n");
    if (options->device == HL_GRBL || options->device == HL_LINUXCNC)
        hl_put_text(output, "G94\n");
    if (options->device == HL_LINUXCNC)
        hl_put_text(output, "G64 P%.3f\n", fmax(BLENDING_SHARE * page->tolerance, HL_LAST_DIGIT));
    hl_put_text(output, "%sF%.0f\n", options->device == HL_MARLIN ? "G1 " : "",
                60 * hl_speeds_of(options).drawing);
    move_pen(options, false, 0, output);
}

void hl_write_gcode(const hl_page *page, hl_bytes *output)
{
    const hl_plot_options *options = page->options;
    const hl_device *device = page->device;
    double feed = 60 * hl_speeds_of(options).drawing;
    bool opened = options->header && *options->header == '%', hangs = hangs_on_spindle(options);
    bool bracketed = !options->footer && (opened || (hangs && options->device == HL_LINUXCNC));
    int held = 0;
    put_start(page, bracketed && !opened, output);
    for (int pen = page->first_pen; pen <= page->last_pen; pen++)
        for (size_t i = 0; i < page->ink[pen - 1].ends.count; i++, held = pen) {
            hl_path stroke = hl_paths_at(&page->ink[pen - 1], i);
            if (held != pen)
                take_pen(options, pen, !held, output);
            travel_to(page, stroke.points[0], output);
            move_pen(options, true, pen, output);
            for (size_t k = 1; k < stroke.count; k++)
                draw_move(device, hl_move_of(page, pen, i, k), k == 1 ? feed : 0, output);
            move_pen(options, false, pen, output);
        }
    if (options->footer) {
        put_template(output, options->footer, held);
        return;
    }
    if (hl_box_holds(hl_box_grown(device->reach, 1e-6), device->origin))
        travel_to(page, device->origin, output);
    hl_put_text(output, "%s%s",
                options->device == HL_MARLIN ? "M400\n"
                : hangs                      ? ""
                                             : "M2\n",
                bracketed ? "%\n" : "");
}
