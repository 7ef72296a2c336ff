/* From the plot's ink to its files: a sheet for each tile, its strokes in order, and a file for it or for
 * each of its pens. */
#include "base/text.h"
#include "geometry/plane/thin.h"
#include "plot/device/arcs.h"
#include "plot/plot_state.h"
#include "plot/strokes/strokes.h"

/* The pen stays down across a gap that its own width would fill, or of this many millimetres. The middle of
 * the gap has the half of the tolerance that thinning leaves. */
#define UNSEEN_GAP 0.05
/* In millimetres: it keeps a line that lies along the edge of a tile. */
#define ROUNDING 1e-6

typedef struct {
    hl_plot *plot;
    hl_plot_sink sink;
    void *context;
    const char *names[HL_MOST_PENS];
    hl_paths strip[HL_MOST_PENS], tile[HL_MOST_PENS]; /* the ink of a row of tiles, and of one of them */
    hl_doubles bulges[HL_MOST_PENS];
    bool used[HL_MOST_PENS];
    size_t files;
    hl_bytes output;
} delivery;

/* Positions are rounded, never steps, so that long lines do not drift. */
static bool snap(const hl_device *device, hl_paths *strokes)
{
    hl_paths made = {0};
    bool ok = true;
    for (size_t stroke = 0; ok && stroke < strokes->ends.count; stroke++) {
        hl_path path = hl_paths_at(strokes, stroke);
        for (size_t i = 0; ok && i < path.count; i++) {
            hl_point p = hl_on_lattice(device, path.points[i]);
            size_t count = hl_paths_open(&made).count;
            if (i == 0 || !hl_same(p, HL_LAST(made.points)) || (count == 1 && i + 1 == path.count))
                ok = HL_PUSH(made.points, p);
        }
        ok = ok && hl_paths_end(&made);
    }
    return hl_replace_strokes(strokes, &made, ok);
}

static void bridge_gaps(hl_paths *strokes, double widest)
{
    size_t kept = 0;
    for (size_t i = 0; i < strokes->ends.count; i++) {
        size_t end = strokes->ends.at[i];
        if (i + 1 == strokes->ends.count ||
            hl_distance(strokes->points.at[end - 1], strokes->points.at[end]) > widest)
            strokes->ends.at[kept++] = end;
    }
    strokes->ends.count = kept;
}

/* Some of the tolerance has gone to thinning, to joins and to the chords of true curves. Passes that lie side
 * by side must still overlap when each has moved its own way. No line is held closer than the output's
 * rounding.
 */
static double fitting_tolerance(const hl_plot *plot, int pen)
{
    const hl_plot_options *options = &plot->options;
    double tolerance = plot->tolerance - hl_thinning_distance(plot) - hl_joining_distance(plot);
    if (plot->curves.count)
        tolerance -= HL_FINE_SHARE * plot->tolerance;
    if (plot->has_passes[pen - 1] && hl_pen_width(plot, pen) > hl_pass_spacing(plot, pen))
        tolerance = fmin(tolerance, (hl_pen_width(plot, pen) - hl_pass_spacing(plot, pen)) / 2);
    bool has_unit = options->format == HL_PLOT_HPGL || !isnan(options->unit);
    return fmax(tolerance, 0.75 * (has_unit ? plot->device.lattice : HL_LAST_DIGIT));
}

/* Where the rounding of arcs would take most of the tolerance, straight strokes are fewer. */
static bool leaves_room_for_arcs(const hl_plot *plot, int pen)
{
    return fitting_tolerance(plot, pen) > 1.45 * hl_usual_arc_error(&plot->options, &plot->device);
}

/* They have hardly been thinned, since arcs were to be fitted. */
static bool thin_strokes(hl_paths *strokes, double within)
{
    hl_paths made = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < strokes->ends.count; i++) {
        hl_path stroke = hl_paths_at(strokes, i);
        hl_point *points = strokes->points.at + hl_paths_start(strokes, i);
        ok = hl_paths_add(&made, points,
                          hl_thin_line(points, stroke.count, within, hl_is_closed(points, stroke.count)));
    }
    return hl_replace_strokes(strokes, &made, ok);
}

