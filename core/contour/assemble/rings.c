/* Closes the paths round a band into rings. */
#include "contour/assemble/bands.h"
#include "geometry/index/point_map.h"
#include "geometry/plane/clip.h"
#include "geometry/plane/predicates.h"

typedef struct {
    hl_box window;
    hl_paths inside;
    hl_points stops; /* where paths meet the window's edge */
} cutting;

static bool is_on_edge(hl_box box, hl_point p)
{
    return p.x == box.xmin || p.x == box.xmax || p.y == box.ymin || p.y == box.ymax;
}

/* Splits a piece wherever it touches the window's edge, and leaves out what runs along it. */
static bool add_piece(void *context, const hl_point *points, size_t count)
{
    cutting *cut = context;
    for (size_t first = 0, last = 1; last < count; last++) {
        if (last + 1 < count && !is_on_edge(cut->window, points[last]))
            continue;
        hl_point a = points[first], b = points[last];
        bool along =
            last == first + 1 && ((a.x == b.x && (a.x == cut->window.xmin || a.x == cut->window.xmax)) ||
                                  (a.y == b.y && (a.y == cut->window.ymin || a.y == cut->window.ymax)));
        if (!along && !(hl_paths_add(&cut->inside, points + first, last - first + 1) &&
                        (!is_on_edge(cut->window, a) || HL_PUSH(cut->stops, a)) &&
                        (!is_on_edge(cut->window, b) || HL_PUSH(cut->stops, b))))
            return false;
        first = last;
    }
    return true;
}

static int winding_about(const hl_paths *paths, hl_point p)
{
    int winding = 0;
    for (size_t i = 0; i < paths->ends.count; i++) {
        hl_path path = hl_paths_at(paths, i);
        for (const hl_point *a = path.points, *b = a + 1; b < path.points + path.count; a++, b++)
            if ((a->y <= p.y) != (b->y <= p.y) && hl_side(*a, *b, p) == (b->y > a->y ? 1 : -1))
                winding += b->y > a->y ? 1 : -1;
    }
    return winding;
}

/* A point's place on the way anticlockwise round a box: its side, and how far along that. */
typedef struct {
    int side;
    double along;
} edge_place;

static edge_place place_on_edge(const hl_box *box, hl_point p)
{
    if (p.y == box->ymin)
        return (edge_place){0, p.x};
    if (p.x == box->xmax)
        return (edge_place){1, p.y};
    if (p.y == box->ymax)
        return (edge_place){2, -p.x};
    return (edge_place){3, -p.y};
}

static int by_place_on_edge(const void *first, const void *second, void *box)
{
    edge_place a = place_on_edge(box, *(const hl_point *)first),
               b = place_on_edge(box, *(const hl_point *)second);
    return a.side != b.side ? HL_ORDER(a.side, b.side) : HL_ORDER(a.along, b.along);
}

/* Clips the paths, and then adds each stretch of the window's edge, anticlockwise. The first `*needed` paths
 * are in the band's rings; the rest are there for rings to use. */
static bool cut_to_window(cutting *cut, const hl_paths *paths, size_t *needed)
{
    hl_box box = cut->window;
    hl_points scratch = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < paths->ends.count; i++)
        ok = hl_clip_line(box, hl_paths_at(paths, i).points, hl_paths_at(paths, i).count, &scratch, add_piece,
                          cut);
    free(scratch.at);
    hl_point centre = hl_box_centre(box);
    bool surrounds =
        ok && !cut->stops.count && winding_about(paths, centre) != winding_about(&cut->inside, centre);
    *needed = cut->inside.ends.count;
    if (surrounds)
        ++*needed; /* the first stretch of the edge, which leads round the rest of it */
    for (int i = 0; i < 4; i++)
        ok = ok && HL_PUSH(cut->stops, hl_box_corner(box, i));
    if (!ok)
        return false;
    hl_sort_with(cut->stops.at, cut->stops.count, sizeof(hl_point), by_place_on_edge, &box);
    for (size_t i = 0; ok && i < cut->stops.count; i++) {
        const hl_point stretch[2] = {cut->stops.at[i], cut->stops.at[(i + 1) % cut->stops.count]};
        ok = hl_same(stretch[0], stretch[1]) || hl_paths_add(&cut->inside, stretch, 2);
    }
    return ok;
}

typedef struct {
    const hl_paths *paths;
    hl_point_map nodes;
    uint32_t *first_out, *next_out; /* the paths that leave each node, as lists */
    uint32_t *onward, *passes;      /* the path after each path; how many rings pass each node */
} linking;

