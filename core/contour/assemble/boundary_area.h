/* The inside of hl_boundary. */
#ifndef HL_CONTOUR_ASSEMBLE_BOUNDARY_AREA_H
#define HL_CONTOUR_ASSEMBLE_BOUNDARY_AREA_H

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "contour/assemble/boundary.h"
#include "geometry/index/box_tree.h"

struct hl_boundary {
    GEOSContextHandle_t geos;
    hl_error failure;
    GEOSGeometry *area;
    const GEOSPreparedGeometry *prepared;
    hl_paths rings;
    hl_box_tree tree; /* of the segment that leaves each point of the rings */
    hl_point a, b;    /* the segment that is being cut */
    bool touched;     /* it meets the rings */
    hl_points cuts;
};

#endif