/* Straight strokes are rounded first, so that more of their ends meet. Arcs are rounded as they are fitted.
 */
static bool arrange_pen(delivery *job, const hl_page *page, int pen, hl_point start, hl_paths *ink)
{
    hl_plot *plot = job->plot;
    bool optimize = plot->options.optimize;
    bool fits_arcs = page->bulges && leaves_room_for_arcs(plot, pen);
    job->bulges[pen - 1].count = 0;
    if (page->bulges && !fits_arcs && !thin_strokes(ink, fitting_tolerance(plot, pen) / 2))
        return false;
    if (!fits_arcs && !snap(&plot->device, ink))
        return false;
    if (optimize && !(hl_chain_strokes(ink) && hl_order_strokes(ink, start, &plot->team)))
        return false;
    if (fits_arcs &&
        !hl_fit_strokes(page, fitting_tolerance(plot, pen), ink, &job->bulges[pen - 1], &plot->team))
        return false;
    if (optimize)
        bridge_gaps(ink, fmin(plot->tolerance, fmax(hl_pen_width(plot, pen), UNSEEN_GAP)));
    return true;
}

static bool arrange_strokes(delivery *job, const hl_page *page, hl_paths *pens)
{
    hl_plot_report *report = &job->plot->report;
    hl_point at = page->device->origin;
    bool started = false;
    for (int pen = page->first_pen; pen <= page->last_pen; pen++) {
        hl_paths *ink = &pens[pen - 1];
        if (ink->ends.count && !arrange_pen(job, page, pen, at, ink))
            return false;
        for (size_t i = 0; i < ink->ends.count; i++) {
            hl_path stroke = hl_paths_at(ink, i);
            if (started)
                report->pen_up += hl_distance(at, stroke.points[0]) / 1000;
            for (size_t k = 1; k < stroke.count; k++)
                report->pen_down += hl_length_of_arc(hl_move_of(page, pen, i, k)) / 1000;
            at = stroke.points[stroke.count - 1];
            started = true;
        }
        report->strokes += ink->ends.count;
    }
    return true;
}

static hl_status deliver_file(delivery *job, hl_paths *pens, hl_plot_file file, hl_error *error)
{
    static void (*const writers[])(const hl_page *, hl_bytes *) = {hl_write_hpgl, hl_write_gcode,
                                                                   hl_write_svg, hl_write_steps};
    hl_plot *plot = job->plot;
    const hl_page page = {&plot->options,
                          &plot->device,
                          pens,
                          job->names,
                          file.pen ? file.pen : 1,
                          file.pen ? file.pen : HL_MOST_PENS,
                          plot->tolerance,
                          hl_draws_arcs(plot) ? job->bulges : NULL};
    if (++job->files > HL_MOST_FILES)
        return hl_fail(error, HL_LIMIT,
                       "TILES and SPLIT give more than %d files: give larger PAPER, or leave out SPLIT",
                       HL_MOST_FILES);
    HL_TRY(hl_team_status(&plot->team, arrange_strokes(job, &page, pens), error));
    plot->report.seconds += hl_time_page(&page);
    job->output.size = 0;
    writers[plot->options.format](&page, &job->output);
    HL_TRY(hl_allocated(!job->output.failed, error));

    char suffix[64] = "";
    size_t used =
        pens == job->tile ? hl_format(suffix, sizeof suffix, "-r%zuc%zu", file.row, file.column) : 0;
    if (file.pen)
        hl_format(suffix + used, sizeof suffix - used, "-pen%d", file.pen);
    file.suffix = suffix;
    file.data = job->output.data;
    file.length = job->output.size;
    return job->sink(job->context, &file) ? HL_OK : hl_fail(error, HL_IO, "a file of the plot was not taken");
}

