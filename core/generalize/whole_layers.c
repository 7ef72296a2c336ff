/* The round that chooses and joins lines and places, each layer as a whole. */
#include "generalize/rounds.h"
#include "generalize/stages.h"
#include "select/layers/layers.h"

/* Bad options are left to the next round, which refuses them. */
bool hl_needs_whole_layers(const hl_map *map)
{
    HL_EACH (const hl_map_layer, layer, map->layers) {
        hl_generalizing settings;
        if (hl_generalizing_init(&settings, layer->options, true, NULL) == HL_OK &&
            hl_needs_whole_layer(&settings.selection))
            return true;
    }
    return false;
}

hl_status hl_run_on_whole_layers(hl_cell_task *task, hl_error *error)
{
    const hl_map *map = task->cells->map;
    size_t count = map->layers.count;
    hl_selection *selections = HL_NEW(hl_selection, count);
    hl_layer_terms *terms = HL_NEW(hl_layer_terms, count);
    hl_gauge *widest = HL_NEW(hl_gauge, count);
    hl_status status = hl_allocated(selections && terms && widest, error);
    for (size_t i = 0; status == HL_OK && i < count; i++) {
        hl_generalizing layer;
        status = hl_generalizing_init(&layer, map->layers.at[i].options, true, error);
        if (status == HL_OK)
            status = hl_find_layer_terms(&layer, (hl_length){0}, &terms[i], error);
        status = hl_map_blame_layer(map, i, status, error);
        selections[i] = layer.selection;
        widest[i] = hl_widest_tolerance(&task->plan->state.source, &layer.options);
    }
    if (status == HL_OK)
        status = hl_choose_in_layers(task, &(hl_layer_settings){selections, terms, widest}, error);
    free(selections);
    free(terms);
    free(widest);
    return status;
}
