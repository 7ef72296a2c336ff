/* Gives the groups their places, one by one. Those that can be drawn at their own size come first, from the
 * largest down, and are moved or cut to fit. The rest are symbols, which are larger than life, so there are
 * fewer of them than houses. */
#include "select/buildings/shaping.h"
#include "select/buildings/site.h"

#define SYMBOL_AREA (HL_LEAST_BUILDING * HL_LEAST_BUILDING)

/* A symbol stands for houses within this distance, until it is only this many times as black as they are. */
#define SYMBOL_REACH 0.8
#define MOST_BLACKENING 1.25

/* Ground that was built on is never left with no building this near. */
#define EMPTY_REACH 0.8
/* A building is isolated if there is no other this near. */
#define ISOLATION 2.0

/* A symbol that moved far for its neighbours would leave its row. */
static const hl_leeway symbol_leeway = {HL_MOST_SHIFT, 0.2};
/* A larger building that moved far would take the room of many others, so it is cut instead. */
static const hl_leeway building_leeway = {0.3, 0.15};

typedef struct {
    double distance;
    uint32_t item;
} candidate;

typedef struct {
    hl_town *town;
    hl_site_plan site;
    hl_shaper shaper;
    hl_sides sides;
    hl_paths outline, polygon, shape, cutters;
    HL_ARRAY(candidate) candidates;
    hl_indices owners;
    uint32_t footprint; /* the one that a search is for */
} placer;

static hl_point anchor_of(const placer *self, size_t footprint)
{
    return hl_to_local(&self->site.frame, self->town->footprints.at[footprint].anchor);
}

static bool squares(const placer *self, const hl_group *group)
{
    const hl_town *town = self->town;
    return !group->is_built_up &&
           hl_selection_for(town->survey, town->layers, hl_footprint_shape(town, group->leader))->squares;
}

/* Houses along a street read as a row when they are all parallel to it. One that is nearly so is turned, and
 * so is a square, which shows no direction of its own. */
static void face_the_street(const placer *self, hl_rectangle *rectangle)
{
    const double reach = 0.5, most_turn = 0.35, longest = 2 * HL_LEAST_BUILDING;
    const hl_obstacle *street = hl_nearest_barrier(&self->site, rectangle->centre, reach);
    double length = fmax(rectangle->size.x, rectangle->size.y);
    if (!street || hl_same(street->a, street->b) || street->barrier->arc == HL_NONE || length > longest)
        return;
    hl_point axis = hl_nearest_axis(hl_unit_vector(hl_sub(street->b, street->a)), rectangle->direction);
    if (length < 1.1 * HL_LEAST_BUILDING || fabs(hl_cross(axis, rectangle->direction)) < most_turn)
        rectangle->direction = axis;
}

/* Leaves the rectangle in `shape`. If it does not fit, the smallest building may. */
static bool fit_symbol(placer *self, hl_rectangle rectangle, hl_point anchor, hl_leeway leeway, bool *fits)
{
    double least = fmin(rectangle.size.x, rectangle.size.y);
    if (!hl_draw_rectangle(&rectangle, &self->shape) ||
        !hl_shift_to_fit(&self->site, &self->shape, anchor, leeway, fits))
        return false;
    if (*fits || fmax(rectangle.size.x, rectangle.size.y) < 1.1 * least)
        return true;
    rectangle.size = (hl_point){least, least};
    return hl_draw_rectangle(&rectangle, &self->shape) &&
           hl_shift_to_fit(&self->site, &self->shape, anchor, leeway, fits);
}

static void show_by(hl_town *town, const hl_group *group, uint32_t footprint, bool is_merged)
{
    HL_EACH_MEMBER(member, town, group)
    {
        town->footprints.at[member].shown_by = footprint;
        town->footprints.at[member].is_merged = is_merged;
    }
}

static bool list_unshown(void *context, size_t footprint)
{
    placer *self = context;
    const hl_town *town = self->town;
    const hl_footprint *own = &town->footprints.at[footprint];
    if (own->group == HL_NONE || town->groups.at[own->group].leader != footprint ||
        town->groups.at[own->group].unshown <= 0 || !hl_are_alike(town, footprint, self->footprint))
        return true;
    double distance = hl_norm(anchor_of(self, footprint));
    return distance > SYMBOL_REACH || HL_PUSH(self->candidates, (candidate){distance, own->group});
}

