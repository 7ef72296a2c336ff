/* MIN_SPACING on a layer that is too large for memory. Taking lines and points away breaks no guarantee, so
 * it needs no check. */
#include "select/layers/tracing.h"
#include "select/network/cut_line.h"
#include "select/network/growth.h"
#include "select/places/rivals.h"

/* The peaks that were measured: while a network grows, and for places. */
enum { BYTES_PER_LINK = 220, BYTES_PER_SKETCH_POINT = 100, BYTES_PER_PLACE = 80 };

typedef struct {
    const hl_whole_layer *layer;
    hl_traced_layer traced;
    hl_growth growth;
    size_t arc, dot; /* the next of each */
    hl_cut_line line;
} line_thinning;

static bool holds_point(const hl_whole_layer *layer, const hl_draft_part *part)
{
    return hl_label_holds_shape(part->label) ||
           hl_lock_sides(hl_lock_box_in(layer), part->route.path.points[0]);
}

/* A line of no length goes with the lines that it lies on. */
static void thin_dot(line_thinning *self, hl_draft_part *part)
{
    hl_traced_dot dot = self->traced.dots.at[self->dot++];
    self->arc++;
    if (dot.link == HL_NONE || holds_point(self->layer, part))
        return;
    uint32_t junction = self->traced.network.junction_of[dot.node];
    if (junction == HL_NONE ? !self->growth.links[dot.link].kept : !self->growth.kept_ends[junction])
        hl_remove_part(part, HL_NONE);
}

static bool thin_line(void *context, hl_draft_part *part)
{
    line_thinning *self = context;
    const uint32_t *link_of = self->traced.network.link_of;
    hl_cut_line *line = &self->line;
    if (link_of[self->arc] == HL_NONE) {
        thin_dot(self, part);
        return true;
    }
    for (hl_begin_cut(line, part->route.path); line->reached + 1 < part->route.path.count; self->arc++)
        if (!hl_cut_on(line, self->traced.last_vertices.at[self->arc],
                       self->growth.links[link_of[self->arc]].kept))
            return false;
    if (!line->loses)
        return true;
    hl_remove_part(part, HL_NONE);
    for (size_t i = 0; i < hl_cut_part_count(line); i++) {
        hl_path stretch = {0};
        if (!hl_cut_part(line, i, &stretch) || !hl_keep_stretch(part, stretch))
            return false;
    }
    return true;
}

hl_status hl_thin_lines_in_layer(hl_whole_layer *layer, hl_error *error)
{
    bool is_rivers = layer->selection->theme == HL_THEME_RIVERS;
    line_thinning self = {
        layer, {.network = {.spacing = layer->selection->min_spacing, .ends_with_rank = !is_rivers}}};
    hl_status status = hl_trace_layer(layer, &self.traced, error);
    hl_count_held(layer, HL_BYTES_PER_TRACED_ARC * (double)self.traced.skeleton.arcs.count);
    hl_count_held(layer, BYTES_PER_LINK * (double)self.traced.network.links.count +
                             BYTES_PER_SKETCH_POINT * (double)self.traced.network.sketches.count);
    hl_skeleton_free(&self.traced.skeleton);
    if (status == HL_OK)
        status = hl_team_status(layer->draft->task->team,
                                hl_growth_init(&self.growth, &self.traced.network) &&
                                    hl_grow_network(&self.growth, is_rivers, NULL),
                                error);
    if (status == HL_OK)
        status = hl_draft_visit_parts(layer->draft, layer->number, HL_LINE, thin_line, &self, error);
    hl_cut_line_free(&self.line);
    hl_growth_free(&self.growth);
    hl_traced_layer_free(&self.traced);
    return status;
}

typedef struct {
    hl_whole_layer *layer;
    hl_place_list places;
    uint32_t *rivals;
    size_t next; /* among those */
} place_thinning;

static bool list_place(void *context, hl_draft_part *part)
{
    place_thinning *self = context;
    hl_whole_layer *layer = self->layer;
    hl_ranked_place place = {(uint32_t)self->places.list.count, (uint32_t)part->label->number,
                             .rank = hl_rank_in(&layer->ranking, part->label->rank_value),
                             .must_stay = holds_point(layer, part)};
    return hl_add_place(&self->places, place, part->route.path.points[0], &layer->selection->min_spacing,
                        &layer->rules->terms.ground);
}

static bool thin_place(void *context, hl_draft_part *part)
{
    place_thinning *self = context;
    uint32_t rival = self->rivals[self->next++];
    if (rival != HL_NONE)
        hl_remove_part(part, rival);
    return true;
}

hl_status hl_thin_places_in_layer(hl_whole_layer *layer, hl_error *error)
{
    hl_team *team = layer->draft->task->team;
    place_thinning self = {layer, .rivals = HL_NEW(uint32_t, layer->parts)};
    hl_status status = hl_allocated(self.rivals != NULL, error);
    if (status == HL_OK)
        status = hl_draft_visit_parts(layer->draft, layer->number, HL_POINT, list_place, &self, error);
    if (status == HL_OK)
        status = hl_team_status(team, hl_find_rivals(&self.places, team, self.rivals), error);
    hl_count_held(layer, BYTES_PER_PLACE * (double)self.places.list.count);
    hl_place_list_free(&self.places);
    if (status == HL_OK)
        status = hl_draft_visit_parts(layer->draft, layer->number, HL_POINT, thin_place, &self, error);
    free(self.rivals);
    return status;
}
