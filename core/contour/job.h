/* The inside of hl_contours. */
#ifndef HL_CONTOUR_JOB_H
#define HL_CONTOUR_JOB_H

#include "contour/assemble/boundary.h"
#include "contour/trace/sweep.h"

struct hl_contours {
    hl_contouring settings;
    hl_sweep sweep;
    hl_grid grid;          /* for its size and its transform */
    hl_boundary *boundary; /* or NULL */
    const hl_mesh *mesh;   /* of a surface through scattered points; else NULL */
    /* The rest is cleared by rewinding. */
    bool failed;
    size_t next_line, next_rim, next_side;
    uint32_t next_rank;
    hl_paths ready;   /* the pieces of one line, the rings of one band, or a triangle */
    hl_indices order; /* of the rings */
    size_t given;
    hl_paths bounds; /* what `ready` is made from */
    hl_points scratch;
    hl_contour contour;
    HL_ARRAY(hl_path) paths;
    hl_doubles z;
};

#endif
