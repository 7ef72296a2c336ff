/* The lattices on which packed vertices lie, and the family of hyperbolas that steps across them.
 * Everything here is part of the file format. */
#ifndef HL_PACK_LATTICE_H
#define HL_PACK_LATTICE_H

#include "geometry/ground/trace.h"

/* A cell, in tolerances. Every point is within the tolerance of one of the coarse lattice, which has every
 * fourth row and column: 4 * 0.352 / sqrt(2) is just below HL_REACH. */
#define HL_CELL 0.352
enum { HL_COARSE = 4 };

typedef struct {
    int64_t x, y;
} hl_lattice_point;

/* The cell's size in coordinate units. */
static inline hl_point hl_lattice(double tolerance, unsigned level, unsigned zone)
{
    double cell = tolerance * HL_CELL * hl_level_scale(level);
    return (hl_point){cell * hl_zone_stretch(zone), cell};
}

/* The nearest whole number; 0 past the reach of any lattice. */
static inline int64_t hl_nearest(double value)
{
    if (!(fabs(value) < 0x1p50))
        return 0;
    int64_t truncated = (int64_t)(value + 0.5);
    return (double)truncated > value + 0.5 ? truncated - 1 : truncated;
}

static inline hl_lattice_point hl_to_cells(hl_point p, hl_point cell)
{
    return (hl_lattice_point){hl_nearest(p.x / cell.x), hl_nearest(p.y / cell.y)};
}

static inline hl_point hl_from_cells(hl_lattice_point p, hl_point cell)
{
    return (hl_point){(double)p.x * cell.x, (double)p.y * cell.y};
}

static inline bool hl_is_coarse(hl_lattice_point p)
{
    return p.x % HL_COARSE == 0 && p.y % HL_COARSE == 0;
}

/* The direction from one lattice point to another, as a vector of length 2^14; +x if they are the same. */
static inline hl_lattice_point hl_heading(hl_lattice_point from, hl_lattice_point to)
{
    int64_t x = to.x - from.x, y = to.y - from.y;
    if (!x && !y)
        return (hl_lattice_point){1 << 14, 0};
    int shift = hl_bit_length((uint64_t)(llabs(x) | llabs(y))) - 15;
    x = shift > 0 ? x >> shift : x * (1 << -shift);
    y = shift > 0 ? y >> shift : y * (1 << -shift);
    int32_t length = (int32_t)sqrt((double)(x * x + y * y));
    return (hl_lattice_point){(int32_t)x * (1 << 14) / length, (int32_t)y * (1 << 14) / length};
}

/* A step is a rung, which gives its length, and a member j of the family, which gives its turn:
 * tan(turn / 4) = (j + 1/2) w / (4 length). For small turns that is the hyperbola turn * length = (j + 1/2)
 * w. */
enum { HL_RUNGS = 32, HL_FAMILY_WIDTH = 84 };

/* In sixteenths of a cell, as is HL_FAMILY_WIDTH, which is w. */
extern const int32_t hl_ladder[HL_RUNGS];

/* Members run from -count to count - 1, which is all the way round. */
static inline int32_t hl_member_count(unsigned rung)
{
    return (8 * hl_ladder[rung] + HL_FAMILY_WIDTH) / (2 * HL_FAMILY_WIDTH);
}

static inline hl_lattice_point hl_family_step(hl_lattice_point from, hl_lattice_point heading, unsigned rung,
                                              int32_t member)
{
    int64_t length = hl_ladder[rung], p = (2 * (int64_t)member + 1) * HL_FAMILY_WIDTH, q = 8 * length;
    /* The cosine and sine of half the turn are rational in the tangent of a quarter of it. */
    int64_t c = (q * q - p * p) * 32768 / (q * q + p * p), s = p * q * 65536 / (q * q + p * p);
    int64_t ahead = (c * c - s * s) * length >> 20, left = 2 * c * s * length >> 20;
    return (hl_lattice_point){from.x + ((ahead * heading.x - left * heading.y + (1 << 27)) >> 28),
                              from.y + ((ahead * heading.y + left * heading.x + (1 << 27)) >> 28)};
}

/* A direction lies between the steps of this member and of the one before it. */
static inline int32_t hl_member_beside(hl_point direction, hl_lattice_point heading, unsigned rung)
{
    /* tan(turn / 4), by halving the angle twice. */
    hl_point turn = hl_in_frame(direction, (hl_point){(double)heading.x, (double)heading.y});
    double length = hl_norm(turn), half = fabs(length + turn.x), below = half + sqrt(2 * length * half);
    double quarter = below > fabs(turn.y) ? turn.y / below : 1;
    return (int32_t)hl_nearest(quarter * hl_ladder[rung] * (4.0 / HL_FAMILY_WIDTH));
}

/* Above any count of members, so that a code is above zero. */
enum { HL_MEMBER_BIAS = 65536 };

/* hl_vertex.code for a family step. */
static inline int32_t hl_family_code(unsigned rung, int32_t member)
{
    return (member + HL_MEMBER_BIAS) * HL_RUNGS + (int32_t)rung;
}

/* The nearest point of the coarse lattice, or the point itself where it has to be exact. */
hl_vertex hl_snap(const hl_gauge *gauge, hl_point point, unsigned level, unsigned zone);
/* The same for a guide's vertex, on the fine lattice if the guide's share leaves no room for the coarse. */
hl_vertex hl_snap_vertex(const hl_guide *guide, size_t vertex, unsigned level, unsigned zone);

#endif
