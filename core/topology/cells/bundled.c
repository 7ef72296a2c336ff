#include "topology/cells/bundled.h"

static bool set_vertex(hl_cell *cell, hl_point point, hl_fixed_vertex vertex)
{
    hl_fixed_vertex *entry = hl_cell_entry(cell, point);
    if (entry)
        *entry = vertex;
    return entry != NULL;
}

bool hl_cell_copy_for(const hl_cell *cell, const hl_shapes *bundle, const uint32_t *numbers, hl_cell *copy)
{
    hl_label *labels = HL_NEW(hl_label, bundle->shapes.count);
    *copy = (hl_cell){.round = cell->round,
                      .pass = cell->pass,
                      .box = cell->box,
                      .extent = cell->extent,
                      .whole_size = cell->whole_size,
                      .spent = cell->spent,
                      .counts = cell->counts,
                      .labels = labels};
    if (!labels)
        return false;
    for (size_t shape = 0; shape < bundle->shapes.count; shape++)
        labels[shape] = cell->labels[numbers[shape]];
    HL_EACH (const hl_point, point, bundle->points) {
        hl_fixed_vertex vertex = hl_cell_vertex(cell, *point);
        bool has_entry = hl_cell_encloses(cell->box, *point) && (vertex.state != HL_FREE || vertex.marks);
        if (has_entry && !set_vertex(copy, *point, vertex))
            return false;
    }
    return true;
}

bool hl_cell_take_back(hl_cell *cell, const hl_cell *copy)
{
    cell->weld_share = fmax(cell->weld_share, copy->weld_share);
    cell->invalid += copy->invalid;
    for (size_t i = 0; i < copy->vertices.count; i++)
        if (!set_vertex(cell, copy->fixed.points.at[i], copy->vertices.at[i]))
            return false;
    return true;
}

void hl_cell_free_copy(hl_cell *copy)
{
    free((hl_label *)copy->labels);
    copy->labels = NULL;
    hl_cell_free(copy);
}
