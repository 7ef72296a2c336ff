/* Finds the gaps of a layer that is too large for memory, by reading it with only the loose ends in an index.
 * Each is then closed in an excerpt that has all that is near it. */
#include "geometry/plane/predicates.h"
#include "select/layers/excerpt.h"
#include "select/layers/tracing.h"
#include "select/network/loose_ends.h"
#include "select/network/stages.h"
#include "topology/weld/weld.h"

/* About how many parts an excerpt has for each gap. */
enum { PARTS_NEAR_GAP = 6 };
/* As measured, with the index of the tips. */
enum { BYTES_PER_LINK = 100, BYTES_PER_TIP = 240 };
/* Each excerpt costs a reading of the map, so there are no more than this, however little memory there is. */
enum { MOST_EXCERPTS = 16 };
/* Of a larger shape in another layer, an excerpt has only the segments that are near a gap. */
enum { MOST_VERTICES_TAKEN_WHOLE = 1024 };

typedef struct {
    hl_loose_end end;
    hl_point before; /* the vertex next to it */
    bool touches;    /* it lies on a segment, which gains a vertex in the excerpt */
} tip;

typedef struct {
    const hl_whole_layer *layer;
    hl_traced_layer traced;
    double hair; /* the gap that SNAP=AUTO closes whatever its shape */
    HL_ARRAY(tip) tips;
    hl_box_tree tree; /* of the tips */
    size_t next_arc;
    hl_target_arc arc; /* these two are being looked at */
    size_t segment;
} gap_finder;

typedef struct {
    hl_point tip, landing; /* the same where it touches a segment */
    double width;
    hl_box box; /* around all that closing it can change */
} gap;

typedef HL_ARRAY(gap) gaps;

static bool list_tips(gap_finder *self)
{
    const hl_skeleton *skeleton = &self->traced.skeleton;
    const hl_layer_rules *rules = self->layer->rules;
    double tolerance = self->layer->selection->closes_gaps ? rules->terms.tolerance.size : 0;
    for (uint32_t end = 0; end < 2 * skeleton->arcs.count; end++) {
        uint32_t node = hl_skeleton_node_at(skeleton, end);
        if (!hl_skeleton_has_arc(skeleton, hl_end_arc(end)) || !hl_is_tip(&self->traced.network, node))
            continue;
        tip own = {hl_loose_end_at(&self->traced.network, node, skeleton->nodes.at[node], tolerance),
                   hl_skeleton_point(skeleton, end, 1)};
        own.end.snap = self->hair;
        if (!HL_PUSH(self->tips, own))
            return false;
    }
    return true;
}

static bool index_tips(gap_finder *self)
{
    hl_box *boxes = HL_NEW(hl_box, self->tips.count);
    for (size_t i = 0; boxes && i < self->tips.count; i++)
        boxes[i] = hl_reach_of_end(&self->tips.at[i].end);
    bool ok = boxes && hl_box_tree_build(&self->tree, boxes, self->tips.count);
    free(boxes);
    return ok;
}

/* SNAP=AUTO welds an end that has crossed a line by a hair, and the cells would do that too late. */
static bool look_from_tip(void *context, size_t number)
{
    gap_finder *self = context;
    tip *own = &self->tips.at[number];
    hl_point a = self->arc.points[self->segment], b = self->arc.points[self->segment + 1];
    own->touches |= hl_grazes(own->end.at, a, b);
    bool crosses = hl_segment_contact(own->before, own->end.at, a, b) == HL_CROSSING;
    own->end.snap = crosses ? self->hair : 0;
    hl_try_landing(&own->end, &self->arc, self->segment);
    return true;
}

static bool look_along_line(void *context, hl_draft_part *line)
{
    gap_finder *self = context;
    hl_path path = line->route.path;
    size_t first = 0;
    do {
        const hl_skeleton_arc *arc = &self->traced.skeleton.arcs.at[self->next_arc];
        size_t last = self->traced.last_vertices.at[self->next_arc];
        self->arc = (hl_target_arc){path.points + first, last - first + 1, arc->nodes,
                                    self->traced.network.link_of[self->next_arc++], arc->is_held};
        for (self->segment = 0; arc->nodes[0] != HL_NONE && self->segment < last - first; self->segment++)
            hl_box_tree_search(&self->tree, hl_box_around(self->arc.points + self->segment, 2), 0,
                               look_from_tip, self);
        first = last;
    } while (first + 1 < path.count);
    return true;
}

/* The narrowest go first, as they do within an excerpt. */
static int by_width(const void *first, const void *second)
{
    const gap *a = first, *b = second;
    return HL_ORDER(a->width, b->width);
}

static bool list_gaps(const gap_finder *self, gaps *found)
{
    found->count = 0;
    HL_EACH (const tip, own, self->tips) {
        if (!own->touches && isinf(own->end.best.score))
            continue;
        hl_point landing = own->touches ? own->end.at : own->end.best.at;
        double width = own->touches ? 0 : own->end.best.width;
        hl_box box = hl_box_with(hl_box_between(own->end.at, own->before), landing);
        /* A line may have moved by as much since, and a point between two vertices is rounded. */
        double margin = width + 1e-13 * (fabs(landing.x) + fabs(landing.y));
        box = hl_box_widened(box, (hl_point){margin / own->end.weight, margin});
        if (!HL_PUSH(*found, (gap){own->end.at, landing, width, box}))
            return false;
    }
    HL_SORT(*found, by_width);
    return true;
}

