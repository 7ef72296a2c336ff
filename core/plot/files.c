/* From the plot's ink to its files: a sheet for each tile, its strokes in order, and a file for it or for
 * each of its pens. */
#include "base/text.h"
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

static bool arrange_strokes(hl_plot *plot, const hl_page *page, hl_paths *pens)
{
    hl_plot_report *report = &plot->report;
    hl_point at = plot->device.origin;
    bool started = false;
    for (hl_paths *ink = pens + page->first_pen - 1; ink < pens + page->last_pen; ink++) {
        if (!ink->ends.count)
            continue;
        if (!snap(&plot->device, ink) ||
            (plot->options.optimize && !(hl_chain_strokes(ink) && hl_order_strokes(ink, at, &plot->team))))
            return false;
        if (plot->options.optimize)
            bridge_gaps(ink,
                        fmin(plot->tolerance, fmax(hl_pen_width(plot, (int)(ink - pens) + 1), UNSEEN_GAP)));
        for (size_t i = 0; i < ink->ends.count; i++, started = true) {
            hl_path stroke = hl_paths_at(ink, i);
            report->pen_up += started ? hl_distance(at, stroke.points[0]) / 1000 : 0;
            report->pen_down += hl_line_length(stroke.points, stroke.count) / 1000;
            at = stroke.points[stroke.count - 1];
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
    const hl_page page = {&plot->options, &plot->device,           pens,
                          job->names,     file.pen ? file.pen : 1, file.pen ? file.pen : HL_MOST_PENS,
                          plot->tolerance};
    if (++job->files > HL_MOST_FILES)
        return hl_fail(error, HL_LIMIT,
                       "TILES and SPLIT give more than %d files: give larger PAPER, or leave out SPLIT",
                       HL_MOST_FILES);
    HL_TRY(hl_team_status(&plot->team, arrange_strokes(plot, &page, pens), error));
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
    plot->report.width = plot->device.sheet.x / 1000;
    plot->report.height = plot->device.sheet.y / 1000;
    hl_status status =
        isnan(plot->window.xmin) ? deliver_sheet(&job, plot->ink, 1, 1, error) : deliver_tiles(&job, error);
    for (int pen = 0; pen < HL_MOST_PENS; pen++) {
        hl_paths_free(&job.strip[pen]);
        hl_paths_free(&job.tile[pen]);
    }
    hl_bytes_free(&job.output);
    return status;
}
