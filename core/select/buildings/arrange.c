/* THEME=BUILDINGS as a revision of the map. */
#include <inttypes.h>

#include "base/error.h"
#include "base/text.h"
#include "select/buildings/buildings.h"
#include "select/buildings/options.h"
#include "select/buildings/rings.h"
#include "select/buildings/town.h"
#include "select/contents.h"
#include "topology/revise.h"

typedef struct {
    const hl_selection *layers;
    const double *widths;
    double scale;
    /* The footprints for which the last proposal found no room, and the shape of the first. */
    size_t unplaced_count;
    uint32_t first_unplaced;
} arranging;

static bool replace_footprint(const hl_town *town, const hl_footprint *footprint, hl_ring_maker *maker,
                              hl_revision *revision)
{
    bool is_clockwise = hl_signed_area(revision->graph->routes.at[footprint->face].path) < 0;
    hl_remove_polygon(revision, footprint->face, HL_REPLACED, HL_NONE);
    for (uint32_t number = footprint->first_building; number != HL_NONE;
         number = town->buildings.at[number].next) {
        const hl_building *building = &town->buildings.at[number];
        for (size_t ring = building->first_ring; ring < building->end_ring; ring++)
            if (!hl_add_building_ring(maker, revision, footprint->face,
                                      ring == building->first_ring ? HL_SHELL : HL_HOLE,
                                      hl_paths_at(&town->results, ring), is_clockwise))
                return false;
    }
    return true;
}

static bool write_revision(const hl_town *town, hl_revision *revision)
{
    hl_ring_maker maker = {0};
    bool ok = true;
    revision->liberties = HL_MAY_PART | HL_MAY_UNCOVER | HL_MAY_LEAVE_POINTS;
    for (size_t i = 0; ok && i < town->footprints.count; i++) {
        const hl_footprint *own = &town->footprints.at[i];
        if (own->is_fixed)
            continue;
        if (own->first_building != HL_NONE)
            ok = replace_footprint(town, own, &maker, revision);
        else if (own->showing == HL_UNSHOWN)
            hl_remove_polygon(revision, own->face, HL_BY_THEME, HL_NONE);
        else
            hl_remove_polygon(revision, own->face, own->showing == HL_STOOD_FOR ? HL_BY_THEME : HL_BY_MIN_GAP,
                              hl_footprint_shape(town, own->shown_by));
    }
    hl_ring_maker_free(&maker);
    return ok;
}

static void count_unplaced(arranging *self, const hl_town *town)
{
    self->unplaced_count = 0;
    for (size_t i = 0; i < town->footprints.count; i++) {
        const hl_footprint *own = &town->footprints.at[i];
        if (!own->is_fixed || own->is_held)
            continue;
        if (self->unplaced_count == 0)
            self->first_unplaced = hl_footprint_shape(town, i);
        self->unplaced_count++;
    }
}

static void warn_of_unplaced(const arranging *self, const hl_survey *survey)
{
    if (self->unplaced_count == 0 || survey->quiet)
        return;
    const hl_map *map = survey->rules->map;
    const char *layer = map->layers.at[hl_layer_index(survey->rules, self->first_unplaced)].name;
    if (map->layers.count == 1)
        layer = NULL;
    hl_note(survey->team->work,
            "THEME=BUILDINGS left %zu building%s as in the source, starting at feature %" PRId64
            "%s%s: there is no room to draw %s without running into another feature. Try a larger scale, or "
            "use LAYERS to take the layers in the way out of the map",
            self->unplaced_count, hl_plural(self->unplaced_count),
            hl_shapes_id(map->shapes, self->first_unplaced), layer ? " of layer " : "", layer ? layer : "",
            self->unplaced_count == 1 ? "it" : "them");
}

static bool propose(void *context, const hl_survey *survey, const uint8_t *refusals, hl_revision *revision)
{
    arranging *self = context;
    hl_town town = {survey, self->layers, self->scale};
    bool ok = hl_survey_town(&town, self->widths, refusals) && hl_put_off_groups(&town) &&
              hl_group_footprints(&town) && hl_place_groups(&town) && write_revision(&town, revision);
    count_unplaced(self, &town);
    hl_town_free(&town);
    return ok;
}

/* 0 if no layer has the theme. */
static hl_status find_scale(const hl_map *map, const hl_selection *layers, double *scale, hl_error *error)
{
    *scale = 0;
    for (size_t layer = 0; layer < map->layers.count; layer++) {
        if (layers[layer].theme != HL_THEME_BUILDINGS)
            continue;
        HL_TRY(hl_expect_contents(map, layer, HL_HAS_POLYGONS, "THEME=BUILDINGS is for polygons", error));
        if (*scale > 0 && layers[layer].scale != *scale)
            return hl_fail(error, HL_INVALID,
                           "the layers with THEME=BUILDINGS share one sheet, so they need one SCALE");
        *scale = layers[layer].scale;
    }
    return HL_OK;
}

static void warn_of_idle_widths(const hl_survey *survey, const hl_selection *layers)
{
    bool has_widths = false;
    for (size_t layer = 0; layer < survey->rules->layers.count; layer++)
        has_widths |= layers[layer].symbol_width_count > 0;
    if (has_widths && !survey->quiet)
        hl_note(survey->team->work,
                "SYMBOL_WIDTH has no effect without TOPOLOGY=MAP and a layer with THEME=BUILDINGS");
}

/* A symbol that is wider than any road, both on paper and on the ground, would empty the town. */
static void warn_of_absurd_widths(const hl_survey *survey, const hl_selection *layers, double scale)
{
    const double widest_on_paper = 0.003, widest_on_ground = 100;
    double widest = 0;
    for (size_t layer = 0; layer < survey->rules->layers.count; layer++)
        for (size_t i = 0; i < layers[layer].symbol_width_count; i++)
            widest = fmax(widest, layers[layer].symbol_widths[i]);
    if (widest > widest_on_paper && widest * scale > widest_on_ground && !survey->quiet)
        hl_note(
            survey->team->work,
            "SYMBOL_WIDTH=%gmm is on paper, which is %g m on the ground at 1:%.0f; for %g m on the ground, "
            "write %gmm",
            widest * 1000, widest * scale, scale, widest * 1000, widest * 1e6 / scale);
}

hl_status hl_arrange_buildings(hl_survey *survey, const hl_selection *layers, hl_error *error)
{
    const hl_map *map = survey->rules->map;
    double scale = 0;
    HL_TRY(find_scale(map, layers, &scale, error));
    if (scale == 0) {
        warn_of_idle_widths(survey, layers);
        return HL_OK;
    }
    warn_of_absurd_widths(survey, layers, scale);
    double *widths = HL_NEW(double, map->shapes->shapes.count);
    hl_status status = widths ? hl_find_symbol_widths(map, layers, widths, error) : hl_no_memory(error);
    if (status == HL_OK) {
        arranging job = {layers, widths, scale};
        bool ok = hl_survey_accept(survey) && hl_revise(survey, propose, &job);
        if (ok)
            warn_of_unplaced(&job, survey);
        status = hl_team_status(survey->team, ok, error);
    }
    free(widths);
    return status;
}
