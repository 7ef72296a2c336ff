#include "select/places/places.h"

#include "select/places/rivals.h"
#include "topology/held.h"
#include "topology/revise.h"

typedef struct {
    const hl_selection *layers;
    const uint32_t *ranks;
} thinning;

static bool list_places(const thinning *self, const hl_survey *survey, const uint8_t *refusals,
                        hl_place_list *places)
{
    for (uint32_t i = 0; i < survey->graph.routes.count; i++) {
        const hl_route *route = &survey->graph.routes.at[i];
        const hl_selection *selection = hl_selection_for(survey, self->layers, route->shape);
        if (route->kind != HL_POINT || !route->path.count || !hl_thins_points(selection))
            continue;
        hl_ranked_place own = {i, route->shape, hl_layer_of(survey->rules, route->shape),
                               self->ranks[route->shape],
                               refusals[i] != HL_NOT_REFUSED || hl_route_is_held(survey, i)};
        if (!hl_add_place(places, own, route->path.points[0], &selection->min_spacing,
                          hl_ground_of(survey->rules)))
            return false;
    }
    return true;
}

static bool propose(void *context, const hl_survey *survey, const uint8_t *refusals, hl_revision *revision)
{
    hl_place_list places = {0};
    uint32_t *rivals = HL_NEW(uint32_t, survey->graph.routes.count);
    bool ok = rivals && list_places(context, survey, refusals, &places) &&
              hl_find_rivals(&places, survey->team, rivals);
    revision->liberties = HL_MAY_PART | HL_MAY_LEAVE_POINTS;
    HL_EACH (const hl_ranked_place, place, places.list)
        if (ok && rivals[place->number] != HL_NONE)
            hl_remove_route(revision, place->number, HL_BY_MIN_SPACING, rivals[place->number]);
    hl_place_list_free(&places);
    free(rivals);
    return ok;
}

bool hl_thin_places(hl_survey *survey, const hl_selection *layers, const uint32_t *ranks)
{
    return hl_revise(survey, propose, &(thinning){layers, ranks});
}
