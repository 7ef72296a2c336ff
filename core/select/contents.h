/* Refuses a rule that does not suit a layer's geometry. */
#ifndef HL_SELECT_CONTENTS_H
#define HL_SELECT_CONTENTS_H

#include "topology/map.h"

enum { HL_HAS_POINTS = 1, HL_HAS_LINES = 2, HL_HAS_POLYGONS = 4 };

/* The kinds among the shapes from `first` up to `end`. */
unsigned hl_contents_of(const hl_shapes *shapes, size_t first, size_t end);

/* Fails unless a layer has one of the `wanted` kinds, or is empty. In a layer that is mixed, a rule leaves
 * the other kinds alone. `rule` begins the message, as in "MIN_AREA is for polygons". */
hl_status hl_expect_contents(const hl_map *map, size_t layer, unsigned wanted, const char *rule,
                             hl_error *error);
/* The same for a layer whose contents are known. */
hl_status hl_expect_kinds(unsigned contents, unsigned wanted, const char *rule, hl_error *error);

#endif
