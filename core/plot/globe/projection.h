/* Moving points from one CRS to another. */
#ifndef HL_PLOT_GLOBE_PROJECTION_H
#define HL_PLOT_GLOBE_PROJECTION_H

#include "base/threads.h"
#include "geometry/ground/crs.h"
#include "geometry/plane/plane.h"

/* Starts as all zeros, which leaves points as they are. Each thread has its own copy of the operation. */
typedef struct {
    int threads;
    /* If not 0, a power of two: points are interpolated between the corners of squares of this side. */
    double cell;
    hl_crs_operation *operations[HL_MAX_THREADS];
} hl_projection;

/* A NULL `from` is the lon/lat in degrees that `to` is based on, and the reverse. The caller frees it either
 * way. */
hl_status hl_projection_init(hl_projection *projection, const char *from, const char *to, int threads,
                             hl_error *error);
/* A point that has no place in the other CRS becomes NaN. */
void hl_project(const hl_projection *projection, hl_point *points, size_t count);
/* The same for one point, which is never interpolated. */
hl_point hl_project_point(const hl_projection *projection, hl_point p);
void hl_projection_free(hl_projection *projection);

typedef struct {
    double radius;   /* of the globe, in the map's units; 0 if the CRS is not a projection */
    hl_point centre; /* in degrees; zero where its definition names none */
    hl_point origin; /* the false easting and northing */
    bool transverse; /* it is a transverse Mercator */
} hl_projection_facts;

/* `unit` is the CRS's, in metres. */
hl_status hl_describe_projection(const char *crs, double unit, hl_projection_facts *facts, hl_error *error);

/* The lon/lat of data, in degrees, both as it is and with western longitudes past 180. Starts as two empty
 * boxes. */
typedef struct {
    hl_box boxes[2];
} hl_lonlat_range;

void hl_lonlat_add(hl_lonlat_range *range, hl_point degrees);
hl_box hl_lonlat_box(const hl_lonlat_range *range);

/* Writes a projection in metres that keeps the shapes of this range. Returns true if it is of the whole
 * world, where no scale holds everywhere. */
bool hl_choose_projection(hl_box degrees, const hl_ground *ground, char *crs, size_t size);

#endif