/* Of the paths that leave the end of this one, the sharpest turn to the left stays beside the band. */
static uint32_t path_after(const linking *links, size_t index)
{
    hl_path path = hl_paths_at(links->paths, index);
    hl_point at = path.points[path.count - 1], back = path.points[path.count - 2], best_point = at;
    uint32_t node = hl_point_map_find(&links->nodes, at), best = HL_NONE;
    for (uint32_t out = node == HL_NONE ? HL_NONE : links->first_out[node]; out != HL_NONE;
         out = links->next_out[out]) {
        hl_point p = hl_paths_at(links->paths, out).points[1];
        if (best != HL_NONE) {
            bool early = hl_compare_directions(at, p, back) < 0,
                 best_early = hl_compare_directions(at, best_point, back) < 0;
            if (early != best_early ? best_early : hl_compare_directions(at, p, best_point) < 0)
                continue;
        }
        best = out;
        best_point = p;
    }
    if (best != HL_NONE)
        links->passes[node]++;
    return best;
}

/* Moves a corner to its left, until it is `by` from both sides or has gone a quarter of the way along one. */
static hl_point drawn_in(hl_point before, hl_point at, hl_point after, double by)
{
    hl_point in = hl_unit_vector(hl_sub(at, before)), out = hl_unit_vector(hl_sub(after, at)),
             course = hl_add(in, out);
    hl_point left =
        hl_dot(in, out) > 0 ? hl_left_of(course) : hl_times(hl_sub(out, in), hl_side(before, at, after));
    double reach = fmin(2 * by / hl_norm(course), fmin(hl_distance(before, at), hl_distance(at, after)) / 4);
    return hl_along(at, hl_unit_vector(left), hl_side(before, at, after) > 0 ? reach : by);
}

/* Where the band touches itself at a point, each corner there is drawn in by a fraction of a clearance. A
 * ring with no width is left out. */
static bool add_ring(linking *links, uint32_t first, double clearance, hl_paths *rings)
{
    size_t start = rings->points.count;
    for (uint32_t index = first, next; (next = links->onward[index]) != HL_NONE; index = next) {
        hl_path path = hl_paths_at(links->paths, index);
        links->onward[index] = HL_NONE;
        if (!HL_APPEND(rings->points, path.points + 1, path.count - 1))
            return false;
        hl_point *at = &HL_LAST(rings->points), ahead = hl_paths_at(links->paths, next).points[1];
        if (links->passes[hl_point_map_find(&links->nodes, *at)] > 1)
            *at = drawn_in(path.points[path.count - 2], *at, ahead, clearance / 4);
    }
    hl_point closing = rings->points.at[start];
    if (!HL_PUSH(rings->points, closing))
        return false;
    hl_path ring = hl_paths_open(rings);
    if (fabs(hl_ring_area2(ring.points, ring.count)) >
        4 * clearance * hl_line_length(ring.points, ring.count))
        return hl_paths_end(rings);
    rings->points.count = start;
    return true;
}

static bool link_paths(const hl_paths *paths, size_t needed, double clearance, hl_paths *rings)
{
    size_t count = paths->ends.count;
    uint32_t *room = HL_NEW(uint32_t, 4 * count);
    if (!room)
        return false;
    linking links = {paths, .first_out = room, .next_out = room + count, .onward = room + 2 * count,
                     .passes = room + 3 * count};
    memset(room, 0xFF, 3 * count * sizeof *room);
    bool ok = true;
    for (uint32_t i = 0; ok && i < count; i++) {
        uint32_t node = hl_point_map_add(&links.nodes, hl_paths_at(paths, i).points[0]);
        ok = node != HL_NONE;
        if (ok) {
            links.next_out[i] = links.first_out[node];
            links.first_out[node] = i;
        }
    }
    for (uint32_t i = 0; ok && i < needed; i++)
        for (uint32_t at = i; at != HL_NONE && links.onward[at] == HL_NONE; at = links.onward[at])
            links.onward[at] = path_after(&links, at);
    for (uint32_t i = 0; ok && i < needed; i++)
        ok = links.onward[i] == HL_NONE || add_ring(&links, i, clearance, rings);
    hl_point_map_free(&links.nodes);
    free(room);
    return ok;
}

bool hl_close_rings(const hl_paths *paths, const hl_box *window, double clearance, hl_paths *rings)
{
    if (!window)
        return link_paths(paths, paths->ends.count, clearance, rings);
    cutting cut = {.window = *window};
    size_t needed = 0;
    bool ok = cut_to_window(&cut, paths, &needed) && link_paths(&cut.inside, needed, clearance, rings);
    hl_paths_free(&cut.inside);
    free(cut.stops.at);
    return ok;
}
