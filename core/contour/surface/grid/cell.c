#include "contour/surface/grid/cell.h"

static const hl_point node_places[HL_MOST_NODES] = {
    {0, 0},   {1, 0},     {1, 1},       {0, 1},       {0.5, 0},     {1, 0.5},    {0.5, 1},
    {0, 0.5}, {0.5, 0.5}, {0.25, 0.25}, {0.75, 0.25}, {0.75, 0.75}, {0.25, 0.75}};

/* Each corner's tangent plane gives four heights of a net: at the corner, a quarter of the way along its two
 * sides, and at the middle of its quarter. Smoothness makes everything else in the element a mean of those.
 */
enum { CORNERS = 0, OUTER = 4, INWARD = 12, NET = 16 };
static const double net_x[NET] = {0, 1, 1, 0, 0.25, 0.75, 1, 1, 0.75, 0.25, 0, 0, 0.25, 0.75, 0.75, 0.25},
                    net_y[NET] = {0, 0, 1, 1, 0, 0, 0.25, 0.75, 1, 1, 0.75, 0.25, 0.25, 0.25, 0.75, 0.75};

typedef struct {
    hl_tracer *tracer;
    const hl_grid *grid;
    const hl_cell *cell;
    double net[NET];
} square;

static double mean(double a, double b)
{
    return (a + b) / 2;
}

static void fill_net(double net[NET], const hl_cell *cell)
{
    for (int q = 0; q < 4; q++) {
        double along = (q == 0 || q == 3 ? 0.25 : -0.25) * cell->along[q],
               down = (q < 2 ? 0.25 : -0.25) * cell->down[q];
        net[CORNERS + q] = cell->z[q];
        net[OUTER + 2 * q] = cell->z[q] + (q & 1 ? down : along);
        net[OUTER + ((2 * q + 7) & 7)] = cell->z[q] + (q & 1 ? along : down);
        net[INWARD + q] = cell->z[q] + (along + down);
    }
}

static hl_point node_of(const square *s, int node)
{
    return hl_grid_point(s->grid, (double)s->cell->column + node_places[node].x,
                         (double)s->cell->row + node_places[node].y);
}

static int corner_of(int edge)
{
    return (edge + 1) / 2 & 3;
}

static uint64_t sample_at(const square *s, int corner)
{
    return (uint64_t)(s->cell->row + hl_corner_row(corner)) * s->grid->columns +
           (uint64_t)(s->cell->column + hl_corner_column(corner));
}

/* An outer edge is named by the sample that it leaves, and by the way that it goes. */
static uint64_t name_of(const square *s, int edge)
{
    int way = (edge / 2 + 2 * (edge & 1)) & 3;
    uint64_t sample = sample_at(s, corner_of(edge));
    return s->cell->open[edge / 2] ? HL_LOOSE_END : 1 + 4 * sample + (uint64_t)way;
}

static bool trace_patches(const square *s, const hl_subdivision *subdivision)
{
    hl_element element;
    element.sharp_corners = 0;
    double *z = element.heights, *c = element.controls;
    for (int i = 0; i < HL_MOST_NODES; i++)
        element.nodes[i] = node_of(s, i);
    for (int edge = 0; edge < 8; edge++) {
        c[edge] = s->net[OUTER + edge];
        element.names[edge] = name_of(s, edge);
    }
    for (int side = 0; side < 4; side++) {
        z[side] = s->net[CORNERS + side];
        z[4 + side] = mean(c[2 * side], c[2 * side + 1]);
        c[8 + side] = mean(s->net[INWARD + side], s->net[INWARD + ((side + 1) & 3)]);
    }
    z[8] = mean(c[8], c[10]);
    for (int q = 0; q < 4; q++) {
        const double around[5] = {c[(2 * q + 7) & 7], c[2 * q], c[8 + q], c[8 + ((q + 3) & 3)],
                                  c[(2 * q + 7) & 7]};
        for (int i = 0; i < 4; i++)
            c[12 + 4 * q + i] = mean(around[i], around[i + 1]);
        z[9 + q] = mean(c[12 + 4 * q], c[14 + 4 * q]);
    }
    return hl_trace_element(s->tracer, subdivision, &element);
}

/* Finds the edges on which a walk round the cell rises and falls through a level. False unless there is one
 * of each, on different sides. */
static bool find_way_through(const square *s, double level, int edges[2])
{
    unsigned above = 0; /* a bit for each node and each control, in the order of the walk */
    for (int side = 0; side < 4; side++) {
        double out = s->net[OUTER + 2 * side], back = s->net[OUTER + 2 * side + 1];
        above |= (unsigned)((s->net[CORNERS + side] >= level) | (out >= level) << 1 |
                            (mean(out, back) >= level) << 2 | (back >= level) << 3)
                 << 4 * side;
    }
    unsigned next = above >> 1 | (above & 1) << 15, rises = next & ~above, falls = above & ~next;
    if (!rises || (rises & (rises - 1)))
        return false;
    edges[0] = hl_lowest_bit(rises) / 2;
    edges[1] = hl_lowest_bit(falls) / 2;
    return edges[0] / 2 != edges[1] / 2;
}

