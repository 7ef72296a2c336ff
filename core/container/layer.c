#include "container/layer.h"

hl_hpk_layer *hl_new_layer(hl_hpk *file)
{
    hl_hpk_layer *layer = HL_NEW(hl_hpk_layer, 1);
    if (!layer || !HL_PUSH(file->layers, layer)) {
        free(layer);
        return NULL;
    }
    layer->file = file;
    layer->spooled.store = layer->savepoint.kept_spooled.store = &file->store;
    layer->options = hl_pack_defaults();
    return layer;
}

const char *hl_layer_name(const hl_hpk_layer *layer)
{
    const char *name = hl_property(&layer->properties, "name");
    return name ? name : "";
}

static void note_on_layer(void *context, const char *message)
{
    const hl_hpk_layer *layer = context;
    hl_note(&layer->file->work, "layer %s: %s", hl_layer_name(layer), message);
}

static bool progress_on_layer(void *context, double done)
{
    return hl_progress(&((const hl_hpk_layer *)context)->file->work, done, NULL) == HL_OK;
}

hl_work hl_layer_work(hl_hpk_layer *layer)
{
    return (hl_work){layer->file->work.threads, layer, note_on_layer, progress_on_layer};
}

bool hl_layer_add_block(hl_hpk_layer *layer, hl_block block)
{
    block.first = 0;
    if (layer->blocks.count) {
        const hl_block *last = &HL_LAST(layer->blocks);
        block.first = last->first + last->count;
        for (size_t g = 0; g < HL_MIN(last->geometries.count, block.geometries.count); g++)
            block.geometries.at[g].first_arc =
                last->geometries.at[g].first_arc + last->geometries.at[g].tally.arcs;
    }
    if (HL_PUSH(layer->blocks, block))
        return true;
    hl_block_free(&block);
    return false;
}

void hl_block_free(hl_block *block)
{
    HL_RELEASE(block->geometries);
}

size_t hl_block_at(const hl_block *blocks, size_t count, uint64_t position)
{
    size_t low = 0, high = count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (blocks[middle].first <= position)
            low = middle;
        else
            high = middle;
    }
    return low;
}
