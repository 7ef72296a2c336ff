#include "base/invariant.h"
#include "pack/layout.h"

typedef struct {
    const hl_codec *codec;
    const hl_graph *graph;
    const hl_stored_arc *stored; /* as in hl_packable */
    bool exact_values;           /* Z and M have been packed before, and may not be rounded again */
    hl_encoded *out;
    hl_arc_stream *arcs;
    hl_shapes part;      /* the one being written, as it will decode */
    int64_t last_arc;    /* the latest referred to; at the start, the first new one */
    double constants[2]; /* the latest constant Z and M */
    int64_t rounded[2];  /* the latest rounded Z and M */
} layout_writer;

static void put_values(layout_writer *writer, int which, const double *values, size_t count)
{
    hl_bytes *out = &writer->out->streams[HL_VALUES];
    double quantum = hl_quantum(which ? writer->codec->m_tolerance : writer->codec->z_tolerance);
    bool constant = true, roundable = true;
    for (size_t i = 0; i < count; i++) {
        constant &= hl_double_bits(values[i]) == hl_double_bits(values[0]);
        roundable &=
            fabs(values[i]) < quantum * 0x1p50 && (!writer->exact_values || fmod(values[i], quantum) == 0);
    }
    if (constant) {
        bool same = hl_double_bits(values[0]) == hl_double_bits(writer->constants[which]);
        hl_put_varint(out, same ? HL_SAME_CONSTANT : HL_NEW_CONSTANT);
        if (!same)
            hl_put_double(out, values[0]);
        writer->constants[which] = values[0];
        return;
    }
    hl_put_varint(out, 4 * count + (roundable ? HL_ROUNDED : HL_UNROUNDED));
    if (!roundable) {
        for (size_t i = 0; i < count; i++)
            hl_put_double(out, values[i]);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        int64_t rounded = llround(values[i] / quantum);
        hl_put_varint(out, hl_zigzag(rounded - writer->rounded[which]));
        writer->rounded[which] = rounded;
    }
}

/* An arc is made by its first use, which therefore runs forwards and is the last in the arc's list. */
static bool put_use(layout_writer *writer, const hl_use *use)
{
    hl_bytes *references = &writer->out->streams[HL_REFERENCES];
    const hl_trace *trace = &writer->graph->arcs.at[use->arc].trace;
    HL_INVARIANT(use->next != HL_NONE || !use->reversed);
    hl_stored_arc arc = writer->stored ? writer->stored[use->arc] : (hl_stored_arc){use->arc};
    if (use->next != HL_NONE || arc.is_borrowed) {
        uint64_t backwards = use->reversed != arc.is_reversed ? 1 : 0;
        hl_put_varint(references, 1 + 2 * hl_zigzag((int64_t)arc.number - writer->last_arc) + backwards);
        writer->last_arc = (int64_t)arc.number;
        writer->out->tally.numbers++;
        return true;
    }
    hl_put_byte(references, 0);
    writer->out->tally.arcs++;
    writer->out->tally.arc_vertices += trace->count;
    return hl_arc_stream_put(writer->arcs, trace);
}

static bool put_part(layout_writer *writer, size_t route)
{
    const hl_graph *graph = writer->graph;
    size_t first = graph->routes.at[route].first_use, end = hl_uses_end(graph, route);
    hl_put_varint(&writer->out->streams[HL_STRUCTURE], end - first);
    for (size_t u = first; u < end; u++)
        if (!put_use(writer, &graph->uses.at[u]))
            return false;
    writer->part.parts.count = writer->part.points.count = 0;
    if (!hl_graph_assemble_part(graph, route, &writer->part))
        return false;
    hl_path path = hl_part_path(&writer->part, 0);
    if (path.z)
        put_values(writer, 0, path.z, path.count);
    if (path.m)
        put_values(writer, 1, path.m, path.count);
    hl_encoded *out = writer->out;
    hl_box box = hl_box_around(path.points, path.count);
    out->tally.vertices_out += path.count;
    out->tally.box = hl_box_join(out->tally.box, box);
    HL_LAST(out->boxes) = hl_box_join(HL_LAST(out->boxes), box);
    return true;
}

static bool put_shape(layout_writer *writer, size_t shape)
{
    const hl_shapes *source = writer->graph->source;
    hl_bytes *structure = &writer->out->streams[HL_STRUCTURE];
    hl_shape start = source->shapes.at[shape], end = hl_shape_start(source, shape + 1);
    if (start.first_form == end.first_form)
        hl_put_byte(structure, 0);
    for (size_t i = start.first_form, part = start.first_part; i < end.first_form; i++) {
        hl_form form = source->forms.at[i];
        hl_put_byte(structure, form.type + 32U * form.dimensions);
        if (form.type > HL_WKB_LINE)
            hl_put_varint(structure, form.count);
        for (size_t k = 0; k < form.count && !hl_is_collection(form.type); k++)
            if (!put_part(writer, part++))
                return false;
    }
    return true;
}

size_t hl_arcs_before(const hl_graph *graph, size_t route)
{
    if (route == graph->routes.count)
        return graph->arcs.count;
    for (size_t u = graph->routes.at[route].first_use; u-- > 0;)
        if (graph->uses.at[u].next == HL_NONE)
            return graph->uses.at[u].arc + 1;
    return 0;
}

bool hl_encode_shapes(const hl_codec *codec, const hl_packable *drawn, size_t first, size_t end,
                      hl_encoded *encoded)
{
    const hl_graph *graph = &drawn->graph;
    *encoded = (hl_encoded){.tally.box = HL_EMPTY_BOX};
    encoded->tally.vertices_in =
        hl_shape_start(drawn->source, end).first_vertex - hl_shape_start(drawn->source, first).first_vertex;
    uint64_t first_arc = drawn->stored
                             ? drawn->first_number
                             : hl_arcs_before(graph, hl_shape_start(graph->source, first).first_part);
    layout_writer writer = {.codec = codec,
                            .graph = graph,
                            .stored = drawn->stored,
                            .exact_values = graph->cutting.verbatim && graph->source == drawn->source,
                            .out = encoded,
                            .arcs = hl_arc_stream_begin(codec->gauge.size, codec->method, &encoded->arcs),
                            .last_arc = (int64_t)first_arc};
    if (!writer.arcs)
        return false;
    bool ok = true;
    for (size_t shape = first; ok && shape < end; shape++)
        ok = HL_PUSH(encoded->boxes, HL_EMPTY_BOX) && put_shape(&writer, shape);
    encoded->tally.numbers += hl_arc_stream_end(writer.arcs);
    hl_shapes_release(&writer.part);
    for (int i = 0; i < HL_STREAMS; i++)
        ok &= !encoded->streams[i].failed;
    return ok && !encoded->arcs.failed;
}

void hl_encoded_free(hl_encoded *encoded)
{
    hl_bytes_free(&encoded->arcs);
    HL_RELEASE(encoded->boxes);
    for (int i = 0; i < HL_STREAMS; i++)
        hl_bytes_free(&encoded->streams[i]);
}
