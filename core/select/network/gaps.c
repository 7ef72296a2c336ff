/* Moves each loose end onto the line that it was meant to meet. The distance is subtracted from the
 * tolerance.
 */
#include "select/network/loose_ends.h"
#include "select/network/stages.h"
#include "topology/held.h"
#include "topology/revise.h"

typedef struct {
    hl_edit move, insertion; /* the second is made only if `inserts` */
    bool inserts;
    uint32_t tip, goal; /* nodes; the goal is HL_NONE between nodes */
    double width;
    bool is_made; /* in the last proposal */
} gap;

typedef HL_ARRAY(gap) gaps;

typedef struct {
    const hl_survey *survey;
    uint32_t own_arc;
    hl_loose_end end;
    uint32_t arc, segment; /* of its best landing */
} gap_search;

static bool look_at_leaf(void *context, size_t leaf)
{
    gap_search *self = context;
    const hl_survey *survey = self->survey;
    uint32_t number = survey->index.leaves.at[leaf].arc;
    if (number == self->own_arc || self->end.network->link_of[number] == HL_NONE)
        return true;
    const hl_arc *arc = &survey->graph.arcs.at[number];
    hl_target_arc target = {arc->points, arc->count, arc->nodes, self->end.network->link_of[number],
                            hl_arc_is_held(survey, number)};
    hl_run run = hl_leaf_source(&survey->index, leaf);
    for (size_t i = run.first; i < run.end; i++)
        if (hl_try_landing(&self->end, &target, i)) {
            self->arc = number;
            self->segment = (uint32_t)i;
        }
    return true;
}

/* An end stays where it is if anything else is there, such as a lake's shore or a gauge. */
static bool is_loose(const hl_survey *survey, const hl_network *network, uint32_t node)
{
    uint32_t end = survey->graph.nodes.at[node].first_end;
    return hl_is_tip(network, node) && hl_next_end(&survey->graph, end) == HL_NONE &&
           !hl_arc_is_held(survey, hl_end_arc(end)) && !hl_node_is_held(survey, node) &&
           !hl_on_world_edge(&survey->rules->gauge, hl_end_point(&survey->graph, end, 0));
}

static bool find_gap(const hl_survey *survey, const hl_network *network, uint32_t node,
                     const hl_known_gaps *known, gaps *found)
{
    uint32_t arc_end = survey->graph.nodes.at[node].first_end, arc = hl_end_arc(arc_end);
    hl_point at = hl_end_point(&survey->graph, arc_end, 0);
    uint32_t number = known ? hl_point_map_find(&known->tips, at) : HL_NONE;
    if (known && number == HL_NONE)
        return true;
    double room = 0;
    hl_arc_tolerance(survey, arc, &room);
    gap_search self = {survey, arc, hl_loose_end_at(network, node, at, room)};
    self.end.aim = known ? &known->landings.at[number] : NULL;
    hl_box_tree_search(&survey->index.tree, hl_reach_of_end(&self.end), 0, look_at_leaf, &self);
    const hl_gap_goal *best = &self.end.best;
    uint32_t vertex = hl_end_side(arc_end) ? survey->graph.arcs.at[arc].count - 1 : 0;
    return isinf(best->score) || HL_PUSH(*found, (gap){{arc, vertex, best->at, true},
                                                       {self.arc, self.segment, best->at},
                                                       best->is_new_vertex,
                                                       node,
                                                       best->node,
                                                       best->width});
}

static bool find_gaps(const hl_survey *survey, uint32_t layer, const hl_known_gaps *known, gaps *found)
{
    hl_network network = {.spacing = survey->rules->gauge};
    bool ok = hl_network_of_layer(&network, survey, layer, NULL);
    for (uint32_t node = 0; ok && node < survey->graph.nodes.count; node++)
        ok = !is_loose(survey, &network, node) ||
             (find_gap(survey, &network, node, known, found) && hl_team_goes_on(survey->team));
    hl_network_free(&network);
    return ok;
}

static bool is_refused(const hl_graph *graph, const uint8_t *refusals, uint32_t arc)
{
    HL_EACH_USE (use, graph, arc)
        if (refusals[use->route] != HL_NOT_REFUSED)
            return true;
    return false;
}

