/* Valid shapes stay valid, and simple lines simple, as GEOS judges it. */
#include "geometry/shapes/validity.h"
#include "topology/check/check.h"

/* Adds a shape of the graph to a list, with its number as its id. */
static bool list_shape(const hl_graph *graph, size_t shape, hl_shapes *list)
{
    const hl_form *form = &graph->source->forms.at[graph->source->shapes.at[shape].first_form];
    bool ok = hl_begin_shape(list, (int64_t)shape) && hl_add_form(list, form->type, form->dimensions, 0);
    for (size_t i = hl_first_route(graph, shape);
         ok && i < graph->routes.count && graph->routes.at[i].shape == shape; i++)
        ok = hl_graph_assemble_part(graph, i, list);
    return ok;
}

/* A new array with an entry for each shape of the list, or NULL. */
static hl_flaw *flaws_of(const hl_shapes *list, hl_team *team)
{
    hl_flaw *flaws = HL_NEW(hl_flaw, list->shapes.count);
    if (flaws && hl_find_flaws(list, team, flaws))
        return flaws;
    free(flaws);
    return NULL;
}

/* A line that is not simple breaks nothing unless it was simple before. */
static bool check_former_lines(const hl_survey *before, const hl_shapes *lines, hl_breaches *breaches)
{
    hl_flaw *flaws = flaws_of(lines, before->team);
    bool ok = flaws != NULL;
    for (size_t i = 0; ok && i < lines->shapes.count; i++) {
        uint32_t shape = (uint32_t)lines->shapes.at[i].id;
        if (!flaws[i].not_simple)
            ok = HL_PUSH(*breaches, (hl_breach){{shape, shape}, {NAN, NAN}});
    }
    free(flaws);
    return ok;
}

bool hl_check_validity(const hl_survey *before, const hl_survey *after, const bool *changed,
                       hl_breaches *breaches)
{
    hl_shapes revised = {0}, former_lines = {0};
    bool ok = true;
    for (size_t shape = 0; ok && shape < before->graph.source->shapes.count; shape++)
        if (changed[shape] && !before->invalid[shape])
            ok = list_shape(&after->graph, shape, &revised);
    hl_flaw *flaws = ok ? flaws_of(&revised, before->team) : NULL;
    ok = flaws != NULL;
    for (size_t i = 0; ok && i < revised.shapes.count; i++) {
        uint32_t shape = (uint32_t)revised.shapes.at[i].id;
        if (flaws[i].invalid)
            ok = HL_PUSH(*breaches, (hl_breach){{shape, shape}, flaws[i].where});
        else if (flaws[i].not_simple)
            ok = list_shape(&before->graph, shape, &former_lines);
    }
    ok = ok && check_former_lines(before, &former_lines, breaches);
    free(flaws);
    hl_shapes_release(&revised);
    hl_shapes_release(&former_lines);
    return ok;
}
