/* The surface through scattered points: Powell and Sabin's six patches on each Delaunay triangle. */
#include "contour/mesh/build.h"
#include "contour/surface/scattered/gradients.h"
#include "contour/surface/surface.h"
#include "contour/surface/trend/polynomial.h"

enum { PART_TRIANGLES = 8192 };

typedef struct {
    hl_surface surface;
    hl_mesh mesh;
    hl_point *gradients;
    bool *sharp; /* for each point */
    bool flat;   /* the patches of each triangle lie in its plane */
    hl_subdivision subdivision;
} scattered_surface;

/* The centre of a triangle's inscribed circle, as weights on its corners. */
static void incentre_weights(const hl_mesh *mesh, const uint32_t corners[3], double weights[3])
{
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += weights[i] = hl_norm(hl_mesh_vector(mesh, corners[(i + 1) % 3], corners[(i + 2) % 3]));
    for (int i = 0; i < 3; i++)
        weights[i] /= sum;
}

/* From a point to the incentre of the triangle that a side belongs to. */
static hl_point to_incentre(const hl_mesh *mesh, uint32_t from, uint32_t side)
{
    const uint32_t *corners = &mesh->corners.at[side - side % 3];
    double weights[3];
    hl_point sum = {0, 0};
    incentre_weights(mesh, corners, weights);
    for (int i = 0; i < 3; i++)
        sum = hl_along(sum, hl_mesh_vector(mesh, from, corners[i]), weights[i]);
    return sum;
}

/* How far along a side it is split: where the line between the incentres on its two sides crosses it. */
static double split_of(const hl_mesh *mesh, uint32_t side)
{
    if (mesh->twins.at[side] == HL_NONE)
        return 0.5;
    uint32_t from = mesh->corners.at[side];
    hl_point edge = hl_mesh_vector(mesh, from, mesh->corners.at[hl_next_side(side)]);
    hl_point own = to_incentre(mesh, from, side),
             across = hl_sub(to_incentre(mesh, from, mesh->twins.at[side]), own);
    double split = hl_cross(own, across) / hl_cross(edge, across);
    return HL_CLAMP(split, 1e-9, 1 - 1e-9);
}

/* The height of a point's tangent plane, half of the way along a vector. */
static double control_of(const scattered_surface *own, uint32_t point, hl_point vector)
{
    return own->mesh.z.at[point] + hl_dot(own->gradients[point], vector) / 2;
}

static double mix(double a, double b, double share)
{
    return a + share * (b - a);
}

/* Both triangles on a side work from the same one of its two directions, so they agree to the bit. */
static void fill_side(const scattered_surface *own, hl_element *element, uint32_t side)
{
    const hl_mesh *mesh = &own->mesh;
    uint32_t i = side % 3, lead = HL_MIN(side, mesh->twins.at[side]);
    bool turned = lead != side;
    uint32_t from = mesh->corners.at[lead], to = mesh->corners.at[hl_next_side(lead)];
    uint32_t from_edge = turned ? 2 * i + 1 : 2 * i, to_edge = turned ? 2 * i : 2 * i + 1;
    double split = split_of(mesh, lead), *c = element->controls;
    if (own->flat || mesh->side_roles.at[side] == HL_ON_BREAKLINE) {
        double rise = mesh->z.at[to] - mesh->z.at[from];
        c[from_edge] = mesh->z.at[from] + rise * split / 2;
        c[to_edge] = mesh->z.at[to] + rise * (split - 1) / 2;
    } else {
        hl_point along = hl_mesh_vector(mesh, from, to);
        c[from_edge] = control_of(own, from, hl_times(along, split));
        c[to_edge] = control_of(own, to, hl_times(along, split - 1));
    }
    element->nodes[3 + i] = hl_between(mesh->points.at[from], mesh->points.at[to], split);
    element->heights[3 + i] = mix(c[from_edge], c[to_edge], split);
    c[9 + i] = mix(c[6 + i], c[6 + (i + 1) % 3], turned ? 1 - split : split);
    bool on_rim = mesh->twins.at[side] == HL_NONE;
    element->names[from_edge] = on_rim ? HL_LOOSE_END : 1 + 2 * (uint64_t)lead;
    element->names[to_edge] = on_rim ? HL_LOOSE_END : 2 + 2 * (uint64_t)lead;
}

