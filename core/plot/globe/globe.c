#include "plot/globe/globe.h"

/* In radii of the globe. A projection that has no end is cut off at the first distance from its origin, which
 * is 86.5 degrees on Mercator's and holds all of the usual world maps, or at the second for a given extent.
 */
#define USUAL_REACH 3.5
#define WIDE_REACH 10.0
/* Lines come with a vertex every quarter of a degree, which is a sixth of this. */
#define LONGEST_STEP (1.0 / 40)
/* An inverse projection often gives some answer off the world. A true one comes back to within this. */
#define ROUND_TRIP 1e-4
/* In degrees: small beside any bend of a meridian, and large beside rounding. */
#define STEP_NORTH 1e-3

hl_status hl_globe_open(const char *crs, double unit, bool wide, hl_globe **result, hl_error *error)
{
    hl_projection_facts facts;
    *result = NULL;
    HL_TRY(hl_describe_projection(crs, unit, &facts, error));
    if (!(facts.radius > 0))
        return HL_OK;
    hl_globe *globe = *result = HL_NEW(hl_globe, 1);
    HL_TRY(hl_allocated(globe, error));
    globe->facts = facts;
    globe->forward.reach = hl_box_grown(hl_box_between(facts.origin, facts.origin),
                                        facts.radius * (wide ? WIDE_REACH : USUAL_REACH));
    globe->forward.longest = facts.radius * LONGEST_STEP;
    globe->forward.turn = 360;
    globe->forward.transverse = facts.transverse;
    globe->forward.meridian = facts.centre.x;
    hl_status status = hl_projection_init(&globe->forward.steps[0], NULL, crs, 1, error);
    if (status == HL_OK)
        status = hl_projection_init(&globe->back, crs, NULL, 1, error);
    if (status != HL_INVALID)
        return status;
    /* Layers that are already in a projection that PROJ lacks can still be drawn. */
    hl_globe_free(globe);
    *result = NULL;
    return HL_OK;
}

void hl_globe_free(hl_globe *globe)
{
    if (!globe)
        return;
    hl_transform_free(&globe->forward);
    hl_projection_free(&globe->back);
    free(globe->rim.at);
    free(globe->rim_degrees.at);
    free(globe);
}

hl_point hl_degrees_at(const hl_globe *globe, hl_point p)
{
    hl_point degrees = hl_project_point(&globe->back, p);
    return hl_distance(hl_transform_point(&globe->forward, degrees), p) < ROUND_TRIP * globe->facts.radius
               ? degrees
               : (hl_point){NAN, NAN};
}

hl_point hl_north_at(const hl_globe *globe, hl_point p)
{
    hl_point degrees = hl_degrees_at(globe, p);
    if (!(fabs(degrees.y) < 90 - STEP_NORTH))
        return (hl_point){0, 0};
    return hl_unit_vector(
        hl_sub(hl_transform_point(&globe->forward, (hl_point){degrees.x, degrees.y + STEP_NORTH}),
               hl_transform_point(&globe->forward, degrees)));
}
