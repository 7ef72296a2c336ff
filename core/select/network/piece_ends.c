#include "select/network/piece_ends.h"

/* Where there is a choice, pieces that run the same way count as this much straighter, as a cosine. */
#define SAME_WAY_BONUS 0.5

hl_point hl_piece_heading(hl_path path, unsigned side, const hl_gauge *gauge)
{
    hl_point at = path.points[side ? path.count - 1 : 0], next = at;
    for (size_t i = 1; i < path.count && hl_same(next, at); i++)
        next = path.points[side ? path.count - 1 - i : i];
    return hl_unit_vector(hl_ground_step(at, next, hl_weight_at(gauge, at)));
}

static void take_out(hl_piece_ends *ends, size_t place)
{
    memmove(ends->at + place, ends->at + place + 1, (--ends->count - place) * sizeof *ends->at);
}

bool hl_take_straightest(hl_piece_ends *ends, uint32_t pair[2])
{
    size_t best[2] = {0, 0};
    double straightest = -INFINITY;
    for (size_t i = 0; i < ends->count; i++)
        for (size_t k = 0; k < i; k++) {
            const hl_piece_end *a = &ends->at[i], *b = &ends->at[k];
            double straightness = -hl_dot(a->heading, b->heading);
            if (hl_end_side(a->end) != hl_end_side(b->end))
                straightness += SAME_WAY_BONUS;
            if (a->kind == b->kind && straightness > straightest) {
                straightest = straightness;
                best[0] = i;
                best[1] = k;
            }
        }
    if (isinf(straightest))
        return false;
    for (int side = 0; side < 2; side++) {
        pair[side] = ends->at[best[side]].end;
        take_out(ends, best[side]);
    }
    return true;
}
