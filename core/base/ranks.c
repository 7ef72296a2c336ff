#include "base/ranks.h"

#include "base/array.h"
#include "base/elementary.h"
#include "base/text.h"
#include "hyperline/options.h"

/* From the most important. A slip road, such as primary_link, goes with its road. */
static const char *const highways[] = {"motorway/trunk/motorway_link/trunk_link",
                                       "primary/primary_link",
                                       "secondary/secondary_link",
                                       "tertiary/tertiary_link",
                                       "unclassified/residential/living_street/road/busway",
                                       "service/pedestrian/track",
                                       "cycleway/bridleway/footway/path/steps"};

/* The place of a value in a list that is joined by '/', from 0; or -1. */
static int place_in(const char *list, const char *value)
{
    for (int place = 0;; place++) {
        size_t length = strcspn(list, "/");
        if (hl_is_name(value, list, length))
            return place;
        if (!list[length])
            return -1;
        list += length + 1;
    }
}

double hl_importance_of(const char *value, const char *ranks)
{
    double number = 0;
    if (ranks) {
        int place = place_in(ranks, value);
        return place < 0 ? -INFINITY : -(double)place;
    }
    if (hl_parse_number(value, &number))
        return number;
    for (size_t i = 0; i < HL_COUNT(highways); i++)
        if (place_in(highways[i], value) >= 0)
            return -(double)i;
    return -INFINITY;
}
