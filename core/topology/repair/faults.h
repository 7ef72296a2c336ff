/* From a step that is in conflict to the finer levels that will mend it. */
#ifndef HL_TOPOLOGY_REPAIR_FAULTS_H
#define HL_TOPOLOGY_REPAIR_FAULTS_H

#include "topology/repair/drawing.h"

/* A step, and those of its source segments that are to be tightened. */
typedef struct {
    hl_step step;
    hl_span span;
} hl_fault;

typedef HL_ARRAY(hl_fault) hl_faults;

/* Adds a step with all of its source, or with the part that is near `focus`. False when out of memory. */
bool hl_add_fault(const hl_drawing *drawing, hl_step step, const hl_point *focus, hl_faults *faults);

/* Of the faults from `first` on, keeps those that can be tightened and that stray the most. */
void hl_blame(const hl_drawing *drawing, hl_faults *faults, size_t first);

/* Raises each fault past the level at which it was drawn. False when out of memory. */
bool hl_tighten(hl_drawing *drawing, const hl_faults *faults);

/* Adds the faults of one item. False when out of memory. */
typedef bool (*hl_fault_finder)(const void *context, size_t item, hl_faults *faults);
/* Calls `find` on the drawing's threads for each item below `count`. The faults come in no fixed order. */
bool hl_find_faults(const hl_drawing *drawing, size_t count, hl_fault_finder find, const void *context,
                    hl_faults *faults);

#endif
