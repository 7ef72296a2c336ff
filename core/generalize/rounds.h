/* The rounds in which a map is generalized in cells, in their order. A job leaves out those that it does not
 * need. */
#ifndef HL_GENERALIZE_ROUNDS_H
#define HL_GENERALIZE_ROUNDS_H

#include "hyperline/generalize.h"
#include "topology/cells/cells.h"

typedef enum {
    HL_NO_ROUND,
    HL_CHORDS_ROUND,       /* for a source's circular arcs */
    HL_WELDING_ROUND,      /* for SNAP, so that the next sees the lines that it joins */
    HL_WHOLE_LAYERS_ROUND, /* lines and places are ranked, thinned and joined */
    HL_COVER_ROUND,        /* see cover_rounds.h for this and the next, and for the two after the grid */
    HL_COVER_JOINING_ROUND,
    HL_DRAWING_ROUND,
    HL_GRID_ROUND, /* for PRECISION */
    HL_LEFTOVER_ROUND,
    HL_LAST_JOINING_ROUND,
    HL_LISTING_ROUND, /* for OUTPUT=OMITTED */
    HL_ROUND_PURPOSE_COUNT
} hl_round_purpose;

/* The widest tolerance that a shape of a layer may have. */
hl_gauge hl_widest_tolerance(const hl_source_facts *source, const hl_generalize_options *options);

/* The kinds of part that a layer's source has, as in select/contents.h. */
unsigned hl_contents_in_plan(const hl_plan *plan, size_t layer);

/* These are in whole_layers.c. */
bool hl_needs_welding_round(const hl_cells *cells);
bool hl_needs_whole_layers(const hl_cells *cells);
hl_status hl_run_on_whole_layers(hl_cell_task *task, hl_error *error);

#endif
