/* Starts a job: picks the surface for its source and its options. */
#include "contour/idle_options.h"
#include "contour/job.h"
#include "contour/surface/grid/raster.h"
#include "contour/surface/odd_heights.h"

/* Sets the region, for a source that covers `extent`. Longitudes are taken at the turn that meets it. */
static hl_status choose_region(hl_contours *job, hl_box extent, hl_error *error)
{
    hl_contouring *settings = &job->settings;
    hl_box *window = &settings->options.window;
    double turn = hl_ground_turn(&settings->options.ground);
    settings->region = (hl_box){-INFINITY, -INFINITY, INFINITY, INFINITY};
    if (hl_has_window(settings)) {
        double shift = 0;
        if (window->xmax < extent.xmin)
            shift = turn;
        else if (window->xmin > extent.xmax)
            shift = -turn;
        hl_box moved = {window->xmin + shift, window->ymin, window->xmax + shift, window->ymax};
        if (hl_boxes_meet(moved, extent))
            *window = moved;
        settings->region = *window;
        if (hl_is_trend(&settings->options))
            extent = *window;
    }
    settings->clip = *window;
    if (settings->options.boundary && extent.xmin <= extent.xmax) {
        HL_TRY(hl_boundary_new(settings->options.boundary, turn, extent, &settings->options.work,
                               &job->boundary, error));
        settings->region = hl_box_overlap(settings->region, hl_boundary_box(job->boundary));
    }
    settings->report.extent = hl_box_overlap(extent, settings->region);
    return HL_OK;
}

static hl_status start_on_grid(hl_contours *job, const hl_grid *grid, hl_error *error)
{
    hl_contouring *settings = &job->settings;
    HL_TRY(hl_check_grid(grid, error));
    memcpy(&job->grid, grid, HL_MIN(grid->size, sizeof *grid));
    HL_TRY(choose_region(job, hl_grid_extent(grid), error));
    return hl_is_trend(&settings->options)
               ? hl_trend_surface(grid, (hl_path){0}, settings, &job->sweep.surface, error)
               : hl_grid_surface(grid, settings, &job->sweep.surface, error);
}

static hl_status start_on_samples(hl_contours *job, hl_samples *samples, hl_path points, hl_error *error)
{
    hl_contouring *settings = &job->settings;
    HL_TRY(hl_collect_samples(samples, points, &settings->options, error));
    hl_note_stray_samples(&settings->options, hl_samples_path(samples), points.count);
    HL_TRY(choose_region(job, hl_box_around(samples->points.at, samples->points.count), error));
    if (hl_is_trend(&settings->options))
        return hl_trend_surface(NULL, hl_samples_path(samples), settings, &job->sweep.surface, error);
    HL_TRY(hl_scattered_surface(samples, settings, &job->sweep.surface, error));
    job->mesh = hl_surface_mesh(job->sweep.surface);
    return HL_OK;
}

static hl_status make_surface(hl_contours *job, const hl_grid *grid, const hl_path *points,
                              const double *coefficients, hl_error *error)
{
    hl_contouring *settings = &job->settings;
    job->sweep.settings = settings;
    if (!grid && hl_has_cells(settings))
        return hl_fail(error, HL_INVALID, "CELLS is for a raster: use WINDOW");
    if (!grid && settings->options.edge != HL_EDGE_CENTRES)
        return hl_fail(error, HL_INVALID,
                       "EDGE is for a raster: MAX_EDGE or BOUNDARY says where other surfaces end");
    if (!grid && !points) {
        HL_TRY(choose_region(job, settings->options.window, error));
        return hl_equation_surface(coefficients, settings, &job->sweep.surface, error);
    }
    if (settings->options.quadratic)
        return hl_fail(error, HL_INVALID,
                       "QUADRATIC is an equation, and takes no source; FIT=QUADRATIC fits one to the source");
    if (grid)
        return start_on_grid(job, grid, error);
    hl_samples samples = {0};
    hl_status status = start_on_samples(job, &samples, *points, error);
    hl_samples_free(&samples);
    return status;
}

static hl_status start_job(const hl_grid *grid, const hl_path *points, const double *coefficients,
                           const hl_contour_options *options, hl_contours **result, hl_error *error)
{
    hl_contours *job = HL_NEW(hl_contours, 1);
    hl_status status = job ? hl_contouring_init(&job->settings, options, error) : hl_no_memory(error);
    if (status == HL_OK)
        status = make_surface(job, grid, points, coefficients, error);
    if (status == HL_OK)
        hl_note_idle_options(&job->settings, grid     ? HL_FROM_GRID
                                             : points ? HL_FROM_POINTS
                                                      : HL_FROM_EQUATION);
    else
        hl_contours_free(job);
    *result = status == HL_OK ? job : NULL;
    return status;
}

hl_status hl_contour_grid(const hl_grid *grid, const hl_contour_options *options, hl_contours **job,
                          hl_error *error)
{
    return start_job(grid, NULL, NULL, options, job, error);
}

hl_status hl_contour_points(hl_path points, const hl_contour_options *options, hl_contours **job,
                            hl_error *error)
{
    return start_job(NULL, &points, NULL, options, job, error);
}

hl_status hl_contour_equation(const double *coefficients, const hl_contour_options *options,
                              hl_contours **job, hl_error *error)
{
    return start_job(NULL, NULL, coefficients, options, job, error);
}
