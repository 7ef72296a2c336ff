/* The options of the drivers, grouped by purpose, for forms and manuals. */
#ifndef HYPERLINE_OPTION_GROUPS_H
#define HYPERLINE_OPTION_GROUPS_H

#include "base.h"

/* The static name of the group that an upper-case key is in, such as "Labels", or NULL for an unknown key.
 * The few options that most jobs need are in the first group, "Common". Unless `place` is NULL, it gets a
 * number that sorts keys by their groups, and within a group by importance; an unknown key sorts last. */
HL_API const char *hl_option_group(const char *key, size_t *place);

#endif
