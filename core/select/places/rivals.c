#include "select/places/rivals.h"

static void locate(hl_ranked_place *own, hl_point point, const hl_gauge *spacing, const hl_ground *ground)
{
    own->at[0] = point.x;
    own->at[1] = point.y;
    own->spacing = spacing->size;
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
static uint64_t cell_hash(const hl_ranked_place *own, int x, int y, int z)
{
    hl_point across = {floor(own->at[0] / own->spacing) + x, floor(own->at[1] / own->spacing) + y};
    return hl_point_hash(across) * 31 +
           hl_point_hash((hl_point){floor(own->at[2] / own->spacing) + z, own->layer});
}

static double distance2(const hl_ranked_place *a, const hl_ranked_place *b)
{
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += (a->at[i] - b->at[i]) * (a->at[i] - b->at[i]);
    return sum;
}

/* The nearest place that is kept and within the spacing, or NULL. */
static const hl_ranked_place *find_rival(const hl_place_list *self, const hl_ranked_place *own)
{
    bool in_space = self->are_in_space;
    const hl_ranked_place *nearest = NULL;
    double least = own->spacing * own->spacing;
    for (int cell = in_space ? 0 : 9; cell < (in_space ? 27 : 18); cell++) {
        hl_probe probe = hl_hash_probe(cell_hash(own, cell % 3 - 1, cell / 3 % 3 - 1, cell / 9 - 1));
        for (uint32_t number; (number = hl_hash_next(&self->kept, &probe)) != HL_NONE;) {
            const hl_ranked_place *other = &self->list.at[number];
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
    const hl_ranked_place *a = first, *b = second;
    if (a->must_stay != b->must_stay)
        return a->must_stay ? -1 : 1;
    if (a->rank != b->rank)
        return HL_ORDER(a->rank, b->rank);
    for (int i = 0; i < 3; i++)
        if (a->at[i] != b->at[i])
            return HL_ORDER(a->at[i], b->at[i]);
    return 0;
}

bool hl_add_place(hl_place_list *places, hl_ranked_place place, hl_point point, const hl_gauge *spacing,
                  const hl_ground *ground)
{
    locate(&place, point, spacing, ground);
    places->are_in_space |= spacing->spherical;
    return HL_PUSH(places->list, place);
}

bool hl_find_rivals(hl_place_list *places, hl_team *team, uint32_t *rivals)
{
    bool ok = true;
    HL_SORT(places->list, by_importance);
    for (uint32_t i = 0; ok && i < places->list.count; i++) {
        const hl_ranked_place *own = &places->list.at[i],
                              *rival = own->must_stay ? NULL : find_rival(places, own);
        rivals[own->number] = rival ? rival->shape : HL_NONE;
        ok = (rival || hl_hash_add(&places->kept, cell_hash(own, 0, 0, 0), i)) && hl_team_goes_on(team);
    }
    return ok;
}

void hl_place_list_free(hl_place_list *places)
{
    HL_RELEASE(places->list);
    hl_hash_free(&places->kept);
}
