/* The globe as the map's projection shows it. */
#ifndef HL_PLOT_GLOBE_GLOBE_H
#define HL_PLOT_GLOBE_GLOBE_H

#include "plot/globe/transform.h"
#include "plot/plot_state.h"

struct hl_globe {
    hl_projection_facts facts;
    hl_transform forward; /* from degrees */
    hl_projection back;
    /* The edge of the world, as a ring on the map and the same in degrees. Empty where it is not known. */
    hl_points rim, rim_degrees;
    bool has_horizon; /* the rim is a horizon, or the far side's one point, rather than a cut */
};

/* Gives NULL for a CRS that is not a projection. `wide` keeps more of one that has no end, such as
 * Mercator's. The caller frees the globe either way. */
hl_status hl_globe_open(const char *crs, double unit, bool wide, hl_globe **globe, hl_error *error);
void hl_globe_free(hl_globe *globe);
/* False when out of memory. */
bool hl_find_rim(hl_globe *globe);

/* The degrees of a point on the map, or NaN for one that is off the world. */
hl_point hl_degrees_at(const hl_globe *globe, hl_point p);
/* A unit vector to the north at a point of the map; zero where there is none. */
hl_point hl_north_at(const hl_globe *globe, hl_point p);

/* Where a feature's projected paths jump, vanish, or run along a seam that the map does not have, gives it
 * new ones. `source` has its points as they were. False when out of memory. */
bool hl_mend_feature(hl_plot *plot, const hl_transform *transform, hl_sheet_feature *feature,
                     const hl_point *source);

/* How the loose ends of a polygon's broken rings are joined. */
typedef struct {
    hl_point at;
    uint32_t end; /* twice its piece's number, plus one for the piece's last point */
    double place; /* along the rim, in its points */
} hl_loose_end;

typedef struct {
    uint32_t partner;
    double from, to; /* the stretch of the rim that leads there, which may wrap; NaN for a straight line */
} hl_closure;

/* Whether a polygon holds a point, in degrees. */
typedef bool (*hl_holds_degrees)(void *polygon, hl_point degrees);

/* Fills `closures[end]` for each of an even count of ends, which it reorders. False when out of memory. */
bool hl_pair_loose_ends(const hl_globe *globe, hl_loose_end *ends, size_t count, hl_holds_degrees holds,
                        void *polygon, hl_closure *closures);

#endif
