/* Which footprints are drawn as one: those that nearly touch, and at small scales those of a dense block. */
#include "base/sets.h"
#include "select/buildings/site.h"
#include "topology/cells/anchors.h"

/* Whatever MIN_GAP is, footprints that touch merge, and their outline keeps no slot that would fill with ink.
 */
#define TOUCHING 1e-6
#define LEAST_GROWTH 0.1

/* From this scale on a house is smaller than a street is wide, and blocks are shown in place of houses. */
#define BUILT_UP_SCALE 80000
/* Houses that are this close are in one block: there is no room for another between them. */
#define BLOCK_GAP 0.5
/* A block is dense with this many houses, if they cover this much. Fewer are a hamlet or a farm. */
#define BLOCK_HOUSES 6
#define BLOCK_AREA 0.08
/* A built-up area reaches this far beyond its houses, which takes it up to the street. */
#define BLOCK_MARGIN 0.12

/* At no scale does a settlement go on across more metres than this, which is the usual rule of censuses. */
#define MOST_GAP_METRES 200

/* A group at a side of a cell waits as a whole, in this many passes, if it is narrower than this share of the
 * cell. A larger one might fit in no cell, so it is done in pieces. */
enum { PATIENT_PASSES = 4 };
#define WAITING_SHARE 0.6

static double gap_for(const hl_town *town, size_t footprint, bool built_up)
{
    double gap = hl_footprint_selection(town, footprint)->building_gap;
    return HL_CLAMP(built_up ? fmax(gap, BLOCK_GAP) : gap, TOUCHING, MOST_GAP_METRES * 1000 / town->scale);
}

typedef struct {
    const hl_town *town;
    uint32_t *sets;
    bool built_up;
    size_t own;
    double gap;
    hl_local_frame frame;
    hl_paths outline;
    hl_sides sides;
    bool has_sides; /* they are those of `own` */
    hl_site_plan site;
    hl_indices found; /* the members so far of a group that may have to wait */
} linking;

static bool is_free(const hl_footprint *footprint)
{
    return !footprint->is_fixed && footprint->area > 0 && footprint->group == HL_NONE;
}

static bool find_sides(linking *self)
{
    if (self->has_sides)
        return true;
    self->has_sides = true;
    hl_paths_clear(&self->outline);
    return hl_add_footprint(self->town, self->own, &self->frame, &self->outline) &&
           hl_sides_set(&self->sides, &self->outline);
}

static bool is_within_gap(const linking *self, const hl_footprint *other)
{
    const hl_town *town = self->town;
    for (size_t number = other->first_ring; number < other->end_ring; number++) {
        hl_path ring = hl_paths_at(&town->sources, number);
        for (size_t i = 1; i < ring.count; i++) {
            hl_point a = hl_to_local(&self->frame, ring.points[i - 1]);
            hl_point b = hl_to_local(&self->frame, ring.points[i]);
            if (hl_sides_approach(&self->sides, a, b, self->gap).distance < self->gap)
                return true;
        }
    }
    return hl_sides_hold(&self->sides, hl_to_local(&self->frame, other->anchor));
}

/* A line between two footprints parts them, unless it has no width and already runs through one of them, as
 * the border of a soil does. False when out of memory. */
static bool find_if_parted(linking *self, size_t other, bool *is_parted)
{
    const hl_town *town = self->town;
    hl_point from = town->footprints.at[self->own].anchor, to = town->footprints.at[other].anchor;
    *is_parted = hl_is_barred(town, from, to);
    const size_t pair[] = {self->own, other};
    for (size_t i = 0; *is_parted && i < HL_COUNT(pair); i++) {
        hl_paths_clear(&self->outline);
        if (!hl_add_footprint(town, pair[i], &self->frame, &self->outline) ||
            !hl_begin_site(&self->site, &self->frame, &self->outline))
            return false;
        *is_parted = hl_is_barred_on_site(&self->site, from, to);
    }
    return true;
}

/* Whether a footprint is to be drawn as one with `own`. False when out of memory. */
static bool find_if_linked(linking *self, size_t other, bool *is_linked)
{
    bool is_parted = false;
    if (!hl_are_alike(self->town, self->own, other))
        return true;
    if (!find_sides(self))
        return false;
    if (!is_within_gap(self, &self->town->footprints.at[other]))
        return true;
    if (!find_if_parted(self, other, &is_parted))
        return false;
    *is_linked = !is_parted;
    return true;
}

/* Of each pair, the larger footprint does the asking, since it may hold the other. */
static bool link_with(void *context, size_t item)
{
    linking *self = context;
    const hl_footprint *own = &self->town->footprints.at[self->own],
                       *other = &self->town->footprints.at[item];
    if (!is_free(other) || other->area > own->area ||
        hl_set_of(self->sets, item) == hl_set_of(self->sets, self->own))
        return true;
    bool is_linked = false;
    if (!find_if_linked(self, item, &is_linked))
        return false;
    if (is_linked)
        hl_sets_join(self->sets, item, self->own);
    return true;
}

