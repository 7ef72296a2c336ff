/* A job: it turns what the sweep has traced into lines or polygons, one at a time. */
#include "contour/assemble/bands.h"
#include "contour/assemble/tidy.h"
#include "contour/job.h"
#include "contour/summits.h"
#include "contour/surface/grid/raster.h"
#include "geometry/plane/clip.h"
#include "geometry/shapes/shape_list.h"

/* Takes each run of segments that start in the job's cells. */
static bool take_own_segments(hl_contours *job, const hl_point *points, size_t count)
{
    /* The blocks along the grid's edge own the lines that end on it. */
    hl_box cells = job->settings.options.cells;
    cells = (hl_box){cells.xmin <= 0 ? -INFINITY : cells.xmin, cells.ymin <= 0 ? -INFINITY : cells.ymin,
                     cells.xmax >= (double)job->grid.columns ? INFINITY : cells.xmax,
                     cells.ymax >= (double)job->grid.rows ? INFINITY : cells.ymax};
    for (size_t first = 0, i = 0; i < count; i++) {
        hl_point place = hl_grid_place(&job->grid, points[i]);
        if (i + 1 < count && hl_box_holds(cells, place) && place.x < cells.xmax && place.y < cells.ymax)
            continue;
        if (i > first && !hl_paths_add(&job->ready, points + first, i - first + 1))
            return false;
        first = i + 1;
    }
    return true;
}

/* Takes what the job wants of a piece of a line that has been clipped. */
static bool take_piece(void *context, const hl_point *points, size_t count)
{
    hl_contours *job = context;
    if (hl_has_cells(&job->settings))
        return take_own_segments(job, points, count);
    return hl_paths_add(&job->ready, points, count);
}

static bool take_line(hl_contours *job, hl_path line)
{
    if (hl_is_clipped(&job->settings))
        return hl_clip_line(job->settings.clip, line.points, line.count, &job->scratch, take_piece, job);
    return take_piece(job, line.points, line.count);
}

static bool take_line_in_boundary(hl_contours *job, hl_path line)
{
    hl_paths_clear(&job->bounds);
    bool ok = hl_boundary_clip_line(job->boundary, line, &job->bounds);
    for (size_t i = 0; ok && i < job->bounds.ends.count; i++)
        ok = take_line(job, hl_paths_at(&job->bounds, i));
    return ok;
}

static hl_status prepare_line(hl_contours *job, bool *more, hl_error *error)
{
    const hl_contouring *settings = &job->settings;
    hl_strands *done = &job->sweep.lines.done;
    if (job->next_line == done->count) {
        hl_strands_clear(done);
        job->next_line = 0;
        *more = !job->sweep.finished;
        return *more ? hl_sweep_on(&job->sweep, error) : HL_OK;
    }
    hl_strand *line = &done->at[job->next_line++];
    hl_tidy_line(line, settings);
    const hl_point *points = hl_strand_points(line);
    double level = settings->levels.values.at[line->level];
    job->contour = (hl_contour){level, level, settings->levels.is_index[line->level]};
    if (hl_is_speck(line, settings))
        return HL_OK;
    hl_path path = {points, line->count};
    return hl_allocated(job->boundary ? take_line_in_boundary(job, path) : take_line(job, path), error);
}

static int order_points(hl_point a, hl_point b)
{
    return a.x != b.x ? HL_ORDER(a.x, b.x) : HL_ORDER(a.y, b.y);
}

static int by_level(const void *first, const void *second)
{
    const hl_strand *a = first, *b = second;
    hl_point p = hl_strand_points(a)[0], q = hl_strand_points(b)[0];
    return a->level != b->level ? HL_ORDER(a->level, b->level) : order_points(p, q);
}

static int by_rank(const void *first, const void *second)
{
    const hl_rim *a = first, *b = second;
    return a->rank != b->rank ? HL_ORDER(a->rank, b->rank) : order_points(a->from, b->from);
}

static hl_status sweep_whole(hl_contours *job, hl_error *error)
{
    while (!job->sweep.finished)
        HL_TRY(hl_sweep_on(&job->sweep, error));
    HL_EACH (hl_strand, line, job->sweep.lines.done)
        hl_tidy_line(line, &job->settings);
    HL_SORT(job->sweep.lines.done, by_level);
    HL_SORT(job->sweep.rims, by_rank);
    return HL_OK;
}

