/* Recognizing the outlines of a raster's cells, for which one method suits and the others do not. */
#ifndef HL_SMOOTH_STAIRS_H
#define HL_SMOOTH_STAIRS_H

#include "geometry/shapes/shape_list.h"

/* Whether in parts `first` to `end` - 1 every segment is along an axis, and most are a few cells long. If so,
 * it gives the size of a cell. */
bool hl_looks_like_stairs(const hl_shapes *shapes, size_t first, size_t end, double *cell);

#endif
