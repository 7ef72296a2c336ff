/* A line that is put together from stretches of others. */
#ifndef HL_SELECT_NETWORK_SPLICE_H
#define HL_SELECT_NETWORK_SPLICE_H

#include "geometry/shapes/shape_list.h"

/* Starts as all zeros. */
typedef struct {
    hl_points points;
    hl_doubles z, m;
} hl_splice;

/* Adds the vertices from one to another, backward if need be. Where the line has reached the first already,
 * it is repeated only if Z or M steps there. False when out of memory. */
bool hl_splice_append(hl_splice *splice, hl_path path, size_t from, size_t to);
/* Ends the line, which lasts until the next one is begun. */
hl_path hl_splice_end(hl_splice *splice);
void hl_splice_free(hl_splice *splice);

#endif
