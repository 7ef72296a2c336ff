/* Deals the shapes of a map into bundles that have no bearing on each other. A job can then take one bundle
 * at a time on each thread, with a graph that is small enough for the cache. */
#ifndef HL_TOPOLOGY_BUNDLES_H
#define HL_TOPOLOGY_BUNDLES_H

#include "base/threads.h"
#include "topology/rules.h"

/* Starts as all zeros. */
typedef struct {
    size_t count;
    uint32_t *bundle_of; /* for each shape */
    uint32_t *shapes;    /* bundle by bundle, and in the map's order within each */
    uint32_t *starts;    /* for each bundle, and for the end of the last: its place in `shapes` */
} hl_bundles;

/* These are false when out of memory or cancelled. The caller frees `bundles` either way. */

/* For a job that takes each shape alone. */
bool hl_bundle_in_order(const hl_shapes *shapes, hl_bundles *bundles);
/* Keeps together the shapes that could meet if each moved by the widest tolerance. It makes no bundles where
 * they would gain little: of a small map, of large parts, or of shapes that mostly hang together. */
bool hl_bundle_neighbours(const hl_rules *rules, hl_team *team, hl_bundles *bundles);
void hl_bundles_free(hl_bundles *bundles);

#endif
