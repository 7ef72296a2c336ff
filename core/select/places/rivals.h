/* Points are taken by rank, and each stays unless one that has stayed is within the spacing. */
#ifndef HL_SELECT_PLACES_RIVALS_H
#define HL_SELECT_PLACES_RIVALS_H

#include "topology/survey.h"

typedef struct {
    /* These are the caller's. */
    uint32_t number, shape, layer, rank;
    bool must_stay;
    /* On lon/lat a place is a point in space, so that neither the antimeridian nor a pole is special. */
    double at[3];
    double spacing; /* in a straight line, in the units of `at` */
} hl_ranked_place;

/* Starts as all zeros. */
typedef struct {
    HL_ARRAY(hl_ranked_place) list;
    bool are_in_space;
    hl_hash_table kept; /* by their cells, which are as wide as the spacing */
} hl_place_list;

/* These two are false when out of memory or cancelled. */
bool hl_add_place(hl_place_list *places, hl_ranked_place place, hl_point point, const hl_gauge *spacing,
                  const hl_ground *ground);
/* Sets the entry for each place's number to the shape that takes its room, or to HL_NONE if it stays. */
bool hl_find_rivals(hl_place_list *places, hl_team *team, uint32_t *rivals);
void hl_place_list_free(hl_place_list *places);

#endif
