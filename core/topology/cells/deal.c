/* Gives each cell of a pass what it needs of each shape. */
#include "topology/cells/pass.h"

/* This many samples of the load make a full cell, which tells its load to within a few percent. A cell is
 * filled to the second number, leaving room for what reaches in from its neighbours. */
enum { SAMPLES_IN_MEMORY = 512, SAMPLES_IN_CELL = 440 };
/* A polygon that takes less than this share of a cell's memory goes whole to every cell that it meets. */
#define WHOLE_SHARE (1.0 / 64)

hl_status hl_visit_shapes(const hl_pass_of_cells *pass, hl_shape_visit visit, void *context, hl_error *error)
{
    hl_cells *cells = pass->cells;
    hl_stock shape = {0};
    hl_status status = HL_OK;
    HL_EACH (const hl_cells_layer, layer, cells->layers) {
        hl_spool_reader reader = {&layer->shapes};
        while (status == HL_OK && hl_spool_has_more(&reader)) {
            hl_label label = {0};
            hl_stock_clear(&shape);
            bool ok = hl_spool_read_label(&cells->store, &reader, &label) &&
                      hl_spool_read_shape(&cells->store, &reader, &shape);
            status = hl_cells_status(cells, ok, error);
            if (status == HL_OK && label.number % 64 == 0)
                status = hl_team_status(pass->team, hl_team_goes_on(pass->team), error);
            if (status == HL_OK)
                status = visit(context, label, &shape, error);
        }
        free(reader.block);
    }
    hl_stock_free(&shape);
    return status;
}

typedef struct {
    hl_pass_of_cells *pass;
    hl_members members;
    hl_points samples;
    double load; /* since the last sample */
    hl_indices met;
    hl_stretch_boxes stretches;
    hl_stock pieces;
} dealer;

static bool sample_part(dealer *self, hl_path path)
{
    double step = self->pass->memory / SAMPLES_IN_MEMORY;
    double each = HL_BYTES_PER_VERTEX + HL_BYTES_PER_PART / (double)HL_MAX(path.count, 1);
    for (size_t i = 0; i < path.count; i++) {
        self->load += each;
        if (self->load < step)
            continue;
        self->load -= step;
        if (!HL_PUSH(self->samples, path.points[i]))
            return false;
    }
    return true;
}

static hl_status sample_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    (void)label;
    dealer *self = context;
    bool ok = hl_list_members(shape, &self->pass->backlog, &self->members);
    HL_EACH (const hl_member, member, self->members)
        for (size_t part = member->first; ok && member->is_needed && part < member->end; part++)
            ok = sample_part(self, hl_part_path(&shape->shapes, part));
    return hl_allocated(ok, error);
}

/* The members of a multipolygon must not overlap, and those of a collection may. */
static unsigned type_for_pieces(hl_form root)
{
    if (root.type <= HL_WKB_POLYGON)
        return root.type + HL_WKB_MULTIPOINT - HL_WKB_POINT;
    return root.type <= HL_WKB_MULTIPOLYGON ? root.type : HL_WKB_COLLECTION;
}

static bool deal_pieces(dealer *self, hl_label label, const hl_stock *shape, uint32_t cell)
{
    hl_pass_of_cells *pass = self->pass;
    hl_box box = pass->layout.cells.at[cell];
    hl_shapes *pieces = &self->pieces.shapes;
    hl_form root = shape->shapes.forms.at[0];
    size_t most_whole = (size_t)(WHOLE_SHARE * pass->memory / HL_BYTES_PER_VERTEX) + 4;
    hl_stock_clear(&self->pieces);
    bool ok = hl_begin_shape(pieces, shape->shapes.shapes.at->id) &&
              hl_add_form(pieces, type_for_pieces(root), root.dimensions, 0);
    HL_EACH (const hl_member, member, self->members)
        if (ok && member->is_needed && hl_boxes_meet(member->box, box))
            ok = hl_add_pieces(shape, member, &self->stretches, box, most_whole, &self->pieces);
    if (!ok || !pieces->parts.count)
        return ok;
    pieces->forms.at[0].count = (uint32_t)pieces->forms.count - 1;
    return hl_spool_write(&pass->cells->store, &pass->spools[cell], label, &self->pieces, 0);
}

static bool deal_to_cells(dealer *self, hl_label label, hl_stock *shape)
{
    hl_pass_of_cells *pass = self->pass;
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
    if (!hl_list_cells(&pass->layout, box, &self->met))
        return false;
    if (!self->met.count)
        return true;
    if (label.is_whole && hl_cell_encloses_box(pass->layout.cells.at[self->met.at[0]], box))
        return hl_spool_write(&pass->cells->store, &pass->spools[self->met.at[0]], label, shape, 0);
    label.is_whole = false;
    bool ok = hl_box_stretches(shape, &self->stretches);
    HL_EACH (const uint32_t, cell, self->met)
        ok = ok && deal_pieces(self, label, shape, *cell);
    return ok;
}

static hl_status deal_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    dealer *self = context;
    bool ok =
        hl_list_members(shape, &self->pass->backlog, &self->members) && deal_to_cells(self, label, shape);
    return hl_cells_status(self->pass->cells, ok, error);
}

static hl_status deal(dealer *self, bool undivided, hl_error *error)
{
    hl_pass_of_cells *pass = self->pass;
    hl_cells *cells = pass->cells;
    HL_TRY(hl_visit_shapes(pass, sample_shape, self, error));
    bool ok = hl_lay_out_cells(&pass->layout, &self->samples, undivided ? SIZE_MAX : SAMPLES_IN_CELL,
                               cells->extent, &pass->job->reach, &pass->backlog);
    if (undivided && self->samples.count / 2 > SAMPLES_IN_CELL)
        pass->layout.oversized++;
    pass->spools = HL_NEW(hl_spool, pass->layout.cells.count);
    HL_TRY(hl_allocated(ok && pass->spools, error));
    HL_TRY(hl_visit_shapes(pass, deal_shape, self, error));
    for (size_t i = 0; ok && i < pass->layout.cells.count; i++)
        ok = hl_spool_finish(&cells->store, &pass->spools[i]);
    return hl_cells_status(cells, ok, error);
}

hl_status hl_deal_shapes(hl_pass_of_cells *pass, bool undivided, hl_error *error)
{
    dealer self = {pass};
    hl_status status = deal(&self, undivided, error);
    free(self.members.at);
    free(self.samples.at);
    free(self.met.at);
    free(self.stretches.boxes.at);
    free(self.stretches.firsts.at);
    hl_stock_free(&self.pieces);
    return status;
}
