#include "smooth/landings.h"

#include "smooth/joints.h"
#include "smooth/relax/wire.h"
#include "topology/cells/seam.h"
#include "topology/held.h"

/* A wire is laid along the first samples from the seam, and lands beside one in their middle third, where it
 * hardly feels its loose ends. Stairs and jitter cross it at least once in that length. An arc with no room
 * for a landing at both ends waits whole. */
enum { FIRST_CHOICE = 8, LAST_CHOICE = 16, SAMPLES = 24, SAMPLES_IN_ARC = 2 * LAST_CHOICE + 2 };

typedef struct {
    const hl_survey *survey;
    hl_points deferred;
    hl_edits insertions;
} lander;

static hl_landing landing_of(const hl_survey *survey, const hl_landing *landings, size_t arc)
{
    hl_landing landing = HL_LAND_ANYWHERE;
    HL_EACH_USE (use, &survey->graph, arc)
        landing = HL_MIN(landing, landings[hl_layer_index(survey->rules, hl_use_shape(&survey->graph, use))]);
    return landing;
}

static bool stops_at_seam(const hl_graph *graph, uint32_t end)
{
    if (!hl_is_mere_joint(graph, end))
        return false;
    HL_EACH_END (other, graph, hl_end_node(graph, end))
        if (hl_cell_postpones(hl_cell_of(graph), &graph->arcs.at[hl_end_arc(other)]))
            return true;
    return false;
}

/* False if the arc is too short. */
static bool take_samples(const hl_survey *survey, uint32_t end, hl_landing landing, hl_arc_walk *samples)
{
    hl_point node = hl_end_point(&survey->graph, end, 0);
    double room = 0, spacing = HL_SPACING_IN_RADII * hl_arc_tolerance(survey, hl_end_arc(end), &room);
    samples[0] = (hl_arc_walk){&survey->graph, end, hl_gauge_weight(&survey->rules->gauge, node.y, node.y)};
    for (size_t i = 1; i < SAMPLES_IN_ARC; i++) {
        samples[i] = samples[i - 1];
        if (!(landing == HL_LAND_AT_VERTEX ? hl_walk_to_vertex(&samples[i])
                                           : hl_walk_on(&samples[i], spacing)))
            return false;
    }
    return true;
}

/* What counts is the angle by which holding a sample bends the curve, so its distance from the wire is taken
 * over that from its nearer neighbour. Of two that are about as good, the later is farther from any corner at
 * the seam. */
static const hl_arc_walk *nearest_to_wire(const hl_arc_walk *samples)
{
    const double about = 1e-3;
    hl_spring springs[SAMPLES + 1];
    for (size_t i = 0; i <= SAMPLES; i++)
        springs[i] = (hl_spring){samples[i].at, .weight = 1};
    hl_solve_wire(springs, HL_COUNT(springs), true, true);
    size_t chosen = LAST_CHOICE;
    double least = INFINITY;
    for (size_t i = LAST_CHOICE; i >= FIRST_CHOICE; i--) {
        double distance2 = fmin(hl_segment_distance2(samples[i].at, springs[i - 1].at, springs[i].at),
                                hl_segment_distance2(samples[i].at, springs[i].at, springs[i + 1].at));
        double gap2 = fmin(hl_distance2(samples[i].at, samples[i - 1].at),
                           hl_distance2(samples[i].at, samples[i + 1].at));
        double angle = sqrt(distance2 / gap2);
        if (angle + about < least) {
            chosen = i;
            least = angle;
        }
    }
    return &samples[chosen];
}

/* Makes a vertex where a walk has come to, unless one is nearly there or the segment has to stay as it is. */
static bool insert_landing(lander *self, const hl_arc_walk *walk, double least_gap)
{
    const hl_survey *survey = self->survey;
    const hl_arc *arc = &survey->graph.arcs.at[hl_end_arc(walk->end)];
    uint32_t segment = (uint32_t)(hl_end_side(walk->end) ? arc->count - 2 - walk->passed : walk->passed);
    hl_point a = arc->points[segment], b = arc->points[segment + 1];
    hl_point at =
        hl_add(hl_end_point(&survey->graph, walk->end, 0), (hl_point){walk->at.x / walk->aspect, walk->at.y});
    at = hl_between(a, b, hl_foot(at, a, b));
    if (survey->index.arcs[hl_end_arc(walk->end)].keeps_vertices ||
        (survey->contacts.pinned && survey->contacts.pinned[arc->first_segment + segment]))
        return true;
    if (fmin(hl_distance(at, a), hl_distance(at, b)) <= least_gap)
        return HL_PUSH(self->deferred, hl_distance(at, a) <= least_gap ? a : b);
    return HL_PUSH(self->deferred, at) &&
           HL_PUSH(self->insertions, (hl_edit){hl_end_arc(walk->end), segment, at, false});
}

static bool land(lander *self, uint32_t end, hl_landing landing)
{
    const hl_graph *graph = &self->survey->graph;
    const hl_arc *arc = &graph->arcs.at[hl_end_arc(end)];
    hl_arc_walk samples[SAMPLES_IN_ARC];
    if (!take_samples(self->survey, end, landing, samples))
        return HL_APPEND(self->deferred, arc->points, arc->count);
    const hl_arc_walk *chosen = nearest_to_wire(samples);
    for (size_t i = 0; i <= chosen->passed; i++)
        if (!HL_PUSH(self->deferred, hl_end_point(graph, end, i)))
            return false;
    return landing == HL_LAND_AT_VERTEX || insert_landing(self, chosen, hl_norm(samples[1].at) / 16);
}

bool hl_land_seams(hl_survey *survey, const hl_landing *landings)
{
    const hl_graph *graph = &survey->graph;
    hl_cell *cell = hl_cell_of(graph);
    lander self = {survey};
    bool ok = true;
    for (uint32_t end = 0; ok && cell && end < 2 * graph->arcs.count; end++) {
        size_t arc = hl_end_arc(end);
        hl_landing landing = landing_of(survey, landings, arc);
        if (landing != HL_NO_LANDING && stops_at_seam(graph, end) && !hl_arc_is_held(survey, arc))
            ok = land(&self, end, landing);
    }
    ok = ok && (!cell || hl_cell_defer(cell, survey, &self.deferred, &self.insertions));
    free(self.deferred.at);
    free(self.insertions.at);
    return ok;
}
