#include "contour/trace/patch.h"

enum { DEEPEST = 24 };

/* The height is z + slope . p + p' H p / 2 at the point p, where the corners are (0,0), (1,0) and (0,1). */
typedef struct {
    hl_conic_arcs *arcs;
    hl_point origin, axes[2];
    double area2;
    double z, uu, uv, vv, determinant;
    hl_point slope;
    double noise;    /* of the second differences */
    double straight; /* a sagitta that may be no more than the error of the arc's ends */
} conic;

static conic conic_of(hl_conic_arcs *arcs, const hl_quadratic_patch *patch)
{
    const double *z = patch->heights, *c = patch->controls;
    conic made = {
        .arcs = arcs,
        .origin = patch->corners[0],
        .axes = {hl_sub(patch->corners[1], patch->corners[0]), hl_sub(patch->corners[2], patch->corners[0])},
        .z = z[0],
        .slope = {2 * (c[0] - z[0]), 2 * (c[2] - z[0])},
        .uu = 2 * ((z[0] - c[0]) + (z[1] - c[0])),
        .uv = 2 * ((z[0] - c[0]) + (c[1] - c[2])),
        .vv = 2 * ((z[0] - c[2]) + (z[2] - c[2]))};
    made.area2 = fabs(hl_cross(made.axes[0], made.axes[1]));
    made.determinant = made.uu * made.vv - made.uv * made.uv;
    made.noise = 0x1p-49 * (fabs(made.uu) + fabs(made.uv) + fabs(made.vv));
    return made;
}

static hl_point hessian_times(const conic *f, hl_point p)
{
    return (hl_point){f->uu * p.x + f->uv * p.y, f->uv * p.x + f->vv * p.y};
}

static hl_point gradient_at(const conic *f, hl_point p)
{
    return hl_add(f->slope, hessian_times(f, p));
}

static hl_point on_map(const conic *f, hl_point vector)
{
    return hl_along(hl_times(f->axes[0], vector.x), f->axes[1], vector.y);
}

static bool is_inside(hl_point p, double slack)
{
    return p.x >= -slack && p.y >= -slack && p.x + p.y <= 1 + slack;
}

/* Keeps the vertex a clearance from each side. */
static bool add_bend(const conic *f, hl_point p)
{
    double margin = f->arcs->settings->clearance * (hl_norm(f->axes[0]) + hl_norm(f->axes[1])) / f->area2;
    if (!is_inside(p, -margin)) {
        margin = HL_MIN(margin, 0.25);
        p = (hl_point){HL_MAX(p.x, margin), HL_MAX(p.y, margin)};
        p = hl_times(p, 1 / (p.x + p.y + HL_MAX(1 - p.x - p.y, margin)));
    }
    return HL_PUSH(f->arcs->bends, hl_add(f->origin, on_map(f, p)));
}

/* Halves the arc from a to b at its shoulder, where it is parallel to the chord, as de Casteljau's rule does
 * for a rational quadratic. With d the chord and the gradient at its middle k times d turned to the right,
 * the shoulder is H d turned to the right, over 4 (k + sqrt(k^2 + det H / 4)), from that middle. */
static bool flatten(const conic *f, hl_crossing *arc, hl_point a, hl_point b, int depth, bool must_bend)
{
    const hl_contouring *settings = f->arcs->settings;
    hl_point d = hl_sub(b, a), middle = hl_between(a, b, 0.5), hd = hessian_times(f, d), chord = on_map(f, d);
    hl_point gradient = gradient_at(f, middle);
    double length2 = hl_dot(d, d), bulge = fabs(hl_dot(d, hd)), k = hl_cross(gradient, d) / length2;
    double square = k * k + f->determinant / 4, reach = 0;
    if (k > 0 && bulge > f->noise * length2)
        reach = square > 0 ? 1 / (4 * (k + sqrt(square))) : -k / f->determinant;
    else if (k <= 0 && f->determinant > 0 && (must_bend || hl_norm(chord) > 4 * settings->tie_width))
        reach = (sqrt(square) - k) / f->determinant;
    hl_point rise = hl_times(hl_left_of(hd), -reach), shoulder = hl_add(middle, rise);
    double sagitta = reach * bulge * f->area2 / hl_norm(chord);
    if (!(sagitta > f->straight) || depth == DEEPEST || !is_inside(shoulder, 1e-6))
        return true;
    bool overhangs =
        hl_dot(on_map(f, hl_left_of(gradient)), chord) <= fabs(hl_dot(on_map(f, hl_left_of(hd)), chord)) / 2;
    double error = !overhangs ? sagitta : k > 0 ? hl_norm(on_map(f, rise)) : INFINITY;
    if (!must_bend && error <= settings->tolerance &&
        bulge / 8 <= HL_GAP_SHARE * hl_level_gap(&settings->levels, arc->level)) {
        arc->error = HL_MAX(arc->error, error);
        return true;
    }
    /* Drawn a clearance inwards, the two halves of a pair of lines through a saddle stay apart. */
    return flatten(f, arc, a, shoulder, depth + 1, false) &&
           add_bend(f, hl_along(shoulder, rise, -settings->clearance / sagitta)) &&
           flatten(f, arc, shoulder, b, depth + 1, false);
}

