#include "topology/engine.h"

#include "base/error.h"
#include "base/invariant.h"
#include "topology/cells/knots.h"
#include "topology/check/check.h"
#include "topology/repair/first_levels.h"

typedef struct {
    hl_survey *survey;
    hl_drawing drawing;
    hl_rings rings;
    hl_faults faulty;
} engine;

static bool check_and_tighten(engine *self)
{
    hl_drawing *drawing = &self->drawing;
    self->faulty.count = 0;
    if (!hl_check_drawing(self->survey, drawing, &self->rings, &self->faulty))
        return false;
    hl_drawing_accept(drawing);
    return hl_tighten(drawing, &self->faulty);
}

/* The first round takes most of the time, and nobody knows how many will follow. */
static bool draw_until_sound(engine *self)
{
    for (double done = 0.3; self->drawing.arcs.count;) {
        double until = done + (0.99 - done) * (self->drawing.round ? 0.3 : 0.6);
        if (!hl_redraw(&self->drawing, done, until) || !check_and_tighten(self))
            return false;
        done = until;
    }
    return true;
}

/* A trace runs from its arc's first node to its last, and never turns back along the source. */
static bool is_whole(const hl_drawing *drawing, const hl_arc *arc)
{
    const hl_trace *trace = &arc->trace;
    for (size_t i = 1; i < trace->count; i++)
        if (trace->at[i].place < trace->at[i - 1].place)
            return false;
    return trace->count >= HL_MIN(arc->count, 2) &&
           hl_same(trace->at[0].at, drawing->nodes[arc->nodes[0]].at) &&
           hl_same(HL_LAST(*trace).at, drawing->nodes[arc->nodes[1]].at);
}

hl_status hl_engine_draw(hl_survey *survey, hl_operation *operation, hl_error *error)
{
    engine self = {survey};
    operation->gauge = hl_pass_gauge(survey);
    if (operation->prepare)
        HL_TRY(operation->prepare(operation, survey, error));
    bool ok = hl_drawing_init(&self.drawing, survey, operation) && hl_set_first_levels(&self.drawing) &&
              hl_rings_init(&self.rings, &self.drawing) && draw_until_sound(&self) &&
              hl_cell_mark_knots(survey->rules->map->cell, survey);
    HL_EACH (const hl_arc, arc, survey->graph.arcs)
        HL_INVARIANT(!ok || is_whole(&self.drawing, arc));
    if (ok && survey->rules->topology && !survey->quiet && !survey->pass.quiet)
        hl_count_held(&self.drawing, &survey->remarks);
    free(self.faulty.at);
    hl_rings_free(&self.rings);
    hl_drawing_free(&self.drawing);
    return hl_team_status(survey->team, ok, error);
}
