#include "pack/lattice.h"

/* Each rung is longer than the last by a quarter, or by 72 if that is more. */
const int32_t hl_ladder[HL_RUNGS] = {84,    156,   228,   300,   375,   468,   585,    731,
                                     913,   1141,  1426,  1782,  2227,  2783,  3478,   4347,
                                     5433,  6791,  8488,  10610, 13262, 16577, 20721,  25901,
                                     32376, 40470, 50587, 63233, 79041, 98801, 123501, 154376};

hl_vertex hl_snap(const hl_gauge *gauge, hl_point point, unsigned level, unsigned zone)
{
    /* A finer lattice keeps a point near the edge of the world from being rounded over it. */
    for (; hl_is_resolvable(gauge, point, level) && !hl_on_world_edge(gauge, point); level++) {
        hl_point cell = hl_times(hl_lattice(gauge->size, level, zone), HL_COARSE);
        hl_point at = hl_from_cells(hl_to_cells(point, cell), cell);
        if (hl_inside_world(gauge, at) || !hl_inside_world(gauge, point))
            return (hl_vertex){.at = at, .level = (uint8_t)level, .zone = (uint8_t)zone};
    }
    return (hl_vertex){.at = point, .level = HL_EXACT};
}

hl_vertex hl_snap_vertex(const hl_guide *guide, size_t vertex, unsigned level, unsigned zone)
{
    hl_point point = guide->points[vertex];
    hl_vertex snapped = hl_snap(guide->gauge, point, level, zone);
    hl_point shift = {(snapped.at.x - point.x) / hl_zone_stretch(zone), snapped.at.y - point.y};
    if (guide->share >= 1 || snapped.level == HL_EXACT ||
        hl_norm(shift) <= guide->gauge->size * hl_guide_reach(guide, level))
        return snapped;
    hl_point cell = hl_lattice(guide->gauge->size, snapped.level, zone);
    snapped.at = hl_from_cells(hl_to_cells(point, cell), cell);
    return hl_inside_world(guide->gauge, snapped.at) ? snapped : (hl_vertex){.at = point, .level = HL_EXACT};
}
