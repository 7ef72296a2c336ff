/* Trims the cells of a later pass to the backlog. Where a drawing has many more vertices than its source,
 * loading what is drawn would take longer than the drawing did, and most of it is far from any seam. */
#ifndef HL_TOPOLOGY_CELLS_TRIM_H
#define HL_TOPOLOGY_CELLS_TRIM_H

#include "topology/cells/layout.h"

/* Cuts the cells of a layout into strips along the backlog, with a margin around it. They then no longer fill
 * the plane. The samples change their order. False when out of memory. */
bool hl_trim_cells(hl_cell_layout *layout, hl_points *samples, const hl_backlog *backlog, hl_gauge margin);

#endif
