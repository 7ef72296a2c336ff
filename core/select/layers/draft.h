/* A map that is too large for memory, with the changes that the rules for whole layers have made so far. The
 * map stays in its temporary files, and is read again for each visit. Only the changes are held. */
#ifndef HL_SELECT_LAYERS_DRAFT_H
#define HL_SELECT_LAYERS_DRAFT_H

#include "select/selection.h"
#include "topology/cells/batches.h"

/* What has become of a shape. All zeros is nothing. */
typedef struct {
    /* If it has an omission, the shape that took it in, or HL_NONE. If it is replaced, its new self. */
    uint32_t other;
    uint16_t spent;   /* the share of its tolerance that has gone, where UINT16_MAX is all */
    uint8_t omission; /* as in hl_label */
    bool is_replaced;
} hl_fate;

typedef struct {
    hl_cell_task *task;
    const hl_selection *selections; /* these two are for each layer */
    const hl_layer_terms *terms;
    const hl_rules *rules; /* of the layers alone, each with the widest tolerance that a shape may have */
    hl_fate *fates;        /* for each shape of the map */
    hl_shapes replacements;
    hl_omissions tallies;
    size_t spools_used; /* of the task's spare ones */
} hl_draft;

/* Shapes have their numbers in the whole map. Functions that return bool are false when out of memory. */

/* The caller has set the first four members, and frees the draft whatever the result. */
hl_status hl_draft_begin(hl_draft *draft, hl_error *error);
void hl_draft_free(hl_draft *draft);

bool hl_draft_replace(hl_draft *draft, size_t number, const hl_shapes *shapes, size_t shape);
void hl_draft_omit(hl_draft *draft, size_t number, hl_cause cause, uint32_t taken_by);

/* Makes a shape and its label what the draft says. */
bool hl_draft_apply(const hl_draft *draft, hl_label *label, hl_stock *shape);

/* A feature with a tolerance of 0 stays as it is. */
static inline bool hl_label_holds_shape(const hl_label *label)
{
    return label->tolerance.unit != HL_UNSET && label->tolerance.value == 0;
}

/* Calls `visit` with each shape of a layer that has any part, alone in a list. */
typedef bool (*hl_draft_visit)(void *context, const hl_label *label, const hl_shapes *shape);
hl_status hl_draft_visit_layer(const hl_draft *draft, size_t layer, hl_draft_visit visit, void *context,
                               hl_error *error);

/* A point or a line that is being visited. */
typedef struct {
    const hl_label *label;
    hl_route route;    /* the part as it was */
    hl_graph *shape;   /* the routes that the shape will have, up to this part */
    bool is_removed;   /* the visit has called one of the functions below */
    uint32_t taken_by; /* with that */
} hl_draft_part;

/* Calls `visit` with each part of one kind that has a vertex. It may take the part out, for MIN_SPACING. */
typedef bool (*hl_part_visit)(void *context, hl_draft_part *part);
hl_status hl_draft_visit_parts(hl_draft *draft, size_t layer, hl_part_kind kind, hl_part_visit visit,
                               void *context, hl_error *error);

void hl_remove_part(hl_draft_part *part, uint32_t taken_by);
/* Puts a copy of a stretch of the part in its place, after any others. */
bool hl_keep_stretch(hl_draft_part *part, hl_path stretch);

#endif
