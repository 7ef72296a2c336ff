/* Gives the groups their places, one by one. Those that can be drawn at their own size come first, from the
 * largest down. The rest are symbols, which are larger than life, so there are fewer of them than houses. */
#include "select/buildings/placer.h"

/* A symbol stands for houses within this distance, until it is only this many times as black as they are.
 * Those with too few houses near them make the whole about a tenth blacker than that. */
#define SYMBOL_REACH 0.8
#define MOST_BLACKENING 1.15

/* Ground that was built on is never left with no building this near. At the scales of built-up areas a symbol
 * is a whole hamlet by its area, so there a street village gets as many as there is room for. */
#define EMPTY_REACH 0.8
#define BUILT_UP_EMPTY_REACH 0.42
/* A building is isolated if there is no other this near. */
#define ISOLATION 2.0

/* A symbol that moved far for its neighbours would leave its row. */
static const hl_leeway symbol_leeway = {HL_MOST_SHIFT, 0.2};

/* An item with what it is ordered by. */
typedef struct {
    int tier;
    double key;
    uint32_t item;
} ordered;

typedef HL_ARRAY(ordered) ordering;

static int by_tier_and_key(const void *first, const void *second)
{
    const ordered *a = first, *b = second;
    return a->tier != b->tier ? HL_ORDER(a->tier, b->tier) : HL_ORDER(a->key, b->key);
}

/* Makes the site that of some footprints, and `outline` their rings. */
static bool begin_site(hl_placer *self, uint32_t first, bool with_next_members, hl_rectangle *rectangle)
{
    const hl_footprint *all = self->town->footprints.at;
    hl_local_frame frame = hl_paper_frame(self->town, all[first].anchor);
    hl_paths_clear(&self->outline);
    for (uint32_t member = first; member != HL_NONE;
         member = with_next_members ? all[member].next_member : HL_NONE)
        if (!hl_add_footprint(self->town, member, &frame, &self->outline))
            return false;
    return hl_begin_site(&self->site, &frame, &self->outline) &&
           hl_fit_rectangle(&self->shaper, &self->outline, rectangle);
}

/* Houses along a street read as a row when they are all parallel to it. One that is nearly so is turned, and
 * so is a square, which shows no direction of its own. */
static void face_the_street(const hl_placer *self, hl_rectangle *rectangle)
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

/* The margin lets the rectangle move and turn. */
static bool look_around(hl_placer *self, const hl_rectangle *rectangle)
{
    return hl_draw_rectangle(rectangle, &self->shape) &&
           hl_find_obstacles(&self->site, &self->shape, HL_MOST_SHIFT + HL_LEAST_BUILDING / 2);
}

/* Leaves the rectangle in `shape`. The origin of the site is the anchor of the footprint that it is for. */
static bool fit_rectangle(hl_placer *self, const hl_rectangle *rectangle, hl_leeway leeway, bool *fits)
{
    return hl_draw_rectangle(rectangle, &self->shape) &&
           hl_shift_to_fit(&self->site, &self->shape, (hl_point){0, 0}, leeway, fits);
}

typedef struct {
    const hl_placer *placer;
    uint32_t leader;
    ordering groups;
} unshown_search;

static bool list_unshown(void *context, size_t footprint)
{
    unshown_search *self = context;
    const hl_town *town = self->placer->town;
    uint32_t group = town->footprints.at[footprint].group;
    if (group == HL_NONE || town->groups.at[group].leader != footprint ||
        town->groups.at[group].unshown <= 0 || !hl_are_alike(town, footprint, self->leader))
        return true;
    double distance = hl_norm(hl_anchor_of(self->placer, footprint));
    return distance > SYMBOL_REACH || HL_PUSH(self->groups, (ordered){0, distance, group});
}

/* A building that is larger than life stands for the nearest houses on its own side of the street too. */
static bool stand_for_neighbours(const hl_placer *self, uint32_t leader, double spare_area)
{
    hl_town *town = self->town;
    hl_point anchor = town->footprints.at[leader].anchor;
    unshown_search search = {self, leader};
    bool ok = hl_box_tree_search(&town->footprint_tree,
                                 hl_with_margin(&self->site.frame, hl_box_around(&anchor, 1), SYMBOL_REACH),
                                 0, list_unshown, &search);
    HL_SORT(search.groups, by_tier_and_key);
    for (size_t i = 0; spare_area > 0 && i < search.groups.count; i++) {
        hl_group *other = &town->groups.at[search.groups.at[i].item];
        if (hl_is_barred(town, anchor, town->footprints.at[other->leader].anchor))
            continue;
        double taken = fmin(spare_area, other->unshown);
        spare_area -= taken;
        other->unshown -= taken;
        HL_EACH_MEMBER(member, town, other)
        hl_show_by(town, member, leader, HL_STOOD_FOR);
    }
    free(search.groups.at);
    return ok;
}

static bool accept_whole(hl_placer *self, hl_group *group)
{
    double spare_area = hl_outline_area(&self->shape) / MOST_BLACKENING - group->unshown;
    group->unshown = 0;
    HL_EACH_MEMBER(member, self->town, group)
    hl_show_by(self->town, member, group->leader, HL_WITHIN);
    return hl_add_building(self->town, group->leader, &self->site.frame, &self->shape) &&
           (spare_area <= 0 || stand_for_neighbours(self, group->leader, spare_area));
}

static bool place_large(hl_placer *self, hl_group *group)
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
    if (is_whole && !hl_fit_whole(self, group, &fits))
        return false;
    return fits ? accept_whole(self, group) : hl_trim_group(self, group);
}

