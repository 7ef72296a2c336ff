/* One shape as a run of bytes, for a temporary file. Only the build that wrote it reads it, so structs go
 * into it as they are in memory. The roles of vertices are left out. */
#ifndef HL_GEOMETRY_SHAPES_SHAPE_RECORD_H
#define HL_GEOMETRY_SHAPES_SHAPE_RECORD_H

#include "geometry/shapes/shape_list.h"

/* Each moves the next `size` bytes, which are at least one, or returns false. */
typedef bool (*hl_byte_sink)(void *context, const void *data, size_t size);
typedef bool (*hl_byte_source)(void *context, void *data, size_t size);

/* These are false if the caller's function is, or when out of memory. The second adds the shape to the list.
 */
bool hl_put_shape_record(hl_byte_sink put, void *context, const hl_shapes *shapes, size_t shape);
bool hl_get_shape_record(hl_byte_source get, void *context, hl_shapes *shapes);

#endif