static int by_distance(const void *first, const void *second)
{
    return HL_ORDER(((const candidate *)first)->distance, ((const candidate *)second)->distance);
}

static bool search_around(placer *self, double reach, bool (*visit)(void *context, size_t footprint))
{
    hl_box at = hl_box_around(&self->site.frame.origin, 1);
    return hl_box_tree_search(&self->town->footprint_tree, hl_with_margin(&self->site.frame, at, reach), 0,
                              visit, self);
}

/* A building that is larger than life stands for the nearest houses on its own side of the street too. */
static bool stand_for_neighbours(placer *self, hl_group *group, double area)
{
    hl_town *town = self->town;
    double spare = area / MOST_BLACKENING - group->unshown;
    group->unshown = 0;
    if (spare <= 0)
        return true;
    self->footprint = group->leader;
    self->candidates.count = 0;
    if (!search_around(self, SYMBOL_REACH, list_unshown))
        return false;
    HL_SORT(self->candidates, by_distance);
    for (size_t i = 0; spare > 0 && i < self->candidates.count; i++) {
        hl_group *other = &town->groups.at[self->candidates.at[i].item];
        if (hl_is_barred(town, self->site.frame.origin, town->footprints.at[other->leader].anchor))
            continue;
        double taken = fmin(spare, other->unshown);
        spare -= taken;
        other->unshown -= taken;
        show_by(town, other, group->leader, false);
    }
    return true;
}

static bool accept_whole(placer *self, hl_group *group)
{
    show_by(self->town, group, group->leader, true);
    return hl_add_building(self->town, group->leader, &self->site.frame, &self->shape) &&
           stand_for_neighbours(self, group, hl_outline_area(&self->shape));
}

/* Leaves a shape for `polygon` in `shape`. */
static bool fit_polygon(placer *self, const hl_group *group, hl_point anchor, bool *fits)
{
    return hl_shape_polygon(&self->shaper, &self->polygon, squares(self, group), &self->shape) &&
           hl_find_obstacles(&self->site, &self->shape, HL_MOST_SHIFT) &&
           hl_shift_to_fit(&self->site, &self->shape, anchor, building_leeway, fits) &&
           (*fits || hl_set_back_to_fit(&self->site, &self->shape, anchor, fits));
}

/* The largest member that stands in `polygon`, or else the nearest. HL_NONE if a barrier is in between: the
 * polygon is then only what closing the gaps of the group has added beyond a road or a shore. */
static bool find_owner(placer *self, const hl_group *group, hl_point inside, uint32_t *owner)
{
    const hl_town *town = self->town;
    double least = INFINITY;
    *owner = HL_NONE;
    if (!hl_sides_set(&self->sides, &self->polygon))
        return false;
    HL_EACH_MEMBER(member, town, group)
    {
        hl_point anchor = anchor_of(self, member);
        double rating = hl_distance(anchor, inside);
        if (hl_sides_hold(&self->sides, anchor))
            rating = -town->footprints.at[member].area;
        if (rating < least) {
            least = rating;
            *owner = member;
        }
    }
    hl_point on_map = hl_from_local(&self->site.frame, inside);
    if (least < 0 || !hl_is_barred(town, town->footprints.at[*owner].anchor, on_map))
        return true;
    hl_paths_clear(&self->cutters);
    if (!hl_add_footprint(town, *owner, &self->site.frame, &self->cutters) ||
        !hl_sides_set(&self->sides, &self->cutters))
        return false;
    if (!hl_sides_hold(&self->sides, inside))
        *owner = HL_NONE;
    return true;
}

