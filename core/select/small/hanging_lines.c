/* A small line goes if it hangs by one end, together with what hung from it, so long as all of that is small.
 * So a tree of short tributaries loses only its tips, and a link between two others stays. */
#include "select/small/verdicts.h"

/* A line at a place where lines may meet: a node, or a crossing. */
typedef struct {
    uint32_t line, joint;
} visit;

typedef struct {
    uint32_t first_visit, lines; /* those that are still there */
    hl_box hung;                 /* around what has been dropped from it */
} joint;

typedef struct {
    hl_size_judge *judge;
    size_t joint_count, leaf;
    HL_ARRAY(visit) by_line;
    HL_ARRAY(visit) by_joint;
    uint32_t *first_visits; /* for each part, and one more */
    joint *joints;          /* and one more */
    hl_indices waiting;
} network;

static bool visit_with_arc(network *self, uint32_t arc, size_t at)
{
    HL_EACH_USE (use, self->judge->graph, arc)
        if (hl_kind_of(self->judge, use->route) == HL_LINE &&
            !HL_PUSH(self->by_line, (visit){use->route, (uint32_t)at}))
            return false;
    return true;
}

static bool has_small_line(const network *self, uint32_t arc)
{
    HL_EACH_USE (use, self->judge->graph, arc)
        if (hl_kind_of(self->judge, use->route) == HL_LINE && self->judge->verdicts[use->route] == HL_SMALL)
            return true;
    return false;
}

static bool visit_crossing(void *context, size_t other)
{
    network *self = context;
    const hl_index *index = &self->judge->survey->index;
    uint32_t a = index->leaves.at[self->leaf].arc, b = index->leaves.at[other].arc;
    if (a == b || (b < a && has_small_line(self, b)) ||
        !hl_find_crossing(hl_leaf_source(index, self->leaf), hl_leaf_source(index, other), NULL))
        return true;
    self->joint_count++;
    return visit_with_arc(self, a, self->joint_count - 1) && visit_with_arc(self, b, self->joint_count - 1);
}

static bool list_visits(network *self)
{
    const hl_graph *graph = self->judge->graph;
    const hl_index *index = &self->judge->survey->index;
    bool ok = true;
    for (uint32_t arc = 0; ok && arc < graph->arcs.count; arc++)
        ok = visit_with_arc(self, arc, graph->arcs.at[arc].nodes[0]) &&
             visit_with_arc(self, arc, graph->arcs.at[arc].nodes[1]);
    for (self->leaf = 0; ok && self->leaf < index->leaves.count; self->leaf++)
        if (index->leaves.at[self->leaf].crossed && has_small_line(self, index->leaves.at[self->leaf].arc))
            ok = hl_box_tree_search(&index->tree, hl_box_tree_box(&index->tree, self->leaf), 0,
                                    visit_crossing, self);
    return ok;
}

static int by_line(const void *first, const void *second)
{
    const visit *a = first, *b = second;
    return a->line != b->line ? HL_ORDER(a->line, b->line) : HL_ORDER(a->joint, b->joint);
}

static int by_joint(const void *first, const void *second)
{
    const visit *a = first, *b = second;
    return a->joint != b->joint ? HL_ORDER(a->joint, b->joint) : HL_ORDER(a->line, b->line);
}

static bool index_visits(network *self)
{
    size_t parts = self->judge->graph->routes.count, distinct = 0;
    HL_SORT(self->by_line, by_line);
    for (size_t i = 0; i < self->by_line.count; i++)
        if (!distinct || by_line(&self->by_line.at[distinct - 1], &self->by_line.at[i]) != 0)
            self->by_line.at[distinct++] = self->by_line.at[i];
    self->by_line.count = distinct;
    self->first_visits = HL_NEW(uint32_t, parts + 1);
    self->joints = HL_NEW(joint, self->joint_count + 1);
    if (!self->first_visits || !self->joints || !HL_APPEND(self->by_joint, self->by_line.at, distinct))
        return false;
    HL_SORT(self->by_joint, by_joint);
    HL_EACH (const visit, one, self->by_line) {
        self->first_visits[one->line + 1]++;
        self->joints[one->joint].lines++;
    }
    for (size_t i = 0; i < parts; i++)
        self->first_visits[i + 1] += self->first_visits[i];
    for (size_t i = 0; i < self->joint_count; i++) {
        self->joints[i + 1].first_visit = self->joints[i].first_visit + self->joints[i].lines;
        self->joints[i].hung = HL_EMPTY_BOX;
    }
    return true;
}

