/* The box of LOCK. Clipping and text leave a point a few digits from a side, so that counts as on it. */
#ifndef HL_TOPOLOGY_LOCK_BOX_H
#define HL_TOPOLOGY_LOCK_BOX_H

#include "geometry/plane/plane.h"

static inline double hl_lock_slack(const hl_box *box)
{
    return 1e-13 * (fabs(box->xmin) + fabs(box->ymin) + fabs(box->xmax) + fabs(box->ymax));
}

/* A bit for each side that the point is on. `box` may be NULL. */
static inline unsigned hl_lock_sides(const hl_box *box, hl_point p)
{
    double slack = box ? hl_lock_slack(box) : 0;
    if (!box || !hl_box_holds(hl_box_grown(*box, slack), p))
        return 0;
    unsigned sides = 0;
    if (p.x <= box->xmin + slack)
        sides |= 1;
    if (p.y <= box->ymin + slack)
        sides |= 2;
    if (p.x >= box->xmax - slack)
        sides |= 4;
    if (p.y >= box->ymax - slack)
        sides |= 8;
    return sides;
}

static inline bool hl_lock_encloses(const hl_box *box, hl_point p)
{
    return hl_box_holds(*box, p) && !hl_lock_sides(box, p);
}

#endif