/* A piece that will not fit once it is shaped is worn down a little, and shaped again. */
static bool place_piece(placer *self, const hl_group *group)
{
    const int most_tries = 5;
    const double wear = 0.03, least_piece = 0.4 * SYMBOL_AREA;
    hl_point inside = hl_inner_point(&self->polygon);
    uint32_t owner = HL_NONE;
    bool fits = false;
    if (!find_owner(self, group, inside, &owner))
        return false;
    for (int tries = 0; owner != HL_NONE && !fits && tries < most_tries; tries++) {
        if (tries > 0 && !hl_grow_and_shrink(&self->town->overlay, &self->polygon, 0, wear))
            return false;
        if (hl_outline_area(&self->polygon) < least_piece)
            return true;
        size_t next = 0;
        if (!hl_take_polygon(&self->polygon, &next, &self->shape))
            return false;
        if (next < self->polygon.ends.count) /* it fell apart, and the parts wait with the other pieces */
            return hl_append_outline(&self->polygon, &self->outline);
        if (!fit_polygon(self, group, inside, &fits))
            return false;
    }
    return !fits || (hl_add_building(self->town, owner, &self->site.frame, &self->shape) &&
                     HL_PUSH(self->owners, owner));
}

static void merge_into_owners(const placer *self, const hl_group *group)
{
    HL_EACH_MEMBER(member, self->town, group)
    {
        hl_footprint *own = &self->town->footprints.at[member];
        double least = INFINITY;
        HL_EACH (const uint32_t, owner, self->owners) {
            double distance = hl_distance2(anchor_of(self, member), anchor_of(self, *owner));
            if (distance < least) {
                least = distance;
                own->shown_by = *owner;
                own->is_merged = true;
            }
        }
    }
}

static bool cut_to_fit(placer *self, hl_group *group)
{
    const double narrowest = group->is_built_up ? 0.25 : 0.1;
    if (!hl_find_obstacles(&self->site, &self->outline, 0) ||
        !hl_list_cutters(&self->site, &self->outline, &self->cutters) ||
        !hl_cut_away(&self->town->overlay, &self->outline, &self->cutters, narrowest))
        return false;
    self->owners.count = 0;
    for (size_t next = 0; next < self->outline.ends.count;)
        if (!hl_take_polygon(&self->outline, &next, &self->polygon) || !place_piece(self, group))
            return false;
    merge_into_owners(self, group);
    if (self->owners.count)
        group->unshown = 0;
    return true;
}

static bool place_large(placer *self, hl_group *group)
{
    bool fits = false;
    size_t next = 0;
    if (!hl_unite_group(self->town, group, &self->outline))
        return false;
    if (!self->outline.ends.count)
        return true;
    if (!hl_take_polygon(&self->outline, &next, &self->polygon))
        return false;
    bool is_whole = next == self->outline.ends.count && !group->is_built_up;
    if (is_whole && !fit_polygon(self, group, anchor_of(self, group->leader), &fits))
        return false;
    return fits ? accept_whole(self, group) : cut_to_fit(self, group);
}

static bool place_group(placer *self, hl_group *group)
{
    if (group->unshown < group->area / 2)
        return true;
    hl_local_frame frame = hl_paper_frame(self->town, self->town->footprints.at[group->leader].anchor);
    hl_rectangle rectangle;
    hl_paths_clear(&self->outline);
    HL_EACH_MEMBER(member, self->town, group)
    if (!hl_add_footprint(self->town, member, &frame, &self->outline))
        return false;
    if (!hl_begin_site(&self->site, &frame, &self->outline) ||
        !hl_fit_rectangle(&self->shaper, &self->outline, &rectangle))
        return false;
    if (!rectangle.is_enough || group->is_built_up)
        return place_large(self, group);
    bool fits = false, is_long = rectangle.size.x * rectangle.size.y > 2 * SYMBOL_AREA;
    if (!hl_draw_rectangle(&rectangle, &self->shape) ||
        !hl_find_obstacles(&self->site, &self->shape, HL_MOST_SHIFT + HL_LEAST_BUILDING / 2))
        return false;
    if (group->area < SYMBOL_AREA)
        face_the_street(self, &rectangle);
    hl_point anchor = anchor_of(self, group->leader);
    if (!(is_long ? hl_shift_to_fit(&self->site, &self->shape, anchor, symbol_leeway, &fits)
                  : fit_symbol(self, rectangle, anchor, symbol_leeway, &fits)))
        return false;
    if (fits)
        return accept_whole(self, group);
    return !is_long || place_large(self, group);
}

typedef struct {
    int tier;
    double key;
    uint32_t group;
} turn;

static int by_turn(const void *first, const void *second)
{
    const turn *a = first, *b = second;
    return a->tier != b->tier ? HL_ORDER(a->tier, b->tier) : HL_ORDER(a->key, b->key);
}