static bool search_around(linking *self, size_t footprint, bool (*visit)(void *context, size_t item))
{
    const hl_town *town = self->town;
    const hl_footprint *own = &town->footprints.at[footprint];
    self->own = footprint;
    self->frame = hl_paper_frame(town, own->anchor);
    self->gap = gap_for(town, footprint, self->built_up);
    self->has_sides = false;
    return hl_box_tree_search(&town->footprint_tree, hl_with_margin(&self->frame, own->box, self->gap), 0,
                              visit, self) &&
           hl_team_goes_on(town->survey->team);
}

static bool link_footprints(linking *self)
{
    for (size_t i = 0; i < self->town->footprints.count; i++)
        if (is_free(&self->town->footprints.at[i]) && !search_around(self, i, link_with))
            return false;
    return true;
}

static void free_linking(linking *self)
{
    free(self->sets);
    free(self->found.at);
    hl_paths_free(&self->outline);
    hl_sides_free(&self->sides);
    hl_site_free(&self->site);
}

static void enrol(hl_town *town, hl_group *group, uint32_t member)
{
    hl_footprint *all = town->footprints.at;
    if (group->size == 0 || all[member].area > all[group->leader].area) {
        all[member].next_member = group->size ? group->leader : HL_NONE;
        group->leader = member;
    } else {
        all[member].next_member = all[group->leader].next_member;
        all[group->leader].next_member = member;
    }
    group->size++;
    group->area += all[member].area;
}

static bool make_groups(hl_town *town, uint32_t *sets, bool built_up)
{
    hl_group *groups = HL_NEW(hl_group, town->footprints.count);
    bool ok = groups != NULL;
    for (uint32_t i = 0; ok && i < town->footprints.count; i++)
        if (is_free(&town->footprints.at[i]))
            enrol(town, &groups[hl_set_of(sets, i)], i);
    for (hl_group *group = groups; ok && group < groups + town->footprints.count; group++) {
        if (!group->size || (built_up && (group->size < BLOCK_HOUSES || group->area < BLOCK_AREA)))
            continue;
        group->is_built_up = built_up;
        group->unshown = group->area;
        HL_EACH_MEMBER(member, town, group)
        town->footprints.at[member].group = (uint32_t)town->groups.count;
        ok = HL_PUSH(town->groups, *group);
    }
    free(groups);
    return ok;
}

static bool find_groups(hl_town *town, bool built_up)
{
    linking self = {town, hl_sets_new(town->footprints.count), built_up, .site = {town}};
    bool ok = self.sets && link_footprints(&self) && make_groups(town, self.sets, built_up);
    free_linking(&self);
    return ok;
}

bool hl_shows_built_up_areas(const hl_town *town)
{
    return town->scale >= BUILT_UP_SCALE;
}

/* A footprint that has been found has left its own set. */
static bool add_if_near(void *context, size_t item)
{
    linking *self = context;
    if (self->sets[item] != item || !is_free(&self->town->footprints.at[item]))
        return true;
    bool is_linked = false;
    if (!find_if_linked(self, item, &is_linked))
        return false;
    if (is_linked)
        self->sets[item] = (uint32_t)self->own;
    return !is_linked || HL_PUSH(self->found, (uint32_t)item);
}

static bool put_off_group(hl_town *town, linking *self, uint32_t first)
{
    hl_box cell = town->survey->rules->map->cell->box, box = HL_EMPTY_BOX;
    self->found.count = 0;
    bool ok = HL_PUSH(self->found, first);
    for (size_t i = 0; ok && i < self->found.count; i++) {
        box = hl_box_join(box, town->footprints.at[self->found.at[i]].box);
        ok = search_around(self, self->found.at[i], add_if_near);
    }
    if (hl_box_diagonal(box) > WAITING_SHARE * hl_box_diagonal(cell))
        return ok;
    HL_EACH (const uint32_t, member, self->found)
        ok = ok && hl_put_off_footprint(town, *member);
    return ok;
}

bool hl_put_off_groups(hl_town *town)
{
    const hl_cell *cell = town->survey->rules->map->cell;
    if (!cell)
        return true;
    linking self = {town, hl_sets_new(town->footprints.count), hl_shows_built_up_areas(town), .site = {town}};
    bool ok = self.sets != NULL;
    for (uint32_t i = 0; ok && i < town->footprints.count; i++) {
        const hl_footprint *own = &town->footprints.at[i];
        if (own->is_held && !own->waits && hl_cell_awaits_route(cell, &town->survey->graph, own->face))
            ok = hl_put_off_footprint(town, i) &&
                 (cell->pass >= PATIENT_PASSES || own->area <= 0 || put_off_group(town, &self, i));
    }
    free_linking(&self);
    return ok;
}

bool hl_group_footprints(hl_town *town)
{
    return (!hl_shows_built_up_areas(town) || find_groups(town, true)) && find_groups(town, false);
}

/* Growing by the whole gap, and not just half, leaves no thread where two corners are all that is near. */
bool hl_unite_group(hl_town *town, const hl_group *group, hl_paths *outline)
{
    double growth = fmax(gap_for(town, group->leader, group->is_built_up), LEAST_GROWTH);
    if (group->is_built_up)
        return hl_grow_and_shrink(&town->overlay, outline, growth, fmax(growth - BLOCK_MARGIN, 0));
    return group->size == 1 || hl_grow_and_shrink(&town->overlay, outline, growth, growth);
}
