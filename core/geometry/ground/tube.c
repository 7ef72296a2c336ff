#include "geometry/ground/tube.h"

/* The vector test reads whole groups of four. */
enum { PADDING = 3 };

bool hl_tube_covers_plain(const hl_tube *tube, hl_point a, hl_point b, size_t first, size_t end)
{
    hl_point ab = hl_sub(b, a);
    double length2 = hl_dot(ab, ab), inverse = length2 > 1e-300 ? 1 / length2 : 0;
    for (size_t i = first; i < end; i++) {
        hl_point p = hl_sub(hl_tube_point(tube, i), a);
        double t = hl_dot(p, ab) * inverse;
        if (hl_distance2(p, hl_times(ab, HL_CLAMP(t, 0, 1))) > tube->radius[i] * tube->radius[i])
            return false;
    }
    return true;
}

bool hl_tube_lay(hl_tube *tube, const hl_guide *guide, double first_place, double last_place)
{
    size_t offset = HL_MIN((size_t)first_place, guide->count - 2);
    size_t count = HL_MAX((size_t)ceil(last_place), offset + 1) - offset + 1, stride = count + PADDING;
    if (!HL_RESERVE(tube->memory, 4 * stride))
        return false;
    hl_tube_test vector = hl_tube_covers_vector();
    unsigned zone = hl_segment_zone(guide, offset);
    double *memory = tube->memory.at, size = guide->gauge->size;
    *tube = (hl_tube){.guide = guide,
                      .offset = offset,
                      .count = count,
                      .first_place = first_place,
                      .last_place = last_place,
                      .zone = zone,
                      .scale = {1 / (size * hl_zone_stretch(zone)), 1 / size},
                      .x = memory,
                      .y = memory + stride,
                      .radius = memory + 2 * stride,
                      .along = memory + 3 * stride,
                      .memory = tube->memory,
                      .covers = vector ? vector : hl_tube_covers_plain};
    for (size_t i = 0; i < count; i++) {
        hl_point p = hl_to_tube(tube, i == 0           ? hl_point_at(guide->points, first_place)
                                      : i + 1 == count ? hl_point_at(guide->points, last_place)
                                                       : guide->points[offset + i]);
        tube->x[i] = p.x;
        tube->y[i] = p.y;
        tube->radius[i] = hl_guide_reach(guide, hl_vertex_level(guide, offset + i));
        tube->along[i] = i ? tube->along[i - 1] + hl_distance(p, hl_tube_point(tube, i - 1)) : 0;
    }
    for (size_t i = count; i < stride; i++)
        tube->x[i] = tube->y[i] = tube->radius[i] = 0;
    return true;
}

double hl_tube_place(const hl_tube *tube, hl_footing footing)
{
    double vertex = (double)(tube->offset + footing.segment);
    double low = fmax(vertex, tube->first_place), high = fmin(vertex + 1, tube->last_place);
    if (footing.share == 0 || footing.share == 1)
        return footing.share == 0 ? low : high;
    /* A whole place claims that the vertex there is within reach, so rounding must not produce one. */
    double place = HL_CLAMP(low + footing.share * (high - low), vertex + 0x1p-24, vertex + 1 - 0x1p-24);
    return HL_CLAMP(place, low, high);
}
