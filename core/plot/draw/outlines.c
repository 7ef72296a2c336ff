/* Lines and the borders of polygons: each drawn once, with no more detail than the paper shows. */
#include "geometry/plane/thin.h"
#include "plot/draw/mask.h"
#include "plot/strokes/twins.h"
#include "topology/graph/graph.h"

typedef struct {
    hl_plot *plot;

    hl_shapes visible;      /* one part to a shape, whose id is its feature. It borrows the plot's points. */
    HL_ARRAY(bool) borders; /* for each part: it is of a polygon */
    HL_ARRAY(size_t) last_arcs; /* for each batch: the last arc that it took, plus one */
    hl_points scratch;
} outlining;

/* What fits inside this is left out. A dot in a drawing that was made for a pen is meant. */
static double smallest_for(const hl_plot *plot, int pen)
{
    return hl_is_drawing(plot) ? 0 : hl_pen_width(plot, pen);
}

static bool add_part(outlining *job, const hl_sheet_feature *feature, size_t path)
{
    hl_plot *plot = job->plot;
    hl_path_role role = plot->roles.at[path];
    hl_path line = hl_paths_at(&plot->paths, path);
    hl_box box = hl_box_around(line.points, line.count);
    if (role.kind == HL_POINT || role.use == HL_AREA_ONLY || !hl_boxes_meet(box, plot->clip))
        return true;
    bool closed = hl_is_closed(line.points, line.count);
    if (line.count < 2 || (closed && hl_box_diagonal(box) < smallest_for(plot, feature->pen))) {
        /* A solid still shows, as a dot. */
        if (role.kind == HL_LINE || hl_style_of(plot, feature)->hatch != HL_HATCH_SOLID)
            plot->report.dropped++;
        return true;
    }
    uint32_t first = (uint32_t)hl_paths_start(&plot->paths, path);
    return HL_PUSH(job->visible.shapes,
                   (hl_shape){feature - plot->features.at, 0, (uint32_t)job->visible.parts.count, first}) &&
           HL_PUSH(job->visible.parts,
                   (hl_part){first, (uint32_t)line.count, closed ? role.kind : HL_LINE}) &&
           HL_PUSH(job->borders, role.kind != HL_LINE || role.use == HL_BORDER_ONLY);
}

static bool find_visible(outlining *job)
{
    const hl_plot *plot = job->plot;
    job->visible.points = plot->paths.points;
    HL_EACH (const hl_sheet_feature, feature, plot->features)
        for (size_t path = feature->first_path;
             feature->pen && hl_style_of(plot, feature)->outline && path < feature->end_path; path++)
            if (!add_part(job, feature, path))
                return false;
    return true;
}

static const hl_sheet_feature *feature_of(const outlining *job, size_t part)
{
    return job->plot->features.at + job->visible.shapes.at[part].id;
}

/* A pen's solid lines come first, and among those the widest, so that of two twins it is the lesser that
 * goes. */
static int by_look(hl_line_look a, hl_line_look b)
{
    if (a.pen != b.pen)
        return HL_ORDER(a.pen, b.pen);
    if (a.dashes != b.dashes)
        return HL_ORDER(a.dashes, b.dashes);
    return a.width != b.width ? HL_ORDER(b.width, a.width) : HL_ORDER(a.minor, b.minor);
}

/* To keep the source's order, a pen starts a new batch whenever its look changes. NULL when out of memory.
 */
static hl_line_batch *batch_for(outlining *job, const hl_sheet_feature *feature)
{
    hl_plot *plot = job->plot;
    hl_line_batch wanted = {hl_look_of(plot, feature)};
    for (size_t i = plot->lines.count; i-- > 0;) {
        hl_line_batch *known = &plot->lines.at[i];
        if (by_look(known->look, wanted.look) == 0)
            return known;
        if (known->look.pen == wanted.look.pen && !plot->options.optimize)
            break;
    }
    return HL_PUSH(job->last_arcs, 0) && HL_PUSH(plot->lines, wanted) ? &HL_LAST(plot->lines) : NULL;
}

static bool add_line(outlining *job, const hl_sheet_feature *feature, hl_path line, hl_paths *lines)
{
    job->scratch.count = 0;
    if (!hl_team_goes_on(&job->plot->team) || !HL_APPEND(job->scratch, line.points, line.count))
        return false;
    size_t count = hl_thin_line(job->scratch.at, line.count, hl_thinning_distance(job->plot),
                                hl_is_closed(line.points, line.count));
    return hl_add_visible(job->plot, feature, job->scratch.at, count, lines);
}

static bool outranks(const hl_sheet_feature *a, const hl_sheet_feature *b)
{
    return a->width != b->width ? a->width > b->width : a->pen > b->pen;
}

/* A border between polygons of one layer takes the widest of their lines, and then the highest of their pens.
 * This gives the part that has it. */
