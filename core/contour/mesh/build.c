#include "contour/mesh/build.h"

#include "base/text.h"

/* Points that are nearer than this many clearances are one point. A triangle that is thinner than this share
 * of that distance is no triangle. */
enum { APART = 256 };
#define THINNEST 0.25
/* Where lines cross at different heights, splitting would go on for ever. It stops at this share of the
 * survey's width. */
#define FINEST 1e-6
/* The clearance is set before the spacing is known, for elements that are this many to the survey's width. */
enum { ELEMENTS_ACROSS = 128 };
/* A summit inside the highest contour may rise by this share of the step between contours. */
#define SUMMIT_RISE 0.5

/* In the layer's units, or if `on_ground` in those of a length on lon/lat. */
static double longest_side(const hl_mesh *mesh, const hl_ground *on_ground, const uint32_t corners[3])
{
    double longest = 0;
    for (int i = 0; i < 3; i++) {
        hl_point a = mesh->points.at[corners[i]], b = mesh->points.at[corners[(i + 1) % 3]], scale = {1, 1};
        if (on_ground)
            scale = hl_times(hl_ground_scale(on_ground, (a.y + b.y) / 2), 1 / hl_ground_metres(on_ground));
        longest = fmax(longest, hl_norm((hl_point){(b.x - a.x) * scale.x, (b.y - a.y) * scale.y}));
    }
    return longest;
}

static bool is_too_thin(const hl_mesh *mesh, size_t first_side)
{
    const uint32_t *corners = &mesh->corners.at[first_side];
    const hl_point *p = mesh->points.at;
    return hl_cross(hl_sub(p[corners[1]], p[corners[0]]), hl_sub(p[corners[2]], p[corners[1]])) <=
           THINNEST * mesh->apart * longest_side(mesh, NULL, corners);
}

/* Marks the triangles that MAX_EDGE will take out. This comes before any point is added, so that every kind
 * of output has the same ones. */
static bool mark_gaps(hl_mesh *mesh, const hl_contouring *settings)
{
    const hl_gauge *limit = &settings->max_edge;
    const hl_ground *ground = limit->spherical ? &settings->options.ground : NULL;
    for (uint32_t first = 0; limit->size > 0 && first < mesh->corners.count; first += 3) {
        bool gap = longest_side(mesh, ground, &mesh->corners.at[first]) > limit->size;
        if (!HL_PUSH(mesh->gaps, gap))
            return false;
        for (uint32_t side = first; gap && side < first + 3; side++)
            hl_mark_side(mesh, side, HL_ON_GAP);
    }
    return true;
}

static bool prune(hl_mesh *mesh, bool (*goes)(const hl_mesh *mesh, size_t first_side))
{
    size_t count = mesh->corners.count / 3;
    uint32_t *places = HL_NEW(uint32_t, count), kept = 0;
    for (size_t triangle = 0; places && triangle < count; triangle++)
        places[triangle] = goes(mesh, 3 * triangle) ? HL_NONE : kept++;
    bool ok = places && (kept == count || hl_mesh_rearrange(mesh, places, kept));
    free(places);
    return ok;
}

bool hl_prune_gaps(hl_mesh *mesh)
{
    return prune(mesh, hl_is_in_gap);
}

/* The geometric mean of the triangles' sides. */
static double spacing_of(const hl_mesh *mesh)
{
    double sum = 0, count = 0;
    for (uint32_t side = 0; side < mesh->corners.count;
         side += 1 + (uint32_t)mesh->corners.count / 4096, count++)
        sum +=
            log(hl_norm(hl_mesh_vector(mesh, mesh->corners.at[side], mesh->corners.at[hl_next_side(side)])));
    return exp(sum / count);
}

/* A clearance from the tip of an angle this small, its two sides are only a few roundings apart. */
static bool *find_sharp_points(const hl_mesh *mesh)
{
    bool *sharp = HL_NEW(bool, mesh->points.count);
    for (uint32_t side = 0; sharp && side < mesh->corners.count; side++) {
        const uint32_t *corners = mesh->corners.at, next = hl_next_side(side);
        hl_point a = hl_mesh_vector(mesh, corners[side], corners[next]),
                 b = hl_mesh_vector(mesh, corners[side], corners[hl_next_side(next)]);
        sharp[corners[side]] |= hl_cross(a, b) < 0.005 * hl_dot(a, b);
    }
    return sharp;
}

/* Returns whether the heights are those of contours, once the sides along those are marked. Points are not
 * taken for contours unasked where the triangles are to be seen. */
static bool follow_contours(hl_mesh_editor *editor, const hl_samples *samples,
                            const hl_contour_options *options, bool patches)
{
    if (options->digitized == HL_DIGITIZED_NO)
        return false;
    if (options->digitized == HL_DIGITIZED_AUTO) {
        if (samples->lines.count) {
            hl_allow_for_slips(editor);
            return true;
        }
        if (!patches || !hl_look_like_contours(editor))
            return false;
        hl_note(&options->work,
                "the points look like the vertices of digitized contours, so they are joined along "
                "those, and summits are rounded: DIGITIZED=YES says that they are, and DIGITIZED=NO that "
                "they are not");
    }
    hl_join_contours(editor);
    return true;
}

/* Adds the points that the surface needs between the given ones. Those that only help the patches are left
 * out of a mesh that is to be seen. */