typedef struct {
    gaps gaps; /* from the narrowest */
    hl_pair_map may_touch;
} gap_stage;

static bool let_arcs_touch(gap_stage *self, const hl_graph *graph, uint32_t a, uint32_t b)
{
    HL_EACH_USE (one, graph, a)
        HL_EACH_USE (other, graph, b)
            if (!hl_pair_mark(&self->may_touch, hl_use_shape(graph, one), hl_use_shape(graph, other), 1))
                return false;
    return true;
}

/* An end that another has come to must stay, and one that has left is no goal. */
static bool propose(void *context, const hl_survey *survey, const uint8_t *refusals, hl_revision *revision)
{
    enum { UNTOUCHED, MOVED, REACHED };
    gap_stage *self = context;
    const hl_graph *graph = &survey->graph;
    uint8_t *nodes = HL_NEW(uint8_t, graph->nodes.count);
    hl_edits edits = {0};
    bool ok = nodes != NULL;
    HL_EACH (gap, one, self->gaps) {
        one->is_made = ok && nodes[one->tip] == UNTOUCHED &&
                       (one->goal == HL_NONE || nodes[one->goal] != MOVED) &&
                       !is_refused(graph, refusals, one->move.arc) &&
                       !(one->inserts && is_refused(graph, refusals, one->insertion.arc));
        if (!one->is_made)
            continue;
        nodes[one->tip] = MOVED;
        if (one->goal != HL_NONE)
            nodes[one->goal] = REACHED;
        ok = HL_PUSH(edits, one->move) && (!one->inserts || HL_PUSH(edits, one->insertion)) &&
             let_arcs_touch(self, graph, one->move.arc, one->insertion.arc);
    }
    revision->liberties = HL_MAY_TOUCH;
    revision->may_touch = &self->may_touch;
    ok = ok && hl_propose_edits(revision, &edits);
    free(nodes);
    free(edits.at);
    return ok;
}

static int by_width(const void *first, const void *second)
{
    const gap *a = first, *b = second;
    return HL_ORDER(a->width, b->width);
}

/* What a shape will have spent once a gap is closed. The graph's arcs have other numbers by then. */
typedef struct {
    size_t gap;
    uint32_t shape;
    double total;
} expense;

static bool close_gaps(hl_survey *survey, gaps found)
{
    gap_stage self = {found};
    HL_ARRAY(expense) expenses = {0};
    bool ok = true;
    HL_SORT(self.gaps, by_width);
    for (size_t i = 0; i < self.gaps.count; i++)
        HL_EACH_USE (use, &survey->graph, self.gaps.at[i].move.arc) {
            uint32_t shape = hl_use_shape(&survey->graph, use);
            double spent = survey->spent ? survey->spent[shape] : 0;
            ok = ok && HL_PUSH(expenses, (expense){i, shape, spent + self.gaps.at[i].width});
        }
    ok = ok && (!self.gaps.count || hl_revise(survey, propose, &self));
    HL_EACH (const expense, one, expenses)
        if (ok && self.gaps.at[one->gap].is_made)
            ok = hl_survey_spend(survey, one->shape, one->total);
    free(expenses.at);
    hl_pair_map_free(&self.may_touch);
    return ok;
}

bool hl_close_gaps(hl_survey *survey, const hl_selection *layers)
{
    gaps found = {0};
    hl_indices firsts = {0};
    bool ok = hl_list_networks(survey, &firsts);
    HL_EACH (const uint32_t, shape, firsts)
        if (ok && hl_selection_for(survey, layers, *shape)->closes_gaps)
            ok = find_gaps(survey, hl_layer_of(survey->rules, *shape), NULL, &found);
    ok = ok && close_gaps(survey, found);
    free(firsts.at);
    free(found.at);
    return ok;
}

bool hl_close_known_gaps(hl_survey *survey, const hl_known_gaps *known)
{
    gaps found = {0};
    bool ok = find_gaps(survey, known->layer, known, &found) && close_gaps(survey, found);
    free(found.at);
    return ok;
}
