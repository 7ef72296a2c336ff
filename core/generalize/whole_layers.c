/* The round that chooses and joins lines and places, each layer as a whole. */
#include "generalize/rounds.h"
#include "generalize/stages.h"
#include "select/contents.h"
#include "select/layers/layers.h"

/* Bad options are left to the next round, which refuses them. */
static bool read_layer(const hl_cells *cells, size_t layer, hl_generalizing *settings)
{
    return hl_generalizing_init(settings, cells->map->layers.at[layer].options, true, NULL) == HL_OK;
}

static bool has_lines(const hl_cells *cells, size_t layer)
{
    return (hl_contents_in_plan(&cells->plan, layer) & HL_HAS_LINES) != 0;
}

/* Only where SNAP is given. SNAP=AUTO seldom changes a network, and this round takes half as long as all the
 * others together. */
bool hl_needs_welding_round(const hl_cells *cells)
{
    hl_generalizing layer;
    for (size_t i = 0; i < cells->map->layers.count; i++)
        if (read_layer(cells, i, &layer) && has_lines(cells, i) && layer.options.rules.snap.value > 0 &&
            (hl_is_spaced(&layer.selection) || layer.selection.has_classes))
            return true;
    return false;
}

bool hl_needs_whole_layers(const hl_cells *cells)
{
    hl_generalizing layer;
    for (size_t i = 0; i < cells->map->layers.count; i++)
        if (read_layer(cells, i, &layer) &&
            hl_needs_whole_layer(&layer.selection, hl_contents_in_plan(&cells->plan, i)))
            return true;
    return false;
}

hl_status hl_run_on_whole_layers(hl_cell_task *task, hl_error *error)
{
    const hl_map *map = task->cells->map;
    size_t count = map->layers.count;
    hl_selection *selections = HL_NEW(hl_selection, count);
    hl_layer_terms *terms = HL_NEW(hl_layer_terms, count);
    unsigned *contents = HL_NEW(unsigned, count);
    hl_gauge *widest = HL_NEW(hl_gauge, count);
    hl_status status = hl_allocated(selections && terms && contents && widest, error);
    for (size_t i = 0; status == HL_OK && i < count; i++) {
        hl_generalizing layer;
        status = hl_generalizing_init(&layer, map->layers.at[i].options, true, error);
        if (status == HL_OK)
            status = hl_find_layer_terms(&layer, (hl_length){0}, &terms[i], error);
        status = hl_map_blame_layer(map, i, status, error);
        selections[i] = layer.selection;
        contents[i] = hl_contents_in_plan(task->plan, i);
        widest[i] = hl_widest_tolerance(&task->plan->state.source, &layer.options);
    }
    if (status == HL_OK)
        status = hl_choose_in_layers(task, &(hl_layer_settings){selections, terms, contents, widest}, error);
    free(selections);
    free(terms);
    free(contents);
    free(widest);
    return status;
}
