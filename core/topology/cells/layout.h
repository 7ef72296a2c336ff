/* The cells of one pass: boxes that fill the plane, each with about the same load. */
#ifndef HL_TOPOLOGY_CELLS_LAYOUT_H
#define HL_TOPOLOGY_CELLS_LAYOUT_H

#include "geometry/index/box_tree.h"
#include "topology/cells/seam.h"

/* The places where something is still to be drawn, each with all the ground that this can affect. Before the
 * first pass that is everywhere. */
typedef struct {
    bool is_everywhere;
    HL_ARRAY(hl_box) boxes;
    hl_box_tree tree; /* once the boxes are complete */
} hl_backlog;

/* These three are false when out of memory. The first adds the vertices of a path that are not yet drawn, and
 * the last has to come before any search. */
bool hl_backlog_add(hl_backlog *backlog, hl_path path, const uint8_t *marks, const hl_gauge *reach,
                    hl_bulge_limit bulge, bool fits_curves);
bool hl_backlog_add_box(hl_backlog *backlog, hl_box box);
bool hl_backlog_index(hl_backlog *backlog);

bool hl_backlog_meets(const hl_backlog *backlog, hl_box box);
void hl_backlog_free(hl_backlog *backlog);

/* A node of a k-d tree. Its lower half comes right after it. */
typedef struct {
    hl_box box;
    uint32_t upper; /* the other half, or HL_NONE for a cell */
    uint32_t cell;  /* HL_NONE for a cell with nothing to draw */
} hl_region;

typedef struct {
    HL_ARRAY(hl_region) regions;
    HL_ARRAY(hl_box) cells;
    size_t oversized;
} hl_cell_layout;

/* A box whose sides are out of every vertex's reach, however coarse the coordinates are. */
hl_box hl_plane_around(hl_box extent, const hl_gauge *reach);

/* Each sample stands for an equal load, and a cell is to have at most `most` of them. They change their
 * order. False when out of memory. The caller frees the layout either way. */
bool hl_lay_out_cells(hl_cell_layout *layout, hl_points *samples, size_t most, hl_box extent,
                      const hl_gauge *reach, const hl_backlog *backlog);
void hl_cell_layout_free(hl_cell_layout *layout);

/* An hl_cell_finder, whose context is a layout. */
const hl_box *hl_find_in_layout(const void *layout, hl_point point);
/* Appends the cells that meet a box. False when out of memory. */
bool hl_list_cells(const hl_cell_layout *layout, hl_box box, hl_indices *cells);

#endif
