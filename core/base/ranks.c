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

/* Whether the first `length` characters of `item` are the same number as `value`, such as 2.0 and 2. */
static bool is_same_number(const char *value, const char *item, size_t length)
{
    char text[32]; /* room for all the digits of a double */
    double wanted = 0, number = 0;
    if (length >= sizeof text || !hl_parse_number(value, &wanted))
        return false;
    hl_format(text, sizeof text, "%.*s", (int)length, item);
    return hl_parse_number(text, &number) && number == wanted;
}

/* The place of a value in a list that is joined by '/', from 0; or -1. */
static int place_in(const char *list, const char *value, bool (*matches)(const char *, const char *, size_t))
{
    for (int place = 0;; place++) {
        size_t length = strcspn(list, "/");
        if (matches(value, list, length))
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
        int place = place_in(ranks, value, hl_is_name);
        if (place < 0)
            place = place_in(ranks, value, is_same_number);
        return place < 0 ? -INFINITY : -(double)place;
    }
    if (hl_parse_number(value, &number))
        return number;
    for (size_t i = 0; i < HL_COUNT(highways); i++)
        if (place_in(highways[i], value, hl_is_name) >= 0)
            return -(double)i;
    return -INFINITY;
}
