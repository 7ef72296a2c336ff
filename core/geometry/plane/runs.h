/* Finds the segments of two lines, or of one, that may meet. */
#ifndef HL_GEOMETRY_PLANE_RUNS_H
#define HL_GEOMETRY_PLANE_RUNS_H

#include "geometry/plane/plane.h"

/* Segments `first` to `end` - 1 of a line whose points are `stride` bytes apart. A single point is one
 * segment. */
typedef struct {
    const void *points;
    size_t stride, last_point;
    size_t first, end;
} hl_run;

static inline hl_point hl_run_point(const hl_run *run, size_t index)
{
    return *(const hl_point *)((const char *)run->points + HL_MIN(index, run->last_point) * run->stride);
}

hl_box hl_run_box(const hl_run *run);

/* Returning false stops the search, which then returns false too. */
typedef bool (*hl_pair_visit)(void *context, size_t first_segment, size_t second_segment);

/* Visits at least the pairs that meet inside `window`. */
bool hl_run_pairs(hl_run a, hl_run b, hl_box window, hl_pair_visit visit, void *context);
/* Visits the pairs whose boxes come within a margin of each other. It is meant for short runs. */
bool hl_run_near_pairs(hl_run a, hl_run b, hl_point margin, hl_pair_visit visit, void *context);
/* The same, for a caller that knows a window which both segments of any such pair meet. */
bool hl_run_near_pairs_in(hl_run a, hl_run b, hl_box window, hl_point margin, hl_pair_visit visit,
                          void *context);
/* The same as hl_run_pairs within one run, the earlier segment first. Neighbours are left out unless they
 * turn sharply. */
bool hl_run_self_pairs(hl_run run, hl_pair_visit visit, void *context);

#endif