static bool is_small_line(const hl_size_judge *judge, size_t route)
{
    return hl_kind_of(judge, route) == HL_LINE && judge->verdicts[route] == HL_SMALL;
}

/* A network that is small as a whole goes, whatever loops it has. */
static bool drop_small_networks(const network *self)
{
    const hl_size_judge *judge = self->judge;
    const hl_box too_large = {-1e150, 0, 1e150, 0};
    size_t count = judge->graph->routes.count;
    uint32_t *sets = hl_sets_new(count);
    hl_box *boxes = HL_NEW(hl_box, count);
    bool ok = sets && boxes;
    for (size_t i = 1; ok && i < self->by_joint.count; i++)
        if (self->by_joint.at[i].joint == self->by_joint.at[i - 1].joint)
            hl_sets_join(sets, self->by_joint.at[i].line, self->by_joint.at[i - 1].line);
    for (size_t i = 0; ok && i < count; i++)
        boxes[i] = judge->boxes[i];
    for (size_t i = 0; ok && i < count; i++) {
        hl_box *whole = &boxes[hl_set_of(sets, i)];
        *whole = hl_box_join(*whole, is_small_line(judge, i) ? judge->boxes[i] : too_large);
    }
    for (size_t i = 0; ok && i < count; i++)
        if (is_small_line(judge, i) && hl_is_small_box(judge, i, boxes[hl_set_of(sets, i)]))
            judge->verdicts[i] = HL_DROPPED;
    free(sets);
    free(boxes);
    return ok;
}

/* The one line that is left at a joint may now hang too. */
static bool look_again(network *self, const joint *at)
{
    for (size_t i = at->first_visit; i < at[1].first_visit; i++)
        if (is_small_line(self->judge, self->by_joint.at[i].line) &&
            !HL_PUSH(self->waiting, self->by_joint.at[i].line))
            return false;
    return true;
}

static bool drop_if_hanging(network *self, uint32_t line)
{
    /* Thinning has chosen where a network's lines end, and a river must keep its mouth. */
    const hl_size_judge *judge = self->judge;
    if (hl_thins_lines(hl_selection_for(judge->survey, judge->layers, judge->graph->routes.at[line].shape)) &&
        hl_box_diagonal(judge->boxes[line]) > 0)
        return true;
    joint *stem = NULL;
    hl_box box = self->judge->boxes[line];
    for (size_t i = self->first_visits[line]; i < self->first_visits[line + 1]; i++) {
        joint *at = &self->joints[self->by_line.at[i].joint];
        if (at->lines == 1)
            box = hl_box_join(box, at->hung);
        else if (stem)
            return true;
        else
            stem = at;
    }
    if (!hl_is_small_box(self->judge, line, box))
        return true;
    self->judge->verdicts[line] = HL_DROPPED;
    if (!stem)
        return true;
    stem->hung = hl_box_join(stem->hung, box);
    stem->lines--;
    return stem->lines > 1 || look_again(self, stem);
}

/* The smallest go first, so that the order of the features does not choose between two. */
static int by_size(const void *first, const void *second, void *context)
{
    const hl_box *boxes = context;
    hl_box a = boxes[*(const uint32_t *)first], b = boxes[*(const uint32_t *)second];
    int order = HL_ORDER(hl_box_diagonal(a), hl_box_diagonal(b));
    return order ? order : hl_compare_boxes(a, b);
}

bool hl_judge_hanging_lines(hl_size_judge *judge)
{
    network self = {judge, judge->graph->nodes.count};
    bool ok = true;
    for (uint32_t i = 0; ok && i < judge->graph->routes.count; i++)
        ok = !is_small_line(judge, i) || HL_PUSH(self.waiting, i);
    hl_sort_with(self.waiting.at, self.waiting.count, sizeof *self.waiting.at, by_size, judge->boxes);
    if (self.waiting.count)
        ok = ok && list_visits(&self) && index_visits(&self) && drop_small_networks(&self);
    for (size_t i = 0; ok && i < self.waiting.count; i++)
        ok = !is_small_line(judge, self.waiting.at[i]) || drop_if_hanging(&self, self.waiting.at[i]);
    HL_EACH (const uint32_t, line, self.waiting)
        if (is_small_line(judge, *line))
            judge->verdicts[*line] = HL_SPARED;
    free(self.by_line.at);
    free(self.by_joint.at);
    free(self.first_visits);
    free(self.joints);
    free(self.waiting.at);
    return ok;
}
