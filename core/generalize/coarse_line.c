#include "generalize/coarse_line.h"

/* The cosines of 20 and 40 degrees: how far an edge may turn from its run's heading, and one run from
 * another, while all still head into one half of the plane. */
#define STRAIGHT_RUN 0.94
#define SAME_HEADING 0.77

hl_point hl_coarse_source_point(const hl_coarse_line *line, double place)
{
    double segments = (double)line->source.count - 1;
    return hl_point_at(line->source.points, place > segments ? place - segments : place);
}

static hl_edge_frame frame_between(const hl_gauge *width, hl_point a, hl_point b)
{
    double weight = width->spherical ? hl_gauge_weight(width, fmin(a.y, b.y), fmax(a.y, b.y)) : 1;
    return (hl_edge_frame){a, {weight / width->size, 1 / width->size}};
}

hl_edge_frame hl_frame_of_edge(const hl_coarse_line *line, size_t edge)
{
    return frame_between(&line->width, line->vertices.at[edge].at, line->vertices.at[edge + 1].at);
}

static bool keep_vertex(hl_coarse_line *line, hl_coarse_vertex vertex)
{
    hl_point origin = line->vertices.at[0].at;
    const hl_coarse_vertex *before = &HL_LAST(line->vertices);
    vertex.area = before->area + hl_cross(hl_sub(before->at, origin), hl_sub(vertex.at, origin));
    return HL_PUSH(line->vertices, vertex);
}

static bool choose_vertices(hl_coarse_line *line, double first, double last)
{
    hl_coarse_vertex vertex = {hl_coarse_source_point(line, first), first};
    line->vertices.count = 0;
    if (!HL_PUSH(line->vertices, vertex))
        return false;
    while (vertex.place < last) {
        double place = fmin(floor(vertex.place) + 1, last);
        hl_point next = hl_coarse_source_point(line, place);
        hl_edge_frame frame = frame_between(&line->width, vertex.at, next);
        double length = vertex.length + hl_norm(hl_to_edge_frame(&frame, next));
        const hl_coarse_vertex *kept = &HL_LAST(line->vertices);
        if (vertex.place > kept->place && length - kept->length > HL_COARSE_STEP &&
            !keep_vertex(line, vertex))
            return false;
        vertex = (hl_coarse_vertex){next, place, length};
    }
    return keep_vertex(line, vertex);
}

static hl_point heading_of(const hl_coarse_vertex *first, const hl_coarse_vertex *last)
{
    hl_point heading = hl_unit_vector(hl_sub(last->at, first->at));
    for (const hl_coarse_vertex *vertex = first; vertex < last; vertex++) {
        hl_point course = hl_sub(vertex[1].at, vertex->at);
        if (hl_dot(course, heading) < STRAIGHT_RUN * hl_norm(course))
            return (hl_point){0, 0};
    }
    return heading;
}

static bool index_edges(hl_coarse_line *line)
{
    size_t edges = hl_edge_count(line), runs = (edges + HL_EDGES_IN_RUN - 1) / HL_EDGES_IN_RUN;
    hl_box *boxes = HL_RESIZE(line->headings, runs) ? HL_NEW(hl_box, runs) : NULL;
    if (!boxes)
        return false;
    for (size_t run = 0; run < runs; run++) {
        const hl_coarse_vertex *first = &line->vertices.at[run * HL_EDGES_IN_RUN];
        const hl_coarse_vertex *last = &line->vertices.at[HL_MIN((run + 1) * HL_EDGES_IN_RUN, edges)];
        line->headings.at[run] = heading_of(first, last);
        boxes[run] = HL_EMPTY_BOX;
        for (const hl_coarse_vertex *vertex = first; vertex <= last; vertex++)
            boxes[run] = hl_box_with(boxes[run], vertex->at);
    }
    hl_box_tree_free(&line->runs);
    bool ok = hl_box_tree_build(&line->runs, boxes, runs);
    free(boxes);
    return ok;
}

bool hl_coarse_line_lay(hl_coarse_line *line, hl_path source, double first, double last, hl_gauge width)
{
    line->width = width;
    line->source = source;
    return choose_vertices(line, first, last) && index_edges(line);
}

void hl_coarse_line_free(hl_coarse_line *line)
{
    free(line->vertices.at);
    free(line->headings.at);
    hl_box_tree_free(&line->runs);
}

typedef struct {
    const hl_point *headings;
    hl_point own;
} heading_search;

