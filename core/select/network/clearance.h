/* How much room the links that are already on the map leave for another. */
#ifndef HL_SELECT_NETWORK_CLEARANCE_H
#define HL_SELECT_NETWORK_CLEARANCE_H

#include "geometry/index/box_tree.h"
#include "select/network/network.h"

typedef struct {
    const hl_network *network;
    /* These have an item for each point of the sketches, which stands for the segment that starts there. */
    hl_box_tree tree;
    bool *is_shown;
} hl_clearance;

/* Lengths along a link. A line that crosses it is near it, but only one that runs its way is beside it. */
typedef struct {
    double clear;  /* with no line near */
    double beside; /* with a line beside it */
} hl_room;

/* False when out of memory. The caller frees it either way. */
bool hl_clearance_init(hl_clearance *clearance, const hl_network *network);
void hl_clearance_show(hl_clearance *clearance, const hl_link *link);
void hl_clearance_hide(hl_clearance *clearance, const hl_link *link);
void hl_clearance_free(hl_clearance *clearance);

/* Lines count if they are within `reach`. */
hl_room hl_room_for(const hl_clearance *clearance, const hl_link *link, double reach);

#endif
