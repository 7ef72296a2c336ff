/* Where the levels cross one edge, along which the height is a parabola. */
#include "contour/trace/patch.h"

static double root_of(const double z[3], double level, bool rising)
{
    double way = rising ? 1 : -1, p = way * (z[0] - level), q = way * (z[1] - level),
           r = way * (z[2] - level);
    double root = sqrt(HL_MAX(q * q - p * r, 0)), slope = q - p;
    return slope > 0 ? -p / (slope + root) : (root - slope) / (p - 2 * q + r);
}

/* A summit or a dip that passes a level only by rounding does not cross it. */
static uint32_t turning_rank(const hl_conic_arcs *arcs, const double z[3], const uint32_t ranks[3])
{
    double before = z[1] - z[0], after = z[1] - z[2];
    if (!(before * after > 0))
        return ranks[0];
    double height = z[0] + before * (before / (before + after)),
           noise = 0x1p-47 * (fabs(z[0]) + fabs(z[1]) + fabs(z[2]));
    const hl_levels *levels = &arcs->settings->levels;
    return before > 0 ? hl_rank_within(levels, height - noise, HL_MAX(ranks[0], ranks[2]), arcs->most)
                      : hl_rank_within(levels, height + noise, arcs->least, HL_MIN(ranks[0], ranks[2]));
}

/* Whether a sample would be shown on the unsafe side of a level, but for a line round it. */
static bool needs_guard(const hl_contouring *settings, double sample, double level)
{
    hl_safe_side side = settings->options.safe_side;
    return (side == HL_SAFE_HIGH && sample > level) || (side == HL_SAFE_LOW && sample < level);
}

/* Moves a crossing the tie width away from a tie on level ground, from the tip of a sliver, and from a sample
 * that it guards. `tie_width` is a share of the edge. */
static void widen(hl_crossing *crossing, const double z[3], double level, bool sharp, double tie_width)
{
    if (z[1] == level && (z[0] == level || z[2] == level)) {
        crossing->along = z[0] == level ? tie_width : 1 - tie_width;
        crossing->widened = true;
    } else if ((sharp || crossing->guards) && !(crossing->along > tie_width)) {
        crossing->along = tie_width;
        crossing->widened = true;
    }
}

bool hl_cross_edge(hl_conic_arcs *arcs, uint32_t edge, hl_point from, hl_point to, const double z[3],
                   hl_edge_crossings *found)
{
    const hl_contouring *settings = arcs->settings;
    uint32_t *ranks = found->ranks;
    ranks[1] = turning_rank(arcs, z, ranks);
    found->first = (uint32_t)arcs->crossings.count;
    found->count = (uint32_t)(abs((int)ranks[1] - (int)ranks[0]) + abs((int)ranks[2] - (int)ranks[1]));
    if (!found->count)
        return true;
    if (!HL_RESERVE(arcs->crossings, (size_t)found->first + found->count))
        return false;
    /* The least share of the edge between one crossing and the next. */
    double gap = settings->clearance / HL_MAX(fabs(to.x - from.x) * settings->aspect, fabs(to.y - from.y));
    if (!(gap * (found->count + 1) < 1))
        gap = 1.0 / (found->count + 1);
    double previous = 0;
    uint32_t rank = ranks[0], left = found->count;
    for (int leg = 1; leg < 3; leg++)
        for (; rank != ranks[leg]; left--) {
            bool rising = rank < ranks[leg];
            hl_crossing crossing = {.level = rising ? rank : rank - 1, .edge = edge, .next = HL_NONE};
            rank = rising ? rank + 1 : rank - 1;
            double level = settings->levels.values.at[crossing.level];
            crossing.along = root_of(z, level, rising);
            crossing.guards = found->from_sample && needs_guard(settings, z[0], level);
            if (z[1] == level || found->sharp || crossing.guards)
                widen(&crossing, z, level, found->sharp,
                      fmin(settings->tie_width / hl_distance(from, to), 0.25));
            previous = crossing.along = HL_CLAMP(crossing.along, previous + gap, 1 - left * gap);
            crossing.at = hl_between(from, to, crossing.along);
            arcs->crossings.at[arcs->crossings.count++] = crossing;
        }
    return true;
}
