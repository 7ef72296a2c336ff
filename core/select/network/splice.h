/* A line that is put together from stretches of others. */
#ifndef HL_SELECT_NETWORK_SPLICE_H
#define HL_SELECT_NETWORK_SPLICE_H

#include "topology/revision.h"

/* Starts as all zeros. */
typedef struct {
    hl_points points;
    hl_doubles z, m;
} hl_splice;

/* These two are false when out of memory. */
/* Adds the vertices from one to another, backward if need be. Where the line has reached the first already,
 * it is repeated only if Z or M steps there. */
bool hl_splice_append(hl_splice *splice, hl_path path, size_t from, size_t to);
/* Proposes the line in place of a route, and starts a new one. */
bool hl_splice_propose(hl_splice *splice, hl_revision *revision, size_t in_place_of);
void hl_splice_free(hl_splice *splice);

#endif