static hl_status find_gaps(hl_whole_layer *layer, gaps *found, hl_error *error)
{
    gap_finder self = {layer,
                       {.network.spacing = layer->draft->rules->gauge},
                       layer->rules->snaps_all ? 0 : HL_WELD_HAIR * layer->rules->snap};
    hl_status status = hl_trace_layer(layer, &self.traced, error);
    if (status == HL_OK)
        status = hl_allocated(list_tips(&self) && index_tips(&self), error);
    if (status == HL_OK)
        status = hl_draft_visit_parts(layer->draft, layer->number, HL_LINE, look_along_line, &self, error);
    if (status == HL_OK)
        status = hl_allocated(list_gaps(&self, found), error);
    hl_count_held(layer, HL_BYTES_PER_TRACED_ARC * (double)self.traced.skeleton.arcs.count +
                             BYTES_PER_LINK * (double)self.traced.network.links.count +
                             BYTES_PER_TIP * (double)self.tips.count);
    hl_traced_layer_free(&self.traced);
    hl_box_tree_free(&self.tree);
    free(self.tips.at);
    return status;
}

typedef struct {
    hl_excerpt excerpt;
    hl_known_gaps known;
    hl_box_tree tree; /* of the gaps */
    hl_shapes segments;
} gap_closer;

static bool index_gaps(gap_closer *self, const gap *first, size_t count)
{
    hl_box *boxes = HL_NEW(hl_box, count);
    bool ok = boxes != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        boxes[i] = first[i].box;
        ok = hl_point_map_add(&self->known.tips, first[i].tip) != HL_NONE &&
             HL_PUSH(self->known.landings, first[i].landing);
    }
    ok = ok && hl_box_tree_build(&self->tree, boxes, count);
    free(boxes);
    return ok;
}

/* Makes a collection of the points and segments of a shape that are near a gap. */
static bool find_near_segments(gap_closer *self, const hl_shapes *shape)
{
    hl_shapes *made = &self->segments;
    hl_shapes_truncate(made, 0);
    bool ok = hl_begin_shape(made, shape->shapes.at->id) && hl_add_form(made, HL_WKB_COLLECTION, 0, 0);
    for (size_t part = 0; ok && part < shape->parts.count; part++) {
        hl_path path = hl_part_path(shape, part);
        bool is_point = path.count == 1;
        for (size_t i = 0, count = is_point ? 1 : 2; ok && i + count <= path.count; i++) {
            if (!hl_box_tree_meets(&self->tree, hl_box_around(path.points + i, count)))
                continue;
            made->forms.at[0].count++;
            ok = hl_add_form(made, is_point ? HL_WKB_POINT : HL_WKB_LINE, 0, 1) &&
                 hl_add_part(made, (hl_part){.kind = is_point ? HL_POINT : HL_LINE},
                             (hl_path){path.points + i, count});
        }
    }
    return ok;
}

static bool take_if_near(void *context, const hl_label *label, const hl_shapes *shape)
{
    gap_closer *self = context;
    if (!hl_box_tree_meets(&self->tree, hl_shape_box(shape, 0)))
        return true;
    if (!find_near_segments(self, shape))
        return false;
    bool is_own = label->layer == self->known.layer;
    bool is_taken_whole = is_own || shape->points.count <= MOST_VERTICES_TAKEN_WHOLE;
    return !self->segments.parts.count ||
           hl_excerpt_add(&self->excerpt, label, is_taken_whole ? shape : &self->segments, is_own);
}

static bool close_known_gaps(hl_survey *survey, const void *known)
{
    return hl_close_known_gaps(survey, known);
}

static hl_status close_gaps(const hl_whole_layer *layer, const gap *first, size_t count, hl_error *error)
{
    gap_closer self = {{layer->draft}, {(uint32_t)layer->number}};
    hl_status status = hl_allocated(index_gaps(&self, first, count), error);
    for (size_t i = 0; status == HL_OK && i < layer->draft->rules->layers.count; i++)
        status = hl_draft_visit_layer(layer->draft, i, take_if_near, &self, error);
    if (status == HL_OK)
        status = hl_excerpt_revise(&self.excerpt, close_known_gaps, &self.known, error);
    hl_excerpt_free(&self.excerpt);
    hl_point_map_free(&self.known.tips);
    free(self.known.landings.at);
    hl_box_tree_free(&self.tree);
    hl_shapes_release(&self.segments);
    return status;
}

static hl_status close_in_excerpts(const hl_whole_layer *layer, const gap *first, size_t count,
                                   hl_error *error)
{
    double vertices = (double)layer->vertices / (double)layer->parts;
    double load = PARTS_NEAR_GAP * (HL_BYTES_PER_PART + HL_BYTES_PER_VERTEX * vertices);
    size_t most = HL_MAX((size_t)(hl_excerpt_load(layer->draft) / load), count / MOST_EXCERPTS) + 1;
    for (size_t done = 0; done < count; done += most)
        HL_TRY(close_gaps(layer, first + done, HL_MIN(most, count - done), error));
    return HL_OK;
}

static size_t count_touches(const gaps *found)
{
    size_t count = 0;
    while (count < found->count && found->at[count].width == 0)
        count++;
    return count;
}

/* The ends that touch make junctions, which shorten links and connect networks. The other gaps are judged by
 * those, and so are found again. */
hl_status hl_close_gaps_in_layer(hl_whole_layer *layer, hl_error *error)
{
    gaps found = {0};
    hl_status status = find_gaps(layer, &found, error);
    size_t touches = count_touches(&found);
    if (status == HL_OK && touches) {
        status = close_in_excerpts(layer, found.at, touches, error);
        if (status == HL_OK && found.count > touches)
            status = find_gaps(layer, &found, error);
        touches = count_touches(&found);
    }
    if (status == HL_OK && found.count > touches)
        status = close_in_excerpts(layer, found.at + touches, found.count - touches, error);
    free(found.at);
    return status;
}
