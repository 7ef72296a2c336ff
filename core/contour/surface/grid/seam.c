#include "contour/surface/grid/seam.h"

#include "geometry/ground/gauge.h"

/* In cells. A size that is rounded to six decimals, such as 0.008333 degrees, is short by far more, and does
 * leave a gap; one that was stored as a float misses by far less. */
#define SEAM_SLACK 0.05

bool hl_is_global_grid(const hl_grid *grid, const hl_ground *ground)
{
    const double *t = grid->transform, turn = hl_ground_turn(ground);
    return turn > 0 && t[2] == 0 && t[4] == 0 && fabs(turn / fabs(t[1]) - (double)grid->columns) < SEAM_SLACK;
}

static bool read_repeated(void *context, size_t column, size_t row, size_t columns, size_t rows,
                          double *heights, size_t stride, hl_error *error)
{
    const hl_repeated_grid *repeated = context;
    const hl_grid *source = &repeated->source;
    size_t first = (column + source->columns - repeated->margin % source->columns) % source->columns;
    while (columns > 0) {
        size_t width = HL_MIN(columns, source->columns - first);
        if (source->heights) {
            for (size_t i = 0; i < rows; i++)
                memcpy(heights + i * stride, source->heights + (row + i) * source->columns + first,
                       width * sizeof *heights);
        } else if (!source->read(source->context, first, row, width, rows, heights, stride, error)) {
            return false;
        }
        heights += width;
        columns -= width;
        first = 0;
    }
    return true;
}

hl_grid hl_widen_global_grid(hl_repeated_grid *repeated)
{
    hl_grid wider = repeated->source;
    wider.columns += 2 * repeated->margin;
    wider.transform[0] -= (double)repeated->margin * wider.transform[1];
    wider.heights = NULL;
    wider.read = read_repeated;
    wider.context = repeated;
    return wider;
}
