/* Finds the edge of the world by trying the projection. One that is cut opposite its central meridian has a
 * rim of that cut, the poles and any interruptions. For any other, rays from the centre find the horizon. */
#include "plot/globe/globe.h"

/* In degrees: how far inside a cut its side is taken, the distance between points, the latitude at which cuts
 * are sought, and the length of a ray, which stops short of the blur round an ellipsoid's far point. */
#define INSIDE 1e-7
#define RIM_STEP 0.25
#define CUT_LATITUDE 60.0
#define LONGEST_RAY 179.0
enum { RAYS = 720, HALVINGS = 32 };
/* In radii: neighbouring rays that end farther apart than this have found no horizon. */
#define WIDEST_GAP 0.25

static bool has_place(const hl_globe *globe, hl_point degrees)
{
    return !isnan(hl_transform_point(&globe->forward, degrees).x);
}

/* Longitudes here are from the central meridian. */
static hl_point degrees_of(const hl_globe *globe, double longitude, double latitude)
{
    return (hl_point){globe->facts.centre.x + longitude, latitude};
}

static bool is_cut(const hl_globe *globe, double longitude, double latitude)
{
    return hl_distance(hl_transform_point(&globe->forward, degrees_of(globe, longitude - INSIDE, latitude)),
                       hl_transform_point(&globe->forward, degrees_of(globe, longitude + INSIDE, latitude))) >
           globe->forward.longest;
}

typedef hl_point (*course)(const hl_globe *globe, double which, double distance);

/* The farthest distance from `near` to `far` at which a course is on the map. */
static double last_on_map(const hl_globe *globe, course point_at, double which, double on, double off)
{
    if (has_place(globe, point_at(globe, which, off)))
        return off;
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (on + off) / 2;
        if (has_place(globe, point_at(globe, which, middle)))
            on = middle;
        else
            off = middle;
    }
    return on;
}

static bool add_rim_point(hl_globe *globe, hl_point degrees)
{
    hl_point p = hl_transform_point(&globe->forward, degrees);
    return isnan(p.x) || (HL_PUSH(globe->rim, p) && HL_PUSH(globe->rim_degrees, degrees));
}

/* The points crowd towards the ends, where a meridian can turn sharply into its pole. */
static bool add_meridian(hl_globe *globe, double longitude, double from, double to)
{
    bool ok = true;
    for (int steps = 1 + (int)(fabs(to - from) / RIM_STEP), i = 0; ok && i <= steps; i++)
        ok = add_rim_point(
            globe, degrees_of(globe, longitude, from + (to - from) * (1 - cos(HL_PI * i / steps)) / 2));
    return ok;
}

static double last_latitude(const hl_globe *globe, double longitude, int pole)
{
    return last_on_map(globe, degrees_of, longitude, 0, pole * (90 - INSIDE));
}

/* Goes east along the south pole and up the cut, or west along the north pole and down it. */
static bool add_half_of_cut(hl_globe *globe, int pole)
{
    bool ok = true;
    for (int degree = -179; ok && degree < 180; degree++) {
        double longitude = -pole * degree, last = last_latitude(globe, longitude, pole);
        if (is_cut(globe, longitude, pole * CUT_LATITUDE))
            ok = add_meridian(globe, longitude + pole * INSIDE, last, 0) &&
                 add_meridian(globe, longitude - pole * INSIDE, 0, last);
        else
            ok = add_rim_point(globe, degrees_of(globe, longitude, last));
    }
    double side = -pole * (180 - INSIDE);
    return ok &&
           add_meridian(globe, side, last_latitude(globe, side, pole), last_latitude(globe, side, -pole));
}

static hl_point on_ray(const hl_globe *globe, double bearing, double degrees)
{
    double up = cos(degrees * HL_RADIANS), out = sin(degrees * HL_RADIANS),
           latitude = globe->facts.centre.y * HL_RADIANS;
    hl_point tilted = hl_rotate((hl_point){up, out * cos(bearing)}, (hl_point){cos(latitude), sin(latitude)});
    double east = out * sin(bearing);
    return degrees_of(globe, atan2(east, tilted.x) / HL_RADIANS,
                      atan2(tilted.y, hypot(east, tilted.x)) / HL_RADIANS);
}

static bool add_horizon(hl_globe *globe)
{
    hl_points *rim = &globe->rim;
    for (int ray = 0; ray < RAYS; ray++) {
        double bearing = 2 * HL_PI * ray / RAYS;
        if (!add_rim_point(globe,
                           on_ray(globe, bearing, last_on_map(globe, on_ray, bearing, 0, LONGEST_RAY))))
            return false;
        if (rim->count != (size_t)ray + 1 ||
            (ray && hl_distance(rim->at[ray - 1], rim->at[ray]) > WIDEST_GAP * globe->facts.radius)) {
            rim->count = globe->rim_degrees.count = 0;
            return true;
        }
    }
    globe->has_horizon = true;
    return true;
}

bool hl_find_rim(hl_globe *globe)
{
    if (is_cut(globe, 180, CUT_LATITUDE / 2) || is_cut(globe, 180, -CUT_LATITUDE / 2))
        return add_half_of_cut(globe, -1) && add_half_of_cut(globe, 1);
    return add_horizon(globe);
}
