/* The parts of a smoothing job, which runs them in turn on a whole map, or in rounds on cells. */
#ifndef HL_SMOOTH_JOB_H
#define HL_SMOOTH_JOB_H

#include "smooth/chains.h"

/* Checks a layer's options, and fills its settings. */
hl_status hl_read_smoothing(const hl_map *map, size_t layer, hl_smoothing *smoothing, hl_error *error);

/* Refuses a shape that the mode cannot draw. */
hl_status hl_check_functions(const hl_smoothing *smoothing, const hl_shapes *shapes, size_t shape,
                             hl_error *error);

/* Gives a note if a layer's parts, or a sample of them, would be better relaxed. */
void hl_suggest_relaxing(const hl_map *map, size_t layer, const hl_shapes *shapes, size_t first_part,
                         size_t end_part, const hl_work *work);

/* The distance of which snapping may use a share, where a layer gives none. `layers` has the settings of
 * each, and `mean_segment` is that of the whole map. */
hl_gauge hl_default_bound(const hl_smoothing *layers, size_t count, double mean_segment);

hl_status hl_draw_curves(const hl_map *map, const hl_smoothing *layers, double mean_segment,
                         const hl_work *work, hl_map_result **result, hl_error *error);

/* Adds the offset paths of some curves to `result`. `by_shape` has each one's own offset. It adds the parts
 * that have no room for a path to `vanished`. */
hl_status hl_offset_curves(const hl_smoothing *smoothing, const hl_shapes *curves, size_t first, size_t end,
                           const double *by_shape, hl_shapes *result, size_t *vanished, hl_error *error);
void hl_report_vanished(const hl_map *map, size_t layer, size_t vanished, const hl_work *work);

#endif