static bool heads_alike(void *context, size_t run)
{
    const heading_search *search = context;
    return hl_dot(search->own, search->headings[run]) > SAME_HEADING;
}

bool hl_run_heads_one_way(const hl_coarse_line *line, size_t run)
{
    heading_search search = {line->headings.at, line->headings.at[run]};
    hl_box box = hl_box_tree_box(&line->runs, run);
    double farthest = fmax(fabs(box.ymin), fabs(box.ymax));
    hl_point reach = {line->width.size / hl_gauge_weight(&line->width, farthest, farthest), line->width.size};
    return heads_alike(&search, run) &&
           hl_box_tree_search(&line->runs, hl_box_widened(box, reach), 0, heads_alike, &search);
}

typedef struct {
    const hl_coarse_line *line;
    const hl_edge_frame *frame;
    hl_box box; /* in the layer's coordinates */
    bool (*visit)(void *context, const hl_edge *edge);
    void *context;
} edge_search;

static bool visit_run(void *context, size_t run)
{
    const edge_search *search = context;
    const hl_coarse_vertex *vertices = search->line->vertices.at;
    size_t end = HL_MIN((run + 1) * HL_EDGES_IN_RUN, hl_edge_count(search->line));
    for (size_t i = run * HL_EDGES_IN_RUN; i < end; i++) {
        if (!hl_boxes_meet(search->box, hl_box_between(vertices[i].at, vertices[i + 1].at)))
            continue;
        hl_edge edge = {i, hl_to_edge_frame(search->frame, vertices[i].at),
                        hl_to_edge_frame(search->frame, vertices[i + 1].at)};
        if (!search->visit(search->context, &edge))
            return false;
    }
    return true;
}

bool hl_visit_edges(const hl_coarse_line *line, const hl_edge_frame *frame, hl_box box,
                    bool (*visit)(void *context, const hl_edge *edge), void *context)
{
    box = hl_box_between(hl_from_edge_frame(frame, (hl_point){box.xmin, box.ymin}),
                         hl_from_edge_frame(frame, (hl_point){box.xmax, box.ymax}));
    return hl_box_tree_search(&line->runs, box, 0, visit_run,
                              &(edge_search){line, frame, box, visit, context});
}

#define NO_SHARES ((hl_shares){INFINITY, -INFINITY})

hl_shares hl_shares_near_point(hl_point p, hl_point q, hl_point centre, double radius)
{
    hl_point course = hl_sub(q, p), offset = hl_in_frame(hl_sub(centre, p), course);
    double length2 = hl_dot(course, course), half_chord2 = radius * radius * length2 - offset.y * offset.y;
    if (!(half_chord2 > 0))
        return NO_SHARES;
    return (hl_shares){(offset.x - sqrt(half_chord2)) / length2, (offset.x + sqrt(half_chord2)) / length2};
}

/* The shares at which a value that runs from `first` to `last` is between two bounds. */
static hl_shares shares_between(double first, double last, double least, double most)
{
    if (first == last)
        return first >= least && first <= most ? (hl_shares){-INFINITY, INFINITY} : NO_SHARES;
    double a = (least - first) / (last - first), b = (most - first) / (last - first);
    return (hl_shares){HL_MIN(a, b), HL_MAX(a, b)};
}

/* The ground near an edge is convex, and is made of a disc at each end and a rectangle between them. */
hl_shares hl_shares_near_edge(hl_point p, hl_point q, const hl_edge *edge, double radius)
{
    hl_shares start = hl_shares_near_point(p, q, edge->start, radius);
    hl_shares end = hl_shares_near_point(p, q, edge->end, radius);
    hl_shares all = {HL_MIN(start.low, end.low), HL_MAX(start.high, end.high)};
    hl_point axis = hl_sub(edge->end, edge->start);
    double length = hl_norm(axis);
    hl_point a = hl_in_frame(hl_sub(p, edge->start), axis), b = hl_in_frame(hl_sub(q, edge->start), axis);
    hl_shares along = shares_between(a.x, b.x, 0, length * length);
    hl_shares across = shares_between(a.y, b.y, -radius * length, radius * length);
    hl_shares beside = {HL_MAX(along.low, across.low), HL_MIN(along.high, across.high)};
    if (length == 0 || beside.low > beside.high)
        return all;
    return (hl_shares){HL_MIN(all.low, beside.low), HL_MAX(all.high, beside.high)};
}
