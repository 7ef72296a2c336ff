/* What the directory alone tells about a layer: its extent, and how well it packed. */
#include <inttypes.h>

#include "base/option_table.h"
#include "base/text.h"
#include "container/write/jobs.h"
#include "container/write/waiting.h"

static hl_pack_tally total_of(hl_hpk_layer *layer, size_t field, uint64_t *bytes)
{
    hl_pack_tally total = {.box = HL_EMPTY_BOX};
    hl_drain_jobs(layer->file, 0);
    HL_EACH (const hl_block, block, layer->blocks) {
        if (field >= block->geometries.count)
            continue;
        const hl_block_geometry *geometry = &block->geometries.at[field];
        total.vertices_in += geometry->tally.vertices_in;
        total.vertices_out += geometry->tally.vertices_out;
        total.numbers += geometry->tally.numbers;
        total.box = hl_box_join(total.box, geometry->tally.box);
        *bytes += geometry->arcs.size;
    }
    return total;
}

bool hl_hpk_extent(hl_hpk_layer *layer, size_t geometry, hl_box *extent)
{
    uint64_t bytes = 0;
    *extent = total_of(layer, geometry, &bytes).box;
    *extent = hl_box_join(*extent, hl_waiting_box(layer, geometry));
    return extent->xmin <= extent->xmax;
}

HL_PRINTF(3) static void add_item(hl_bytes *properties, const char *key, const char *format, ...)
{
    char text[64];
    va_list arguments;
    va_start(arguments, format);
    hl_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    hl_property_add(properties, key, text);
}

void hl_hpk_report(hl_hpk_layer *layer, hl_bytes *properties)
{
    if (!layer->geometries.count)
        return;
    const hl_codec *codec = &layer->geometries.at->codec;
    uint64_t bytes = 0;
    hl_pack_tally total = total_of(layer, 0, &bytes);
    double vertices = (double)total.vertices_in;
    hl_hpk_packing bounds;
    hl_hpk_get_packing(layer, 0, &bounds);
    char tolerance[64];
    hl_length_text(codec->stated, tolerance, sizeof tolerance);
    hl_property_add(properties, "METHOD", codec->method == HL_PACK_CLASSIC ? "CLASSIC" : "FAMILY");
    hl_property_add(properties, "TOLERANCE", tolerance);
    add_item(properties, "Z_TOLERANCE", "%.12g", bounds.z_bound);
    add_item(properties, "M_TOLERANCE", "%.12g", bounds.m_bound);
    hl_property_add(properties, "TOPOLOGY", hl_topology_name(codec->topology, codec->rules.scope));
    add_item(properties, "VERTICES_IN", "%" PRIu64, total.vertices_in);
    add_item(properties, "VERTICES_OUT", "%" PRIu64, total.vertices_out);
    add_item(properties, "PACKING_FACTOR", "%.2f", total.numbers ? 2 * vertices / (double)total.numbers : 0);
    add_item(properties, "BITS_PER_VERTEX", "%.3f", total.vertices_in ? 8 * (double)bytes / vertices : 0);
}
