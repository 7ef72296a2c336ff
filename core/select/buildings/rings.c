#include "select/buildings/rings.h"

#include "select/outlines/outline.h"

void hl_ring_maker_free(hl_ring_maker *maker)
{
    free(maker->points.at);
    free(maker->z.at);
    free(maker->m.at);
}

static double value_at(const double *values, size_t side, double share)
{
    if (!values)
        return 0;
    return share > 0 ? values[side] + share * (values[side + 1] - values[side]) : values[side];
}

/* The search widens until it finds a side, so that it is quick on a long ring too. */
static hl_approach nearest_side(const hl_sides *sides, hl_point p)
{
    double farthest = hl_box_diagonal(hl_box_with(sides->box, p)),
           reach = farthest / (double)sides->all.count;
    hl_approach found = hl_sides_approach(sides, p, p, reach);
    while (found.distance >= reach && reach < farthest) {
        reach *= 4;
        found = hl_sides_approach(sides, p, p, reach);
    }
    return found;
}

static bool copy_values(hl_ring_maker *maker, hl_path source)
{
    hl_paths line = {0};
    hl_sides sides = {0};
    size_t count = maker->points.count;
    bool ok = HL_RESIZE(maker->z, count) && HL_RESIZE(maker->m, count) &&
              hl_paths_add(&line, source.points, source.count) && hl_sides_set(&sides, &line);
    for (size_t i = 0; ok && i < count; i++) {
        hl_point p = maker->points.at[i];
        size_t side = nearest_side(&sides, p).side;
        double share = hl_foot(p, source.points[side], source.points[side + 1]);
        maker->z.at[i] = value_at(source.z, side, share);
        maker->m.at[i] = value_at(source.m, side, share);
    }
    hl_paths_free(&line);
    hl_sides_free(&sides);
    return ok;
}

bool hl_add_building_ring(hl_ring_maker *maker, hl_revision *revision, size_t in_place_of, hl_part_kind kind,
                          hl_path ring, bool reversed)
{
    hl_path source = revision->graph->routes.at[in_place_of].path;
    maker->points.count = 0;
    if (!HL_APPEND(maker->points, ring.points, ring.count))
        return false;
    if (reversed)
        hl_reverse(maker->points.at, ring.count);
    hl_path made = {.points = maker->points.at, .count = ring.count};
    if (source.z || source.m) {
        if (!copy_values(maker, source))
            return false;
        made.z = maker->z.at;
        made.m = maker->m.at;
    }
    return hl_add_route(revision, in_place_of, kind, made);
}