/* An arc starts where the walk rises, which puts high ground on its right. */
static bool join(conic *f, const hl_walk_crossing *from, const hl_walk_crossing *to)
{
    if (!from->rising)
        HL_SWAP(const hl_walk_crossing *, from, to);
    hl_crossing *arc = &f->arcs->crossings.at[from->crossing];
    arc->next = to->crossing;
    f->straight =
        2 * (arc->widened || f->arcs->crossings.at[to->crossing].widened ? f->arcs->settings->tie_width
                                                                         : f->arcs->settings->clearance);
    arc->first_bend = (uint32_t)f->arcs->bends.count;
    bool ok = flatten(f, arc, from->at, to->at, 0, arc->edge == f->arcs->crossings.at[to->crossing].edge);
    arc->bends = (uint32_t)f->arcs->bends.count - arc->first_bend;
    return ok;
}

static bool walk_round(hl_conic_arcs *arcs, const hl_quadratic_patch *patch, size_t count)
{
    if (!HL_RESIZE(arcs->walk, count))
        return false;
    hl_walk_crossing *crossed = arcs->walk.at;
    for (int side = 0; side < 3; side++) {
        const hl_edge_crossings *edge = patch->sides[side];
        bool backwards = patch->backwards[side];
        uint32_t rank = edge->ranks[backwards ? 2 : 0];
        for (uint32_t i = 0; i < edge->count; i++, crossed++) {
            uint32_t index = edge->first + (backwards ? edge->count - 1 - i : i);
            const hl_crossing *crossing = &arcs->crossings.at[index];
            double t = backwards ? 1 - crossing->along : crossing->along;
            *crossed = (hl_walk_crossing){.at = side == 0   ? (hl_point){t, 0}
                                                : side == 1 ? (hl_point){1 - t, t}
                                                            : (hl_point){0, 1 - t},
                                          .crossing = index,
                                          .level = crossing->level,
                                          .rising = crossing->level == rank};
            rank = crossed->rising ? rank + 1 : rank - 1;
        }
    }
    return true;
}

/* Pairs the crossings of one level. One side of a conic is convex, or is two convex regions: so an arc that
 * leaves a stretch of the other side ends at the next crossing on the same branch. */
static void pair_level(const conic *f, double level, const uint32_t *of_level, int count)
{
    hl_walk_crossing *walk = f->arcs->walk.at;
    double trace = f->uu + f->vv;
    bool low_is_convex = trace > 0;
    hl_point axis = {0, 0};
    if (f->determinant < -1e-9 * trace * trace) {
        hl_point across = hl_left_of(f->slope);
        low_is_convex = hl_dot(across, hessian_times(f, across)) + 2 * f->determinant * (level - f->z) >= 0;
        double eigenvalue = trace / 2 + (low_is_convex ? -1 : 1) * sqrt(trace * trace / 4 - f->determinant);
        axis = fabs(eigenvalue - f->uu) > fabs(eigenvalue - f->vv) ? (hl_point){f->uv, eigenvalue - f->uu}
                                                                   : (hl_point){eigenvalue - f->vv, f->uv};
    }
    bool branch[6];
    for (int i = 0; i < count; i++)
        branch[i] = count > 2 && hl_dot(gradient_at(f, walk[of_level[i]].at), axis) > 0;
    for (int i = 0; i < count; i++) {
        int k = (i + 1) % count;
        while (branch[k] != branch[i])
            k = (k + 1) % count;
        if (walk[of_level[i]].rising == low_is_convex && walk[of_level[k]].rising != low_is_convex) {
            walk[of_level[i]].partner = of_level[k];
            walk[of_level[k]].partner = of_level[i];
        }
    }
}

static void pair_crossings(const conic *f)
{
    hl_walk_crossing *walk = f->arcs->walk.at;
    uint32_t count = (uint32_t)f->arcs->walk.count, starts[8], runs = 0, least = HL_NONE, most = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (i == 0 || walk[i].rising != walk[i - 1].rising)
            starts[runs++] = i;
        walk[i].partner = HL_NONE;
        least = HL_MIN(least, walk[i].level);
        most = HL_MAX(most, walk[i].level);
    }
    starts[runs] = count;
    for (uint32_t level = least; level <= most; level++) {
        uint32_t of_level[6];
        int found = 0;
        for (uint32_t run = 0; run < runs; run++) {
            const hl_walk_crossing *first = &walk[starts[run]];
            uint32_t step = first->rising ? level - first->level : first->level - level;
            if (step < starts[run + 1] - starts[run])
                of_level[found++] = starts[run] + step;
        }
        pair_level(f, f->arcs->settings->levels.values.at[level], of_level, found);
    }
}

