/* The surface through a grid, traced in strips of rows. A cell is the square between four samples. */
#include "contour/surface/grid/cell.h"
#include "contour/surface/grid/range.h"
#include "contour/surface/grid/seam.h"
#include "contour/surface/grid/slopes.h"
#include "contour/surface/grid/steps.h"
#include "contour/surface/surface.h"

typedef struct {
    hl_surface surface;
    hl_grid grid;
    hl_repeated_grid repeated; /* what `grid` reads, if the source is global; else its margin is 0 */
    const hl_contour_options *options;
    hl_grid_block traced;
    size_t strip_rows, stride;
    hl_subdivision subdivision, quarter;
    hl_grid_loops loops;
    hl_doubles heights[2];
    hl_grid_block loaded[2];
} grid_surface;

static hl_grid_block samples_of(const grid_surface *own, size_t first_part, size_t count)
{
    hl_grid_block block = own->traced;
    block.row += (ptrdiff_t)(first_part * own->strip_rows);
    block.end_row = HL_MIN(block.row + (ptrdiff_t)(count * own->strip_rows) + 1, block.end_row);
    return block;
}

/* Puts smoothed heights in place of those in a loaded block. */
static hl_status smooth(const grid_surface *own, hl_grid_block block, double *heights, hl_team *team,
                        hl_error *error)
{
    hl_grid_block inner = hl_grid_block_inside(&own->grid, block),
                  outer = hl_grid_block_inside(&own->grid, hl_grid_block_grown(block, HL_STEP_REACH));
    size_t width = hl_grid_block_width(outer);
    hl_doubles smoothed = {0};
    hl_status status = hl_read_block(&own->grid, outer, &smoothed, error);
    if (status == HL_OK)
        status = hl_team_status(
            team,
            hl_smooth_steps(smoothed.at, width, (size_t)(outer.end_row - outer.row), own->options, team),
            error);
    for (ptrdiff_t row = inner.row; status == HL_OK && row < inner.end_row; row++)
        memcpy(heights + (size_t)(row - block.row) * own->stride + (inner.column - block.column),
               smoothed.at + (size_t)(row - outer.row) * width + (inner.column - outer.column),
               hl_grid_block_width(inner) * sizeof *heights);
    free(smoothed.at);
    return status;
}

static hl_status load(hl_surface *surface, int buffer, size_t first, size_t count, hl_team *team,
                      hl_error *error)
{
    grid_surface *own = (grid_surface *)surface;
    own->loaded[buffer] = hl_grid_block_grown(samples_of(own, first, count), HL_STENCIL);
    HL_TRY(hl_read_block(&own->grid, own->loaded[buffer], &own->heights[buffer], error));
    return own->options->z_tolerance > 0
               ? smooth(own, own->loaded[buffer], own->heights[buffer].at, team, error)
               : HL_OK;
}

/* A row of cells. */
typedef struct {
    const grid_surface *own;
    hl_tracer *tracer;
    hl_sample_row samples[2];
    ptrdiff_t row;
    size_t count;
    bool restrained; /* some slopes of the strip may have to be made gentler */
} cell_row;

static bool is_whole(const double *z, ptrdiff_t stride)
{
    return !isnan(z[0] + z[1] + z[stride] + z[stride + 1]);
}

/* Returns whether any side of the cell is open. */
static inline bool find_open_sides(const cell_row *cells, size_t i, bool open[4])
{
    const double *z = cells->samples[0].z + i;
    ptrdiff_t stride = (ptrdiff_t)cells->own->stride;
    bool holes = cells->own->options->edge == HL_EDGE_CENTRES;
    open[0] = cells->row == cells->own->traced.row || (holes && isnan(z[-stride] + z[1 - stride]));
    open[1] = i + 1 == cells->count || (holes && isnan(z[2] + z[stride + 2]));
    open[2] =
        cells->row + 2 == cells->own->traced.end_row || (holes && isnan(z[2 * stride] + z[2 * stride + 1]));
    open[3] = i == 0 || (holes && isnan(z[-1] + z[stride - 1]));
    return open[0] | open[1] | open[2] | open[3];
}

static const double *corner_of(const cell_row *cells, size_t i, int q)
{
    return cells->samples[hl_corner_row(q)].z + i + hl_corner_column(q);
}

/* Makes each side of a cell straight. */
static void straighten(hl_cell *cell)
{
    for (int q = 0; q < 4; q++) {
        double along = q < 2 ? cell->z[1] - cell->z[0] : cell->z[2] - cell->z[3],
               down = q == 1 || q == 2 ? cell->z[2] - cell->z[1] : cell->z[3] - cell->z[0];
        cell->along[q] = isnan(along) ? 0 : along;
        cell->down[q] = isnan(down) ? 0 : down;
    }
}

