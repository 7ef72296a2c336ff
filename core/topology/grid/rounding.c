#include "topology/grid/rounding.h"

#include <inttypes.h>

#include "base/error.h"
#include "topology/cells/seam.h"
#include "topology/grid/crowded_seams.h"
#include "topology/grid/placing.h"
#include "topology/revise.h"

/* Each try leaves to a later pass what the last could not place. One or two are the rule. */
enum { MOST_TRIES_IN_CELL = 8 };

typedef struct {
    hl_shapes parts; /* one for each route */
    size_t refused;  /* a route, or SIZE_MAX */
} proposal;

static hl_status blame_shape(const hl_survey *survey, size_t shape, hl_point where, hl_error *error)
{
    const hl_rules *rules = survey->rules;
    hl_set_error(error, HL_INVALID,
                 "PRECISION is too coarse for feature %" PRId64
                 " near %.10g %.10g, where the grid has no room "
                 "for its lines within the tolerance: give a finer PRECISION, a wider tolerance, or MIN_SIZE "
                 "and MIN_WIDTH%s",
                 survey->graph.source->shapes.at[shape].id, where.x, where.y,
                 rules->map->cell ? ". A larger MAX_MEMORY may also do, since a seam leaves less room" : "");
    return hl_map_blame_layer(rules->map, hl_layer_index(rules, shape), HL_INVALID, error);
}

/* Lists the vertices that have found no place, and gives the shape of the first. */
static bool list_unplaced(const hl_linework *linework, hl_points *unplaced, uint32_t *shape)
{
    const hl_rules *rules = linework->survey->rules;
    const hl_graph *graph = &linework->survey->graph;
    HL_EACH (const hl_grid_piece, piece, linework->pieces)
        for (int end = 0; end < 2; end++) {
            if (hl_is_on_grid(&rules->grid, piece->ends[end]) ||
                hl_cell_fixes(rules->map->cell, piece->ends[end]))
                continue;
            if (!unplaced->count)
                *shape = hl_use_shape(graph, &graph->uses.at[graph->arcs.at[piece->arc].first_use]);
            if (!HL_PUSH(*unplaced, piece->ends[end]))
                return false;
        }
    return true;
}

/* Gives each arc a trace on the grid, unless some vertices find no place. */
static bool try_to_draw(hl_survey *survey, hl_points *unplaced, uint32_t *shape)
{
    hl_linework linework;
    unplaced->count = 0;
    bool ok = hl_linework_init(&linework, survey) && hl_defer_crowded(&linework) &&
              hl_place_on_grid(&linework) && list_unplaced(&linework, unplaced, shape);
    for (size_t arc = 0; ok && !unplaced->count && arc < survey->graph.arcs.count; arc++)
        ok = hl_trace_pieces(&linework, arc, &survey->graph.arcs.at[arc].trace);
    hl_linework_free(&linework);
    return ok;
}

/* In one of several cells, a vertex that waits may be in the way of others. Those then wait with it, unless
 * they are so many that the grid must be to blame. */
static bool may_wait(const hl_survey *survey, size_t unplaced)
{
    enum { FEW = 1000 };
    const hl_cell *cell = survey->rules->map->cell;
    return cell && !hl_cell_encloses_box(cell->box, cell->extent) &&
           unplaced < FEW + survey->graph.segment_count / 16;
}

static hl_status draw_on_grid(hl_survey *survey, hl_error *error)
{
    hl_points unplaced = {0};
    uint32_t shape = 0;
    bool ok = try_to_draw(survey, &unplaced, &shape);
    for (int tries = 1;
         ok && unplaced.count && tries < MOST_TRIES_IN_CELL && may_wait(survey, unplaced.count); tries++)
        ok = hl_cell_defer_vertices(survey->rules->map->cell, (hl_path){unplaced.at, unplaced.count}) &&
             try_to_draw(survey, &unplaced, &shape);
    hl_status status = hl_team_status(survey->team, ok, error);
    if (status == HL_OK && unplaced.count)
        status = blame_shape(survey, shape, unplaced.at[0], error);
    free(unplaced.at);
    return status;
}

/* Turns the traces into parts, and leaves the graph as it was before it had them. */
static bool take_traces(hl_graph *graph, hl_shapes *parts)
{
    bool ok = true;
    for (size_t route = 0; ok && route < graph->routes.count; route++)
        ok = hl_graph_assemble_part(graph, route, parts);
    HL_EACH (hl_arc, arc, graph->arcs)
        HL_RELEASE(arc->trace);
    return ok;
}

/* There is nothing to fall back on, so after a refusal it proposes nothing. */
static bool propose(void *context, const hl_survey *survey, const uint8_t *refusals, hl_revision *revision)
{
    proposal *self = context;
    const hl_graph *graph = &survey->graph;
    for (size_t route = 0; route < graph->routes.count; route++)
        if (refusals[route] != HL_NOT_REFUSED) {
            self->refused = route;
            return true;
        }
    revision->liberties = HL_MAY_TOUCH | HL_MAY_MOVE_HELD;
    for (size_t route = 0; route < graph->routes.count; route++) {
        hl_remove_route(revision, route, HL_REPLACED, HL_NONE);
        if (!hl_add_route(revision, route, graph->routes.at[route].kind, hl_part_path(&self->parts, route)))
            return false;
    }
    return true;
}

static hl_status have_checked(hl_survey *survey, hl_error *error)
{
    proposal self = {.refused = SIZE_MAX};
    bool ok = take_traces(&survey->graph, &self.parts) && hl_revise(survey, propose, &self);
    hl_shapes_release(&self.parts);
    HL_TRY(hl_team_status(survey->team, ok, error));
    if (self.refused == SIZE_MAX)
        return HL_OK;
    const hl_route *route = &survey->graph.routes.at[self.refused];
    return blame_shape(survey, route->shape, route->path.points[0], error);
}

hl_status hl_round_to_grid(hl_survey *survey, hl_error *error)
{
    const hl_cell *cell = survey->rules->map->cell;
    if (survey->rules->grid.cell == 0 || (cell && !cell->round->only_rounds))
        return HL_OK;
    HL_TRY(hl_team_status(survey->team, hl_survey_accept(survey), error));
    HL_TRY(draw_on_grid(survey, error));
    return survey->rules->topology ? have_checked(survey, error) : HL_OK;
}
