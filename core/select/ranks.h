/* The order of importance of a layer's features, by RANK_FIELD and RANKS. */
#ifndef HL_SELECT_RANKS_H
#define HL_SELECT_RANKS_H

#include "topology/map.h"

/* Refuses a list for RANKS that has an empty or a repeated value. `list` may be NULL. */
hl_status hl_check_rank_list(const char *list, hl_error *error);

/* Ranks the shapes of one layer. `ranks` has an entry for each shape of the whole map. The most important
 * value that the layer has gets 0, the next 1, and so on. A null or empty value gets HL_NONE, which is last.
 * So does one that `list`, or OpenStreetMap's list of highways, does not have; `notes`, which may be NULL, is
 * told of those. Any other value that cannot be ranked is an error. */
hl_status hl_rank_layer(const hl_map *map, size_t layer, const char *list, const hl_work *notes,
                        uint32_t *ranks, hl_error *error);

#endif
