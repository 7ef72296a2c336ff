/* A map: layers of shapes, each with its own options, whose topology is kept across all of them.
 *
 * Add a layer, add its shapes, and go on to the next layer. Then give the map to hl_generalize_map or
 * hl_smooth_map. Shapes are numbered through the whole map, in the order in which they were added. */
#ifndef HYPERLINE_MAP_H
#define HYPERLINE_MAP_H

#include "options.h"
#include "shapes.h"

/* The layers and their shapes. */
typedef struct hl_map hl_map;

/* Returns NULL when out of memory. */
HL_API hl_map *hl_map_new(void);
HL_API void hl_map_free(hl_map *map);

/* Begins a layer. `options` is a struct of `table`, or NULL for its defaults. The map copies the name and the
 * struct, but not what the struct points to, which must last as long as the map. It ignores `work`, and the
 * two arrays of `rules`. All layers need the same `ground`. `name` is for messages, and may be NULL. */
HL_API hl_status hl_map_add_layer(hl_map *map, const char *name, const hl_option_table *table,
                                  const void *options, hl_error *error);

/* The map's own list. A shape that is added to it belongs to the layer that was begun last. */
HL_API hl_shapes *hl_map_shapes(hl_map *map);

/* Gives a shape its own tolerance, in place of its layer's. 0 leaves the shape as it is. */
HL_API hl_status hl_map_set_tolerance(hl_map *map, size_t shape, hl_length tolerance, hl_error *error);

/* Give a shape its value of CLASS_FIELD or of RANK_FIELD, as text, which the map copies. A shape that is
 * given none, or NULL, has a null there. */
HL_API hl_status hl_map_set_class(hl_map *map, size_t shape, const char *value, hl_error *error);
HL_API hl_status hl_map_set_rank(hl_map *map, size_t shape, const char *value, hl_error *error);

/* For smoothing: gives a shape an offset that is added to its layer's, in the layer's units or in metres on
 * lon/lat. */
HL_API hl_status hl_map_set_offset(hl_map *map, size_t shape, double offset, hl_error *error);

/* For smoothing: gives each of a shape's vertices its own hl_fair_move, in place of its layer's. */
HL_API hl_status hl_map_set_fair_moves(hl_map *map, size_t shape, const uint8_t *moves, hl_error *error);

/* What a job made of a map. */
typedef struct hl_map_result hl_map_result;

/* Frees a result, and all that was borrowed from it. */
HL_API void hl_map_result_free(hl_map_result *result);

/* One shape for each of the map's, valid until the result is freed. One that was left out is a null geometry.
 */
HL_API const hl_shapes *hl_map_result_shapes(const hl_map_result *result);

/* The key of the option that left a shape out, such as "MIN_SIZE", or NULL if some of the shape stays.
 * `taken_by` may be NULL. It gets the number of the shape that took this one in, or SIZE_MAX if none did. */
HL_API const char *hl_map_result_omission(const hl_map_result *result, size_t shape, size_t *taken_by);

/* Gives the id of the shape that took one in. False if none did. */
HL_API bool hl_map_result_taker_id(const hl_map_result *result, size_t shape, int64_t *id);

#endif
