#include "pack/verbatim.h"

#include "pack/lattice.h"

/* So many vertices give a share to within about 0.04, which tells a half from a quarter. */
enum { SAMPLE_SIZE = 512 };

static bool is_multiple(double value, double cell)
{
    return (double)hl_nearest(value / cell) * cell == value;
}

static bool is_on(const hl_gauge *gauge, hl_point point, unsigned level, unsigned zone)
{
    hl_point cell = hl_lattice(gauge->size, level, zone);
    return hl_is_resolvable(gauge, point, level) && is_multiple(point.y, cell.y) &&
           is_multiple(point.x, cell.x);
}

/* The point with its coarsest lattice, in the zone `likely` if that will do; else at HL_EXACT. */
static hl_vertex locate(const hl_gauge *gauge, hl_point point, unsigned deepest, unsigned likely)
{
    uint8_t own_zone = 0;
    if (gauge->spherical)
        hl_assign_zones(gauge, &point, 1, &own_zone);
    /* A vertex is within the tolerance of the source, whose zone may be the next. */
    unsigned widest = gauge->spherical ? HL_MIN(own_zone + 1U, HL_MAX_ZONE) : 0;
    for (unsigned level = 0; level <= deepest; level++) {
        if (!is_multiple(point.y, hl_lattice(gauge->size, level, 0).y))
            continue;
        if (is_on(gauge, point, level, likely))
            return (hl_vertex){.at = point, .level = (uint8_t)level, .zone = (uint8_t)likely};
        for (unsigned zone = widest + 1; zone-- > 0;)
            if (is_on(gauge, point, level, zone))
                return (hl_vertex){.at = point, .level = (uint8_t)level, .zone = (uint8_t)zone};
    }
    return (hl_vertex){.at = point, .level = HL_EXACT};
}

double hl_share_on_lattice(const hl_gauge *gauge, const hl_shapes *shapes, unsigned deepest)
{
    size_t tried = 0, found = 0, stride = (shapes->points.count / SAMPLE_SIZE) | 1;
    for (size_t i = 0; i < shapes->points.count; i += stride, tried++)
        if (locate(gauge, shapes->points.at[i], deepest, 0).level != HL_EXACT)
            found++;
    return tried ? (double)found / (double)tried : 0;
}

bool hl_is_packed(const hl_codec *codec, const hl_shapes *shapes)
{
    return codec->verbatim || hl_share_on_lattice(&codec->gauge, shapes, 0) > HL_MOSTLY_ON_LATTICE;
}

/* The code of a family step that leads from `at` to the vertex on its lattice, or 0. */
static int32_t family_code(const hl_gauge *gauge, hl_point before, hl_point at, const hl_vertex *vertex)
{
    hl_point cell = hl_lattice(gauge->size, vertex->level, vertex->zone);
    hl_lattice_point from = hl_to_cells(at, cell), to = hl_to_cells(vertex->at, cell);
    hl_lattice_point heading = hl_heading(hl_to_cells(before, cell), from);
    hl_point step = {(double)(to.x - from.x), (double)(to.y - from.y)};
    hl_point turned = hl_in_frame(step, (hl_point){(double)heading.x, (double)heading.y});
    double length = 16 * hl_norm(step), quarter_turn = tan(atan2(turned.y, turned.x) / 4);
    for (unsigned rung = 0; rung < HL_RUNGS; rung++) {
        /* Rounding to the lattice changes a step by less than a cell, and the heading's by a little more. */
        if (fabs(hl_ladder[rung] - length) > 16 + length / 4096)
            continue;
        int32_t nearest = (int32_t)floor(quarter_turn * 4 * hl_ladder[rung] / HL_FAMILY_WIDTH);
        for (int32_t member = nearest - 1; member <= nearest + 1; member++) {
            if (member < -hl_member_count(rung) || member >= hl_member_count(rung))
                continue;
            hl_lattice_point reached = hl_family_step(from, heading, rung, member);
            if (reached.x == to.x && reached.y == to.y)
                return hl_family_code(rung, member);
        }
    }
    return 0;
}

/* A point of one lattice is on all the finer ones too. The one that it was packed on is known by its family
 * step; failing that, staying on the last vertex's saves a move. */
static hl_vertex recover(const hl_codec *codec, const hl_arc *arc, size_t index, const hl_vertex *last)
{
    enum { COARSE_LEVELS = 2 }; /* a corner is on the lattice of this many levels up */
    hl_vertex coarsest = locate(&codec->gauge, arc->points[index], HL_FINEST, last->zone);
    if (coarsest.level == HL_EXACT)
        return coarsest;
    hl_vertex staying = {.at = coarsest.at, .level = last->level, .zone = last->zone};
    bool may_stay = is_on(&codec->gauge, staying.at, staying.level, staying.zone);
    if (index > 0 && codec->method == HL_PACK_FAMILY) {
        hl_point at = arc->points[index - 1], before = index > 1 ? arc->points[index - 2] : at;
        hl_vertex tried = staying;
        tried.code = may_stay ? family_code(&codec->gauge, before, at, &tried) : 0;
        for (int finer = 0; !tried.code && finer <= COARSE_LEVELS; finer++) {
            tried = coarsest;
            tried.level = (uint8_t)(coarsest.level + finer);
            tried.code = family_code(&codec->gauge, before, at, &tried);
        }
        if (tried.code)
            return tried;
    }
    return may_stay && staying.level <= coarsest.level + COARSE_LEVELS ? staying : coarsest;
}

bool hl_draw_verbatim(const hl_codec *codec, const hl_shapes *shapes, hl_graph *graph)
{
    if (!hl_graph_build(graph, shapes, (hl_cutting){.shared = hl_shares_arcs(codec), .verbatim = true}))
        return false;
    hl_vertex last = {0};
    HL_EACH (hl_arc, arc, graph->arcs)
        for (size_t i = 0; i < arc->count; i++) {
            hl_vertex vertex = recover(codec, arc, i, &last);
            vertex.place = (double)i;
            if (!HL_PUSH(arc->trace, vertex))
                return false;
            if (vertex.level != HL_EXACT)
                last = vertex;
        }
    return true;
}