static bool trace(const hl_surface *surface, int buffer, size_t part, hl_tracer *tracer)
{
    (void)buffer;
    const scattered_surface *own = (const scattered_surface *)surface;
    const hl_mesh *mesh = &own->mesh;
    size_t end = HL_MIN(3 * PART_TRIANGLES * (part + 1), mesh->corners.count);
    for (uint32_t side = (uint32_t)(3 * PART_TRIANGLES * part); side < end; side += 3) {
        const uint32_t *corners = &mesh->corners.at[side];
        hl_element element;
        element.sharp_corners = 0;
        hl_point centre = to_incentre(mesh, corners[0], side);
        double weights[3], *inner = &element.controls[6];
        incentre_weights(mesh, corners, weights);
        const double *z = mesh->z.at;
        double plane = z[corners[0]] + (weights[1] * (z[corners[1]] - z[corners[0]]) +
                                        weights[2] * (z[corners[2]] - z[corners[0]]));
        for (int i = 0; i < 3; i++) {
            element.nodes[i] = mesh->points.at[corners[i]];
            element.heights[i] = mesh->z.at[corners[i]];
            element.sharp_corners |= (unsigned)own->sharp[corners[i]] << i;
            inner[i] = own->flat ? mix(element.heights[i], plane, 0.5)
                                 : control_of(own, corners[i],
                                              hl_sub(centre, hl_mesh_vector(mesh, corners[0], corners[i])));
        }
        element.nodes[6] = hl_add(element.nodes[0], (hl_point){centre.x / mesh->aspect, centre.y});
        element.heights[6] =
            inner[0] + (weights[1] * (inner[1] - inner[0]) + weights[2] * (inner[2] - inner[0]));
        for (uint32_t i = 0; i < 3; i++)
            fill_side(own, &element, side + i);
        if (!hl_trace_element(tracer, &own->subdivision, &element))
            return false;
    }
    return true;
}

static void free_surface(hl_surface *surface)
{
    scattered_surface *own = (scattered_surface *)surface;
    hl_mesh_free(&own->mesh);
    free(own->gradients);
    free(own->sharp);
    free(own);
}

const hl_mesh *hl_surface_mesh(const hl_surface *surface)
{
    return &((const scattered_surface *)surface)->mesh;
}

static hl_status choose_levels(const hl_samples *samples, hl_contouring *settings, hl_error *error)
{
    double lowest = INFINITY, highest = -INFINITY;
    HL_EACH (const double, z, samples->z) {
        lowest = HL_MIN(lowest, *z);
        highest = HL_MAX(highest, *z);
    }
    return hl_choose_levels(settings, lowest, highest, HL_NODATA_ADVICE, error);
}

/* Judges by a few hundred of them. */
static bool lie_on_quadratic(const hl_samples *samples, const hl_contour_report *report)
{
    hl_point points[256];
    double z[HL_COUNT(points)], residual = NAN;
    size_t count = HL_MIN(samples->points.count, HL_COUNT(points));
    for (size_t i = 0; i < count; i++) {
        points[i] = samples->points.at[i * samples->points.count / count];
        z[i] = samples->z.at[i * samples->points.count / count];
    }
    hl_polynomial f = {.degree = 2};
    hl_box extent;
    return hl_fit_polynomial(NULL, (hl_path){points, count, z}, &f, &extent, &residual, NULL, NULL) ==
               HL_OK &&
           residual < 1e-9 * (report->highest - report->lowest);
}

static bool fit_gradients(scattered_surface *own, const hl_contouring *settings, hl_team *team)
{
    hl_mesh *mesh = &own->mesh;
    if (!hl_mesh_link(mesh) || !hl_smooth_heights(mesh, &settings->options, team))
        return false;
    hl_bound_heights(mesh, &settings->report);
    /* Flat triangles need gradients only to settle the Steiner points. */
    return (own->flat && !mesh->steiner_points.count) ||
           ((own->gradients = HL_NEW(hl_point, mesh->points.count)) &&
            hl_relax_network(mesh, settings, team, own->gradients) &&
            (own->flat || hl_refine_gradients(mesh, settings, team, own->gradients)));
}

hl_status hl_scattered_surface(hl_samples *samples, hl_contouring *settings, hl_surface **surface,
                               hl_error *error)
{
    scattered_surface *own = HL_NEW(scattered_surface, 1);
    HL_TRY(hl_allocated(own, error));
    own->surface = (hl_surface){.trace = trace, .free = free_surface};
    own->subdivision = hl_fan_subdivision(3);
    own->flat = settings->options.fit == HL_FIT_LINEAR;
    *surface = &own->surface;
    hl_mesh *mesh = &own->mesh;
    hl_team team;
    hl_team_init(&team, &settings->options.work);
    if (samples->points.count)
        HL_TRY(choose_levels(samples, settings, error));
    mesh->on_quadratic = lie_on_quadratic(samples, &settings->report);
    HL_TRY(hl_build_mesh(samples, settings, &team, mesh, &own->sharp, error));
    hl_samples_free(samples);
    HL_TRY(hl_team_status(&team, fit_gradients(own, settings, &team) && hl_prune_gaps(mesh), error));
    if (!mesh->corners.count)
        hl_note(&settings->options.work,
                "every triangle has a side longer than MAX_EDGE, so there is nothing to contour: raise it");
    own->surface.part_count = (mesh->corners.count / 3 + PART_TRIANGLES - 1) / PART_TRIANGLES;
    return HL_OK;
}
