/* All that the library asks about coordinate reference systems, with hl_ground_from_crs in units.h.
 *
 * crs_by_proj.c answers through PROJ. The Python wheel carries no PROJ, and links a file that asks pyproj. */
#ifndef HL_GEOMETRY_GROUND_CRS_H
#define HL_GEOMETRY_GROUND_CRS_H

#include "hyperline/units.h"

/* The way from one CRS to another. Only one thread may use it at a time. */
typedef struct hl_crs_operation hl_crs_operation;

/* A NULL `from` is the lon/lat in degrees that `to` is based on, and the reverse. The operation is NULL if
 * the two are the same. */
hl_status hl_crs_operation_new(const char *from, const char *to, hl_crs_operation **operation,
                               hl_error *error);
/* A point that has no place in the other CRS gets a coordinate that is not finite. */
void hl_crs_operation_apply(hl_crs_operation *operation, hl_point *points, size_t count);
/* `operation` may be NULL. */
void hl_crs_operation_free(hl_crs_operation *operation);

typedef struct {
    double semi_major;     /* of its ellipsoid, in metres; 0 if the CRS is not a projection */
    char definition[1024]; /* as a PROJ string; empty if it has none */
} hl_projected_crs;

hl_status hl_crs_describe_projected(const char *crs, hl_projected_crs *projected, hl_error *error);

#endif
