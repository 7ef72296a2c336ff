/* The direction of a curve at each knot of a piece: a run of chords with no corner inside it. */
#ifndef HL_SMOOTH_CURVE_TANGENTS_H
#define HL_SMOOTH_CURVE_TANGENTS_H

#include "geometry/plane/plane.h"
#include "hyperline/smooth.h"

typedef struct {
    const hl_point *chords; /* in true shape */
    size_t count;
    bool closed;
    hl_point start, end; /* unit directions, or zero for a free end */
} hl_piece;

static inline bool hl_is_given(hl_point direction)
{
    return direction.x != 0 || direction.y != 0;
}

/* Puts the directions that are given in place of the first and the last of a piece's tangents. */
static inline void hl_use_given_ends(const hl_piece *piece, hl_point *tangents)
{
    if (hl_is_given(piece->start))
        tangents[0] = piece->start;
    if (hl_is_given(piece->end))
        tangents[piece->count] = piece->end;
}

/* Akima's methods and the French curve. Fills count + 1 unit tangents. With `function`, y is one of x. */
void hl_local_tangents(hl_smooth_method method, bool function, const hl_piece *piece, hl_point *tangents);

/* The spline's form fails as a direction nears a right angle to its chord. So it stays within 75 degrees, and
 * a turn of more than 140 has to be a corner. */
#define HL_SPLINE_LEAN_COSINE 0.25881904510252074
#define HL_SPLINE_TURN_COSINE (-0.766)

/* The Wilson-Fowler spline. With `warm`, it starts from the tangents that are there. False when out of
 * memory. */
bool hl_spline_tangents(const hl_piece *piece, bool warm, hl_point *tangents, hl_bytes *scratch);

/* The length of a handle that makes a span a cubic function along its chord. */
static inline double hl_spline_handle(hl_point chord, hl_point tangent)
{
    double length = hl_norm(chord), cosine = hl_dot(chord, tangent) / length;
    return length / 3 / HL_MAX(cosine, HL_SPLINE_LEAN_COSINE);
}

#endif