static bool add_steiner_points(hl_mesh_editor *editor, const hl_samples *samples,
                               const hl_contouring *settings)
{
    const hl_contour_options *options = &settings->options;
    const hl_contour_report *report = &settings->report;
    bool smooth = options->fit != HL_FIT_LINEAR, patches = smooth && options->output != HL_CONTOUR_TRIANGLES;
    bool sinks = options->safe_side != HL_SAFE_HIGH, rises = options->safe_side != HL_SAFE_LOW;
    bool lines = samples->breaks.count || (samples->lines.count && !editor->mesh->on_quadratic);
    if (patches && lines && !hl_subdivide_lines(editor))
        return false;
    if (smooth && editor->mesh->on_quadratic)
        return true;
    if (follow_contours(editor, samples, options, patches)) {
        const double overshoot[2] = {smooth && sinks ? SUMMIT_RISE : 0, smooth && rises ? SUMMIT_RISE : 0};
        return hl_raise_terraces(editor, report->lowest, report->highest, overshoot) &&
               (!patches || hl_split_slivers(editor, true, (const double[]){NAN, NAN}));
    }
    const double range[2] = {sinks ? report->lowest : NAN, rises ? report->highest : NAN};
    return !patches || (hl_find_scarps(editor) && hl_split_slivers(editor, false, range));
}

static bool make_triangles(hl_mesh *mesh, const hl_samples *samples, const hl_contouring *settings,
                           hl_team *team)
{
    hl_mesh_editor editor = {mesh, team};
    bool ok = hl_triangulate(&editor);
    if (ok && mesh->corners.count)
        ok = hl_follow_edges(&editor, &samples->breaks, HL_ON_BREAKLINE) &&
             hl_follow_edges(&editor, &samples->lines, HL_ON_LINE) && mark_gaps(mesh, settings) &&
             add_steiner_points(&editor, samples, settings);
    hl_mesh_editor_free(&editor);
    return ok && hl_mesh_sort(mesh);
}

/* The copies of a point on a breakline are sharp together, so that both sides of an edge see it alike. */
static bool crease(hl_mesh *mesh, bool **sharp)
{
    size_t count = mesh->corners.count;
    bool *corners = HL_NEW(bool, count);
    for (size_t side = 0; corners && side < count; side++)
        corners[side] = (*sharp)[mesh->corners.at[side]];
    free(*sharp);
    *sharp = corners && hl_mesh_crease(mesh) ? HL_NEW(bool, mesh->points.count) : NULL;
    for (size_t side = 0; *sharp && side < count; side++)
        (*sharp)[mesh->corners.at[side]] = corners[side];
    free(corners);
    return *sharp != NULL;
}

hl_status hl_build_mesh(hl_samples *samples, hl_contouring *settings, hl_team *team, hl_mesh *mesh,
                        bool **sharp, hl_error *error)
{
    size_t count = samples->points.count, merged = 0;
    hl_safe_side safe_side = settings->options.safe_side;
    hl_box extent = hl_box_around(samples->points.at, count);
    double size = fmax(extent.xmax - extent.xmin, extent.ymax - extent.ymin),
           given = settings->report.tolerance;
    if (count < 3 || size == 0)
        return hl_fail(error, HL_INVALID, "contours need heights at 3 or more different places, and there %s",
                       count == 0  ? "are none"
                       : size == 0 ? "is 1"
                                   : "are 2");
    HL_TRY(hl_refuse_window(settings, extent, error));
    HL_TRY(hl_choose_tolerance(settings, extent, size / ELEMENTS_ACROSS, size, error));
    mesh->aspect = hl_ground_aspect(&settings->options.ground, hl_box_centre(extent).y);
    mesh->safe_side = safe_side;
    mesh->apart = APART * settings->clearance;
    mesh->finest = fmax(mesh->apart, FINEST * size);
    HL_TRY(hl_drape_breaklines(samples, mesh, team, error));
    mesh->has_breaklines = samples->breaks.count > 0;
    HL_TRY(hl_node_breaklines(samples, team, error));
    bool ok = hl_gather_samples(samples, team, mesh, &merged) &&
              make_triangles(mesh, samples, settings, team) && (*sharp = find_sharp_points(mesh)) &&
              prune(mesh, is_too_thin) && (!samples->breaks.count || crease(mesh, sharp));
    HL_TRY(hl_team_status(team, ok, error));
    if (!mesh->corners.count)
        return hl_fail(error, HL_INVALID,
                       "all %zu points lie in one line, so there is no surface between them: check the "
                       "columns of x and y",
                       count);
    if (merged)
        hl_note(&settings->options.work, "%zu point%s at a repeated position; %s", merged, hl_plural(merged),
                safe_side == HL_SAFE_NONE ? "the heights at each position are averaged"
                                          : "the safest height at each position is taken");
    settings->report.tolerance = given;
    HL_TRY(hl_choose_tolerance(settings, extent, size / ELEMENTS_ACROSS, spacing_of(mesh) / 50, error));
    /* Near a pole a clearance along x is far shorter on the ground, but it must stay well inside the
     * tolerance. */
    settings->aspect = fmin(fmax(mesh->aspect, 8 * settings->clearance / settings->tolerance), 1);
    return HL_OK;
}
