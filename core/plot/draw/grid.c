/* The lines of the grid or the graticule, which also give the frame its ticks. */
#include "plot/map/round.h"
#include "plot/plot_state.h"
#include "plot/strokes/strokes.h"
#include "plot/strokes/twins.h"

static hl_status make_straight_lines(hl_plot *plot, int axis, hl_error *error)
{
    hl_box frame = plot->frame;
    double gain = axis ? plot->gain.y : plot->gain.x, shift = axis ? plot->shift.y : plot->shift.x;
    double low = ((axis ? frame.ymin : frame.xmin) - shift) / gain,
           high = ((axis ? frame.ymax : frame.xmax) - shift) / gain;
    double usual = plot->options.axes
                       ? (high - low) / 11
                       : fmax(fmax(frame.xmax - frame.xmin, frame.ymax - frame.ymin) / 10, 24) / gain;
    double given = plot->grid_step / (plot->grid_unit == HL_METRES ? hl_ground_metres(&plot->ground) : 1);
    double step = given > 0 ? given : hl_round_step(usual), first = ceil(low / step - 1e-9);
    if (!((high - low) / step < HL_MOST_GRID_LINES))
        return hl_fail(error, HL_LIMIT, "GRID=%g gives more than %d lines: give a wider spacing", step,
                       HL_MOST_GRID_LINES);
    for (int i = 0; i <= HL_MOST_GRID_LINES && first + i <= high / step + 1e-9; i++) {
        hl_grid_line line = {(first + i) * step + 0.0, axis};
        double at = line.value * gain + shift;
        const hl_point ends[2] = {{axis ? frame.xmin - 1 : at, axis ? at : frame.ymin - 1},
                                  {axis ? frame.xmax + 1 : at, axis ? at : frame.ymax + 1}};
        HL_TRY(hl_allocated(HL_PUSH(plot->grid_lines, line) && hl_paths_add(&plot->grid, ends, 2), error));
    }
    return HL_OK;
}

hl_status hl_draw_grid(hl_plot *plot, hl_error *error)
{
    const hl_plot_options *options = &plot->options;
    bool framed = options->frame || options->axes;
    if (!framed && plot->grid_step == 0)
        return HL_OK;
    if (plot->graticule)
        HL_TRY(hl_make_graticule(plot, error));
    for (int axis = 0; axis < 2 && !plot->graticule; axis++)
        HL_TRY(make_straight_lines(plot, axis, error));
    /* A line along the frame is left to the frame. */
    hl_box inside = hl_box_grown(plot->frame, framed ? -1e-6 : 1e-6);
    hl_paths lines = {0};
    bool ok = true;
    for (size_t i = 0; ok && plot->grid_step != 0 && i < plot->grid.ends.count; i++)
        ok = hl_add_clipped(&lines, inside, hl_paths_at(&plot->grid, i).points,
                            hl_paths_at(&plot->grid, i).count);
    /* Meridians run together at a pole, and one can be the edge of the world. */
    hl_inking inking = hl_inking_over(plot->clip, hl_twin_distance(plot, options->frame_pen));
    ok = ok && (!plot->graticule || hl_remove_twins(&inking, &lines, &plot->team)) &&
         hl_add_strokes(&plot->fills[options->frame_pen - 1], &lines);
    hl_inking_free(&inking);
    hl_paths_free(&lines);
    return hl_team_status(&plot->team, ok, error);
}