static uint32_t owner_of_border(const outlining *job, const hl_graph *graph, const hl_arc *arc)
{
    uint32_t owner = HL_NONE;
    for (uint32_t use = arc->first_use; use != HL_NONE; use = graph->uses.at[use].next) {
        uint32_t part = graph->uses.at[use].route;
        if (job->borders.at[part] &&
            (owner == HL_NONE || outranks(feature_of(job, part), feature_of(job, owner))))
            owner = part;
    }
    return owner;
}

static bool look_alike(const hl_plot *plot, const hl_sheet_feature *a, const hl_sheet_feature *b)
{
    return by_look(hl_look_of(plot, a), hl_look_of(plot, b)) == 0;
}

/* An arc is drawn once for the features that look alike, and once for the polygons of a layer. So only a mask
 * that lies over all of those hides it. */
static const hl_sheet_feature *topmost_with(const outlining *job, const hl_graph *graph, const hl_arc *arc,
                                            uint32_t part)
{
    const hl_sheet_feature *own = feature_of(job, part), *top = own;
    for (uint32_t use = arc->first_use; use != HL_NONE; use = graph->uses.at[use].next) {
        uint32_t other_part = graph->uses.at[use].route;
        const hl_sheet_feature *other = feature_of(job, other_part);
        bool one_border = job->borders.at[part] && job->borders.at[other_part] && other->layer == own->layer;
        if ((one_border || look_alike(job->plot, own, other)) && hl_lies_over(other, top))
            top = other;
    }
    return top;
}

static bool add_arc(outlining *job, const hl_graph *graph, size_t number)
{
    const hl_arc *arc = &graph->arcs.at[number];
    if (arc->count < 2 || arc->first_use == HL_NONE)
        return true;
    uint32_t owner = owner_of_border(job, graph, arc);

    for (uint32_t use = arc->first_use; use != HL_NONE; use = graph->uses.at[use].next) {
        uint32_t part = graph->uses.at[use].route;
        const hl_sheet_feature *feature = feature_of(job, part);
        if (job->borders.at[part] && part != owner && feature->layer == feature_of(job, owner)->layer)
            continue;
        hl_line_batch *batch = batch_for(job, feature);
        if (!batch)
            return false;
        size_t *last_arc = &job->last_arcs.at[batch - job->plot->lines.at];
        if (*last_arc == number + 1)
            continue;
        *last_arc = number + 1;
        if (!add_line(job, topmost_with(job, graph, arc, part), (hl_path){arc->points, arc->count},
                      &batch->lines))
            return false;
    }
    return true;
}

static bool add_arcs(outlining *job)
{
    hl_graph graph = {0};
    bool ok = hl_graph_build(&graph, &job->visible, (hl_cutting){.shared = true});
    for (size_t arc = 0; ok && arc < graph.arcs.count; arc++)
        ok = add_arc(job, &graph, arc);
    hl_graph_free(&graph);
    return ok;
}

static bool add_in_order(outlining *job)
{
    for (size_t part = 0; part < job->visible.parts.count; part++) {
        hl_line_batch *batch = batch_for(job, feature_of(job, part));
        if (!batch || !add_line(job, feature_of(job, part), hl_part_path(&job->visible, part), &batch->lines))
            return false;
    }
    return true;
}

static int by_batch_look(const void *first, const void *second)
{
    return by_look(((const hl_line_batch *)first)->look, ((const hl_line_batch *)second)->look);
}

static bool tidy_batches(outlining *job)
{
    hl_plot *plot = job->plot;
    double joining = hl_joining_distance(plot);
    bool ok = true, optimize = plot->options.optimize;
    if (optimize)
        HL_SORT(plot->lines, by_batch_look);
    hl_inking inking = {0};
    for (size_t i = 0; ok && i < plot->lines.count; i++) {
        hl_paths *lines = &plot->lines.at[i].lines;
        int pen = plot->lines.at[i].look.pen;
        if (i == 0 || pen != plot->lines.at[i - 1].look.pen) {
            hl_inking_free(&inking);
            inking = hl_inking_over(plot->clip, hl_twin_distance(plot, pen));
        }
        ok = (!optimize || hl_join_strokes(lines, joining)) &&
             hl_drop_small(lines, smallest_for(plot, pen), plot->device.lattice, &plot->report.dropped) &&
             (!optimize || (hl_remove_twins(&inking, lines, &plot->team) && hl_join_strokes(lines, joining)));
    }
    hl_inking_free(&inking);
    return ok;
}

hl_status hl_draw_outlines(hl_plot *plot, hl_error *error)
{
    outlining job = {plot};
    bool ok = find_visible(&job);
    if (ok && job.visible.shapes.at)
        ok = (plot->options.optimize ? add_arcs : add_in_order)(&job) && tidy_batches(&job);
    free(job.borders.at);
    free(job.last_arcs.at);
    free(job.scratch.at);
    free(job.visible.shapes.at);
    free(job.visible.parts.at);
    return hl_team_status(&plot->team, ok, error);
}
