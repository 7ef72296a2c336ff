/* The paper, and the plotter under it. Throughout plotting, paper coordinates are in millimetres from the
 * sheet's lower left. */
#ifndef HL_PLOT_DEVICE_DEVICE_H
#define HL_PLOT_DEVICE_DEVICE_H

#include "geometry/plane/plane.h"
#include "plot/device/profiles.h"

enum { HL_MOST_PENS = 64 };
/* In metres. */
#define HL_WIDEST_PEN 0.1
#define HL_PAPER_NAMES                                                                                       \
    "A0 to A5, LETTER, LEGAL, TABLOID, ANSI_A to ANSI_E, ARCH_A to ARCH_E, ARCH_E1, or WxH such as 300x200 " \
    "or 24x18in"

typedef struct {
    hl_point sheet;
    double unit;     /* of the output */
    double lattice;  /* of the strokes: the unit, except that steps are taken from the usual strokes */
    hl_point origin; /* the device's zero */
    bool seated;     /* its profile says where the sheet lies */
    bool turned;     /* the sheet stands upright, on a device that takes it lying down */
    hl_box reach;    /* of the pen */
    hl_box area;     /* its part inside the margins, on the lattice */
    int pens;
    uint32_t colors[HL_MOST_PENS];
    double widths[HL_MOST_PENS];
    const char *paper_command;
} hl_device;

/* With HL_BEST_FIT, the sheet is as for HL_LANDSCAPE. */
hl_status hl_device_init(hl_device *device, const hl_plot_options *options, hl_orientation orientation,
                         hl_error *error);

/* Whether PAPER leaves the choice to the plot. Until it chooses, the sheet is A4. */
bool hl_paper_is_open(const hl_plot_options *options);

/* In millimetres. `given` is in metres, or NaN. */
double hl_device_unit(hl_device_profile profile, double given);

/* Reads #RRGGBB. Returns where it ends, or NULL. */
const char *hl_scan_color(const char *text, uint32_t *color);
/* Grey takes the nearest grey or black. White gives 0, for no pen, unless a pen is white. */
int hl_nearest_pen(const hl_device *device, uint32_t color);

/* In millimetres along the device's own axes. An upright sheet is turned anticlockwise, as vpype does. */
static inline hl_point hl_on_device(const hl_device *device, hl_point p)
{
    p = hl_sub(p, device->origin);
    return device->turned ? (hl_point){-p.y, p.x} : p;
}

static inline hl_point hl_on_lattice(const hl_device *device, hl_point p)
{
    p = hl_sub(p, device->origin);
    return hl_along(device->origin, (hl_point){rint(p.x / device->lattice), rint(p.y / device->lattice)},
                    device->lattice);
}

#endif
