/* What has to stay as it is, for the user or for the other cells. Every stage asks here, and so does the
 * check. */
#ifndef HL_TOPOLOGY_HELD_H
#define HL_TOPOLOGY_HELD_H

#include "topology/survey.h"

/* An arc is held if a lock has it, if one of its shapes has no tolerance left, or if the present pass is not
 * for it. One layer's lock holds a border for all the layers that share it. */
bool hl_arc_is_held(const hl_survey *survey, size_t arc);
/* The same, but not for being frozen in this cell alone. */
bool hl_arc_is_held_in_any_cell(const hl_survey *survey, size_t arc);

/* A node is held if it is on a side of the lock box of a shape that comes to it. */
bool hl_node_is_held(const hl_survey *survey, size_t node);

/* The same two questions, for the rules of one use's own shape alone. */
bool hl_use_is_held(const hl_survey *survey, const hl_use *use);
bool hl_use_holds_point(const hl_survey *survey, const hl_use *use, hl_point point);

/* Whether LOCK=OUTLINE holds a use: no other polygon of its layer has that arc as a border. */
bool hl_use_is_locked_outline(const hl_survey *survey, const hl_use *use);

/* Whether a part's own rules hold any of its arcs or nodes, so that it cannot simply be left out. */
bool hl_route_is_held(const hl_survey *survey, size_t route);

#endif
