/* A stretch of a line as it looks at one width, for the search of its narrow bends.
 *
 * It keeps a subset of the line's vertices. Each of its edges is either one segment of any length, or a run
 * of segments that together are a fraction of the width long. So its size is bounded both by the number of
 * vertices and by the length in widths. */
#ifndef HL_GENERALIZE_COARSE_LINE_H
#define HL_GENERALIZE_COARSE_LINE_H

#include "geometry/ground/trace.h"
#include "geometry/index/box_tree.h"

/* In widths: the detail that the search sees. On Norway's coast a finer one leaves no fewer spikes. */
#define HL_COARSE_STEP 0.25

/* The index has one box for this many successive edges. */
enum { HL_EDGES_IN_RUN = 8 };

typedef struct {
    hl_point at;
    double place;
    double length; /* of the source up to here, in widths */
    double area;   /* twice that which the edges have swept up to here, as seen from the first vertex */
} hl_coarse_vertex;

/* Starts as all zeros, and can be used again. Edge i runs from vertex i to vertex i + 1. */
typedef struct {
    hl_gauge width;
    hl_path source;
    HL_ARRAY(hl_coarse_vertex) vertices;
    hl_box_tree runs;
    hl_points headings; /* for each run, its unit direction if it is nearly straight; else zero */
} hl_coarse_line;

/* Takes the source between two places. On a ring they may run on past its end. False when out of memory. */
bool hl_coarse_line_lay(hl_coarse_line *line, hl_path source, double first, double last, hl_gauge width);
void hl_coarse_line_free(hl_coarse_line *line);

/* The source's point at a place, which may be past the end of a ring. */
hl_point hl_coarse_source_point(const hl_coarse_line *line, double place);

static inline size_t hl_edge_count(const hl_coarse_line *line)
{
    return line->vertices.count - 1;
}

/* Whether an edge lies on one segment, so that all of its points are the source's, and not only its ends. */
static inline bool hl_edge_is_segment(const hl_coarse_line *line, size_t edge)
{
    return line->vertices.at[edge + 1].place <= floor(line->vertices.at[edge].place) + 1;
}

/* Whether all of the line within a width of a run heads one way, so that no bend can start in that run. */
bool hl_run_heads_one_way(const hl_coarse_line *line, size_t run);

/* Coordinates around an edge, whose origin is its start and whose unit is the width in every direction. */
typedef struct {
    hl_point origin, scale;
} hl_edge_frame;

hl_edge_frame hl_frame_of_edge(const hl_coarse_line *line, size_t edge);

static inline hl_point hl_to_edge_frame(const hl_edge_frame *frame, hl_point p)
{
    return (hl_point){(p.x - frame->origin.x) * frame->scale.x, (p.y - frame->origin.y) * frame->scale.y};
}

static inline hl_point hl_from_edge_frame(const hl_edge_frame *frame, hl_point p)
{
    return (hl_point){frame->origin.x + p.x / frame->scale.x, frame->origin.y + p.y / frame->scale.y};
}

/* An edge in the frame of another. */
typedef struct {
    size_t number;
    hl_point start, end;
} hl_edge;

/* Visits the edges whose boxes meet one that is given in a frame. Stops, and returns false, once a visit
 * does. */
bool hl_visit_edges(const hl_coarse_line *line, const hl_edge_frame *frame, hl_box box,
                    bool (*visit)(void *context, const hl_edge *edge), void *context);

/* Part of a line, as shares of the way from one of its points to another. Empty where low > high. */
typedef struct {
    double low, high;
} hl_shares;

/* The part of the endless line through p and q that is within a radius of a point, or of an edge. */
hl_shares hl_shares_near_point(hl_point p, hl_point q, hl_point centre, double radius);
hl_shares hl_shares_near_edge(hl_point p, hl_point q, const hl_edge *edge, double radius);

#endif
