#include "topology/cells/drawn_arcs.h"

bool hl_find_unsettled_ground(const hl_survey *survey, hl_unsettled_ground *ground)
{
    const hl_cell *cell = survey->rules->map->cell;
    *ground = (hl_unsettled_ground){cell};
    HL_ARRAY(hl_box) boxes = {0};
    bool ok = true;
    HL_EACH (const hl_arc, arc, survey->graph.arcs)
        for (size_t i = 0; ok && i < hl_arc_segments(arc) && hl_cell_postpones(cell, arc); i++)
            ok = HL_PUSH(boxes, hl_box_between(arc->points[i], arc->points[HL_MIN(i + 1, arc->count - 1)]));
    ok = ok && (!cell || hl_box_tree_build(&ground->tree, boxes.at, boxes.count));
    free(boxes.at);
    return ok;
}

/* A long arc's box is mostly empty, so it is halved until it is no larger than the reach. */
bool hl_is_unsettled(const hl_unsettled_ground *ground, hl_circular_arc arc)
{
    const hl_cell *cell = ground->cell;
    if (!cell)
        return false;
    hl_box own = hl_box_of_arc(arc), near_it = hl_box_widened(own, hl_reach_around(&cell->round->reach, own));
    if (hl_cell_encloses_box(cell->box, near_it) && !hl_box_tree_meets(&ground->tree, near_it))
        return false;
    if (!(hl_box_diagonal(own) > cell->round->reach.size))
        return true;
    hl_point middle = hl_point_on_arc(arc, 0.5);
    double bulge = arc.bulge / (1 + sqrt(1 + arc.bulge * arc.bulge));
    return hl_is_unsettled(ground, (hl_circular_arc){arc.from, middle, bulge}) ||
           hl_is_unsettled(ground, (hl_circular_arc){middle, arc.to, bulge});
}

void hl_mark_drawn_arcs(hl_stock *stock)
{
    const hl_shapes *shapes = &stock->shapes;
    HL_EACH (const hl_part, part, shapes->parts)
        for (size_t i = part->first; part->has_roles && i < part->first + part->count; i++)
            if (shapes->roles.at[i] != HL_OFF_ARC)
                stock->marks.at[i] |= HL_MARK_ON_ARC;
}

/* A ring that cells have cut may start anywhere, so it is turned to start at the end of an arc. */
static bool restore_part(const hl_stock *stock, size_t number, hl_shapes *made)
{
    const hl_part *part = &stock->shapes.parts.at[number];
    hl_path path = hl_part_path(&stock->shapes, number);
    const uint8_t *marks = stock->marks.at + part->first;
    size_t start = 0, first = made->points.count, inside = 0;
    while (start + 1 < path.count && (marks[start] & HL_MARK_ON_ARC))
        start++;
    bool ok = hl_begin_part(made, *part);
    for (size_t step = 0; ok && step < path.count; step++) {
        size_t i = start ? (start + step) % (path.count - 1) : step;
        ok = hl_add_vertex(made, path.points[i], path.z ? path.z[i] : 0, path.m ? path.m[i] : 0);
        if (marks[i] & HL_MARK_ON_ARC) {
            ok = ok && hl_set_role(made, first + step, HL_ON_ARC);
            inside++;
        } else if (inside) {
            ok = ok && hl_set_role(made, first + step - (inside + 1) / 2, HL_ARC_MIDDLE);
            inside = 0;
        }
    }
    return ok;
}

bool hl_restore_drawn_arcs(hl_stock *stock)
{
    unsigned any = 0;
    HL_EACH (const uint8_t, marks, stock->marks)
        any |= *marks;
    if (!(any & HL_MARK_ON_ARC))
        return true;
    hl_shapes made = {0};
    bool ok = true;
    for (size_t shape = 0, part = 0; ok && shape < stock->shapes.shapes.count; shape++) {
        ok = hl_begin_like(&made, &stock->shapes, shape);
        for (; ok && part < hl_shape_start(&stock->shapes, shape + 1).first_part; part++)
            ok = restore_part(stock, part, &made);
    }
    HL_SWAP(hl_shapes, stock->shapes, made);
    hl_shapes_release(&made);
    return ok;
}