/* Makes the slopes at a cell's corners gentler, where ties or the options ask for that. */
static void restrain(const cell_row *cells, size_t i, hl_cell *cell)
{
    const hl_contour_options *options = cells->own->options;
    const hl_levels *levels = &cells->tracer->arcs.settings->levels;
    ptrdiff_t stride = (ptrdiff_t)cells->own->stride;
    for (int q = 0; q < 4; q++) {
        const double *z = corner_of(cells, i, q);
        /* A summit or a dip beside a height that equals a level would be a ring round nothing. */
        double passed = hl_passed_height(z, stride, cell->along[q], cell->down[q]);
        if (!isnan(passed) &&
            hl_rank_floor(levels, hl_rank_near(levels, passed, cells->tracer->arcs.least)) == passed)
            hl_calm_slopes(z, stride, passed, &cell->along[q], &cell->down[q]);
        if (options->safe_side != HL_SAFE_NONE)
            hl_hold_slopes(z, stride, options->safe_side == HL_SAFE_HIGH, &cell->along[q], &cell->down[q]);
    }
    if (options->fit == HL_FIT_LINEAR)
        straighten(cell);
}

static inline void fill_cell(const cell_row *cells, size_t i, hl_cell *cell)
{
    cell->column = cells->own->traced.column + (ptrdiff_t)i;
    cell->row = cells->row;
    for (int q = 0; q < 4; q++) {
        const hl_sample_row *row = &cells->samples[hl_corner_row(q)];
        size_t at = i + hl_corner_column(q);
        cell->z[q] = row->z[at];
        cell->along[q] = row->along[at];
        cell->down[q] = row->down[at];
    }
    if (cells->restrained)
        restrain(cells, i, cell);
    find_open_sides(cells, i, cell->open);
}

static bool trace_cell(const cell_row *cells, size_t i)
{
    hl_cell cell;
    fill_cell(cells, i, &cell);
    return hl_trace_cell(cells->tracer, &cells->own->subdivision, &cells->own->grid, &cell);
}

static bool trace_partial_cell(const cell_row *cells, size_t i)
{
    double low[4], high[4];
    bool known = false;
    for (int q = 0; q < 4; q++)
        known |= !isnan(*corner_of(cells, i, q));
    if (!known)
        return true;
    for (int q = 0; q < 4; q++)
        hl_range_around(corner_of(cells, i, q), (ptrdiff_t)cells->own->stride, &low[q], &high[q]);
    hl_cell cell;
    fill_cell(cells, i, &cell);
    return hl_trace_partial_cell(cells->tracer, &cells->own->quarter, &cells->own->grid, &cell, low, high);
}

/* Bands need the cells on the rim of the data too, whether or not a level meets them. */
static bool trace_rim(const cell_row *cells, size_t first, size_t end)
{
    bool open[4];
    for (size_t i = first; i < end; i++)
        if (find_open_sides(cells, i, open) && !trace_cell(cells, i))
            return false;
    return true;
}

static bool trace_row(const cell_row *cells)
{
    const hl_contouring *settings = cells->tracer->arcs.settings;
    const hl_sample_row *samples = cells->samples;
    double floor = INFINITY, ceiling = INFINITY;
    uint32_t rank = 0;
    for (size_t i = 0; i < cells->count;) {
        if (!is_whole(samples[0].z + i, (ptrdiff_t)cells->own->stride)) {
            if (settings->options.edge == HL_EDGE_EXTEND && !trace_partial_cell(cells, i))
                return false;
            i++;
            continue;
        }
        if (!(samples[0].z[i] >= floor && samples[0].z[i] < ceiling)) {
            rank = hl_rank_near(&settings->levels, samples[0].z[i], rank);
            floor = hl_rank_floor(&settings->levels, rank);
            ceiling = hl_rank_ceiling(&settings->levels, rank);
        }
        size_t next = cells->own->loops.cull(samples, i, cells->count, floor, ceiling);
        if (next == i) {
            if (!trace_cell(cells, i++))
                return false;
            continue;
        }
        if (hl_wants_bands(settings) && !trace_rim(cells, i, next))
            return false;
        i = next;
    }
    return true;
}

