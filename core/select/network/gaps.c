/* Moves a loose end onto the line that it was meant to meet. The distance is subtracted from the tolerance.
 *
 * At a small scale nearly every dead end and every spring is within the tolerance of some line, so being near
 * is not enough. The end must be heading for the line, and the gap must be small beside the link that it
 * ends. */
#include "select/network/network.h"
#include "select/network/stages.h"
#include "topology/held.h"
#include "topology/revise.h"

/* The widest gap, as a share of its link's length: to a line that is not connected to it at all, and to one
 * that is, in another way. */
#define APART_SHARE 0.25
#define CONNECTED_SHARE 0.03
/* An end heads for a line if the nearest point is within 75 degrees of straight on. */
#define AHEAD_COSINE 0.26
/* Two ends face each other if a line would turn by under 60 degrees from one into the other. */
#define FACING_COSINE 0.5

typedef struct {
    hl_edit move, insertion; /* the second is made only if `inserts` */
    bool inserts;
    uint32_t tip, goal; /* nodes; the goal is HL_NONE between nodes */
    double width;
    bool is_made; /* in the last proposal */
} gap;

typedef HL_ARRAY(gap) gaps;

typedef struct {
    const hl_network *network;
    const hl_graph *graph;
    uint32_t end; /* of a link, which is loose */
    hl_point at;
    double weight, tolerance;
    gap best;
    double best_score;
} gap_search;

/* Whether a link has a loose end at this node, which faces the search's. */
static bool is_facing_end(const gap_search *self, uint32_t node)
{
    const hl_network *network = self->network;
    return node != HL_NONE && hl_degree(network, node) == 1 &&
           hl_straightness(network, self->end, network->ends[network->first_ends[node]]) > FACING_COSINE;
}

/* A line that has just crossed the other is behind it, and counts only where nothing else connects the two.
 */
static bool was_meant(const gap_search *self, const gap *found)
{
    const hl_network *network = self->network;
    const hl_link *other = &network->links.at[network->link_of[found->insertion.arc]];
    bool is_apart = network->components[other->junctions[0]] != network->components[found->tip];
    bool faces = is_facing_end(self, found->goal);
    double share = is_apart || faces ? APART_SHARE : CONNECTED_SHARE;
    if (found->width >= self->tolerance || found->width > share * hl_end_link(network, self->end)->length)
        return false;
    hl_point toward = hl_unit_vector(hl_ground_step(self->at, found->move.at, self->weight));
    double ahead = -hl_dot(toward, hl_heading(network, self->end));
    return faces || (is_apart ? fabs(ahead) : ahead) > AHEAD_COSINE;
}

/* Looks at the point that is this far along a segment. A node is preferred to a point half as far away. */
static void consider(gap_search *self, uint32_t arc, uint32_t segment, double along)
{
    const hl_arc *own = &self->graph->arcs.at[arc];
    gap found = self->best;
    found.inserts = along > 0 && along < 1;
    found.move.at = along == 1 ? own->points[segment + 1]
                               : hl_between(own->points[segment], own->points[segment + 1], along);
    found.insertion = (hl_edit){arc, segment, found.move.at};
    found.width = hl_norm(hl_ground_step(self->at, found.move.at, self->weight));
    found.goal = HL_NONE;
    if (along == 0 && segment == 0)
        found.goal = own->nodes[0];
    else if (along == 1 && segment + 2 == own->count)
        found.goal = own->nodes[1];
    double score = found.goal == HL_NONE ? found.width : found.width / 2;
    if (score < self->best_score && found.width > 0 && was_meant(self, &found)) {
        self->best = found;
        self->best_score = score;
    }
}

static bool look_at_leaf(void *context, size_t leaf)
{
    gap_search *self = context;
    const hl_survey *survey = self->network->survey;
    uint32_t arc = survey->index.leaves.at[leaf].arc, link = self->network->link_of[arc];
    if (link == HL_NONE || link == hl_end_arc(self->end))
        return true;
    hl_run run = hl_leaf_source(&survey->index, leaf);
    for (uint32_t i = (uint32_t)run.first; i < run.end; i++) {
        double foot = hl_foot((hl_point){0, 0}, hl_ground_step(self->at, hl_run_point(&run, i), self->weight),
                              hl_ground_step(self->at, hl_run_point(&run, i + 1), self->weight));
        if (i == 0)
            consider(self, arc, i, 0);
        if (i + 2 == self->graph->arcs.at[arc].count)
            consider(self, arc, i, 1);
        if (foot == 0 || foot == 1 || !hl_arc_is_held(survey, arc))
            consider(self, arc, i, foot);
    }
    return true;
}

/* An end stays where it is if anything else is there, such as a lake's shore or a gauge. */
static bool is_loose(const hl_network *network, uint32_t node)
{
    const hl_survey *survey = network->survey;
    uint32_t end = survey->graph.nodes.at[node].first_end;
    return hl_degree(network, node) == 1 && hl_next_end(&survey->graph, end) == HL_NONE &&
           !hl_arc_is_held(survey, hl_end_arc(end)) && !hl_node_is_held(survey, node) &&
           !hl_on_world_edge(&survey->rules->gauge, hl_end_point(&survey->graph, end, 0));
}

static bool find_gap(const hl_network *network, uint32_t node, gaps *found)
{
    const hl_survey *survey = network->survey;
    uint32_t arc_end = survey->graph.nodes.at[node].first_end, arc = hl_end_arc(arc_end);
    gap_search self = {network, &survey->graph, network->ends[network->first_ends[node]],
                       hl_end_point(&survey->graph, arc_end, 0), .best_score = INFINITY};
    self.weight = hl_gauge_weight(&survey->rules->gauge, self.at.y, self.at.y);
    hl_arc_tolerance(survey, arc, &self.tolerance);
    self.best.tip = node;
    self.best.move =
        (hl_edit){arc, hl_end_side(arc_end) ? survey->graph.arcs.at[arc].count - 1 : 0, .replaces = true};
    double reach = fmin(self.tolerance, APART_SHARE * hl_end_link(network, self.end)->length);
    hl_box_tree_search(&survey->index.tree,
                       hl_box_widened(hl_box_around(&self.at, 1), (hl_point){reach / self.weight, reach}), 0,
                       look_at_leaf, &self);
    return isinf(self.best_score) || HL_PUSH(*found, self.best);
}

static bool find_gaps(const hl_survey *survey, uint32_t layer, gaps *found)
{
    hl_network network = {survey, layer, survey->rules->gauge};
    bool ok = hl_network_build(&network);
    for (uint32_t node = 0; ok && node < network.node_count; node++)
        ok = !is_loose(&network, node) || (find_gap(&network, node, found) && hl_team_goes_on(survey->team));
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

bool hl_close_gaps(hl_survey *survey, const hl_selection *layers)
{
    gap_stage self = {0};
    hl_indices firsts = {0};
    HL_ARRAY(expense) expenses = {0};
    bool ok = hl_list_networks(survey, &firsts);
    HL_EACH (const uint32_t, shape, firsts)
        if (ok && hl_selection_for(survey, layers, *shape)->closes_gaps)
            ok = find_gaps(survey, hl_layer_of(survey->rules, *shape), &self.gaps);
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
    free(firsts.at);
    free(expenses.at);
    free(self.gaps.at);
    hl_pair_map_free(&self.may_touch);
    return ok;
}
