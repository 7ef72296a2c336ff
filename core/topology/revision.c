#include "topology/revision.h"

bool hl_revision_init(hl_revision *revision, const hl_graph *graph)
{
    *revision = (hl_revision){.graph = graph, .removals = HL_NEW(hl_removal, graph->routes.count)};
    return revision->removals != NULL;
}

void hl_revision_free(hl_revision *revision)
{
    HL_EACH (hl_addition, addition, revision->additions)
        free(addition->route.copy);
    free(revision->additions.at);
    free(revision->removals);
    *revision = (hl_revision){0};
}

void hl_remove_route(hl_revision *revision, size_t route, hl_cause cause, uint32_t taken_by)
{
    if (!revision->removals[route].removed)
        revision->removed_count++;
    revision->removals[route] = (hl_removal){true, (uint8_t)cause, taken_by};
}

void hl_remove_polygon(hl_revision *revision, size_t shell, hl_cause cause, uint32_t taken_by)
{
    for (size_t ring = shell, end = hl_face_end(revision->graph, shell); ring < end; ring++)
        hl_remove_route(revision, ring, cause, taken_by);
}

bool hl_add_route(hl_revision *revision, size_t in_place_of, hl_part_kind kind, hl_path path)
{
    hl_addition addition = {(uint32_t)in_place_of, revision->graph->routes.at[in_place_of]};
    addition.route.copy = NULL;
    addition.route.kind = (uint8_t)kind;
    if (hl_route_copy_path(&addition.route, path) && hl_route_drop_repeats(&addition.route) &&
        HL_PUSH(revision->additions, addition))
        return true;
    free(addition.route.copy);
    return false;
}

static bool replace_route(void *context, size_t route, hl_path edited)
{
    hl_revision *revision = context;
    hl_remove_route(revision, route, HL_REPLACED, HL_NONE);
    return hl_add_route(revision, route, (hl_part_kind)revision->graph->routes.at[route].kind, edited);
}

bool hl_propose_edits(hl_revision *revision, const hl_edits *edits)
{
    return hl_visit_edited_routes(revision->graph, edits->at, edits->count, replace_route, revision);
}