/* Whether the surface rises everywhere in a direction. Its slopes are means of the net's. */
static bool rises_towards(const square *s, hl_point way)
{
    const double *outer = s->net + OUTER, *inward = s->net + INWARD;
    const double along[4] = {outer[1] - outer[0], outer[4] - outer[5], inward[1] - inward[0],
                             inward[2] - inward[3]},
                 down[4] = {outer[3] - outer[2], outer[6] - outer[7], inward[3] - inward[0],
                            inward[2] - inward[1]};
    hl_point least = {INFINITY, INFINITY};
    for (int i = 0; i < 4; i++) {
        double x = HL_MIN(way.x * s->cell->along[i], 2 * way.x * along[i]),
               y = HL_MIN(way.y * s->cell->down[i], 2 * way.y * down[i]);
        least = (hl_point){HL_MIN(least.x, x), HL_MIN(least.y, y)};
    }
    return least.x + least.y > 0;
}

/* Whether the level curve from a to b, in the cell's own coordinates, is one arc within the tolerance of its
 * chord. It is if the surface rises across the chord everywhere, and the net is that close to a plane through
 * it. */
static bool is_straight(const square *s, double level, hl_point a, hl_point b)
{
    const double *t = s->grid->transform, *inward = s->net + INWARD, area = fabs(t[1] * t[5] - t[2] * t[4]);
    hl_point d = hl_sub(b, a), chord = {t[1] * d.x + t[2] * d.y, t[4] * d.x + t[5] * d.y};
    hl_point square_to = {t[2] * chord.x + t[5] * chord.y, -t[1] * chord.x - t[4] * chord.y};
    hl_point gradient = {inward[1] - inward[0] + inward[2] - inward[3],
                         inward[3] - inward[0] + inward[2] - inward[1]};
    double steepness = hl_cross(gradient, d) / hl_dot(d, d), errors[NET];
    hl_point plane = hl_times(hl_left_of(d), -steepness);
    double base = level - hl_dot(plane, a);
    for (int i = 0; i < NET; i++)
        errors[i] = fabs(s->net[i] - base - plane.x * net_x[i] - plane.y * net_y[i]);
    for (int half = NET / 2; half; half /= 2)
        for (int i = 0; i < half; i++)
            errors[i] = HL_MAX(errors[i], errors[i + half]);
    return errors[0] * area <= s->tracer->arcs.settings->tolerance * steepness * hl_norm(chord) &&
           rises_towards(s, square_to);
}

/* Most cells that a line goes through have no other, and need only a chord. Sets `done` if this one is such.
 */
static bool try_chord(const square *s, bool *done)
{
    hl_conic_arcs *arcs = &s->tracer->arcs;
    double level = arcs->settings->levels.values.at[arcs->least];
    int edges[2];
    hl_point ends[2], places[2];
    if (!find_way_through(s, level, edges))
        return true;
    arcs->crossings.count = 0;
    for (int i = 0; i < 2; i++) {
        int edge = edges[i], from = corner_of(edge), to = 4 + edge / 2;
        const double z[3] = {s->net[CORNERS + from], s->net[OUTER + edge],
                             mean(s->net[OUTER + (edge & 6)], s->net[OUTER + (edge | 1)])};
        hl_edge_crossings found = {
            .ranks = {z[0] >= level ? arcs->most : arcs->least, 0, z[2] >= level ? arcs->most : arcs->least},
            .from_sample = true};
        if (!hl_cross_edge(arcs, (uint32_t)edge, node_of(s, from), node_of(s, to), z, &found))
            return false;
        ends[i] = arcs->crossings.at[i].at;
        places[i] = hl_between(node_places[from], node_places[to], arcs->crossings.at[i].along);
    }
    *done = is_straight(s, level, places[0], places[1]);
    if (!*done)
        return true;
    hl_strand chord = {
        .room = ends,
        .count = 2,
        .ends = {hl_crossing_key(name_of(s, edges[0]), 0), hl_crossing_key(name_of(s, edges[1]), 0)},
        .level = arcs->least,
        .guards = arcs->crossings.at[0].guards || arcs->crossings.at[1].guards};
    return hl_stitch(&s->tracer->lines, &chord);
}

