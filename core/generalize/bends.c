#include "generalize/bends.h"

#include "base/error.h"
#include "generalize/bend_search.h"
#include "topology/engine.h"
#include "topology/held.h"

/* The bends that are proposed for one arc. */
typedef struct {
    hl_gauge width;
    hl_bends bends;
    /* The node of a ring is in a bend. It moves to the middle of that bend's chord, and the first and the
     * last of `bends` are the two halves. */
    bool moves_node;
} plan;

typedef struct {
    hl_operation operation; /* first, so that the engine's pointer is also one to this */
    hl_survey *survey;
    const hl_gauge *widths;   /* for each layer */
    plan *plans;              /* for each arc */
    hl_bend_search *searches; /* for each thread */
} cutter;

/* Whether the node of a closed arc may move: nothing else is there, and Z and M do not jump there. */
static bool has_free_node(const hl_survey *survey, size_t number)
{
    const hl_graph *graph = &survey->graph;
    const hl_arc *arc = &graph->arcs.at[number];
    HL_EACH_END (end, graph, arc->nodes[0])
        if (hl_end_arc(end) != number)
            return false;
    HL_EACH_USE (use, graph, number) {
        hl_path path = graph->routes.at[use->route].path;
        if (path.count != arc->count || (path.z && path.z[0] != path.z[path.count - 1]) ||
            (path.m && path.m[0] != path.m[path.count - 1]))
            return false;
    }
    return !hl_node_is_held(survey, arc->nodes[0]);
}

/* Puts bends that were found on a walk round a ring from anywhere into their order from its node. */
static bool order_from_node(plan *own, double end)
{
    hl_bends ordered = {0};
    bool ok = true;
    HL_EACH (const hl_bend, bend, own->bends) {
        own->moves_node |= bend->from < end && bend->to > end;
        if (bend->to > end)
            ok = ok && HL_PUSH(ordered, (hl_bend){fmax(bend->from - end, 0), bend->to - end});
    }
    HL_EACH (const hl_bend, bend, own->bends)
        if (bend->from < end)
            ok = ok && HL_PUSH(ordered, (hl_bend){bend->from, fmin(bend->to, end)});
    free(own->bends.at);
    own->bends = ordered;
    return ok;
}

static hl_gauge narrowest_width(const cutter *self, size_t arc)
{
    const hl_graph *graph = &self->survey->graph;
    hl_gauge narrowest = {INFINITY};
    HL_EACH_USE (use, graph, arc) {
        hl_gauge own = self->widths[hl_layer_index(self->survey->rules, hl_use_shape(graph, use))];
        if (own.size < narrowest.size)
            narrowest = own;
    }
    return narrowest;
}

static bool plan_arc(void *context, size_t number, int worker)
{
    const cutter *self = context;
    const hl_arc *arc = &self->survey->graph.arcs.at[number];
    hl_bend_search *search = &self->searches[worker];
    hl_path line = {arc->points, arc->count};
    plan *own = &self->plans[number];
    own->width = narrowest_width(self, number);
    search->team = self->survey->team;
    if (arc->count < 3 || own->width.size == 0 || hl_arc_is_held(self->survey, number))
        return true;
    double end = arc->count - 1;
    if (arc->nodes[0] != arc->nodes[1])
        return hl_find_bends(search, line, (hl_bend){0, end}, own->width, &own->bends);
    return hl_find_ring_bends(search, line, has_free_node(self->survey, number), own->width, &own->bends) &&
           order_from_node(own, end);
}

/* A segment stays once the engine has raised its level: it is held, or a bend that it was in has been
 * refused. So does one that reaches or jumps the edge of the world, since the line may go on at the other
 * side. */
static bool must_stay(const hl_guide *guide, size_t segment)
{
    const hl_gauge *gauge = guide->gauge;
    hl_point a = guide->points[segment], b = guide->points[segment + 1];
    return hl_segment_level(guide, segment) > 0 || hl_on_world_edge(gauge, a) || hl_on_world_edge(gauge, b) ||
           (gauge->quarter_turn > 0 && fabs(b.x - a.x) > 2 * gauge->quarter_turn);
}

