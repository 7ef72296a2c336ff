/* Makes the network of a layer that is too large for memory, by reading it twice: to find the vertices that
 * lines may share, and to cut the lines there. */
#ifndef HL_SELECT_LAYERS_TRACING_H
#define HL_SELECT_LAYERS_TRACING_H

#include "select/layers/layer.h"
#include "select/network/network.h"

enum { HL_BYTES_PER_TRACED_ARC = 80 }; /* at the peak, as measured */

/* A line of no length. */
typedef struct {
    uint32_t node;
    uint32_t link; /* one that has that node, or HL_NONE */
} hl_traced_dot;

/* The arcs are in the order of the lines, so a later visit finds those of each line by counting. A stretch
 * that several lines run along is an arc of each, and all but the first are no part of the skeleton's
 * network, though they have its link. A line of no length has one arc, and no link. */
typedef struct {
    hl_skeleton skeleton;
    hl_indices last_vertices; /* for each arc, the vertex of its line at which it ends */
    HL_ARRAY(hl_traced_dot) dots;
    hl_network network;
} hl_traced_layer;

/* `traced` is all zeros, but for the network's spacing and whether its links end with their rank. The caller
 * frees it, whatever the result. */
hl_status hl_trace_layer(hl_whole_layer *layer, hl_traced_layer *traced, hl_error *error);
void hl_traced_layer_free(hl_traced_layer *traced);

#endif
