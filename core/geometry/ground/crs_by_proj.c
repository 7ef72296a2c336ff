/* The only file that calls PROJ. */
#include <proj.h>
#include <proj_experimental.h>

#include "base/array.h"
#include "base/text.h"
#include "geometry/ground/crs.h"
#include "geometry/plane/plane.h"

static void ignore_log(void *context, int level, const char *message)
{
    (void)context, (void)level, (void)message;
}

/* A context that never prints; NULL when out of memory. */
static PJ_CONTEXT *new_context(void)
{
    PJ_CONTEXT *context = proj_context_create();
    if (context)
        proj_log_func(context, NULL, ignore_log);
    return context;
}

/* For the caller to destroy; NULL if PROJ cannot read it. */
static PJ *horizontal_crs(PJ_CONTEXT *context, const char *text)
{
    char completed[1024];
    if (text[0] == '+' && !strstr(text, "type=crs") &&
        hl_format(completed, sizeof completed, "%s +type=crs", text) < sizeof completed)
        text = completed;
    PJ *crs = proj_create(context, text);
    while (crs && (proj_get_type(crs) == PJ_TYPE_BOUND_CRS || proj_get_type(crs) == PJ_TYPE_COMPOUND_CRS)) {
        PJ *inner = proj_get_type(crs) == PJ_TYPE_BOUND_CRS ? proj_get_source_crs(context, crs)
                                                            : proj_crs_get_sub_crs(context, crs, 0);
        proj_destroy(crs);
        crs = inner;
    }
    return crs;
}

static bool describe(PJ_CONTEXT *context, const PJ *crs, hl_ground *ground)
{
    PJ *axes = proj_crs_get_coordinate_system(context, crs);
    double unit = 0, semi_minor = 0;
    bool known = axes && proj_cs_get_axis_info(context, axes, 0, NULL, NULL, NULL, &unit, NULL, NULL, NULL);
    bool angular = known && (proj_cs_get_type(context, axes) == PJ_CS_TYPE_ELLIPSOIDAL ||
                             proj_cs_get_type(context, axes) == PJ_CS_TYPE_SPHERICAL);
    proj_destroy(axes);
    if (!angular) {
        if (known && unit > 0)
            *ground = (hl_ground){.kind = HL_GROUND_PLANE, .unit = unit};
        return known;
    }
    /* Rounding makes a degree exactly 1, however many digits the definition gave it. */
    double degrees = unit / HL_RADIANS;
    *ground = (hl_ground){.kind = HL_GROUND_LONLAT, .unit = fabs(degrees - 1) < 1e-8 ? 1 : degrees};
    PJ *ellipsoid = proj_get_ellipsoid(context, crs);
    known = ellipsoid &&
            proj_ellipsoid_get_parameters(context, ellipsoid, &ground->semi_major, &semi_minor, NULL, NULL);
    proj_destroy(ellipsoid);
    if (known)
        ground->flattening = 1 - semi_minor / ground->semi_major;
    return known;
}

hl_status hl_ground_from_crs(const char *crs, hl_ground *ground, hl_error *error)
{
    *ground = (hl_ground){0};
    if (!crs || !*crs)
        return HL_OK;
    PJ_CONTEXT *context = new_context();
    if (!context)
        return hl_no_memory(error);
    PJ *horizontal = horizontal_crs(context, crs);
    bool known = horizontal && describe(context, horizontal, ground);
    proj_destroy(horizontal);
    proj_context_destroy(context);
    return known ? HL_OK : hl_fail(error, HL_INVALID, "PROJ cannot read the CRS \"%.200s\"", crs);
}

static PJ *base_in_degrees(PJ_CONTEXT *context, const PJ *crs)
{
    PJ *base = proj_crs_get_geodetic_crs(context, crs);
    PJ *in_degrees =
        base ? proj_crs_alter_cs_angular_unit(context, base, "degree", HL_RADIANS, "EPSG", "9122") : NULL;
    proj_destroy(base);
    return in_degrees;
}

static PJ *operation_between(PJ_CONTEXT *context, const PJ *from, const PJ *to)
{
    PJ *base = from && to ? NULL : base_in_degrees(context, from ? from : to);
    PJ *found = (from && to) || base
                    ? proj_create_crs_to_crs_from_pj(context, from ? from : base, to ? to : base, NULL, NULL)
                    : NULL;
    PJ *plain = found ? proj_normalize_for_visualization(context, found) : NULL;
    proj_destroy(base);
    proj_destroy(found);
    return plain;
}

struct hl_crs_operation {
    PJ_CONTEXT *context;
    PJ *steps;
};

hl_status hl_crs_operation_new(const char *from, const char *to, hl_crs_operation **operation,
                               hl_error *error)
{
    *operation = NULL;
    hl_crs_operation *made = HL_NEW(hl_crs_operation, 1);
    HL_TRY(hl_allocated(made, error));
    *made = (hl_crs_operation){.context = new_context()};
    if (!made->context) {
        free(made);
        return hl_no_memory(error);
    }
    PJ *source = from ? horizontal_crs(made->context, from) : NULL;
    PJ *target = to ? horizontal_crs(made->context, to) : NULL;
    bool readable = (source || !from) && (target || !to);
    bool same =
        source && target && proj_is_equivalent_to_with_ctx(made->context, source, target, PJ_COMP_EQUIVALENT);
    if (readable && !same)
        made->steps = operation_between(made->context, source, target);
    proj_destroy(source);
    proj_destroy(target);
    if (made->steps) {
        *operation = made;
        return HL_OK;
    }
    hl_crs_operation_free(made);
    return same ? HL_OK : hl_fail(error, HL_INVALID, "PROJ has no way from its CRS to the map's");
}

void hl_crs_operation_apply(hl_crs_operation *operation, hl_point *points, size_t count)
{
    proj_trans_generic(operation->steps, PJ_FWD, &points->x, sizeof *points, count, &points->y,
                       sizeof *points, count, NULL, 0, 0, NULL, 0, 0);
}

void hl_crs_operation_free(hl_crs_operation *operation)
{
    if (!operation)
        return;
    proj_destroy(operation->steps);
    proj_context_destroy(operation->context);
    free(operation);
}

hl_status hl_crs_describe_projected(const char *crs, hl_projected_crs *projected, hl_error *error)
{
    *projected = (hl_projected_crs){0};
    PJ_CONTEXT *context = new_context();
    HL_TRY(hl_allocated(context, error));
    PJ *horizontal = horizontal_crs(context, crs);
    PJ *ellipsoid = horizontal && proj_get_type(horizontal) == PJ_TYPE_PROJECTED_CRS
                        ? proj_get_ellipsoid(context, horizontal)
                        : NULL;
    if (ellipsoid &&
        proj_ellipsoid_get_parameters(context, ellipsoid, &projected->semi_major, NULL, NULL, NULL)) {
        const char *text = proj_as_proj_string(context, horizontal, PJ_PROJ_5, NULL);
        hl_format(projected->definition, sizeof projected->definition, "%s", text ? text : "");
    }
    proj_destroy(ellipsoid);
    proj_destroy(horizontal);
    proj_context_destroy(context);
    return HL_OK;
}
