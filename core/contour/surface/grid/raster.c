#include "contour/surface/grid/raster.h"

hl_status hl_check_grid(const hl_grid *grid, hl_error *error)
{
    const double *t = grid->transform;
    if (grid->size < offsetof(hl_grid, context) + sizeof grid->context || !(grid->heights || grid->read))
        return hl_fail(error, HL_INVALID, "the grid needs its size, and heights or a function to read them");
    if (grid->columns < 2 || grid->rows < 2)
        return hl_fail(error, HL_INVALID, "the raster is %zu by %zu cells, and contours need at least 2 by 2",
                       grid->columns, grid->rows);
    if (grid->columns > 1U << 24 || grid->rows > ((uint64_t)1 << 41) / grid->columns)
        return hl_fail(error, HL_LIMIT,
                       "the raster is %zu by %zu cells, and the limits are 2^24 columns and 2^41 cells",
                       grid->columns, grid->rows);
    if (!isfinite(t[0] + t[1] + t[2] + t[3] + t[4] + t[5]) || t[1] * t[5] == t[2] * t[4])
        return hl_fail(
            error, HL_INVALID,
            "the raster's geotransform is not finite, or gives its cells no area: set one with gdal_edit");
    return HL_OK;
}

hl_box hl_grid_extent(const hl_grid *grid)
{
    hl_box box = HL_EMPTY_BOX;
    for (int i = 0; i < 4; i++)
        box = hl_box_with(box, hl_grid_point(grid, i & 1 ? (double)grid->columns - 0.5 : -0.5,
                                             i & 2 ? (double)grid->rows - 0.5 : -0.5));
    return box;
}

hl_point hl_grid_place(const hl_grid *grid, hl_point p)
{
    const double *t = grid->transform, area = t[1] * t[5] - t[2] * t[4], x = p.x - t[0], y = p.y - t[3];
    return (hl_point){(x * t[5] - y * t[2]) / area, (y * t[1] - x * t[4]) / area};
}

hl_box hl_grid_cells(const hl_grid *grid, hl_box window)
{
    hl_box cells = HL_EMPTY_BOX;
    hl_box extent = hl_grid_extent(grid);
    window = hl_boxes_meet(window, extent) ? hl_box_overlap(window, extent)
                                           : hl_box_between(hl_box_centre(extent), hl_box_centre(extent));
    for (int i = 0; i < 4; i++)
        cells = hl_box_with(cells, hl_grid_place(grid, hl_box_corner(window, i)));
    return cells;
}

hl_grid_block hl_grid_block_over(const hl_grid *grid, hl_box cells)
{
    double columns = (double)grid->columns, rows = (double)grid->rows;
    return (hl_grid_block){
        (ptrdiff_t)HL_CLAMP(cells.xmin - 3, 0, columns - 2), (ptrdiff_t)HL_CLAMP(cells.ymin - 3, 0, rows - 2),
        (ptrdiff_t)HL_CLAMP(cells.xmax + 4, 2, columns), (ptrdiff_t)HL_CLAMP(cells.ymax + 4, 2, rows)};
}

hl_grid_block hl_grid_block_inside(const hl_grid *grid, hl_grid_block block)
{
    return (hl_grid_block){HL_MAX(block.column, 0), HL_MAX(block.row, 0),
                           HL_MIN(block.end_column, (ptrdiff_t)grid->columns),
                           HL_MIN(block.end_row, (ptrdiff_t)grid->rows)};
}

hl_status hl_read_block(const hl_grid *grid, hl_grid_block block, hl_doubles *heights, hl_error *error)
{
    hl_grid_block own = hl_grid_block_inside(grid, block);
    size_t stride = hl_grid_block_width(block), width = hl_grid_block_width(own),
           rows = (size_t)(own.end_row - own.row);
    HL_TRY(hl_allocated(HL_RESIZE(*heights, stride * (size_t)(block.end_row - block.row)) && heights->at,
                        error));
    double *first = heights->at + (size_t)(own.row - block.row) * stride + (own.column - block.column);
    hl_error failure = {.message = "the grid could not be read"};
    if (!grid->heights &&
        !grid->read(grid->context, (size_t)own.column, (size_t)own.row, width, rows, first, stride, &failure))
        return hl_fail(error, HL_IO, "%s", failure.message);
    double *filled = heights->at;
    for (size_t row = 0; row < rows; row++) {
        double *to = first + row * stride;
        if (grid->heights)
            memcpy(to, grid->heights + ((size_t)own.row + row) * grid->columns + own.column,
                   width * sizeof *to);
        while (filled < to)
            *filled++ = NAN;
        for (size_t i = 0; i < width; i++)
            to[i] += to[i] * 0; /* infinity becomes NaN */
        filled += width;
    }
    while (filled < heights->at + heights->count)
        *filled++ = NAN;
    return HL_OK;
}

hl_status hl_scan_grid(const hl_grid *grid, hl_grid_block block, hl_row_visit visit, void *context,
                       const hl_work *work, hl_error *error)
{
    hl_doubles heights = {0};
    hl_status status = HL_OK;
    block = hl_grid_block_inside(grid, block);
    size_t width = hl_grid_block_width(block);
    for (hl_grid_block strip = block; status == HL_OK && strip.row < block.end_row;
         strip.row = strip.end_row) {
        strip.end_row = HL_MIN(strip.row + 1 + 100000 / (ptrdiff_t)width, block.end_row);
        if ((status = hl_progress(work, 0, error)) == HL_OK)
            status = hl_read_block(grid, strip, &heights, error);
        for (ptrdiff_t row = strip.row; status == HL_OK && row < strip.end_row; row++)
            visit(context, heights.at + (size_t)(row - strip.row) * width, width, (size_t)row);
    }
    free(heights.at);
    return status;
}
