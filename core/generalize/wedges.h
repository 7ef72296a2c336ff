/* The wedges of several points, which advance along a tube together. One wedge alone keeps a processor
 * waiting for square roots at branches that it cannot predict. */
#ifndef HL_GENERALIZE_WEDGES_H
#define HL_GENERALIZE_WEDGES_H

#include "geometry/ground/tube.h"

enum { HL_MOST_WEDGES = 12 }; /* a multiple of the four that vector code takes at a time */

/* Each array has one member of hl_wedge for all of them. Sets of wedges have a bit for each. */
typedef struct {
    size_t count;
    unsigned open;                  /* those that a step may still get through */
    double element[HL_MOST_WEDGES]; /* the tube's, at which the tip stands */
    double tip_x[HL_MOST_WEDGES], tip_y[HL_MOST_WEDGES];
    double right_x[HL_MOST_WEDGES], right_y[HL_MOST_WEDGES], left_x[HL_MOST_WEDGES], left_y[HL_MOST_WEDGES];
    double axis_x[HL_MOST_WEDGES], axis_y[HL_MOST_WEDGES], farthest[HL_MOST_WEDGES];
} hl_wedges;

typedef struct {
    /* The open wedges that hold a point, and have seen nothing more than `radius` beyond it. */
    unsigned (*reaching)(const hl_wedges *wedges, hl_point point, double radius);
    /* Adds an element to the wedges whose tips are before it, and closes those that no step can get past. */
    void (*narrow)(hl_wedges *wedges, const hl_tube *tube, size_t element);
} hl_wedge_functions;

/* The two agree bit for bit. The second is the first where the processor has no AVX2. */
hl_wedge_functions hl_plain_wedge_functions(void);
hl_wedge_functions hl_fastest_wedge_functions(void);

/* Adds a wedge that has seen nothing. The set starts as all zeros, and is emptied by hl_clear_wedges. */
static inline void hl_open_wedge(hl_wedges *wedges, size_t element, hl_point tip)
{
    size_t i = wedges->count++;
    wedges->open |= 1U << i;
    wedges->element[i] = (double)element;
    wedges->tip_x[i] = tip.x;
    wedges->tip_y[i] = tip.y;
    wedges->right_x[i] = wedges->right_y[i] = wedges->left_x[i] = wedges->left_y[i] = 0;
    wedges->axis_x[i] = wedges->axis_y[i] = wedges->farthest[i] = 0;
}

static inline void hl_clear_wedges(hl_wedges *wedges)
{
    wedges->count = wedges->open = 0;
}

static inline hl_point hl_wedge_tip(const hl_wedges *wedges, size_t i)
{
    return (hl_point){wedges->tip_x[i], wedges->tip_y[i]};
}

#endif
