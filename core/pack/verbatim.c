#include "pack/verbatim.h"

#include "pack/recovery.h"

/* So many vertices give a share to within about 0.04, which tells a half from a quarter. */
enum { SAMPLE_SIZE = 512 };

double hl_share_on_lattice(const hl_gauge *gauge, const hl_shapes *shapes, unsigned deepest)
{
    size_t tried = 0, found = 0, stride = (shapes->points.count / SAMPLE_SIZE) | 1;
    for (size_t i = 0; i < shapes->points.count; i += stride, tried++)
        if (hl_locate_on_lattice(gauge, shapes->points.at[i], deepest).level != HL_EXACT)
            found++;
    return tried ? (double)found / (double)tried : 0;
}

bool hl_is_packed(const hl_codec *codec, const hl_shapes *shapes)
{
    return codec->verbatim || hl_share_on_lattice(&codec->gauge, shapes, 0) > HL_MOSTLY_ON_LATTICE;
}

bool hl_cut_verbatim(const hl_codec *codec, const hl_shapes *shapes, hl_graph *graph)
{
    return hl_graph_build(graph, shapes, (hl_cutting){.shared = hl_shares_arcs(codec), .verbatim = true});
}

bool hl_draw_verbatim(const hl_codec *codec, const hl_shapes *shapes, hl_packable *drawn)
{
    return hl_cut_verbatim(codec, shapes, &drawn->graph) && hl_recover_traces(codec, drawn);
}
