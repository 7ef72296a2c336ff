/* The account of what a job left out, and why. */
#ifndef HL_TOPOLOGY_OMISSIONS_H
#define HL_TOPOLOGY_OMISSIONS_H

#include "topology/map.h"

/* Why a part went. Each but the first is the option that asked for it. */
typedef enum {
    HL_REPLACED, /* nothing is left out: the part has a new shape */
    HL_BY_MIN_SIZE,
    HL_BY_CLASS_FIELD,
    HL_BY_MIN_AREA,
    HL_BY_MIN_GAP,
    HL_BY_MIN_WIDTH,
    HL_BY_MIN_SPACING,
    HL_BY_THEME,
    HL_CAUSE_COUNT
} hl_cause;

/* A shape that has no part left. */
typedef struct {
    uint32_t shape;
    uint32_t taken_by; /* a shape, or HL_NONE */
    hl_cause cause;
} hl_omission;

/* The counts for one layer. */
typedef struct {
    size_t dropped[HL_CAUSE_COUNT], merged[HL_CAUSE_COUNT]; /* parts */
    size_t spared;                                          /* small parts that the map needs */
    size_t bends;
    size_t vanished; /* parts with no room for an offset path */
} hl_tally;

typedef struct {
    HL_ARRAY(hl_omission) shapes;
    HL_ARRAY(hl_tally) layers; /* ends after the last layer that has a count */
} hl_omissions;

/* The counts of a layer, to add to; NULL when out of memory. */
hl_tally *hl_tally_of(hl_omissions *omissions, size_t layer);
/* Adds the account of a job whose shapes have these numbers here, or their own for NULL. False when out of
 * memory. */
bool hl_omissions_append(hl_omissions *omissions, const hl_omissions *added, const uint32_t *numbers);
void hl_omissions_free(hl_omissions *omissions);

struct hl_map_result {
    hl_shapes shapes;
    hl_omissions omissions;       /* in the order of the shapes, once the job has ended */
    HL_ARRAY(uint64_t) taker_ids; /* for each of those, or UINT64_MAX, if the takers are not among `shapes` */
};

/* Puts the omissions in order, and follows each to the shape that has it in the end. */
void hl_map_result_finish(hl_map_result *result);
/* For the calls that return a bare list: frees `result`, which may be NULL, and hands its shapes over. */
hl_status hl_map_result_to_list(hl_map_result *result, hl_status status, hl_shapes **shapes, hl_error *error);

#endif
