/* Features that are joined bring all their parts, so a state gets its counties' islands too. */
#include "select/cover/cover.h"
#include "topology/cells/seam.h"
#include "topology/revise.h"

typedef struct {
    const hl_survey *survey;
    const hl_selection *layers;
    const uint8_t *refusals;
    hl_patches patches;
    /* For each shape: */
    uint32_t *owners; /* disjoint sets, each led by its largest shape */
    double *areas;
    uint32_t *places; /* a face in whose place the shape takes what it gains, or HL_NONE */
    bool *apart;      /* it joins no other: the check refused that, or it is not all polygons */
    bool *anchored;   /* it may take others, but the cell cannot give all of it away */
} dissolution;

static void measure_shapes(const dissolution *self)
{
    const hl_graph *graph = &self->survey->graph;
    const hl_cell *cell = self->survey->rules->map->cell;
    for (size_t shape = 0; shape < graph->source->shapes.count; shape++) {
        self->places[shape] = HL_NONE;
        self->anchored[shape] = cell && !cell->labels[shape].is_whole;
        self->areas[shape] = cell ? hl_source_area(self->survey, shape) : 0;
    }
    for (size_t i = 0; i < graph->routes.count; i++) {
        const hl_route *route = &graph->routes.at[i];
        if (route->kind == HL_SHELL && !cell)
            self->areas[route->shape] += self->patches.at[i].own_area;
        if (self->patches.at[i].is_anchored)
            self->anchored[route->shape] = true;
        if (self->refusals[i] != HL_NOT_REFUSED || !hl_route_is_ring(route) ||
            !hl_selection_for(self->survey, self->layers, route->shape)->dissolves_classes)
            self->apart[route->shape] = true;
    }
}

static void join_across(dissolution *self, const hl_use *own, const hl_use *other)
{
    const hl_graph *graph = &self->survey->graph;
    const hl_route *a = hl_use_route(graph, own), *b = hl_use_route(graph, other);
    if (self->apart[a->shape] || self->apart[b->shape] ||
        !hl_are_of_one_class(self->survey, a->face, b->face) || !hl_face_each_other(self->survey, own, other))
        return;
    uint32_t larger = hl_set_of(self->owners, a->shape), smaller = hl_set_of(self->owners, b->shape);
    if (self->areas[smaller] > self->areas[larger] ||
        (self->areas[smaller] == self->areas[larger] && smaller < larger))
        HL_SWAP(uint32_t, larger, smaller);
    if (smaller != larger && self->anchored[smaller])
        return;
    hl_sets_join(self->owners, smaller, larger);
    hl_join_smaller_to_larger(&self->patches, hl_patch_of(&self->patches, a->face),
                              hl_patch_of(&self->patches, b->face));
}

/* Removes the faces of the patches that change, and finds each owner a place among its own. */
static void remove_faces(const dissolution *self, hl_revision *revision)
{
    const hl_graph *graph = &self->survey->graph;
    for (uint32_t face = 0; face < graph->routes.count; face++) {
        uint32_t shape = graph->routes.at[face].shape, owner = hl_set_of(self->owners, shape);
        if (graph->routes.at[face].kind != HL_SHELL)
            continue;
        if (shape != owner) {
            hl_remove_polygon(revision, face, HL_BY_CLASS_FIELD, owner);
        } else if (self->patches.at[hl_patch_of(&self->patches, face)].next != HL_NONE) {
            hl_remove_polygon(revision, face, HL_REPLACED, HL_NONE);
            self->places[owner] = HL_MIN(self->places[owner], face);
        }
    }
}

static bool add_patches(const dissolution *self, hl_revision *revision)
{
    const hl_graph *graph = &self->survey->graph;
    for (uint32_t face = 0; face < graph->routes.count; face++) {
        if (graph->routes.at[face].kind != HL_SHELL || !revision->removals[face].removed ||
            hl_patch_of(&self->patches, face) != face)
            continue;
        uint32_t place = self->places[hl_set_of(self->owners, graph->routes.at[face].shape)];
        if (!hl_dissolve_patch(&self->patches, face, NULL, place, revision))
            return false;
    }
    return true;
}

static bool propose(void *context, const hl_survey *survey, const uint8_t *refusals, hl_revision *revision)
{
    const hl_graph *graph = &survey->graph;
    size_t count = graph->source->shapes.count;
    dissolution self = {survey,
                        context,
                        refusals,
                        .owners = hl_sets_new(count),
                        .areas = HL_NEW(double, count),
                        .places = HL_NEW(uint32_t, count),
                        .apart = HL_NEW(bool, count),
                        .anchored = HL_NEW(bool, count)};
    bool ok = hl_patches_init(&self.patches, survey) && self.owners && self.areas && self.places &&
              self.apart && self.anchored;
    if (ok) {
        measure_shapes(&self);
        HL_EACH (const hl_use, own, graph->uses)
            for (uint32_t other = own->next; other != HL_NONE; other = graph->uses.at[other].next)
                join_across(&self, own, &graph->uses.at[other]);
        remove_faces(&self, revision);
    }
    revision->liberties = HL_MAY_PART | HL_MAY_TAKE_GROUND;
    ok = ok && add_patches(&self, revision);
    hl_patches_free(&self.patches);
    free(self.owners);
    free(self.areas);
    free(self.places);
    free(self.apart);
    free(self.anchored);
    return ok;
}

bool hl_dissolve_classes(hl_survey *survey, const hl_selection *layers)
{
    for (size_t i = 0; i < survey->rules->layers.count; i++)
        if (layers[i].dissolves_classes)
            return hl_revise(survey, propose, (void *)layers);
    return true;
}