bool hl_trace_cell(hl_tracer *tracer, const hl_subdivision *subdivision, const hl_grid *grid,
                   const hl_cell *cell)
{
    square s;
    s.tracer = tracer;
    s.grid = grid;
    s.cell = cell;
    fill_net(s.net, cell);
    if (hl_wants_bands(tracer->arcs.settings) &&
        (cell->open[0] | cell->open[1] | cell->open[2] | cell->open[3]))
        return trace_patches(&s, subdivision);
    double low[NET / 2], high[NET / 2];
    for (int i = 0; i < NET / 2; i++) {
        low[i] = HL_MIN(s.net[i], s.net[i + NET / 2]);
        high[i] = HL_MAX(s.net[i], s.net[i + NET / 2]);
    }
    for (int half = NET / 4; half; half /= 2)
        for (int i = 0; i < half; i++) {
            low[i] = HL_MIN(low[i], low[i + half]);
            high[i] = HL_MAX(high[i], high[i + half]);
        }
    hl_set_ranks(&tracer->arcs, low[0], high[0]);
    bool done = tracer->arcs.least == tracer->arcs.most;
    if (tracer->arcs.most == tracer->arcs.least + 1 && !try_chord(&s, &done))
        return false;
    return done || trace_patches(&s, subdivision);
}

/* The edges from the centre of a partial cell have names above those of outer edges. */
#define INNER_NAMES ((uint64_t)1 << 43)

static bool has_corner(const square *s, int corner)
{
    return !isnan(s->cell->z[corner & 3]);
}

/* The heights on the edge from the centre of a partial cell to a side: at that side, and its control. With
 * one corner on the side, they are on that corner's tangent plane, but within its range, so no new line
 * starts. */
static void extend_to_side(const square *s, int side, const double low[4], const double high[4],
                           double found[2])
{
    int first = has_corner(s, side) ? side : (side + 1) & 3,
        last = has_corner(s, side + 1) ? (side + 1) & 3 : side;
    double least = fmin(low[first], low[last]), most = fmax(high[first], high[last]);
    if (first != last) {
        found[0] = mean(s->net[OUTER + 2 * side], s->net[OUTER + 2 * side + 1]);
        found[1] = mean(s->net[INWARD + first], s->net[INWARD + last]);
    } else {
        double step = s->net[OUTER + 2 * side + (first != side)] - s->net[CORNERS + first];
        found[0] = HL_CLAMP(s->net[CORNERS + first] + 2 * step, least, most);
        found[1] = s->net[INWARD + first] + step;
    }
    found[1] = HL_CLAMP(found[1], fmin(least, found[0]), fmax(most, found[0]));
}

/* The quarter at corner q is an element whose two corners are that one and the cell's centre. */
static bool trace_quarter(const square *s, const hl_subdivision *subdivision, int q, double sides[4][2],
                          double centre)
{
    const int own[2] = {q, (q + 3) & 3}, outer[2] = {2 * q, (2 * q + 7) & 7};
    hl_element element = {.nodes = {node_of(s, q), node_of(s, 8), [4] = node_of(s, 9 + q)},
                          .heights = {s->net[CORNERS + q], centre}};
    double *c = element.controls;
    for (int i = 0; i < 2; i++) {
        int side = own[i];
        bool shared = has_corner(s, side) && has_corner(s, side + 1);
        element.nodes[2 + i] = node_of(s, 4 + side);
        element.heights[2 + i] = sides[side][0];
        c[3 * i] = shared ? s->net[OUTER + outer[i]] : mean(element.heights[0], sides[side][0]);
        c[1 + i] = sides[side][1];
        element.names[3 * i] = name_of(s, outer[i]);
        element.names[1 + i] =
            shared ? INNER_NAMES + 1 + 4 * sample_at(s, side) + (uint64_t)side : HL_LOOSE_END;
    }
    c[4] = mean(c[0], c[3]);
    c[5] = mean(c[1], c[2]);
    c[6] = mean(c[0], c[1]);
    c[7] = mean(c[2], c[3]);
    element.heights[4] = mean(c[4], c[5]);
    return hl_trace_element(s->tracer, subdivision, &element);
}

bool hl_trace_partial_cell(hl_tracer *tracer, const hl_subdivision *subdivision, const hl_grid *grid,
                           const hl_cell *cell, const double low[4], const double high[4])
{
    square s = {tracer, grid, cell};
    fill_net(s.net, cell);
    double sides[4][2] = {0}, centres[4] = {0}, centre = 0;
    int count = 0;
    for (int q = 0; q < 4; q++) {
        if (has_corner(&s, q) || has_corner(&s, q + 1))
            extend_to_side(&s, q, low, high, sides[q]);
        if (has_corner(&s, q)) {
            centres[q] = HL_CLAMP(2 * s.net[INWARD + q] - cell->z[q], low[q], high[q]);
            centre += (centres[q] - centre) / ++count;
        }
    }
    /* Quarters that meet only at the centre each keep their own height there. */
    for (int q = 0; q < 4; q++)
        if (has_corner(&s, q) &&
            !trace_quarter(&s, subdivision, q, sides,
                           has_corner(&s, q + 1) || has_corner(&s, q + 3) ? centre : centres[q]))
            return false;
    return true;
}
