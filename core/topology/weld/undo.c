#include "topology/weld/undo.h"

typedef struct {
    const hl_survey *after;
    const hl_breach *breach;
    hl_box window;
    hl_point_map places; /* to which the weld moves or inserts a vertex */
    bool *blamed;        /* for each of those */
    bool *excluded;      /* for each shape: it is to take no part in the weld */
    bool found;
} inquiry;

static bool is_in_breach(const inquiry *self, uint32_t arc)
{
    HL_EACH_USE (use, &self->after->graph, arc) {
        uint32_t shape = hl_use_shape(&self->after->graph, use);
        if (shape == self->breach->shapes[0] || shape == self->breach->shapes[1])
            return true;
    }
    return false;
}

static void blame_vertex(inquiry *self, hl_point vertex)
{
    uint32_t place = hl_point_map_find(&self->places, vertex);
    if (place != HL_NONE)
        self->blamed[place] = self->found = true;
}

static bool blame_in_leaf(void *context, size_t leaf)
{
    inquiry *self = context;
    const hl_index *index = &self->after->index;
    hl_run run = hl_leaf_source(index, leaf);
    double reach = hl_box_diagonal(self->window) / 2;
    if (!is_in_breach(self, index->leaves.at[leaf].arc))
        return true;
    for (size_t i = run.first; i < run.end; i++) {
        hl_point a = hl_run_point(&run, i), b = hl_run_point(&run, i + 1);
        if (hl_segment_distance2(self->breach->where, a, b) <= reach * reach) {
            blame_vertex(self, a);
            blame_vertex(self, b);
        }
    }
    return true;
}

/* Blames the welded ends of the segments that pass within the weld's reach of the breach. */
static void blame_near(inquiry *self, const hl_breach *breach, bool gently)
{
    self->breach = breach;
    self->found = false;
    if (gently && !isnan(breach->where.x)) {
        hl_gauge reach = self->after->rules->gauge;
        reach.size = self->after->rules->snap;
        hl_box place = hl_box_around(&breach->where, 1);
        self->window = hl_box_widened(place, hl_gauge_margin(&reach, place));
        hl_box_tree_search(&self->after->index.tree, self->window, 0, blame_in_leaf, self);
    }
    if (!self->found)
        self->excluded[breach->shapes[0]] = self->excluded[breach->shapes[1]] = true;
}

static void blame_excluded_shapes(inquiry *self, const hl_graph *graph, const hl_edits *edits)
{
    HL_EACH (const hl_edit, edit, *edits)
        HL_EACH_USE (use, graph, edit->arc)
            if (self->excluded[hl_use_shape(graph, use)])
                blame_vertex(self, edit->at);
}

bool hl_undo_breaches(const hl_graph *graph, const hl_trial *trial, bool gently, hl_edits *edits)
{
    inquiry self = {.after = &trial->after,
                    .blamed = HL_NEW(bool, edits->count),
                    .excluded = HL_NEW(bool, graph->source->shapes.count)};
    bool ok = self.blamed && self.excluded;
    HL_EACH (const hl_edit, edit, *edits)
        ok = ok && hl_point_map_add(&self.places, edit->at) != HL_NONE;
    for (size_t i = 0; ok && i < trial->breaches.count; i++)
        blame_near(&self, &trial->breaches.at[i], gently);
    if (ok)
        blame_excluded_shapes(&self, graph, edits);
    size_t kept = 0;
    for (size_t i = 0; ok && i < edits->count; i++)
        if (!self.blamed[hl_point_map_find(&self.places, edits->at[i].at)])
            edits->at[kept++] = edits->at[i];
    edits->count = kept;
    hl_point_map_free(&self.places);
    free(self.blamed);
    free(self.excluded);
    return ok;
}
