/* Strokes as circular arcs, in the numbers that each format can hold. */
#ifndef HL_PLOT_DEVICE_ARCS_H
#define HL_PLOT_DEVICE_ARCS_H

#include "base/threads.h"
#include "plot/device/page.h"

/* In millimetres: GRBL's default for $12, within which it follows an arc by chords. */
#define HL_MACHINE_CHORD_ERROR 0.002
/* In plotter units: the same for the chords that HP-GL is asked for, and how far the pen may be left from an
 * arc's end before it is sent there. */
#define HL_HPGL_CHORD_ERROR 0.25
#define HL_HPGL_DRIFT 0.5

/* Replaces strokes by arcs and segments within `tolerance` of them, and sets the bulge that ends at each
 * point. False when out of memory or cancelled. */
bool hl_fit_strokes(const hl_page *page, double tolerance, hl_paths *strokes, hl_doubles *bulges,
                    hl_team *team);

/* In millimetres: how far the format's numbers usually take the pen from an arc. */
double hl_usual_arc_error(const hl_plot_options *options, const hl_device *device);

/* The largest angle of a chord, in degrees, that HP-GL is asked for on an arc of this radius in plotter
 * units. */
double hl_hpgl_chord_angle(double radius);

#endif
