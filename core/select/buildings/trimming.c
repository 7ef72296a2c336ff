/* Places what is too large to move out of the way: a block of houses, a factory, a built-up area. */
#include "select/buildings/placer.h"

/* A larger building that moved far would take the room of many others, so it is cut instead. */
static const hl_leeway leeway = {0.3, 0.15};

/* What is narrower than this after a cut is a sliver, of a building and of a built-up area. */
#define NARROWEST_WING 0.1
#define NARROWEST_BLOCK 0.25

/* A built-up area goes right up to a street that is this near. */
#define STREET_REACH 0.4

/* The share of its area that setting walls back must leave. A whole building that would lose more is trimmed
 * instead, which gives it some back. A piece has had that already. */
#define LEAST_OF_WHOLE 0.9
#define LEAST_OF_PIECE 0.6

static bool fit_shape(hl_placer *placer, hl_point anchor, double least_share, bool *fits)
{
    *fits = false;
    if (!placer->shape.ends.count)
        return true;
    return hl_find_obstacles(&placer->site, &placer->shape, HL_MOST_SHIFT) &&
           hl_shift_to_fit(&placer->site, &placer->shape, anchor, leeway, fits) &&
           (*fits || hl_set_back_to_fit(&placer->site, &placer->shape, anchor, least_share, fits));
}

static bool fit_polygon(hl_placer *placer, const hl_group *group, hl_point anchor, double least_share,
                        bool *fits)
{
    const hl_town *town = placer->town;
    hl_shape_kind kind = HL_BUILT_UP_AREA;
    if (!group->is_built_up)
        kind = hl_footprint_selection(town, group->leader)->squares ? HL_SQUARE_BUILDING : HL_FREE_BUILDING;
    return hl_shape_polygon(&placer->shaper, &placer->polygon, kind, &placer->shape) &&
           fit_shape(placer, anchor, least_share, fits);
}

bool hl_fit_whole(hl_placer *placer, const hl_group *group, bool *fits)
{
    return fit_polygon(placer, group, hl_anchor_of(placer, group->leader), LEAST_OF_WHOLE, fits);
}

typedef struct {
    hl_placer *placer;
    hl_group *group;
    hl_indices residents; /* the members that stand in the present piece */
    hl_indices owners;    /* those that have got a piece */
} trimming;

static bool list_resident(void *context, size_t footprint)
{
    trimming *self = context;
    const hl_town *town = self->placer->town;
    return town->footprints.at[footprint].group != (uint32_t)(self->group - town->groups.at) ||
           !hl_sides_hold(&self->placer->sides, hl_anchor_of(self->placer, footprint)) ||
           HL_PUSH(self->residents, (uint32_t)footprint);
}

/* HL_NONE if a barrier is in between. The piece is then only what growing has added beyond a road or a shore,
 * unless that member itself reaches across. */
static bool find_nearest_member(const trimming *self, hl_point inside, uint32_t *nearest)
{
    hl_placer *placer = self->placer;
    const hl_town *town = placer->town;
    *nearest = self->group->leader;
    HL_EACH_MEMBER(member, town, self->group)
    if (hl_distance2(hl_anchor_of(placer, member), inside) <
        hl_distance2(hl_anchor_of(placer, *nearest), inside))
        *nearest = member;
    if (!hl_is_barred(town, town->footprints.at[*nearest].anchor, hl_from_local(&placer->site.frame, inside)))
        return true;
    hl_paths_clear(&placer->spare);
    if (!hl_add_footprint(town, *nearest, &placer->site.frame, &placer->spare) ||
        !hl_sides_set(&placer->sides, &placer->spare))
        return false;
    if (!hl_sides_hold(&placer->sides, inside))
        *nearest = HL_NONE;
    return true;
}

/* A piece belongs to the largest member that stands in it, or else to the nearest. */
static bool find_owner(trimming *self, hl_point inside, uint32_t *owner)
{
    hl_placer *placer = self->placer;
    const hl_footprint *all = placer->town->footprints.at;
    self->residents.count = 0;
    if (!hl_sides_set(&placer->sides, &placer->polygon) ||
        !hl_box_tree_search(&placer->town->footprint_tree, hl_box_on_map(&placer->site, placer->sides.box), 0,
                            list_resident, self))
        return false;
    if (!self->residents.count)
        return find_nearest_member(self, inside, owner);
    *owner = self->residents.at[0];
    HL_EACH (const uint32_t, resident, self->residents)
        if (all[*resident].area > all[*owner].area)
            *owner = *resident;
    return true;
}

static bool accept_piece(trimming *self, uint32_t owner)
{
    hl_town *town = self->placer->town;
    HL_EACH (const uint32_t, resident, self->residents)
        hl_show_by(town, *resident, owner, HL_WITHIN);
    self->group->unshown = 0;
    return hl_add_building(town, owner, &self->placer->site.frame, &self->placer->shape) &&
           HL_PUSH(self->owners, owner);
}