static bool trace(const hl_surface *surface, int buffer, size_t part, hl_tracer *tracer)
{
    const grid_surface *own = (const grid_surface *)surface;
    hl_grid_block strip = samples_of(own, part, 1);
    size_t width = hl_grid_block_width(strip);
    if (!HL_RESERVE(tracer->scratch, 8 * width))
        return false;
    cell_row cells = {.own = own, .tracer = tracer, .count = width - 1};
    cells.restrained = own->options->safe_side != HL_SAFE_NONE || own->options->fit == HL_FIT_LINEAR ||
                       hl_may_equal_level(&tracer->arcs.settings->levels,
                                          own->heights[buffer].at +
                                              (size_t)(strip.row - 1 - own->loaded[buffer].row) * own->stride,
                                          (size_t)(strip.end_row - strip.row + 2) * own->stride);
    for (ptrdiff_t row = strip.row; row < strip.end_row; row++) {
        double *room = tracer->scratch.at + 4 * width * (size_t)(row & 1);
        cells.samples[0] = cells.samples[1];
        cells.samples[1] = (hl_sample_row){
            own->heights[buffer].at + (size_t)(row - own->loaded[buffer].row) * own->stride + HL_STENCIL,
            room, room + width, room + 2 * width, room + 3 * width};
        own->loops.slopes(&cells.samples[1], width, (ptrdiff_t)own->stride);
        cells.row = row - 1;
        if (row > strip.row && !trace_row(&cells))
            return false;
    }
    return true;
}

static void free_surface(hl_surface *surface)
{
    grid_surface *own = (grid_surface *)surface;
    free(own->heights[0].at);
    free(own->heights[1].at);
    free(own);
}

/* Repeats the grid far enough that the cells on its seam see no edge, and has the results cut at the seam. */
static void close_seam(grid_surface *own, hl_contouring *settings)
{
    hl_box sides = hl_grid_extent(&own->grid);
    sides = hl_box_widened(sides, (hl_point){0, fabs(own->grid.transform[5])});
    settings->clip = hl_is_clipped(settings) ? hl_box_overlap(settings->clip, sides) : sides;
    settings->region = hl_box_overlap(settings->region, sides);
    own->repeated = (hl_repeated_grid){own->grid, HL_STEP_REACH + 3 * HL_STENCIL};
    own->grid = hl_widen_global_grid(&own->repeated);
}

/* The samples that the wanted lines depend on. To be extended, it takes in the holes round the grid. */
static hl_grid_block block_to_trace(const grid_surface *own, const hl_contouring *settings)
{
    const hl_grid *grid = &own->grid;
    hl_box cells = hl_grid_cells(grid, settings->region);
    if (hl_has_cells(settings)) {
        cells = settings->options.cells;
        cells.xmin += (double)own->repeated.margin;
        cells.xmax += (double)own->repeated.margin;
    }
    hl_grid_block block = hl_grid_block_over(grid, cells);
    if (settings->options.edge == HL_EDGE_EXTEND) {
        if (block.column == 0)
            block.column--;
        if (block.row == 0)
            block.row--;
        if (block.end_column == (ptrdiff_t)grid->columns)
            block.end_column++;
        if (block.end_row == (ptrdiff_t)grid->rows)
            block.end_row++;
    }
    return block;
}

hl_status hl_grid_surface(const hl_grid *grid, hl_contouring *settings, hl_surface **surface, hl_error *error)
{
    const double *t = grid->transform;
    double cell = fmin(hypot(t[1], t[4]), hypot(t[2], t[5]));
    HL_TRY(hl_refuse_point_options(settings, "a raster", error));
    HL_TRY(hl_choose_tolerance(settings, hl_grid_extent(grid), cell, cell / 20, error));
    HL_TRY(hl_refuse_window(settings, hl_grid_extent(grid), error));
    settings->mirrored = t[1] * t[5] < t[2] * t[4];
    grid_surface *own = HL_NEW(grid_surface, 1);
    HL_TRY(hl_allocated(own, error));
    *surface = &own->surface;
    memcpy(&own->grid, grid, HL_MIN(grid->size, sizeof *grid));
    own->options = &settings->options;
    if (hl_is_global_grid(grid, &settings->options.ground))
        close_seam(own, settings);
    own->traced = block_to_trace(own, settings);
    own->stride = hl_grid_block_width(own->traced) + 2 * HL_STENCIL;
    /* Smoothing reads a wide margin round each batch of strips, which thin ones would not repay. */
    own->strip_rows = HL_CLAMP(100000 / own->stride, own->options->z_tolerance > 0 ? 32 : 8, 64);
    own->quarter = hl_fan_subdivision(2);
    own->subdivision = hl_quartered_subdivision();
    own->loops = hl_fastest_grid_loops();
    size_t rows = (size_t)(own->traced.end_row - own->traced.row) - 1;
    own->surface = (hl_surface){(rows + own->strip_rows - 1) / own->strip_rows, load, trace, free_surface};
    if (hl_has_levels(settings))
        return hl_choose_grid_levels(&own->grid, hl_grid_block_grown(own->traced, HL_STENCIL), settings,
                                     error);
    /* A default interval comes from the whole grid, so that all windows agree on it. */
    return hl_choose_grid_levels(grid, hl_whole_grid(grid), settings, error);
}
