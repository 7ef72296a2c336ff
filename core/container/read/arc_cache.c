#include "container/read/arc_cache.h"

#include "container/chunk.h"

/* Arcs that no later block needs are dropped once the cache holds more vertices than this, which take 8 MB. A
 * block counts as a few more than it has, so that blocks with no arcs go too. */
enum { CACHED_VERTICES = 1 << 19, VERTICES_FOR_A_BLOCK = 64 };

struct hl_decoded {
    hl_task task;
    hl_bytes bytes;
    hl_codec codec;
    hl_pack_tally tally;
    hl_arcs arcs;
    hl_error error;
};

static void decode_arcs(void *argument)
{
    hl_decoded *decoded = argument;
    hl_arcs_decode(hl_cursor_over(decoded->bytes.data, decoded->bytes.size), decoded->codec.gauge.size,
                   decoded->codec.method, decoded->tally.arcs, decoded->tally.arc_vertices, &decoded->arcs,
                   &decoded->error);
    hl_bytes_free(&decoded->bytes);
}

bool hl_request_arcs(hl_hpk_layer *layer, size_t block, size_t field, bool background)
{
    hl_block_geometry *geometry = &layer->blocks.at[block].geometries.at[field];
    if (geometry->decoded)
        return true;
    if (!HL_PUSH(layer->reading.cached, block) || !(geometry->decoded = HL_NEW(hl_decoded, 1)))
        return false;
    hl_decoded *decoded = geometry->decoded;
    decoded->codec = layer->geometries.at[field].codec;
    decoded->tally = geometry->tally;
    decoded->error.status = hl_read_chunk(layer->file, geometry->arcs, &decoded->bytes, &decoded->error);
    if (decoded->error.status == HL_OK)
        hl_task_start(&decoded->task, background, decode_arcs, decoded);
    return true;
}

static void drop_arcs(hl_block *block)
{
    HL_EACH (hl_block_geometry, geometry, block->geometries) {
        if (!geometry->decoded)
            continue;
        hl_task_wait(&geometry->decoded->task);
        hl_bytes_free(&geometry->decoded->bytes);
        hl_arcs_free(&geometry->decoded->arcs);
        free(geometry->decoded);
        geometry->decoded = NULL;
    }
}

void hl_trim_arc_cache(hl_hpk_layer *layer, size_t current)
{
    hl_reading *reading = &layer->reading;
    size_t vertices = 0, kept = reading->cached.count;
    for (size_t i = reading->cached.count; i-- > 0;) {
        size_t number = reading->cached.at[i];
        bool needed = false;
        HL_EACH (const hl_block_geometry, geometry, layer->blocks.at[number].geometries) {
            vertices += geometry->tally.arc_vertices + VERTICES_FOR_A_BLOCK;
            needed |= number <= current && current <= number + geometry->shared_for;
        }
        if (needed || vertices <= CACHED_VERTICES)
            reading->cached.at[--kept] = number;
        else
            drop_arcs(&layer->blocks.at[number]);
    }
    reading->cached.count -= kept;
    for (size_t i = 0; i < reading->cached.count; i++)
        reading->cached.at[i] = reading->cached.at[kept + i];
}

void hl_empty_arc_cache(hl_hpk_layer *layer)
{
    HL_EACH (const size_t, block, layer->reading.cached)
        drop_arcs(&layer->blocks.at[*block]);
    HL_RELEASE(layer->reading.cached);
}

hl_status hl_find_arc(void *context, uint64_t arc, hl_path *path, hl_error *error)
{
    hl_arc_search *search = context;
    const hl_block *blocks = search->layer->blocks.at;
    size_t field = search->field, high = search->layer->reading.block;
    size_t low = arc < blocks[high].geometries.at[field].first_arc ? 0 : high;
    while (low < high) {
        size_t middle = (low + high + 1) / 2;
        if (field >= blocks[middle].geometries.count || blocks[middle].geometries.at[field].first_arc <= arc)
            low = middle;
        else
            high = middle - 1;
    }
    search->blamed = low;
    HL_TRY(hl_allocated(hl_request_arcs(search->layer, low, field, false), error));
    const hl_block_geometry *geometry = &blocks[low].geometries.at[field];
    hl_task_wait(&geometry->decoded->task);
    if (geometry->decoded->error.status != HL_OK)
        return hl_fail(error, geometry->decoded->error.status, "%s", geometry->decoded->error.message);
    *path = hl_arcs_path(&geometry->decoded->arcs, arc - geometry->first_arc);
    return HL_OK;
}