/* Matches the crossings as brackets, which no arcs that cross can be. With `strict`, only partners match.
 * Returns whether all were matched. */
static bool match(hl_conic_arcs *arcs, bool strict)
{
    hl_walk_crossing *walk = arcs->walk.at;
    size_t depth = 0;
    for (uint32_t i = 0; i < arcs->walk.count; i++) {
        uint32_t top = depth ? arcs->stack.at[depth - 1] : 0;
        if (depth && (strict ? walk[top].partner == i : walk[top].level == walk[i].level)) {
            walk[top].partner = i;
            walk[i].partner = top;
            depth--;
        } else {
            arcs->stack.at[depth++] = i;
        }
    }
    return depth == 0;
}

static bool join_crossings(conic *f)
{
    hl_conic_arcs *arcs = f->arcs;
    const hl_walk_crossing *walk = arcs->walk.at;
    if (arcs->walk.count == 2)
        return join(f, &walk[0], &walk[1]);
    if (!HL_RESERVE(arcs->stack, arcs->walk.count))
        return false;
    pair_crossings(f);
    if (!match(arcs, true))
        match(arcs, false);
    HL_EACH (const hl_walk_crossing, crossed, arcs->walk)
        if (crossed->rising && !join(f, crossed, &walk[crossed->partner]))
            return false;
    return true;
}

/* The ellipses round a summit or a pit that reach no side. */
static bool add_rings(const conic *f, const hl_quadratic_patch *patch)
{
    hl_point centre = {f->uv * f->slope.y - f->vv * f->slope.x, f->uv * f->slope.x - f->uu * f->slope.y};
    if (!(centre.x > 0 && centre.y > 0 && centre.x + centre.y < f->determinant))
        return true;
    centre = hl_times(centre, 1 / f->determinant);
    hl_conic_arcs *arcs = f->arcs;
    const hl_levels *levels = &arcs->settings->levels;
    uint32_t least = HL_NONE, most = 0;
    for (int i = 0; i < 9; i++) {
        least = HL_MIN(least, patch->sides[i / 3]->ranks[i % 3]);
        most = HL_MAX(most, patch->sides[i / 3]->ranks[i % 3]);
    }
    double height = f->z + hl_dot(f->slope, centre) / 2,
           noise = 0x1p-47 * (fabs(f->z) + fabs(f->uu) + fabs(f->vv));
    uint32_t first = f->uu < 0 ? most : hl_rank_within(levels, height + noise, arcs->least, least),
             end = f->uu < 0 ? hl_rank_within(levels, height - noise, most, arcs->most) : least;
    for (uint32_t level = first; level < end; level++) {
        hl_point radius = {sqrt(2 * (levels->values.at[level] - height) / f->uu), 0};
        hl_point a = hl_add(centre, radius), b = hl_sub(centre, radius);
        hl_crossing ring = {.level = level,
                            .edge = HL_NONE,
                            .next = (uint32_t)arcs->crossings.count,
                            .first_bend = (uint32_t)arcs->bends.count};
        if (!(flatten(f, &ring, a, b, 0, true) && add_bend(f, b) && flatten(f, &ring, b, a, 0, true) &&
              add_bend(f, a)))
            return false;
        ring.at = arcs->bends.at[--arcs->bends.count];
        ring.bends = (uint32_t)arcs->bends.count - ring.first_bend;
        if (!HL_PUSH(arcs->crossings, ring))
            return false;
    }
    return true;
}

bool hl_trace_patch(hl_conic_arcs *arcs, const hl_quadratic_patch *patch)
{
    size_t count = (size_t)patch->sides[0]->count + patch->sides[1]->count + patch->sides[2]->count;
    conic f = conic_of(arcs, patch);
    return (!count || (walk_round(arcs, patch, count) && join_crossings(&f))) && add_rings(&f, patch);
}

double hl_patch_slope(const hl_quadratic_patch *patch)
{
    conic f = conic_of(NULL, patch);
    double steepest = 0;
    for (int i = 0; i < 3; i++) {
        hl_point level = on_map(&f, hl_left_of(gradient_at(&f, (hl_point){i == 1, i == 2})));
        steepest = HL_MAX(steepest, hl_dot(level, level));
    }
    return sqrt(steepest) / f.area2;
}

void hl_conic_arcs_free(hl_conic_arcs *arcs)
{
    HL_RELEASE(arcs->crossings);
    HL_RELEASE(arcs->bends);
    HL_RELEASE(arcs->walk);
    HL_RELEASE(arcs->stack);
}