/* A band has the lines above it on its left as they are, and those below it once they are turned round. */
static bool gather_bounds(hl_contours *job, uint32_t rank)
{
    const hl_strands *lines = &job->sweep.lines.done;
    const hl_rims *rims = &job->sweep.rims;
    hl_paths_clear(&job->bounds);
    for (size_t i = job->next_line; i < lines->count && lines->at[i].level <= rank; i++) {
        const hl_strand *line = &lines->at[i];
        if (line->level < rank) {
            hl_reverse(hl_strand_points(line), line->count);
            job->next_line++;
        }
        if (line->count && !hl_paths_add(&job->bounds, hl_strand_points(line), line->count))
            return false;
    }
    for (; job->next_rim < rims->count && rims->at[job->next_rim].rank == rank; job->next_rim++) {
        hl_point ends[2] = {rims->at[job->next_rim].from, rims->at[job->next_rim].to};
        if (job->settings.mirrored)
            hl_reverse(ends, 2);
        if (!hl_same(ends[0], ends[1]) && !hl_paths_add(&job->bounds, ends, 2))
            return false;
    }
    return true;
}

static size_t ready_count(const hl_contours *job)
{
    return hl_wants_bands(&job->settings) ? job->order.count : job->ready.ends.count;
}

/* Takes the next piece, or the next shell and its holes. */
static bool take_paths(hl_contours *job)
{
    bool bands = hl_wants_bands(&job->settings);
    job->paths.count = 0;
    for (; job->given < ready_count(job); job->given++) {
        hl_path path = hl_paths_at(&job->ready, bands ? job->order.at[job->given] : job->given);
        if (job->paths.count && (!bands || hl_ring_area2(path.points, path.count) > 0))
            break;
        if (!HL_PUSH(job->paths, path))
            return false;
    }
    return true;
}

/* Puts what is inside the boundary in place of the polygons that are ready. */
static hl_status clip_band(hl_contours *job, hl_error *error)
{
    hl_paths_clear(&job->bounds);
    while (job->given < job->order.count) {
        HL_TRY(hl_allocated(take_paths(job), error));
        HL_TRY(hl_boundary_clip_polygon(job->boundary, job->paths.at, job->paths.count, &job->bounds, error));
    }
    HL_SWAP(hl_paths, job->ready, job->bounds);
    job->given = job->order.count = 0;
    for (uint32_t i = 0; i < job->ready.ends.count; i++)
        HL_TRY(hl_allocated(HL_PUSH(job->order, i), error));
    return HL_OK;
}

static hl_status prepare_band(hl_contours *job, bool *more, hl_error *error)
{
    const hl_contouring *settings = &job->settings;
    uint32_t rank = job->next_rank;
    *more = rank <= settings->levels.values.count;
    if (!*more)
        return HL_OK;
    if (job->next_rank++ == 0)
        HL_TRY(sweep_whole(job, error));
    /* The outer bands of a list of levels end at the data's own range. */
    double floor = hl_rank_floor(&settings->levels, rank), ceiling = hl_rank_ceiling(&settings->levels, rank);
    job->contour = (hl_contour){isinf(floor) ? fmin(settings->report.lowest, ceiling) : floor,
                                isinf(ceiling) ? fmax(settings->report.highest, floor) : ceiling};
    HL_TRY(hl_allocated(gather_bounds(job, rank), error));
    if (!job->bounds.ends.count || (!settings->options.outer_bands && (isinf(floor) || isinf(ceiling))))
        return HL_OK;
    const hl_box *window = hl_is_clipped(settings) ? &settings->clip : NULL;
    HL_TRY(hl_allocated(hl_close_rings(&job->bounds, window, settings->clearance, &job->ready) &&
                            hl_nest_rings(&job->ready, &job->order),
                        error));
    return job->boundary ? clip_band(job, error) : HL_OK;
}

/* A triangle is given whole, where its centre is wanted. */
static hl_status prepare_triangle(hl_contours *job, bool *more, hl_error *error)
{
    const hl_mesh *mesh = hl_surface_mesh(job->sweep.surface);
    *more = job->next_side < mesh->corners.count;
    if (!*more)
        return HL_OK;
    HL_TRY(hl_allocated(HL_RESIZE(job->z, 4), error));
    hl_point ring[4];
    double *z = job->z.at;
    for (size_t i = 0; i < 4; i++) {
        ring[i] = mesh->points.at[mesh->corners.at[job->next_side + i % 3]];
        z[i] = mesh->z.at[mesh->corners.at[job->next_side + i % 3]];
    }
    job->next_side += 3;
    job->contour = (hl_contour){fmin(z[0], fmin(z[1], z[2])), fmax(z[0], fmax(z[1], z[2]))};
    hl_point centre = hl_times(hl_add(ring[0], hl_add(ring[1], ring[2])), 1.0 / 3);
    if (!hl_box_holds(job->settings.region, centre) ||
        (job->boundary && !hl_boundary_holds(job->boundary, centre)))
        return HL_OK;
    return hl_allocated(hl_paths_add(&job->ready, ring, 4), error);
}

