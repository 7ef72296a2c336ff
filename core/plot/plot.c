/* Draws a plot: one list of strokes for each pen, which every format then writes as it is. */
#include "plot/plot_state.h"

static hl_status show_progress(hl_plot *plot, double done, hl_error *error)
{
    return hl_team_status(&plot->team, hl_team_reach(&plot->team, done), error);
}

hl_status hl_plot_write_files(hl_plot *plot, hl_plot_sink sink, void *context, const hl_plot_report **report,
                              hl_error *error)
{
    static hl_status (*const steps[])(hl_plot *, hl_error *) = {
        hl_assign_pens,        hl_assign_widths, hl_review_options, hl_refine_curves,      hl_project_layers,
        hl_reach_fixed_labels, hl_list_legend,   hl_lay_out_sheet,  hl_check_chorded_arcs, hl_find_masks,
        hl_draw_outlines,      hl_draw_solids,   hl_draw_hatching,  hl_draw_depressions,   hl_draw_grid,
        hl_draw_labels,        hl_ink_lines,     hl_draw_markers,   hl_draw_furniture};
    if (plot->written)
        return hl_fail(error, HL_INVALID, "the plot has already been written");
    plot->written = true;
    hl_team_init(&plot->team, &plot->options.work);
    const size_t count = HL_COUNT(steps);
    for (size_t i = 0; i < count; i++) {
        HL_TRY(steps[i](plot, error));
        HL_TRY(show_progress(plot, (double)(i + 1) / (double)(count + 1), error));
    }
    HL_TRY(hl_deliver_files(plot, sink, context, error));
    HL_TRY(show_progress(plot, 1, error));
    if (report)
        *report = &plot->report;
    return HL_OK;
}

static bool append_file(void *output, const hl_plot_file *file)
{
    hl_put(output, file->data, file->length);
    return true;
}

hl_status hl_plot_write(hl_plot *plot, hl_bytes *output, const hl_plot_report **report, hl_error *error)
{
    if (plot->options.tiles || plot->options.split != HL_SPLIT_NONE)
        return hl_fail(error, HL_INVALID, "TILES and SPLIT give several files: use hl_plot_write_files");
    HL_TRY(hl_plot_write_files(plot, append_file, output, report, error));
    return hl_allocated(!output->failed, error);
}