/* How far from its start a bend's segments may go. */
static double free_until(const hl_guide *guide, hl_bend bend)
{
    for (size_t segment = (size_t)bend.from; (double)segment < bend.to; segment++)
        if (must_stay(guide, segment))
            return fmax((double)segment, bend.from);
    return bend.to;
}

static bool may_go(const hl_guide *guide, hl_bend bend)
{
    return free_until(guide, bend) == bend.to;
}

static hl_vertex place_node(const hl_operation *operation, const hl_guide *guide, size_t vertex,
                            unsigned level, unsigned zone)
{
    (void)level, (void)zone;
    const plan *own = &((const cutter *)operation)->plans[guide->arc];
    if (!own->moves_node || !may_go(guide, own->bends.at[0]) || !may_go(guide, HL_LAST(own->bends)))
        return (hl_vertex){.at = guide->points[vertex]};
    return (hl_vertex){.at = hl_between(hl_point_at(guide->points, HL_LAST(own->bends).from),
                                        hl_point_at(guide->points, own->bends.at[0].to), 0.5)};
}

static bool step_to(const hl_guide *guide, double place, hl_trace *trace)
{
    return HL_PUSH(*trace, (hl_vertex){.at = hl_point_at(guide->points, place), .place = place});
}

static bool follow_source(const hl_guide *guide, double place, hl_trace *trace)
{
    while (HL_LAST(*trace).place < place)
        if (!step_to(guide, fmin(floor(HL_LAST(*trace).place) + 1, place), trace))
            return false;
    return true;
}

static bool cut_across(const hl_guide *guide, hl_bend bend, hl_trace *trace)
{
    return follow_source(guide, bend.from, trace) && step_to(guide, bend.to, trace);
}

/* Looks again, between the segments that have to stay, at a bend that cannot go as a whole. */
static bool cut_inside(const hl_guide *guide, hl_gauge width, hl_bend refused, hl_trace *trace)
{
    hl_bend_search search = {guide->team};
    hl_bends inner = {0};
    bool ok = true;
    while (ok && refused.from < refused.to) {
        hl_bend stretch = {refused.from, free_until(guide, refused)};
        ok = hl_find_bends(&search, (hl_path){guide->points, guide->count}, stretch, width, &inner);
        refused.from = floor(stretch.to) + 1;
    }
    HL_EACH (const hl_bend, bend, inner)
        ok = ok && cut_across(guide, *bend, trace);
    free(inner.at);
    hl_bend_search_free(&search);
    return ok;
}

