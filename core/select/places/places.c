#include "select/places/places.h"

#include "topology/held.h"
#include "topology/revise.h"

/* On lon/lat a place is a point in space, so that neither the antimeridian nor a pole is special. */
typedef struct {
    double at[3];
    double spacing; /* in a straight line, in the units of `at` */
    uint32_t route, layer, rank;
    bool must_stay;
} place;

typedef struct {
    const hl_selection *layers;
    const uint32_t *ranks;
    HL_ARRAY(place) places;
    hl_hash_table kept; /* by their cells, which are as wide as the spacing */
} thinning;

static void locate(place *own, hl_point point, const hl_gauge *spacing, const hl_ground *ground)
{
    *own = (place){{point.x, point.y}, spacing->size};
    if (!spacing->spherical)
        return;
    double longitude = point.x * ground->unit * HL_RADIANS, latitude = point.y * ground->unit * HL_RADIANS;
    double eccentricity2 = ground->flattening * (2 - ground->flattening);
    double across = ground->semi_major / sqrt(1 - eccentricity2 * sin(latitude) * sin(latitude));
    own->at[0] = across * cos(latitude) * cos(longitude);
    own->at[1] = across * cos(latitude) * sin(longitude);
    own->at[2] = across * (1 - eccentricity2) * sin(latitude);
    /* The chord of the spacing where the ground is flattest, so that no two that stay are closer along it. */
    double radius = ground->semi_major / (1 - ground->flattening);
    own->spacing = 2 * radius * sin(fmin(spacing->size * hl_ground_metres(ground) / radius, HL_PI) / 2);
}

/* The hash of a cell that is this many cells from a place's own. */
static uint64_t cell_hash(const place *own, int x, int y, int z)
{
    hl_point across = {floor(own->at[0] / own->spacing) + x, floor(own->at[1] / own->spacing) + y};
    return hl_point_hash(across) * 31 +
           hl_point_hash((hl_point){floor(own->at[2] / own->spacing) + z, own->layer});
}

static double distance2(const place *a, const place *b)
{
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += (a->at[i] - b->at[i]) * (a->at[i] - b->at[i]);
    return sum;
}

/* The nearest place that is kept and within the spacing, or NULL. */
static const place *find_rival(const thinning *self, const place *own, bool in_space)
{
    const place *nearest = NULL;
    double least = own->spacing * own->spacing;
    for (int cell = in_space ? 0 : 9; cell < (in_space ? 27 : 18); cell++) {
        hl_probe probe = hl_hash_probe(cell_hash(own, cell % 3 - 1, cell / 3 % 3 - 1, cell / 9 - 1));
        for (uint32_t number; (number = hl_hash_next(&self->kept, &probe)) != HL_NONE;) {
            const place *other = &self->places.at[number];
            if (other->layer == own->layer && distance2(own, other) < least) {
                least = distance2(own, other);
                nearest = other;
            }
        }
    }
    return nearest;
}

static int by_importance(const void *first, const void *second)
{
    const place *a = first, *b = second;
    if (a->must_stay != b->must_stay)
        return a->must_stay ? -1 : 1;
    if (a->rank != b->rank)
        return HL_ORDER(a->rank, b->rank);
    for (int i = 0; i < 3; i++)
        if (a->at[i] != b->at[i])
            return HL_ORDER(a->at[i], b->at[i]);
    return 0;
}

static bool list_places(thinning *self, const hl_survey *survey, const uint8_t *refusals)
{
    self->places.count = 0;
    for (uint32_t i = 0; i < survey->graph.routes.count; i++) {
        const hl_route *route = &survey->graph.routes.at[i];
        const hl_selection *selection = hl_selection_for(survey, self->layers, route->shape);
        if (route->kind != HL_POINT || !route->path.count || !hl_thins_points(selection))
            continue;
        place own;
        locate(&own, route->path.points[0], &selection->min_spacing,
               &hl_rules_for(survey->rules, route->shape)->terms.ground);
        own.route = i;
        own.layer = hl_layer_of(survey->rules, route->shape);
        own.rank = self->ranks[route->shape];
        own.must_stay = refusals[i] != HL_NOT_REFUSED || hl_route_is_held(survey, i);
        if (!HL_PUSH(self->places, own))
            return false;
    }
    HL_SORT(self->places, by_importance);
    return true;
}

static bool propose(void *context, const hl_survey *survey, const uint8_t *refusals, hl_revision *revision)
{
    thinning *self = context;
    bool in_space = survey->rules->gauge.quarter_turn > 0, ok = list_places(self, survey, refusals);
    revision->liberties = HL_MAY_PART | HL_MAY_LEAVE_POINTS;
    for (uint32_t i = 0; ok && i < self->places.count; i++) {
        const place *own = &self->places.at[i],
                    *rival = own->must_stay ? NULL : find_rival(self, own, in_space);
        if (rival)
            hl_remove_route(revision, own->route, HL_BY_MIN_SPACING,
                            survey->graph.routes.at[rival->route].shape);
        else
            ok = hl_hash_add(&self->kept, cell_hash(own, 0, 0, 0), i) && hl_team_goes_on(survey->team);
    }
    hl_hash_free(&self->kept);
    return ok;
}

bool hl_thin_places(hl_survey *survey, const hl_selection *layers, const uint32_t *ranks)
{
    thinning self = {layers, ranks};
    bool ok = hl_revise(survey, propose, &self);
    free(self.places.at);
    return ok;
}