/* A ragged edge is better than a large hole in the town. */
static bool fit_unshaped(hl_placer *placer, hl_point anchor, bool *fits)
{
    const double least_area = 1;
    hl_paths_clear(&placer->shape);
    if (hl_outline_area(&placer->polygon) >= least_area &&
        !hl_append_outline(&placer->polygon, &placer->shape))
        return false;
    return fit_shape(placer, anchor, LEAST_OF_PIECE, fits);
}

/* A piece that will not fit once it is shaped is worn down a little, and shaped again. */
static bool place_piece(trimming *self)
{
    const int most_tries = 5;
    const double wear = 0.03, least_piece = 0.4 * HL_LEAST_BUILDING_AREA;
    hl_placer *placer = self->placer;
    for (int tries = 0; tries < most_tries && hl_outline_area(&placer->polygon) >= least_piece; tries++) {
        size_t next = 0;
        if (!hl_take_polygon(&placer->polygon, &next, &placer->spare))
            return false;
        if (next < placer->polygon.ends.count) /* it fell apart, and the parts wait with the other pieces */
            return hl_append_outline(&placer->polygon, &placer->outline);
        hl_point inside = hl_inner_point(&placer->polygon);
        uint32_t owner = HL_NONE;
        bool fits = false;
        if (!find_owner(self, inside, &owner))
            return false;
        if (owner == HL_NONE)
            return true;
        if (!fit_polygon(placer, self->group, inside, LEAST_OF_PIECE, &fits))
            return false;
        if (!fits && tries + 1 == most_tries && !fit_unshaped(placer, inside, &fits))
            return false;
        if (fits)
            return accept_piece(self, owner);
        if (!hl_grow_and_shrink(&placer->town->overlay, &placer->polygon, 0, wear))
            return false;
    }
    return true;
}

/* The members that were cut off count as parts of the nearest piece. */
static void merge_the_rest(const trimming *self)
{
    hl_town *town = self->placer->town;
    HL_EACH_MEMBER(member, town, self->group)
    {
        double least = INFINITY;
        for (size_t i = 0; town->footprints.at[member].showing != HL_WITHIN && i < self->owners.count; i++) {
            uint32_t owner = self->owners.at[i];
            double distance =
                hl_distance2(hl_anchor_of(self->placer, member), hl_anchor_of(self->placer, owner));
            if (distance < least) {
                least = distance;
                hl_show_by(town, member, owner, HL_CUT_OFF);
            }
        }
    }
}

static bool list_cutters(hl_placer *placer, double reach)
{
    return hl_find_obstacles(&placer->site, &placer->outline, reach) &&
           hl_list_cutters(&placer->site, &placer->outline, reach, &placer->cutters);
}

/* Closes the gaps between the area and the symbols of its streets, which are then cut out again. */
static bool trim_built_up_area(hl_placer *placer)
{
    hl_overlay *overlay = &placer->town->overlay;
    if (!list_cutters(placer, STREET_REACH))
        return false;
    if (placer->cutters.ends.count &&
        (!hl_append_outline(&placer->cutters, &placer->outline) ||
         !hl_grow_and_shrink(overlay, &placer->outline, STREET_REACH / 2, STREET_REACH / 2)))
        return false;
    return list_cutters(placer, 0) &&
           hl_cut_away(overlay, &placer->outline, &placer->cutters, NARROWEST_BLOCK);
}

/* What a building loses in front it gains behind, so a row of houses keeps its depth, and a yard shrinks. */
static bool trim_building(hl_placer *placer)
{
    const double most_growth = 0.15, least_growth = 0.02;
    hl_overlay *overlay = &placer->town->overlay;
    hl_paths_clear(&placer->spare);
    if (!list_cutters(placer, 0) || !hl_append_outline(&placer->outline, &placer->spare) ||
        !hl_cut_away(overlay, &placer->outline, &placer->cutters, NARROWEST_WING))
        return false;
    double loss = hl_outline_area(&placer->spare) - hl_outline_area(&placer->outline), perimeter = 0;
    for (size_t i = 0; i < placer->spare.ends.count; i++)
        perimeter +=
            hl_line_length(hl_paths_at(&placer->spare, i).points, hl_paths_at(&placer->spare, i).count);
    double growth = fmin(loss / (perimeter / 2), most_growth);
    if (growth < least_growth)
        return true;
    HL_SWAP(hl_paths, placer->outline, placer->spare);
    return hl_grow_and_shrink(overlay, &placer->outline, growth, 0) && list_cutters(placer, 0) &&
           hl_cut_away(overlay, &placer->outline, &placer->cutters, NARROWEST_WING);
}

bool hl_trim_group(hl_placer *placer, hl_group *group)
{
    trimming self = {placer, group};
    bool ok = group->is_built_up ? trim_built_up_area(placer) : trim_building(placer);
    for (size_t next = 0; ok && next < placer->outline.ends.count;)
        ok = hl_take_polygon(&placer->outline, &next, &placer->polygon) && place_piece(&self) &&
             hl_team_goes_on(placer->town->survey->team);
    merge_the_rest(&self);
    free(self.residents.at);
    free(self.owners.at);
    return ok;
}
