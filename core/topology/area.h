/* Keeps the area of polygons. If each stretch of each arc gives as much to one side as it takes from it,
 * every polygon keeps its area, on both sides of each border. */
#ifndef HL_TOPOLOGY_AREA_H
#define HL_TOPOLOGY_AREA_H

#include "topology/reduce.h"

/* The area between some steps and their source, which is positive where they lie to the right of it. */
double hl_area_beside(const hl_guide *guide, const hl_vertex *vertices, size_t count);

/* Slides the vertices between vertex `first` and the last within scratch->tube, and adds some where there is
 * no room, until the area beside the steps is `wanted`. False when out of memory. */
bool hl_keep_area(const hl_reducer *reducer, hl_scratch *scratch, hl_trace *trace, size_t first,
                  double wanted);

/* A new array for hl_reducer.area_slack, or NULL when out of memory. In a layer that keeps areas, the slack
 * of a ring's arcs comes to about half of `share` of its area. Other rings get `otherwise`: NaN to let their
 * area change, or infinity to slide vertices but add none. */
double *hl_area_slacks(const hl_survey *survey, double share, double otherwise);

/* How much of the change that a ring's area may take is this drawing's: 1, unless the ring is drawn in
 * several cells. */
double hl_part_of_area_change(const hl_survey *survey, size_t ring);

/* A cell does not know the area of a hole that its sides have cut, so each of that hole's arcs may change it
 * only by this much, which is next to nothing. It is infinite for any other arc. */
double hl_slack_in_cut_hole(const hl_survey *survey, size_t number);

#endif