/* Symbols are taken in one sweep across the map, so that those of a row are evenly spaced. Few streets are
 * square to this direction. Sheds come last, so that a symbol is where a house is. */
static turn turn_of(const hl_town *town, uint32_t number)
{
    const hl_point sweep = {0.94, 0.34};
    const double shed_square_metres = 60, metres = town->scale / 1000;
    const hl_group *group = &town->groups.at[number];
    if (group->area >= SYMBOL_AREA || group->is_built_up)
        return (turn){0, -group->area, number};
    bool is_shed = group->area * metres * metres < shed_square_metres;
    return (turn){is_shed ? 2 : 1, hl_dot(town->footprints.at[group->leader].anchor, sweep), number};
}

static bool place_in_turn(placer *self)
{
    hl_town *town = self->town;
    HL_ARRAY(turn) turns = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < town->groups.count; i++)
        ok = HL_PUSH(turns, turn_of(town, i));
    HL_SORT(turns, by_turn);
    for (size_t i = 0; ok && i < turns.count; i++)
        ok = place_group(self, &town->groups.at[turns.at[i].group]) && hl_team_goes_on(town->survey->team);
    free(turns.at);
    return ok;
}

/* Tries the smallest building at a footprint's anchor, and then from eight points around that. */
static bool try_anywhere(placer *self, hl_rectangle rectangle, bool *fits)
{
    const double step = HL_MOST_SHIFT / 2;
    hl_point centre = rectangle.centre;
    if (!fit_symbol(self, rectangle, centre, (hl_leeway){HL_MOST_SHIFT, HL_MOST_SHIFT}, fits))
        return false;
    for (int i = 0; !*fits && i < 8; i++) {
        rectangle.centre = hl_along(centre, (hl_point){cos(i * HL_PI / 4), sin(i * HL_PI / 4)}, step);
        if (!fit_symbol(self, rectangle, centre, (hl_leeway){step, step}, fits))
            return false;
    }
    return true;
}

/* An isolated building that has no room between the symbols of its roads goes under them, or stays as it is.
 */
static bool fill_if_empty(placer *self, uint32_t footprint)
{
    hl_town *town = self->town;
    hl_local_frame frame = hl_paper_frame(town, town->footprints.at[footprint].anchor);
    if (hl_has_building_near(town, &frame, EMPTY_REACH))
        return true;
    hl_rectangle rectangle;
    bool fits = false;
    hl_paths_clear(&self->outline);
    if (!hl_add_footprint(town, footprint, &frame, &self->outline) ||
        !hl_begin_site(&self->site, &frame, &self->outline) ||
        !hl_fit_rectangle(&self->shaper, &self->outline, &rectangle))
        return false;
    rectangle = hl_smallest_building((hl_point){0, 0}, rectangle.direction);
    if (!hl_draw_rectangle(&rectangle, &self->shape) ||
        !hl_find_obstacles(&self->site, &self->shape, HL_MOST_SHIFT + HL_LEAST_BUILDING / 2))
        return false;
    face_the_street(self, &rectangle);
    if (!try_anywhere(self, rectangle, &fits))
        return false;
    if (!fits && !hl_has_building_near(town, &frame, ISOLATION)) {
        hl_ignore_widths(&self->site);
        if (!try_anywhere(self, rectangle, &fits))
            return false;
        if (!fits && !town->survey->invalid[hl_footprint_shape(town, footprint)])
            return hl_keep_footprint(town, footprint);
    }
    return !fits || hl_add_building(town, footprint, &frame, &self->shape);
}

bool hl_place_groups(hl_town *town)
{
    placer self = {town, {town}};
    bool ok = place_in_turn(&self);
    for (uint32_t i = 0; ok && i < town->footprints.count; i++)
        if (town->footprints.at[i].first_building == HL_NONE && town->footprints.at[i].group != HL_NONE)
            ok = fill_if_empty(&self, i) && hl_team_goes_on(town->survey->team);
    hl_site_free(&self.site);
    hl_shaper_free(&self.shaper);
    hl_sides_free(&self.sides);
    hl_paths_free(&self.outline);
    hl_paths_free(&self.polygon);
    hl_paths_free(&self.shape);
    hl_paths_free(&self.cutters);
    free(self.candidates.at);
    free(self.owners.at);
    return ok;
}
