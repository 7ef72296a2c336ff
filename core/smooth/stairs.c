#include "smooth/stairs.h"

/* Whether every segment is along an axis; and if so, the length of the shortest that has one. */
static bool runs_along_axes(const hl_shapes *shapes, size_t first, size_t end, double *shortest)
{
    *shortest = INFINITY;
    for (size_t number = first; number < end; number++) {
        const hl_part *part = &shapes->parts.at[number];
        for (size_t i = part->first + 1; i < part->first + part->count; i++) {
            hl_point step = hl_sub(shapes->points.at[i], shapes->points.at[i - 1]);
            double length = fabs(step.x) + fabs(step.y);
            if (fmin(fabs(step.x), fabs(step.y)) > 1e-6 * length)
                return false;
            if (length > 0)
                *shortest = fmin(*shortest, length);
        }
    }
    return true;
}

bool hl_looks_like_stairs(const hl_shapes *shapes, size_t first, size_t end, double *cell)
{
    /* A few rectangles are buildings or parcels. So it takes two dozen segments, and rings of five vertices
     * do not count. */
    enum { FEW_SEGMENTS = 24, FEW_CELLS = 3, RECTANGLE = 5 };
    if (!runs_along_axes(shapes, first, end, cell))
        return false;
    size_t segments = 0, steps = 0;
    for (size_t number = first; number < end; number++) {
        const hl_part *part = &shapes->parts.at[number];
        for (size_t i = part->first + 1; i < part->first + part->count; i++) {
            hl_point step = hl_sub(shapes->points.at[i], shapes->points.at[i - 1]);
            segments++;
            if (part->count > RECTANGLE && fabs(step.x) + fabs(step.y) < (FEW_CELLS + 0.5) * *cell)
                steps++;
        }
    }
    return segments >= FEW_SEGMENTS && 2 * steps > segments;
}
