/* A spatial index that grows: a grid of squares, each with a list of the items whose boxes reach into it. */
#ifndef HL_PLOT_STROKES_BUCKETS_H
#define HL_PLOT_STROKES_BUCKETS_H

#include "geometry/plane/plane.h"

typedef struct {
    uint32_t item, next;
} hl_bucket_link;

typedef struct {
    hl_point corner;
    double side;
    size_t columns, rows;
    uint32_t *heads; /* each a link's number plus one; NULL while there are no items */
    HL_ARRAY(hl_bucket_link) links;
} hl_buckets;

/* The squares have at least this side. What is outside the area counts as on its edge. */
hl_buckets hl_buckets_over(hl_box area, double side);
/* False when out of memory. */
bool hl_buckets_add(hl_buckets *buckets, hl_box box, size_t item);
/* Visits the items that may meet a box, some more than once. Stops, and returns false, once a visit does. */
bool hl_buckets_search(const hl_buckets *buckets, hl_box box, bool (*visit)(void *context, size_t item),
                       void *context);
void hl_buckets_free(hl_buckets *buckets);

#endif