/* A long rectangle that does not fit is trimmed. A shorter one may fit as the smallest building. */
static bool place_group(hl_placer *self, hl_group *group)
{
    hl_rectangle rectangle;
    bool fits = false;
    if (!begin_site(self, group->leader, true, &rectangle))
        return false;
    if (!rectangle.is_enough || group->is_built_up)
        return place_large(self, group);
    if (!look_around(self, &rectangle))
        return false;
    if (group->area < HL_LEAST_BUILDING_AREA)
        face_the_street(self, &rectangle);
    if (!fit_rectangle(self, &rectangle, symbol_leeway, &fits))
        return false;
    double size = rectangle.size.x * rectangle.size.y / HL_LEAST_BUILDING_AREA;
    if (!fits && size > 2)
        return place_large(self, group);
    rectangle = hl_smallest_building(rectangle.centre, rectangle.direction);
    if (!fits && size > 1.1 && !fit_rectangle(self, &rectangle, symbol_leeway, &fits))
        return false;
    return !fits || accept_whole(self, group);
}

/* Symbols are taken in one sweep across the map, so that those of a row are evenly spaced. Few streets are
 * square to this direction. */
static double place_in_sweep(const hl_town *town, size_t footprint)
{
    return hl_dot(town->footprints.at[footprint].anchor, (hl_point){0.94, 0.34});
}

/* Sheds come last, so that a symbol is where a house is. */
static ordered turn_of(const hl_town *town, uint32_t number)
{
    const double shed_square_metres = 60, metres = town->scale / 1000;
    const hl_group *group = &town->groups.at[number];
    if (group->area >= HL_LEAST_BUILDING_AREA || group->is_built_up)
        return (ordered){0, -group->area, number};
    bool is_shed = group->area * metres * metres < shed_square_metres;
    return (ordered){is_shed ? 2 : 1, place_in_sweep(town, group->leader), number};
}

/* A group is passed over once other buildings stand for most of it. */
static bool place_in_turn(hl_placer *self)
{
    hl_town *town = self->town;
    ordering turns = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < town->groups.count; i++)
        ok = HL_PUSH(turns, turn_of(town, i));
    HL_SORT(turns, by_tier_and_key);
    for (size_t i = 0; ok && i < turns.count; i++) {
        hl_group *group = &town->groups.at[turns.at[i].item];
        if (group->unshown >= group->area / 2)
            ok = place_group(self, group) && hl_team_goes_on(town->survey->team);
    }
    free(turns.at);
    return ok;
}

/* Tries a symbol where it is, and then from eight points around that. */
static bool try_anywhere(hl_placer *self, hl_rectangle symbol, bool *fits)
{
    const double step = HL_MOST_SHIFT / 2;
    hl_point centre = symbol.centre;
    if (!fit_rectangle(self, &symbol, (hl_leeway){HL_MOST_SHIFT, HL_MOST_SHIFT}, fits))
        return false;
    for (int i = 0; !*fits && i < 8; i++) {
        symbol.centre = hl_along(centre, (hl_point){cos(i * HL_PI / 4), sin(i * HL_PI / 4)}, step);
        if (!fit_rectangle(self, &symbol, (hl_leeway){step, step}, fits))
            return false;
    }
    return true;
}

/* An isolated building with no room between the symbols of its roads goes under them, or stays as it is. */
static bool fill_if_empty(hl_placer *self, uint32_t footprint)
{
    hl_town *town = self->town;
    hl_local_frame frame = hl_paper_frame(town, town->footprints.at[footprint].anchor);
    if (hl_has_building_near(town, &frame,
                             hl_shows_built_up_areas(town) ? BUILT_UP_EMPTY_REACH : EMPTY_REACH))
        return true;
    hl_rectangle symbol;
    bool fits = false;
    if (!begin_site(self, footprint, false, &symbol))
        return false;
    symbol = hl_smallest_building((hl_point){0, 0}, symbol.direction);
    if (!look_around(self, &symbol))
        return false;
    face_the_street(self, &symbol);
    if (!try_anywhere(self, symbol, &fits))
        return false;
    if (!fits && !hl_has_building_near(town, &frame, ISOLATION)) {
        hl_ignore_widths(&self->site);
        if (!try_anywhere(self, symbol, &fits))
            return false;
        if (!fits && !town->survey->invalid[hl_footprint_shape(town, footprint)])
            return hl_keep_footprint(town, footprint);
    }
    return !fits || hl_add_building(town, footprint, &frame, &self->shape);
}

static bool fill_empty_ground(hl_placer *self)
{
    const hl_town *town = self->town;
    ordering turns = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < town->footprints.count; i++) {
        const hl_footprint *own = &town->footprints.at[i];
        if (own->group != HL_NONE && own->first_building == HL_NONE && own->showing != HL_WITHIN)
            ok = HL_PUSH(turns, (ordered){0, place_in_sweep(town, i), i});
    }
    HL_SORT(turns, by_tier_and_key);
    HL_EACH (const ordered, turn, turns)
        ok = ok && fill_if_empty(self, turn->item) && hl_team_goes_on(town->survey->team);
    free(turns.at);
    return ok;
}

bool hl_place_groups(hl_town *town)
{
    hl_placer self = {town, {town}};
    bool ok = place_in_turn(&self) && fill_empty_ground(&self);
    hl_site_free(&self.site);
    hl_shaper_free(&self.shaper);
    hl_sides_free(&self.sides);
    hl_paths_free(&self.outline);
    hl_paths_free(&self.polygon);
    hl_paths_free(&self.shape);
    hl_paths_free(&self.cutters);
    hl_paths_free(&self.spare);
    return ok;
}
