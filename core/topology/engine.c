#include "topology/engine.h"

#include "base/threads.h"
#include "topology/rings.h"

/* The chords of circular arcs have used up HL_ARC_SHARE of the tolerance, so they start at half of it. */
static void allow_for_curves(hl_drawing *drawing)
{
    const hl_graph *graph = drawing->graph;
    HL_EACH(const hl_use, use, graph->uses)
        if (graph->source->parts.at[use->route].curved)
            hl_raise(drawing, use->arc, (hl_span){0, hl_arc_segments(&graph->arcs.at[use->arc])}, 1);
}

hl_status hl_engine_run(const hl_shapes *source, hl_operation *operation, bool topology, const hl_work *work,
                        hl_graph *graph, hl_error *error)
{
    hl_drawing drawing = {0};
    hl_rings rings = {0};
    hl_steps faulty = {0};
    hl_status status = hl_allocated(hl_graph_build(graph, source, topology) &&
        hl_drawing_init(&drawing, graph, operation, hl_thread_count(work->threads)) && hl_rings_init(&rings, &drawing, NULL, topology), error);
    if (status == HL_OK)
        allow_for_curves(&drawing);
    while (status == HL_OK && drawing.arcs.count) {
        faulty.count = 0;
        status = hl_redraw(&drawing, work, 0, 1, error);
        if (status == HL_OK)
            status = hl_allocated(hl_rings_check(&rings, &drawing, &faulty), error);
        hl_drawing_accept(&drawing);
        if (status == HL_OK)
            status = hl_allocated(hl_tighten(&drawing, &faulty), error);
    }
    free(faulty.at);
    hl_rings_free(&rings);
    hl_drawing_free(&drawing);
    return status;
}