/* A blank sheet is still one file. */
static hl_status deliver_sheet(delivery *job, hl_paths *pens, size_t row, size_t column, hl_error *error)
{
    hl_plot_file file = {sizeof file, .row = row, .column = column};
    for (int pen = 1; pen <= HL_MOST_PENS; pen++) {
        if (!pens[pen - 1].ends.count)
            continue;
        if (!job->used[pen - 1])
            job->plot->report.pens++;
        job->used[pen - 1] = true;
        if (job->plot->options.split == HL_SPLIT_PENS) {
            file.pen = pen;
            HL_TRY(deliver_file(job, pens, file, error));
        }
    }
    return file.pen ? HL_OK : deliver_file(job, pens, file, error);
}

static bool cut_out(const hl_paths *pens, hl_box box, hl_paths *parts)
{
    bool ok = true;
    for (int pen = 0; pen < HL_MOST_PENS; pen++) {
        hl_paths_clear(&parts[pen]);
        for (size_t i = 0; ok && i < pens[pen].ends.count; i++)
            ok = hl_add_clipped(&parts[pen], box, hl_paths_at(&pens[pen], i).points,
                                hl_paths_at(&pens[pen], i).count);
    }
    return ok;
}

/* Rows and columns count from 1, at the top left. */
static bool cut_tile(delivery *job, size_t row, size_t column)
{
    const hl_plot *plot = job->plot;
    hl_point low = hl_box_corner(plot->window, 0), size = hl_sub(hl_box_corner(plot->window, 2), low);
    hl_point corner = {(double)(column - 1) * size.x, (double)(plot->report.rows - row) * size.y};
    hl_box strip = {plot->area.xmin, corner.y, plot->area.xmax, corner.y + size.y};
    if ((column == 1 && !cut_out(plot->ink, hl_box_grown(strip, plot->device.lattice), job->strip)) ||
        !cut_out(job->strip, hl_box_grown(hl_box_between(corner, hl_add(corner, size)), ROUNDING), job->tile))
        return false;
    for (int pen = 0; pen < HL_MOST_PENS; pen++)
        HL_EACH (hl_point, p, job->tile[pen].points)
            *p = hl_add(hl_sub(*p, corner), low);
    return hl_mark_tile(plot, row, column, &job->tile[plot->options.frame_pen - 1]);
}

static hl_status deliver_tiles(delivery *job, hl_error *error)
{
    for (size_t row = 1; row <= job->plot->report.rows; row++)
        for (size_t column = 1; column <= job->plot->report.columns; column++) {
            hl_team *team = &job->plot->team;
            HL_TRY(hl_team_status(team, hl_team_goes_on(team) && cut_tile(job, row, column), error));
            HL_TRY(deliver_sheet(job, job->tile, row, column, error));
        }
    return HL_OK;
}

static void name_pens(delivery *job)
{
    const hl_plot *plot = job->plot;
    HL_EACH (const hl_sheet_feature, feature, plot->features) {
        const int pens[] = {feature->pen, feature->hatch_pen, feature->label_pen};
        for (size_t i = 0; i < HL_COUNT(pens); i++)
            if (pens[i] && !job->names[pens[i] - 1])
                job->names[pens[i] - 1] = plot->layers.at[feature->layer].name;
    }
}

hl_status hl_deliver_files(hl_plot *plot, hl_plot_sink sink, void *context, hl_error *error)
{
    delivery job = {plot, sink, context};
    name_pens(&job);
    if (hl_draws_arcs(plot) && plot->tolerance < 1.5 * hl_usual_arc_error(&plot->options, &plot->device))
        hl_note(&plot->options.work,
                "ARCS has no effect on the plot: the device's unit is too coarse for arcs within %.3g mm; "
                "give a larger PAPER_TOLERANCE",
                plot->tolerance);
    plot->report.width = plot->device.sheet.x / 1000;
    plot->report.height = plot->device.sheet.y / 1000;
    hl_status status =
        isnan(plot->window.xmin) ? deliver_sheet(&job, plot->ink, 1, 1, error) : deliver_tiles(&job, error);
    for (int pen = 0; pen < HL_MOST_PENS; pen++) {
        hl_paths_free(&job.strip[pen]);
        hl_paths_free(&job.tile[pen]);
        free(job.bulges[pen].at);
    }
    hl_bytes_free(&job.output);
    return status;
}
