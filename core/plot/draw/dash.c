#include "plot/draw/dash.h"

#include "plot/draw/wide.h"
#include "plot/strokes/strokes.h"
#include "plot/strokes/walker.h"

static bool dash_line(hl_path line, const double *lengths, size_t count, hl_paths *ink)
{
    hl_walker walk = {line};
    double total = hl_line_length(line.points, line.count), from = 0;
    for (size_t i = 0; from < total; i += 2) {
        double to = fmin(from + lengths[i % count], total);
        if (!hl_add_stretch(&walk, from, to, ink))
            return false;
        from = to + lengths[(i + 1) % count];
    }
    return true;
}

static hl_status add_dashed(const hl_plot *plot, const hl_paths *lines, hl_line_look look, hl_paths *ink,
                            hl_error *error)
{
    const hl_dashes *dashes = &plot->dashes.at[look.dashes];
    double lengths[HL_MOST_DASHES], period = 0;
    for (size_t i = 0; i < dashes->count; i++)
        period += lengths[i] =
            dashes->lengths[i] < 0 ? -dashes->lengths[i] * plot->gain.x : dashes->lengths[i];
    /* A pattern that the pen would run together is a solid line. */
    bool solid = !dashes->count || period < fmax(hl_pen_width(plot, look.pen), plot->device.lattice);
    for (size_t i = 0; i < lines->ends.count; i++) {
        hl_path line = hl_paths_at(lines, i);
        if (!solid && (double)ink->ends.count +
                              hl_line_length(line.points, line.count) / period * (double)dashes->count >
                          2.0 * HL_MOST_STROKES)
            return hl_fail(error, HL_LIMIT, "DASH gives more than %zu strokes: use longer dashes",
                           HL_MOST_STROKES);
        HL_TRY(hl_allocated(solid ? hl_paths_add(ink, line.points, line.count)
                                  : dash_line(line, lengths, dashes->count, ink),
                            error));
    }
    return HL_OK;
}

hl_status hl_add_with_look(const hl_plot *plot, const hl_paths *lines, hl_line_look look, hl_box clip,
                           hl_paths *ink, hl_error *error)
{
    if (look.width == 0)
        return add_dashed(plot, lines, look, ink, error);
    hl_paths dashes = {0};
    hl_status status = add_dashed(plot, lines, look, &dashes, error);

    for (size_t i = 0; status == HL_OK && i < dashes.ends.count; i++) {
        status =
            hl_allocated(hl_add_wide(plot, look.pen, look.width, hl_paths_at(&dashes, i), clip, ink), error);
        if (status == HL_OK && ink->points.count > HL_MOST_PLOT_VERTICES)
            status =
                hl_fail(error, HL_LIMIT,
                        "the wide lines take more than %zu vertices: give a smaller WIDTH, or a wider pen",
                        HL_MOST_PLOT_VERTICES);
    }
    hl_paths_free(&dashes);
    return status;
}

hl_status hl_ink_lines(hl_plot *plot, hl_error *error)
{
    HL_EACH (hl_line_batch, batch, plot->lines) {
        HL_TRY(hl_add_with_look(plot, &batch->lines, batch->look, plot->clip, &plot->ink[batch->look.pen - 1],
                                error));
        if (batch->look.width > 0)
            plot->has_passes[batch->look.pen - 1] = true;
        hl_paths_free(&batch->lines);
    }
    for (int pen = 0; pen < HL_MOST_PENS; pen++) {
        HL_TRY(hl_allocated(hl_add_strokes(&plot->ink[pen], &plot->fills[pen]), error));
        hl_paths_free(&plot->fills[pen]);
    }
    return HL_OK;
}