/* Gives the paths their heights, and hands them to the result. */
static bool finish_contour(hl_contours *job)
{
    const hl_contour_options *options = &job->settings.options;
    if (options->output != HL_CONTOUR_TRIANGLES)
        job->z.count = 0;
    HL_EACH (const hl_path, path, job->paths)
        while (options->with_z && job->z.count < path->count)
            if (!HL_PUSH(job->z, job->contour.elev_min))
                return false;
    HL_EACH (hl_path, path, job->paths)
        path->z = job->z.at;
    const hl_path *first = job->contour.paths = job->paths.at;
    job->contour.path_count = job->paths.count;
    /* With high ground on its right, a line goes anticlockwise round a hollow. */
    job->contour.is_depression = options->output == HL_CONTOUR_LINES && first && job->paths.count &&
                                 hl_is_closed(first->points, first->count) &&
                                 hl_ring_area2(first->points, first->count) > 0;
    return true;
}

hl_status hl_contours_next(hl_contours *job, const hl_contour **contour, hl_error *error)
{
    static hl_status (*const prepare[])(hl_contours *, bool *,
                                        hl_error *) = {[HL_CONTOUR_LINES] = prepare_line,
                                                       [HL_CONTOUR_BANDS] = prepare_band,
                                                       [HL_CONTOUR_TRIANGLES] = prepare_triangle};
    *contour = NULL;
    if (job->failed)
        return hl_fail(error, HL_INVALID, "the job has failed: call hl_contours_rewind or hl_contours_free");
    job->failed = true;
    bool more = true;
    while (more && job->given == ready_count(job)) {
        hl_paths_clear(&job->ready);
        job->given = job->order.count = 0;
        HL_TRY(prepare[job->settings.options.output](job, &more, error));
    }
    HL_TRY(hl_allocated(take_paths(job) && finish_contour(job), error));
    *contour = more ? &job->contour : NULL;
    job->failed = false;
    return HL_OK;
}

void hl_contours_rewind(hl_contours *job)
{
    hl_sweep_reset(&job->sweep);
    hl_paths_free(&job->ready);
    hl_paths_free(&job->bounds);
    free(job->order.at);
    free(job->scratch.at);
    free(job->paths.at);
    free(job->z.at);
    *job = (hl_contours){.settings = job->settings,
                         .sweep = job->sweep,
                         .grid = job->grid,
                         .boundary = job->boundary,
                         .mesh = job->mesh};
}

static bool add_summit(const hl_contours *job, const hl_summit *summit, hl_shapes *points)
{
    if ((hl_is_clipped(&job->settings) && !hl_box_holds(job->settings.clip, summit->at)) ||
        (job->boundary && !hl_boundary_holds(job->boundary, summit->at)))
        return true;
    return hl_begin_shape(points, (int64_t)points->shapes.count + 1) &&
           hl_add_form(points, HL_WKB_POINT, HL_HAS_Z, 1) &&
           hl_add_part(points, (hl_part){.kind = HL_POINT, .dimensions = HL_HAS_Z},
                       (hl_path){&summit->at, 1, &summit->height});
}

hl_status hl_contours_summits(hl_contours *job, hl_shapes **result, hl_error *error)
{
    const hl_contour_options *options = &job->settings.options;
    *result = NULL;
    if (hl_is_trend(options) || (!job->mesh && !job->grid.columns))
        return hl_fail(error, HL_INVALID,
                       "SUMMITS are measured heights, and the surface of a trend or an equation passes "
                       "through none: leave it out");
    if (options->output == HL_CONTOUR_TRIANGLES)
        return hl_fail(
            error, HL_INVALID,
            "SUMMITS are found from the levels, and OUTPUT=TRIANGLES has none: leave one of them out");
    hl_team team;
    hl_team_init(&team, &options->work);
    const hl_terrain terrain = {&job->sweep.lines.done, job->settings.levels.values.at, &job->grid, job->mesh,
                                &team};
    hl_summits summits = {0};
    hl_shapes *points = hl_shapes_new();
    hl_contours_rewind(job);
    hl_status status = points ? sweep_whole(job, error) : hl_no_memory(error);
    if (status == HL_OK)
        status = hl_find_summits(&terrain, &summits, error);
    for (size_t i = 0; status == HL_OK && i < summits.count; i++)
        status = hl_allocated(add_summit(job, &summits.at[i], points), error);
    free(summits.at);
    hl_contours_rewind(job);
    return hl_shapes_deliver(points, status, result);
}

void hl_contours_free(hl_contours *job)
{
    if (!job)
        return;
    hl_contours_rewind(job);
    if (job->sweep.surface)
        job->sweep.surface->free(job->sweep.surface);
    hl_boundary_free(job->boundary);
    hl_levels_free(&job->settings.levels);
    free(job);
}

const hl_contour_report *hl_contours_report(const hl_contours *job)
{
    return &job->settings.report;
}
