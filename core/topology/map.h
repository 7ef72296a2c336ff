/* The inside of hl_map. */
#ifndef HL_TOPOLOGY_MAP_H
#define HL_TOPOLOGY_MAP_H

#include "base/hash_table.h"
#include "geometry/shapes/shape_list.h"
#include "hyperline/map.h"
#include "hyperline/topology.h"

typedef struct {
    char *name; /* may be NULL */
    const hl_option_table *table;
    void *options; /* a checked struct of this release's size */
    size_t first_shape;
    bool has_offsets; /* some of its shapes have their own */
} hl_map_layer;

enum { HL_NO_OWN_MOVE = 255 };

typedef struct hl_cell hl_cell;

struct hl_map {
    const hl_shapes *shapes; /* `own`, or a caller's list */
    hl_shapes own;
    HL_ARRAY(hl_map_layer) layers;
    /* These may end early. The shapes after their end have no value of their own. */
    HL_ARRAY(hl_length) tolerances;
    hl_doubles offsets;
    hl_doubles spent; /* the share of its tolerance that a shape has used before this job, to close a gap */
    HL_ARRAY(uint8_t) fair_moves; /* for each vertex, or HL_NO_OWN_MOVE */
    hl_indices classes, ranks;    /* places in `texts`, or HL_NONE for a null */
    HL_ARRAY(char *) texts;       /* each distinct value once */
    hl_hash_table text_numbers;
    /* A list that stands for a map has one set of options, and this number of a layer for each shape. */
    const uint32_t *layer_numbers;
    hl_cell *cell; /* if the map is one cell of a larger one; the job keeps its account there */
};

/* Makes a map of a caller's list, which it borrows, with the layers and the tolerances of `given`. `table`
 * and `options` may both be NULL. The caller releases the map, whatever the result. */
hl_status hl_map_of_list(hl_map *map, const hl_shapes *shapes, const hl_topology *given,
                         const hl_option_table *table, const void *options, hl_error *error);
void hl_map_release(hl_map *map);
/* Leaves only the layers. */
void hl_map_drop_shapes(hl_map *map);

/* False when out of memory. */
bool hl_map_set_spent(hl_map *map, size_t shape, double share);

static inline double hl_map_spent(const hl_map *map, size_t shape)
{
    return shape < map->spent.count ? map->spent.at[shape] : 0;
}

/* Refuses a map that has no layer, or one whose options are not all of this table. */
hl_status hl_map_expect(const hl_map *map, const hl_option_table *table, hl_error *error);

/* Puts a layer's name in front of an error, if the map has several. Returns `status`. */
hl_status hl_map_blame_layer(const hl_map *map, size_t layer, hl_status status, hl_error *error);

/* Where a layer's shapes end. */
static inline size_t hl_map_layer_end(const hl_map *map, size_t layer)
{
    return layer + 1 < map->layers.count ? map->layers.at[layer + 1].first_shape : map->shapes->shapes.count;
}

static inline uint32_t hl_map_value(const hl_indices *values, size_t shape)
{
    return shape < values->count ? values->at[shape] : HL_NONE;
}

#endif
