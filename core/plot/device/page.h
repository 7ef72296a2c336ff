/* The finished strokes of one file, and the formats that they are written in. */
#ifndef HL_PLOT_DEVICE_PAGE_H
#define HL_PLOT_DEVICE_PAGE_H

#include "geometry/arcs/circular_arc.h"
#include "geometry/shapes/paths.h"
#include "plot/device/device.h"

/* In millimetres: the last digit of G-code and SVG. */
#define HL_LAST_DIGIT 0.001

typedef struct {
    const hl_plot_options *options;
    const hl_device *device;
    const hl_paths *ink;      /* for each pen */
    const char *const *names; /* for each pen: the first layer that it draws, or NULL */
    int first_pen, last_pen;  /* those that go into the file */
    double tolerance;
    const hl_doubles
        *bulges; /* for each pen: that of the move to each point of its ink, or none. NULL with no arcs. */
} hl_page;

/* The move that ends at a point of a stroke, from 1. */
static inline hl_circular_arc hl_move_of(const hl_page *page, int pen, size_t stroke, size_t point)
{
    const hl_paths *ink = &page->ink[pen - 1];
    size_t end = hl_paths_start(ink, stroke) + point;
    bool has_arcs = page->bulges && page->bulges[pen - 1].count;
    return (hl_circular_arc){ink->points.at[end - 1], ink->points.at[end],
                             has_arcs ? page->bulges[pen - 1].at[end] : 0};
}

/* Each of these leaves any failure in `output`. */
void hl_write_hpgl(const hl_page *page, hl_bytes *output);
void hl_write_gcode(const hl_page *page, hl_bytes *output);
void hl_write_svg(const hl_page *page, hl_bytes *output);
void hl_write_steps(const hl_page *page, hl_bytes *output);

/* The seconds that the machine takes, from its zero and back. */
double hl_time_page(const hl_page *page);

#endif
