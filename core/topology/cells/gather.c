/* Merges the results of a pass's cells, each of which is in the order of the map. */
#include "topology/cells/pass.h"
#include "topology/cells/splice.h"

typedef struct {
    hl_spool_reader reader;
    hl_label next; /* its shape is still to be read */
} cell_result;

typedef struct {
    hl_pass_of_cells *pass;
    cell_result *results;
    hl_spool *layers; /* the new shapes */
    hl_backlog backlog;
    hl_members members;
    hl_indices met;
    HL_ARRAY(hl_box) boxes; /* for each of `pieces` */
    hl_stock pieces, spliced;
} gatherer;

static bool advance(hl_store *store, cell_result *result)
{
    result->next.number = UINT64_MAX;
    return !hl_spool_has_more(&result->reader) || hl_spool_read_label(store, &result->reader, &result->next);
}

/* Reads what the cells made of a shape, and adds what they say of it to its label. */
static bool read_pieces(gatherer *self, const hl_stock *shape, hl_label *label)
{
    hl_store *store = &self->pass->cells->store;
    hl_stock_clear(&self->pieces);
    self->met.count = self->boxes.count = 0;
    if (!hl_list_cells(&self->pass->layout, hl_shape_box(&shape->shapes, 0), &self->met))
        return false;
    HL_EACH (const uint32_t, cell, self->met) {
        cell_result *result = &self->results[*cell];
        if (result->next.number != label->number)
            continue;
        label->is_whole = result->next.is_whole;
        label->omission = HL_MAX(label->omission, result->next.omission);
        if (!hl_spool_read_shape(store, &result->reader, &self->pieces) || !advance(store, result) ||
            !HL_PUSH(self->boxes, self->pass->layout.cells.at[*cell]))
            return false;
    }
    return true;
}

static bool keep(gatherer *self, hl_label label, const hl_stock *shape)
{
    hl_cells *cells = self->pass->cells;
    const hl_shapes *shapes = &shape->shapes;
    label.is_whole = false;
    if (shapes->parts.count)
        label.omission = 0;
    if (label.omission)
        cells->layers.at[label.layer].omitted++;
    for (size_t part = 0; part < shapes->parts.count; part++)
        if (shapes->parts.at[part].count &&
            !hl_backlog_add(&self->backlog, hl_part_path(shapes, part),
                            shape->drawn.at + shapes->parts.at[part].first, &self->pass->job->reach))
            return false;
    return hl_spool_write(&cells->store, &self->layers[label.layer], label, shape, 0);
}

static hl_status gather_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    gatherer *self = context;
    const hl_pass_of_cells *pass = self->pass;
    const hl_stock *made = shape;
    HL_TRY(hl_cells_status(pass->cells, read_pieces(self, shape, &label), error));
    if (label.is_whole) {
        made = &self->pieces;
    } else if (self->boxes.count) {
        made = &self->spliced;
        hl_stock_clear(&self->spliced);
        HL_TRY(hl_allocated(hl_list_members(shape, &pass->backlog, &self->members), error));
        HL_TRY(hl_splice(shape, &self->members, &self->pieces, self->boxes.at, &pass->layout, &self->spliced,
                         error));
    }
    return hl_cells_status(pass->cells, keep(self, label, made), error);
}

static hl_status gather(gatherer *self, hl_error *error)
{
    hl_pass_of_cells *pass = self->pass;
    hl_cells *cells = pass->cells;
    bool ok = self->results && self->layers;
    for (size_t i = 0; ok && i < pass->layout.cells.count; i++) {
        self->results[i].reader.spool = &pass->spools[i];
        ok = advance(&cells->store, &self->results[i]);
    }
    HL_TRY(hl_cells_status(cells, ok, error));
    HL_EACH (hl_cells_layer, layer, cells->layers)
        layer->omitted = 0;
    HL_TRY(hl_visit_shapes(pass, gather_shape, self, error));
    for (size_t i = 0; ok && i < cells->layers.count; i++) {
        ok = hl_spool_finish(&cells->store, &self->layers[i]);
        HL_SWAP(hl_spool, cells->layers.at[i].shapes, self->layers[i]);
    }
    HL_SWAP(hl_backlog, pass->backlog, self->backlog);
    hl_backlog *left = &pass->backlog;
    ok = ok && (!left->boxes.count || hl_box_tree_build(&left->tree, left->boxes.at, left->boxes.count));
    return hl_cells_status(cells, ok, error);
}

hl_status hl_gather_shapes(hl_pass_of_cells *pass, hl_error *error)
{
    hl_cells *cells = pass->cells;
    gatherer self = {pass, HL_NEW(cell_result, pass->layout.cells.count),
                     HL_NEW(hl_spool, cells->layers.count)};
    hl_status status = gather(&self, error);
    for (size_t i = 0; self.results && i < pass->layout.cells.count; i++)
        free(self.results[i].reader.block);
    for (size_t i = 0; self.layers && i < cells->layers.count; i++)
        hl_spool_free(&cells->store, &self.layers[i]);
    free(self.results);
    free(self.layers);
    free(self.members.at);
    free(self.met.at);
    free(self.boxes.at);
    hl_backlog_free(&self.backlog);
    hl_stock_free(&self.pieces);
    hl_stock_free(&self.spliced);
    return status;
}
