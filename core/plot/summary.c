/* A plot's report, as one line for the user. */
#include "base/text.h"
#include "plot/plot_state.h"

static void put_count(hl_bytes *text, const char *before, size_t count, const char *noun)
{
    hl_put_text(text, "%s%zu %s%s", before, count, noun, hl_plural(count));
}

static void put_labels(const hl_plot_report *report, hl_bytes *text)
{
    if (report->named + report->unnamed) {
        hl_put_text(text, "; %zu of ", report->named);
        put_count(text, "", report->named + report->unnamed, "name");
        if (report->name_labels != report->named)
            put_count(text, ", in ", report->name_labels, "label");
    }
    if (report->numbered + report->unnumbered) {
        put_count(text, "; ", report->number_labels, "number");
        hl_put_text(text, " on %zu of ", report->numbered);
        put_count(text, "", report->numbered + report->unnumbered, "line");
    }
}

hl_status hl_plot_summary(const hl_plot_report *report, hl_bytes *text, hl_error *error)
{
    double seconds = ceil(report->seconds);
    if (report->scale > 0)
        hl_put_text(text, "scale 1:%.12g", report->scale);
    else
        hl_put_text(text, "a graph");
    hl_put_text(text, " on %g x %g mm", 1000 * report->width, 1000 * report->height);
    if (report->columns * report->rows > 1) {
        put_count(text, "; ", report->rows, "row");
        put_count(text, " of ", report->columns, "sheet");
    }
    put_count(text, "; ", report->strokes, "stroke");
    put_count(text, " with ", report->pens, "pen");
    hl_put_text(text, "; pen down %.3f m, pen up %.3f m; estimated time %.0f min %.0f s", report->pen_down,
                report->pen_up, floor(seconds / 60), fmod(seconds, 60));
    put_labels(report, text);
    if (report->dropped) {
        put_count(text, "; left out ", report->dropped, "line");
        hl_put_text(text, " smaller than PEN_WIDTH");
    }
    return hl_allocated(!text->failed, error);
}
