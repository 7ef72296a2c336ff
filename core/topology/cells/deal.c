/* Gives each cell of a pass what it needs of each shape of a batch. */
#include "topology/cells/members.h"
#include "topology/cells/pass.h"
#include "topology/cells/retrace.h"

/* A polygon goes whole to every cell that it meets, if it takes less than these shares of a cell's memory and
 * of its side. Without the second, each cell would get all of a map of nested bands. */
#define WHOLE_MEMORY_SHARE (1.0 / 64)
#define WHOLE_SIDE_SHARE 0.5

typedef struct {
    hl_cell_task *task;
    const hl_cell_layout *layout;
    hl_members members;
    hl_indices met;
    hl_clipping clipping;
    hl_stock pieces;
} dealer;

/* The members of a multipolygon must not overlap, and those of a collection may. */
static unsigned type_for_pieces(hl_form root)
{
    if (root.type <= HL_WKB_POLYGON)
        return root.type + HL_WKB_MULTIPOINT - HL_WKB_POINT;
    return root.type <= HL_WKB_MULTIPOLYGON ? root.type : HL_WKB_COLLECTION;
}

static bool deal_pieces(dealer *self, hl_label label, const hl_stock *shape, uint32_t cell)
{
    hl_box box = self->layout->cells.at[cell];
    hl_shapes *pieces = &self->pieces.shapes;
    hl_form root = shape->shapes.forms.at[0];
    hl_stock_clear(&self->pieces);
    bool ok = hl_begin_shape(pieces, shape->shapes.shapes.at->id) &&
              hl_add_form(pieces, type_for_pieces(root), root.dimensions, 0);
    HL_EACH (const hl_member, member, self->members)
        if (ok && member->is_needed && hl_boxes_meet(member->box, box))
            ok = hl_add_pieces(shape, member, &self->clipping, box, &self->pieces);
    if (!ok || !pieces->parts.count)
        return ok;
    pieces->forms.at[0].count = (uint32_t)pieces->forms.count - 1;
    return hl_write_shape(&self->task->file, cell, label, &self->pieces, 0);
}

static bool deal_to_cells(dealer *self, hl_label label, hl_stock *shape)
{
    hl_box box = HL_EMPTY_BOX;
    label.is_whole = true;
    HL_EACH (const hl_member, member, self->members) {
        if (member->is_needed)
            box = hl_box_join(box, member->box);
        else
            label.is_whole = false;
        for (size_t part = member->first; part < member->end; part++)
            shape->shapes.parts.at[part].tag = hl_member_tag(member->first, HL_UNCLIPPED);
    }
    self->met.count = 0;
    if (!hl_list_cells(self->layout, box, &self->met))
        return false;
    if (!self->met.count)
        return true;
    if (label.is_whole && hl_cell_encloses_box(self->layout->cells.at[self->met.at[0]], box))
        return hl_write_shape(&self->task->file, self->met.at[0], label, shape, 0);
    label.is_whole = false;
    label.largest_member = hl_largest_member(shape, &self->members);
    self->clipping.reshapes = self->task->plan->state.round.reshapes && hl_may_reshape(&shape->shapes, 0);
    self->clipping.is_anticlockwise = self->clipping.reshapes && hl_has_ground_on_left(&shape->shapes, 0);
    self->clipping.widest_whole = INFINITY;
    HL_EACH (const uint32_t, cell, self->met)
        self->clipping.widest_whole =
            fmin(self->clipping.widest_whole,
                 WHOLE_SIDE_SHARE * hl_box_longer_side(self->layout->cells.at[*cell]));
    bool ok = hl_box_stretches(shape, &self->clipping.stretches);
    HL_EACH (const uint32_t, cell, self->met)
        ok = ok && deal_pieces(self, label, shape, *cell);
    return ok;
}

static hl_status deal_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    dealer *self = context;
    bool ok = hl_list_members(shape, &self->task->plan->backlog, &self->members) &&
              deal_to_cells(self, label, shape);
    return hl_cells_status(self->task->cells, ok, error);
}

hl_status hl_deal_batch(hl_cell_task *task, hl_error *error)
{
    dealer self = {task, &task->plan->layout};
    self.clipping.backlog = &task->plan->backlog;
    self.clipping.numbers_holes = !task->plan->state.round.reshapes && !task->plan->state.round.only_selects;
    self.clipping.marks_holes = task->plan->state.round.keeps_areas;
    self.clipping.most_whole =
        (size_t)(WHOLE_MEMORY_SHARE * hl_cell_memory(task->cells) / HL_BYTES_PER_VERTEX) + 4;
    hl_status status = hl_visit_pending(task, deal_shape, &self, error);
    free(self.members.at);
    free(self.met.at);
    free(self.clipping.stretches.boxes.at);
    free(self.clipping.stretches.firsts.at);
    hl_stock_free(&self.pieces);
    return status;
}