static size_t first_bend_past(const hl_bends *bends, double place)
{
    size_t low = 0, high = bends->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (bends->at[middle].to > place)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* The two halves of a bend around a ring's node go together or not at all. */
static bool is_still_proposed(const plan *own, const hl_guide *guide, size_t bend)
{
    if (own->moves_node && (bend == 0 || bend + 1 == own->bends.count))
        return may_go(guide, own->bends.at[0]) && may_go(guide, HL_LAST(own->bends));
    return may_go(guide, own->bends.at[bend]);
}

static bool draw(const hl_operation *operation, const hl_guide *guide, const hl_stretch *stretch,
                 hl_scratch *scratch, hl_trace *trace)
{
    (void)scratch;
    const plan *own = &((const cutter *)operation)->plans[guide->arc];
    double first = stretch->from.place, last = stretch->to.place;
    for (size_t i = first_bend_past(&own->bends, first); i < own->bends.count; i++) {
        hl_bend bend = own->bends.at[i], part = {fmax(bend.from, first), fmin(bend.to, last)};
        if (bend.from >= last)
            break;
        bool whole = bend.from >= first && bend.to <= last && is_still_proposed(own, guide, i);
        if (!(whole ? cut_across(guide, bend, trace) : cut_inside(guide, own->width, part, trace)))
            return false;
    }
    if (!follow_source(guide, last, trace))
        return false;
    HL_LAST(*trace) = stretch->to;
    return true;
}

/* A step that passes a vertex of the source is a chord. The two at a ring's moved node are halves of one. */
static size_t count_chords(const hl_arc *arc)
{
    size_t chords = 0;
    for (size_t i = 1; i < arc->trace.count; i++)
        if (arc->trace.at[i].place > floor(arc->trace.at[i - 1].place) + 1 &&
            (i > 1 || hl_same(arc->trace.at[0].at, arc->points[0])))
            chords++;
    return chords;
}

/* A bend of a shared border counts once in each layer that has it. */
static bool tally_bends(hl_survey *survey, size_t arc)
{
    const hl_graph *graph = &survey->graph;
    size_t chords = count_chords(&graph->arcs.at[arc]);
    uint32_t counted = HL_NONE;
    HL_EACH_USE (use, graph, arc) {
        uint32_t layer = hl_layer_index(survey->rules, hl_use_shape(graph, use));
        hl_tally *tally = hl_tally_of(&survey->omissions, layer);
        if (!tally)
            return false;
        if (layer != counted)
            tally->bends += chords;
        counted = layer;
    }
    return true;
}

/* A node that has moved takes its Z and M from an end of its chord, and not from the bend that has gone. */
static void take_values_from_chord(hl_arc *arc)
{
    if (!hl_same(arc->trace.at[0].at, arc->points[0]))
        arc->trace.at[0].place = HL_LAST(arc->trace).place = arc->trace.at[1].place;
}

static hl_status propose_bends(cutter *self, hl_error *error)
{
    hl_survey *survey = self->survey;
    size_t count = survey->graph.arcs.count;
    bool *has_bends = HL_NEW(bool, count), any = false;
    HL_TRY(hl_allocated(has_bends != NULL, error));
    for (size_t arc = 0; arc < count; arc++) {
        has_bends[arc] = self->plans[arc].bends.count > 0;
        any |= has_bends[arc];
    }
    survey->pass = (hl_pass){has_bends, .quiet = true};
    hl_status status = any ? hl_engine_draw(survey, &self->operation, error) : HL_OK;
    survey->pass = (hl_pass){0};
    for (size_t arc = 0; status == HL_OK && arc < count; arc++)
        if (has_bends[arc]) {
            status = hl_allocated(tally_bends(survey, arc), error);
            take_values_from_chord(&survey->graph.arcs.at[arc]);
        }
    free(has_bends);
    return status;
}

static bool plan_arcs(cutter *self)
{
    hl_team *team = self->survey->team;
    self->searches = HL_NEW(hl_bend_search, (size_t)team->threads);
    bool ok = self->searches && hl_team_parallel(team, self->survey->graph.arcs.count, 4, plan_arc, self);
    for (int i = 0; self->searches && i < team->threads; i++)
        hl_bend_search_free(&self->searches[i]);
    free(self->searches);
    return ok;
}

hl_status hl_cut_bends(hl_survey *survey, const hl_gauge *widths, hl_error *error)
{
    bool asked = false;
    for (size_t i = 0; i < survey->rules->layers.count; i++)
        asked |= widths[i].size > 0;
    if (!asked)
        return HL_OK;
    size_t count = survey->graph.arcs.count;
    cutter self = {{.z_tolerance = NAN, .m_tolerance = NAN, .place_vertex = place_node, .draw = draw},
                   survey,
                   widths,
                   HL_NEW(plan, count)};
    HL_TRY(hl_allocated(self.plans != NULL, error));
    hl_status status = hl_team_status(survey->team, plan_arcs(&self), error);
    if (status == HL_OK)
        status = propose_bends(&self, error);
    for (size_t arc = 0; arc < count; arc++)
        free(self.plans[arc].bends.at);
    free(self.plans);
    return status;
}
