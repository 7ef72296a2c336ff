/* What becomes of each part under MIN_SIZE, which the steps below decide in turn. */
#ifndef HL_SELECT_SMALL_VERDICTS_H
#define HL_SELECT_SMALL_VERDICTS_H

#include "select/patches.h"
#include "select/selection.h"
#include "topology/revise.h"

typedef enum {
    HL_LARGE,    /* or a point, or a piece of something large */
    HL_SMALL,    /* and not yet judged */
    HL_SPARED,   /* small, and kept */
    HL_GATHERED, /* a small face that leads a patch which is no longer small */
    HL_DROPPED,
    HL_MERGED /* a small face that has gone to another's patch */
} hl_verdict;

typedef struct {
    const hl_survey *survey;
    const hl_graph *graph;
    const hl_selection *layers;
    const uint8_t *refusals;
    /* For each route: */
    hl_box *boxes;
    uint8_t *verdicts;
    hl_patches patches;
} hl_size_judge;

static inline hl_part_kind hl_kind_of(const hl_size_judge *judge, size_t route)
{
    return (hl_part_kind)judge->graph->routes.at[route].kind;
}

/* Whether a box is small by the MIN_SIZE of this route's layer. */
static inline bool hl_is_small_box(const hl_size_judge *judge, size_t route, hl_box box)
{
    const hl_gauge *least =
        &hl_selection_for(judge->survey, judge->layers, judge->graph->routes.at[route].shape)->min_size;
    double weight = hl_gauge_weight(least, box.ymin, box.ymax);
    return hl_norm((hl_point){(box.xmax - box.xmin) * weight, box.ymax - box.ymin}) < least->size;
}

/* These are false when out of memory. */
/* pieces.c: finds the small parts that are pieces of a large line, or of land that is cut at 180 degrees. */
bool hl_judge_pieces(hl_size_judge *judge);
/* hanging_lines.c: judges the small lines. */
bool hl_judge_hanging_lines(hl_size_judge *judge);
/* merging.c: gives each small face to the patch of a neighbour, if it has one. */
bool hl_merge_small_faces(hl_size_judge *judge);

#endif
