/* Lengths on the ground, turned into lengths among a layer's coordinates. */
#ifndef HL_GEOMETRY_GROUND_GAUGE_H
#define HL_GEOMETRY_GROUND_GAUGE_H

#include "geometry/plane/plane.h"
#include "hyperline/units.h"

/* A length in units of y. On lon/lat it is measured on the smallest sphere whose every distance is at least
 * the ellipsoid's, so a bound in these terms holds on the ground and gives away at most 1 %. */
typedef struct {
    double size;
    double quarter_turn; /* 90 degrees in coordinate units on lon/lat, else 0 */
    bool spherical;      /* a unit of x shrinks with the latitude */
    double meridian;     /* the middle of the range of longitudes: 0, or 180 degrees */
} hl_gauge;

/* Lengths within this ratio are the same one, spelled in two ways. */
#define HL_SAME_LENGTH (1 + 1e-12)

/* `key` names the option in messages. `scale` is needed only for a length on paper. */
hl_status hl_gauge_length(hl_length length, const hl_ground *ground, double scale, const char *key,
                          hl_gauge *gauge, hl_error *error);

hl_status hl_gauge_accuracy(const hl_accuracy *accuracy, const hl_ground *ground, hl_gauge *gauge,
                            hl_error *error);

/* A length as a tolerance for Z. */
hl_status hl_gauge_height(hl_length length, const hl_ground *ground, double *height, hl_error *error);

/* Metres in one unit of y; 1 on unknown ground. */
double hl_ground_metres(const hl_ground *ground);

/* 360 degrees in the coordinates' units on lon/lat; else 0. */
static inline double hl_ground_turn(const hl_ground *ground)
{
    return ground->kind == HL_GROUND_LONLAT ? 360 / ground->unit : 0;
}

/* On lon/lat, the metres in a unit of x and of y at a latitude; else 1 and 1. */
hl_point hl_ground_scale(const hl_ground *ground, double y);

/* The true length of a unit of x, in units of y. */
static inline double hl_ground_aspect(const hl_ground *ground, double y)
{
    hl_point scale = ground->kind == HL_GROUND_LONLAT ? hl_ground_scale(ground, y) : (hl_point){1, 1};
    return scale.x / scale.y;
}

/* The largest length of a unit of x, in units of y, within the gauge's size of the latitudes from `low` to
 * `high`. */
double hl_gauge_weight(const hl_gauge *gauge, double low, double high);

/* A zone is a rounded east-west scale: in zone z, hl_zone_stretch(z) units of x count as one of y. */
enum { HL_MAX_ZONE = 191 };

static inline double hl_zone_stretch(unsigned zone)
{
    return (double)((16 + zone % 16) << zone / 16) / 16;
}

/* Gives each segment of a line a zone that is safe for it, in long runs of the same zone. A single point gets
 * one zone. */
void hl_assign_zones(const hl_gauge *gauge, const hl_point *points, size_t count, uint8_t *zones);

/* Reprojection and text leave a point a few digits from the edge of the world, so this near counts as on it.
 */
static inline double hl_world_slack(const hl_gauge *gauge)
{
    return 1e-13 * gauge->quarter_turn;
}

/* The meridian for a gauge that is used within this box: longitudes may run from 0 to 360. */
static inline double hl_meridian_for(const hl_gauge *gauge, hl_box extent)
{
    double half_turn = 2 * gauge->quarter_turn, slack = hl_world_slack(gauge);
    return extent.xmin >= -slack && extent.xmax > half_turn + slack ? half_turn : 0;
}

/* Whether a point is strictly inside the range of lon/lat. Always true on a plane. */
static inline bool hl_inside_world(const hl_gauge *gauge, hl_point p)
{
    double slack = hl_world_slack(gauge);
    return gauge->quarter_turn == 0 || (fabs(p.x - gauge->meridian) < 2 * gauge->quarter_turn - slack &&
                                        fabs(p.y) < gauge->quarter_turn - slack);
}

enum { HL_WEST_EDGE = 1, HL_EAST_EDGE = 2, HL_SOUTH_POLE = 4, HL_NORTH_POLE = 8 };

/* The edges of the world that a point is on, as flags. Data is cut there, and must stay put. */
static inline unsigned hl_world_edges(const hl_gauge *gauge, hl_point p)
{
    unsigned edges = 0;
    if (gauge->quarter_turn == 0)
        return edges;
    if (fabs(fabs(p.x - gauge->meridian) - 2 * gauge->quarter_turn) <= hl_world_slack(gauge))
        edges |= p.x < gauge->meridian ? HL_WEST_EDGE : HL_EAST_EDGE;
    if (fabs(fabs(p.y) - gauge->quarter_turn) <= hl_world_slack(gauge))
        edges |= p.y < 0 ? HL_SOUTH_POLE : HL_NORTH_POLE;
    return edges;
}

static inline bool hl_on_world_edge(const hl_gauge *gauge, hl_point p)
{
    return hl_world_edges(gauge, p) != 0;
}

/* Whether a line is on an edge of the world at this vertex, and does not run straight on along it. */
static inline bool hl_turns_at_world_edge(const hl_gauge *gauge, hl_point before, hl_point at, hl_point after)
{
    unsigned edges = hl_world_edges(gauge, at);
    return edges && !(edges & hl_world_edges(gauge, before) & hl_world_edges(gauge, after));
}

#endif
