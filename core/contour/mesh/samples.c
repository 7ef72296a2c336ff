#include "contour/mesh/samples.h"

#include <inttypes.h>

#include "geometry/ground/gauge.h"
#include "geometry/shapes/shape_list.h"

/* Longitudes are sorted into this many sectors to find the widest that is empty. It must span a twelfth of
 * the globe, so that a survey of the whole world stays as it is. */
enum { SECTORS = 360, LEAST_GAP = SECTORS / 12 };

static bool add_path(hl_samples *samples, hl_path path, hl_mesh_role role)
{
    hl_mesh_edges *edges = role == HL_ON_BREAKLINE ? &samples->breaks : &samples->lines;
    uint32_t first = (uint32_t)samples->points.count;
    bool ring = hl_is_closed(path.points, path.count) && path.z[0] == path.z[path.count - 1];
    size_t distinct = ring ? path.count - 1 : path.count;
    for (uint32_t i = 0; i < distinct; i++)
        if (!hl_add_sample(samples, path.points[i], path.z[i], path.count > 1 ? role : HL_ON_NOTHING))
            return false;
    for (uint32_t i = 1; i < path.count; i++)
        if (!HL_PUSH(*edges, (hl_mesh_edge){first + i - 1, i < distinct ? first + i : first}))
            return false;
    return true;
}

static hl_status add_lines(hl_samples *samples, const hl_shapes *lines, hl_error *error)
{
    for (size_t shape = 0; lines && shape < hl_shapes_count(lines); shape++)
        for (size_t part = 0; part < hl_shapes_part_count(lines, shape); part++) {
            hl_path path = hl_shapes_part(lines, shape, part, NULL);
            if (path.count && !path.z)
                return hl_fail(error, HL_INVALID, "line %" PRId64 " has no Z for its heights",
                               hl_shapes_id(lines, shape));
            HL_TRY(hl_allocated(add_path(samples, path, HL_ON_LINE), error));
        }
    return HL_OK;
}

/* Whether 0 is further from the samples' heights than those are from each other. */
static bool is_zero_far_off(const hl_samples *samples)
{
    double lowest = INFINITY, highest = -INFINITY;
    HL_EACH (const double, z, samples->z) {
        lowest = HL_MIN(lowest, *z);
        highest = HL_MAX(highest, *z);
    }
    return lowest < highest && fmax(lowest, -highest) > highest - lowest;
}

static bool lies_at_zero(hl_path path)
{
    for (size_t i = 0; i < path.count; i++)
        if (path.z[i] != 0)
            return false;
    return true;
}

/* CAD gives a line that was drawn in plan a Z of 0. */
static bool add_breaklines(hl_samples *samples, const hl_shapes *lines)
{
    bool zero_is_no_height = lines && is_zero_far_off(samples), ok = true;
    for (size_t shape = 0; lines && shape < hl_shapes_count(lines); shape++)
        for (size_t part = 0; ok && part < hl_shapes_part_count(lines, shape); part++) {
            hl_path path = hl_shapes_part(lines, shape, part, NULL);
            if (path.z && !(zero_is_no_height && lies_at_zero(path)))
                ok = add_path(samples, path, HL_ON_BREAKLINE);
            else if (path.count > 1)
                ok = hl_paths_add(&samples->to_drape, path.points, path.count);
        }
    return ok;
}

/* The longitude in the middle of the widest gap, if that is far wider than the gap across the seam. */
static double find_wrap(const hl_points *points, double turn)
{
    hl_box box = hl_box_around(points->at, points->count);
    double span = box.xmax - box.xmin, wrap = -INFINITY;
    if (!(span > turn / 2 && span <= turn))
        return wrap;
    bool used[SECTORS + 1] = {0};
    HL_EACH (const hl_point, p, *points)
        used[(int)((p->x - box.xmin) / turn * SECTORS)] = true;
    int widest = HL_MAX(LEAST_GAP, (int)((1 - span / turn) * SECTORS) + 2);
    for (int last = 0, i = 1; i <= SECTORS; i++) {
        if (used[i] && i - last > widest) {
            widest = i - last;
            wrap = box.xmin + (last + 1 + i) / 2.0 * turn / SECTORS;
        }
        if (used[i])
            last = i;
    }
    return wrap;
}

static void unwrap(hl_samples *samples, const hl_ground *ground)
{
    double turn = hl_ground_turn(ground);
    double wrap = turn > 0 ? find_wrap(&samples->points, turn) : -INFINITY;
    if (isinf(wrap))
        return;
    /* Longitudes from 0 to 360 have their seam at Greenwich, and come out round 0. */
    bool round_zero = hl_box_around(samples->points.at, samples->points.count).xmax > turn / 2;
    hl_points *lists[] = {&samples->points, &samples->to_drape.points};
    for (size_t i = 0; i < HL_COUNT(lists); i++)
        HL_EACH (hl_point, p, *lists[i]) {
            if (round_zero && p->x >= wrap)
                p->x -= turn;
            else if (!round_zero && p->x < wrap)
                p->x += turn;
        }
}

hl_status hl_collect_samples(hl_samples *samples, hl_path points, const hl_contour_options *options,
                             hl_error *error)
{
    size_t count = points.count + (options->lines ? hl_shapes_vertex_count(options->lines) : 0) +
                   (options->breaklines ? hl_shapes_vertex_count(options->breaklines) : 0);
    if (count > HL_MOST_SAMPLES)
        return hl_fail(error, HL_LIMIT,
                       "there are %zu points, and the limit is %d: thin them, or contour them in parts",
                       count, HL_MOST_SAMPLES);
    if (points.count && !points.z)
        return hl_fail(error, HL_INVALID, "the points have no heights");
    HL_TRY(hl_allocated(HL_RESERVE(samples->points, count) && HL_RESERVE(samples->z, count), error));
    for (size_t i = 0; i < points.count; i++) {
        if (!isfinite(points.points[i].x) || !isfinite(points.points[i].y) || !isfinite(points.z[i]))
            return hl_fail(error, HL_INVALID, "point %zu has a coordinate or a height that is not finite",
                           i + 1);
        HL_TRY(hl_allocated(hl_add_sample(samples, points.points[i], points.z[i], HL_ON_NOTHING), error));
    }
    HL_TRY(add_lines(samples, options->lines, error));
    HL_TRY(hl_allocated(add_breaklines(samples, options->breaklines), error));
    unwrap(samples, &options->ground);
    return HL_OK;
}

void hl_samples_free(hl_samples *samples)
{
    HL_RELEASE(samples->points);
    HL_RELEASE(samples->z);
    HL_RELEASE(samples->roles);
    HL_RELEASE(samples->lines);
    HL_RELEASE(samples->breaks);
    hl_paths_free(&samples->to_drape);
}
