#include "base/text.h"
#include "plot/device/arcs.h"

/* Some plotters buffer only 60 bytes. */
enum { LONGEST_COMMAND = 56 };

/* Positions are in plotter units. */
typedef struct {
    const hl_device *device;
    hl_bytes *output;
    size_t command; /* where the PD starts that more points can join, or 0 if there is none */
    hl_point at;    /* where the pen is: after an arc, a little off a whole unit */
} hpgl_writer;

static hl_point in_units(const hl_device *device, hl_point p)
{
    p = hl_on_device(device, p);
    return (hl_point){rint(p.x / device->unit) + 0.0, rint(p.y / device->unit) + 0.0};
}

static void end_command(hpgl_writer *pen)
{
    if (pen->command)
        hl_put(pen->output, ";\n", 2);
    pen->command = 0;
}

static void draw_to(hpgl_writer *pen, hl_point to)
{
    char pair[48];
    size_t length = hl_format(pair, sizeof pair, "%ld,%ld", lrint(to.x), lrint(to.y));
    if (pen->output->size - pen->command + length + 3 > LONGEST_COMMAND)
        end_command(pen);
    if (pen->command) {
        hl_put_byte(pen->output, ',');
    } else {
        pen->command = pen->output->size;
        hl_put(pen->output, "PD", 2);
    }
    hl_put(pen->output, pair, length);
    pen->at = to;
}

/* AA gives a centre and an angle, and no end. Some plotters round where that leaves the pen, and others do
 * not, so the pen is sent to the end if either kind could be left off it. */
static void draw_arc(hpgl_writer *pen, hl_circular_arc arc, bool is_last)
{
    hl_point from = in_units(pen->device, arc.from), to = in_units(pen->device, arc.to);
    hl_point centre = in_units(pen->device, hl_centre_of(arc));
    hl_point between = hl_in_frame(hl_sub(to, centre), hl_sub(from, centre));
    double sweep = hl_sweep_of(arc), radius = hl_distance(from, centre);
    sweep += remainder(atan2(between.y, between.x) - sweep, 2 * HL_PI);
    double degrees = rint(1000 * sweep / HL_RADIANS) / 1000;
    hl_point turn = {cos(degrees * HL_RADIANS), sin(degrees * HL_RADIANS)};
    end_command(pen);
    hl_put_text(pen->output, "AA%ld,%ld,%.6g,%.3g;\n", lrint(centre.x), lrint(centre.y), degrees,
                hl_hpgl_chord_angle(radius));
    pen->at = hl_add(centre, hl_rotate(hl_sub(pen->at, centre), turn));
    hl_point if_rounded = hl_add(centre, hl_rotate(hl_sub(from, centre), turn));
    if (is_last || fmax(hl_distance(pen->at, to), hl_distance(if_rounded, to)) >= HL_HPGL_DRIFT)
        draw_to(pen, to);
}

static void put_stroke(const hl_page *page, int number, size_t stroke, hl_bytes *output)
{
    hl_path path = hl_paths_at(&page->ink[number - 1], stroke);
    hpgl_writer pen = {page->device, output, 0, in_units(page->device, path.points[0])};
    hl_put_text(output, "PU%ld,%ld;\n", lrint(pen.at.x), lrint(pen.at.y));
    for (size_t i = 1; i < path.count; i++) {
        hl_circular_arc move = hl_move_of(page, number, stroke, i);
        if (move.bulge == 0) {
            draw_to(&pen, in_units(page->device, move.to));
            continue;
        }
        if (i == 1)
            hl_put_text(output, "PD;\n");
        draw_arc(&pen, move, i + 1 == path.count);
    }
    end_command(&pen);
}

void hl_write_hpgl(const hl_page *page, hl_bytes *output)
{
    hl_put_text(output, "IN;\n");
    if (page->device->paper_command)
        hl_put_text(output, "%s\n", page->device->paper_command);
    if (!isnan(page->options->feed))
        hl_put_text(output, "VS%.2f;\n", fmax(page->options->feed / 600, 0.01));
    hl_put_text(output, "PA;\n");
    for (int pen = page->first_pen; pen <= page->last_pen; pen++) {
        const hl_paths *ink = &page->ink[pen - 1];
        if (!ink->ends.count)
            continue;
        hl_put_text(output, "SP%d;\n", pen);
        for (size_t i = 0; i < ink->ends.count; i++)
            put_stroke(page, pen, i, output);
        hl_put_text(output, "PU;\n");
    }
    hl_put_text(output, "SP0;\n");
}
