#include "select/layers/draft.h"

hl_status hl_draft_begin(hl_draft *draft, hl_error *error)
{
    uint64_t count = 0;
    HL_EACH (const hl_batch, batch, draft->task->plan->batches)
        count += batch->count;
    if (count > INT32_MAX)
        return hl_fail(error, HL_LIMIT, "a map whose features are chosen or joined can have at most %d",
                       INT32_MAX);
    draft->fates = HL_NEW(hl_fate, (size_t)count);
    return hl_allocated(draft->fates != NULL, error);
}

void hl_draft_free(hl_draft *draft)
{
    free(draft->fates);
    hl_shapes_release(&draft->replacements);
    hl_omissions_free(&draft->tallies);
}

static void take_last_replacement(hl_draft *draft, size_t number)
{
    draft->fates[number].other = (uint32_t)draft->replacements.shapes.count - 1;
    draft->fates[number].is_replaced = true;
}

bool hl_draft_replace(hl_draft *draft, size_t number, const hl_shapes *shapes, size_t shape)
{
    if (!hl_copy_shape(&draft->replacements, shapes, shape))
        return false;
    take_last_replacement(draft, number);
    return true;
}

void hl_draft_omit(hl_draft *draft, size_t number, hl_cause cause, uint32_t taken_by)
{
    draft->fates[number] = (hl_fate){taken_by, .omission = (uint8_t)(cause + 1)};
}

bool hl_draft_apply(const hl_draft *draft, hl_label *label, hl_stock *shape)
{
    hl_fate fate = draft->fates[label->number];
    int64_t id = shape->shapes.shapes.at->id;
    label->spent = fmax(label->welded, fate.spent / (double)UINT16_MAX);
    if (!fate.omission && !fate.is_replaced)
        return true;
    hl_stock_clear(shape);
    if (fate.omission) {
        label->omission = fate.omission;
        label->taken_by = fate.other == HL_NONE ? HL_NO_SHAPE : fate.other;
        return hl_begin_shape(&shape->shapes, id);
    }
    return hl_copy_shape(&shape->shapes, &draft->replacements, fate.other) && hl_stock_clear_marks(shape);
}

typedef struct {
    const hl_draft *draft;
    hl_draft_visit visit;
    void *context;
} shape_visitor;

static hl_status visit_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    const shape_visitor *self = context;
    bool ok = hl_draft_apply(self->draft, &label, shape) &&
              (!shape->shapes.parts.count || self->visit(self->context, &label, &shape->shapes));
    return hl_cells_status(self->draft->task->cells, ok, error);
}

hl_status hl_draft_visit_layer(const hl_draft *draft, size_t layer, hl_draft_visit visit, void *context,
                               hl_error *error)
{
    const hl_plan *plan = draft->task->plan;
    shape_visitor self = {draft, visit, context};
    for (size_t batch = 0; batch < plan->batches.count; batch++)
        if (plan->batches.at[batch].layer == layer)
            HL_TRY(hl_visit_batch(draft->task, batch, visit_shape, &self, error));
    return HL_OK;
}

void hl_remove_part(hl_draft_part *part, uint32_t taken_by)
{
    part->is_removed = true;
    part->taken_by = taken_by;
}

bool hl_keep_stretch(hl_draft_part *part, hl_path stretch)
{
    part->is_removed = true;
    return HL_PUSH(part->shape->routes, part->route) &&
           hl_route_copy_path(&HL_LAST(part->shape->routes), stretch);
}

typedef struct {
    hl_draft *draft;
    hl_part_kind kind;
    hl_part_visit visit;
    void *context;
    hl_graph made;     /* a graph with no arcs is enough to give the new parts the old shape's types */
    bool has_changed;  /* these two are for the present shape */
    uint32_t taken_by; /* its first part that went to another */
} part_visitor;

static bool count_removal(part_visitor *self, const hl_draft_part *part)
{
    hl_tally *tally = hl_tally_of(&self->draft->tallies, part->label->layer);
    if (!tally)
        return false;
    if (part->taken_by == HL_NONE)
        tally->dropped[HL_BY_MIN_SPACING]++;
    else
        tally->merged[HL_BY_MIN_SPACING]++;
    if (self->taken_by == HL_NONE)
        self->taken_by = part->taken_by;
    return true;
}

static bool visit_part(part_visitor *self, const hl_label *label, hl_route route)
{
    hl_draft_part part = {label, route, &self->made, .taken_by = HL_NONE};
    size_t before = self->made.routes.count;
    if (route.kind == self->kind && route.path.count && !self->visit(self->context, &part))
        return false;
    if (!part.is_removed)
        return HL_PUSH(self->made.routes, route);
    self->has_changed = true;
    return self->made.routes.count > before || count_removal(self, &part);
}

static bool record_change(part_visitor *self, size_t number)
{
    if (!self->made.routes.count) {
        hl_draft_omit(self->draft, number, HL_BY_MIN_SPACING, self->taken_by);
        return true;
    }
    if (!hl_graph_assemble(&self->made, &self->draft->replacements))
        return false;
    take_last_replacement(self->draft, number);
    return true;
}

static bool visit_parts_of_shape(void *context, const hl_label *label, const hl_shapes *shape)
{
    part_visitor *self = context;
    bool ok = true;
    self->made.source = shape;
    self->has_changed = false;
    self->taken_by = HL_NONE;
    for (uint32_t i = 0, face = HL_NONE; ok && i < shape->parts.count; i++) {
        const hl_part *part = &shape->parts.at[i];
        if (part->kind != HL_HOLE)
            face = part->kind == HL_SHELL ? (uint32_t)self->made.routes.count : HL_NONE;
        ok = visit_part(self, label,
                        (hl_route){hl_part_path(shape, i), .origin = i, .face = face, .kind = part->kind,
                                   .dimensions = part->dimensions, .rigid = part->rigid,
                                   .curved = part->curved});
    }
    ok = ok && (!self->has_changed || record_change(self, (size_t)label->number));
    HL_EACH (hl_route, route, self->made.routes)
        free(route->copy);
    self->made.routes.count = 0;
    return ok;
}

hl_status hl_draft_visit_parts(hl_draft *draft, size_t layer, hl_part_kind kind, hl_part_visit visit,
                               void *context, hl_error *error)
{
    part_visitor self = {draft, kind, visit, context};
    hl_status status = hl_draft_visit_layer(draft, layer, visit_parts_of_shape, &self, error);
    hl_graph_free(&self.made);
    return status;
}
