/* The heights to contour. A height's rank is the number of levels at or below it, so a height that equals a
 * level counts as above it. That is the one rule for ties. */
#ifndef HL_CONTOUR_TRACE_LEVELS_H
#define HL_CONTOUR_TRACE_LEVELS_H

#include "base/array.h"
#include "base/elementary.h"
#include "hyperline/contour.h"

enum { HL_MAX_LEVELS = 100000 };

/* Starts as all zeros. */
typedef struct {
    hl_doubles values;
    size_t listed; /* how many were given as a list */
    bool *is_index;
    double base, step; /* if the levels are even steps and no others; else a step of 0 */
} hl_levels;

/* Reads the options' list of levels, if they have one. */
hl_status hl_levels_list(hl_levels *levels, const hl_contour_options *options, hl_error *error);
/* The interval of 1, 2, 2.5 or 5 times a power of ten that gives about 20 levels. */
double hl_round_interval(double lowest, double highest);
/* Adds the report's steps and the options' powers, through the report's range of heights and as far again
 * each way, where the surface may overshoot. `advice` ends the refusal of too many. */
hl_status hl_levels_complete(hl_levels *levels, const hl_contour_options *options,
                             const hl_contour_report *report, const char *advice, hl_error *error);
void hl_levels_free(hl_levels *levels);

/* False if it is quick to tell that none of these heights equals a level. */
bool hl_may_equal_level(const hl_levels *levels, const double *heights, size_t count);

/* The nearest whole number, below 2^51, in a form that loops can be vectorized with. */
static inline double hl_whole(double number)
{
    return number + 0x1.8p52 - 0x1.8p52;
}

/* The distance to the nearest other level. */
double hl_level_gap(const hl_levels *levels, uint32_t level);

/* For a rank that is known to be from `least` to `most`. */
static inline uint32_t hl_rank_within(const hl_levels *levels, double height, uint32_t least, uint32_t most)
{
    while (least < most) {
        uint32_t middle = (least + most) / 2;
        if (levels->values.at[middle] <= height)
            least = middle + 1;
        else
            most = middle;
    }
    return least;
}

static inline uint32_t hl_rank(const hl_levels *levels, double height)
{
    return hl_rank_within(levels, height, 0, (uint32_t)levels->values.count);
}

/* The least height of a rank, and the least of the next. */
static inline double hl_rank_floor(const hl_levels *levels, uint32_t rank)
{
    return rank > 0 ? levels->values.at[rank - 1] : -INFINITY;
}

static inline double hl_rank_ceiling(const hl_levels *levels, uint32_t rank)
{
    return rank < levels->values.count ? levels->values.at[rank] : INFINITY;
}

/* Quick where the rank is `likely` or next to it. */
static inline uint32_t hl_rank_near(const hl_levels *levels, double height, uint32_t likely)
{
    if (height >= hl_rank_ceiling(levels, likely))
        likely++;
    else if (height < hl_rank_floor(levels, likely))
        likely--;
    if (height >= hl_rank_floor(levels, likely) && height < hl_rank_ceiling(levels, likely))
        return likely;
    return hl_rank(levels, height);
}

#endif
