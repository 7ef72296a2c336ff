#include "topology/check/relations.h"

#include "geometry/plane/predicates.h"

bool hl_note_encounter(hl_relations *relations, uint32_t a, uint32_t b, unsigned flags, hl_point where)
{
    hl_encounter encounter = {HL_MIN(a, b), HL_MAX(a, b), flags | HL_MEET, where};
    if (relations->visit && !relations->visit(relations->context, encounter))
        return false;
    if (a == b)
        return true;
    if (!hl_pair_mark(&relations->pairs, a, b, encounter.flags))
        return false;
    return relations->meetings.count == relations->pairs.entries.count ||
           HL_PUSH(relations->meetings, (hl_meeting){where});
}

void hl_note_within(hl_relations *relations, uint32_t shape, uint32_t other, uint32_t parts)
{
    const hl_pair_entry *entry = hl_pair_find(&relations->pairs, shape, other);
    relations->meetings.at[entry - relations->pairs.entries.at].within[shape < other ? 0 : 1] += parts;
}

static bool note_arcs(const hl_graph *graph, hl_relations *relations, const uint32_t arcs[2], bool cross,
                      hl_point where)
{
    HL_EACH_USE (one, graph, arcs[0])
        HL_EACH_USE (other, graph, arcs[1]) {
            uint32_t a = hl_counts_as(relations, hl_use_shape(graph, one)),
                     b = hl_counts_as(relations, hl_use_shape(graph, other));
            unsigned flags = cross ? HL_CROSS | HL_LOW_OUTSIDE | HL_HIGH_OUTSIDE : 0;
            if (cross && (hl_use_is_ring(graph, one) || hl_use_is_ring(graph, other)))
                flags |= HL_OVERLAP;
            if ((relations->concerned[a] || relations->concerned[b]) &&
                !hl_note_encounter(relations, a, b, flags, where))
                return false;
        }
    return true;
}

typedef struct {
    const hl_survey *survey;
    hl_relations *relations;
    bool *concerned_arcs;
    size_t leaves[2];
    uint32_t arcs[2];
} crossing_search;

/* A vertex can lie on a segment with no node there only if that segment may gain no vertex. */
static bool note_segments(void *context, size_t first, size_t second)
{
    const crossing_search *self = context;
    const hl_graph *graph = &self->survey->graph;
    hl_run a = hl_source_run(&graph->arcs.at[self->arcs[0]], 0, 0),
           b = hl_source_run(&graph->arcs.at[self->arcs[1]], 0, 0);
    const hl_point p[] = {hl_run_point(&a, first), hl_run_point(&a, first + 1)},
                   q[] = {hl_run_point(&b, second), hl_run_point(&b, second + 1)};
    hl_contact contact = hl_segment_contact(p[0], p[1], q[0], q[1]);
    bool joined = hl_same(p[0], q[0]) || hl_same(p[0], q[1]) || hl_same(p[1], q[0]) || hl_same(p[1], q[1]);
    return contact == HL_APART || joined ||
           note_arcs(graph, self->relations, self->arcs, contact == HL_CROSSING,
                     hl_crossing_point(p[0], p[1], q[0], q[1]));
}

static bool meets_between_nodes(const hl_survey *survey, size_t leaf)
{
    const hl_leaf *own = &survey->index.leaves.at[leaf];
    const bool *pinned = survey->contacts.pinned + survey->graph.arcs.at[own->arc].first_segment;
    hl_run run = hl_leaf_source(&survey->index, leaf);
    for (size_t i = run.first; i < run.end && !own->crossed; i++)
        if (pinned[i])
            return true;
    return own->crossed;
}

static bool note_leaves(void *context, size_t other)
{
    crossing_search *self = context;
    const hl_index *index = &self->survey->index;
    self->leaves[1] = other;
    self->arcs[1] = index->leaves.at[other].arc;
    bool seen_from_other = other < self->leaves[0] && self->concerned_arcs[self->arcs[1]];
    bool skipped = self->arcs[0] == self->arcs[1] ? index->arcs[self->arcs[0]].tangled
                                                  : hl_are_entwined(index, self->arcs[0], self->arcs[1]);
    return seen_from_other || skipped || !meets_between_nodes(self->survey, other) ||
           hl_leaf_pairs(index, self->leaves, hl_leaf_source, note_segments, self);
}

static bool relate_by_crossings(const hl_survey *survey, hl_relations *relations)
{
    const hl_graph *graph = &survey->graph;
    const hl_index *index = &survey->index;
    crossing_search self = {survey, relations, HL_NEW(bool, graph->arcs.count)};
    bool ok = self.concerned_arcs != NULL;
    for (size_t u = 0; ok && u < graph->uses.count; u++)
        if (relations->concerned[hl_use_shape(graph, &graph->uses.at[u])])
            self.concerned_arcs[graph->uses.at[u].arc] = true;
    for (size_t leaf = 0; ok && leaf < index->leaves.count; leaf++) {
        self.leaves[0] = leaf;
        self.arcs[0] = index->leaves.at[leaf].arc;
        if (self.concerned_arcs[self.arcs[0]] && meets_between_nodes(survey, leaf))
            ok = hl_box_tree_search(&index->tree, hl_box_tree_box(&index->tree, leaf), 0, note_leaves,
                                    &self) &&
                 hl_team_goes_on(survey->team);
    }
    HL_EACH (const hl_witness, witness, index->witnesses)
        ok = ok && note_arcs(graph, relations, witness->arcs, true,
                             graph->arcs.at[witness->arcs[0]].points[witness->segments[0]]);
    free(self.concerned_arcs);
    return ok;
}

/* A part that starts neither in nor on the other shape is outside it. */
static bool find_parts_outside(const hl_graph *graph, hl_relations *relations)
{
    uint32_t *parts = HL_NEW(uint32_t, graph->source->shapes.count);
    if (!parts)
        return false;
    HL_EACH (const hl_route, route, graph->routes)
        if (route->path.count)
            parts[hl_counts_as(relations, route->shape)]++;
    for (size_t i = 0; i < relations->pairs.entries.count; i++) {
        hl_pair_entry *pair = &relations->pairs.entries.at[i];
        if (relations->meetings.at[i].within[0] < parts[pair->low])
            pair->flags |= HL_LOW_OUTSIDE;
        if (relations->meetings.at[i].within[1] < parts[pair->high])
            pair->flags |= HL_HIGH_OUTSIDE;
    }
    free(parts);
    return true;
}

bool hl_find_relations(const hl_survey *survey, hl_relations *relations)
{
    return hl_relate_at_nodes(survey, relations) && relate_by_crossings(survey, relations) &&
           hl_relate_by_nesting(survey, relations) && find_parts_outside(&survey->graph, relations);
}

void hl_relations_free(hl_relations *relations)
{
    hl_pair_map_free(&relations->pairs);
    HL_RELEASE(relations->meetings);
}
