/* Dijkstra's search for the cheapest ways through a network. The caller takes each junction in turn, and
 * offers the links that may be followed from it. Starting again costs no more than the last search did. */
#ifndef HL_SELECT_NETWORK_SEARCH_H
#define HL_SELECT_NETWORK_SEARCH_H

#include "base/heap.h"
#include "select/network/network.h"

typedef struct {
    uint32_t junction;
    uint32_t rank; /* an offer of a better rank is taken first, whatever it costs */
    double cost;
} hl_offer;

/* It must stay where it is, since the heap points at it. */
typedef struct {
    const hl_network *network;
    /* For each junction: */
    uint32_t *best; /* its place among the offers, or HL_NONE */
    uint32_t *back; /* the end there of the link that leads back, or HL_NONE at a start */
    bool *taken;
    HL_ARRAY(hl_offer) offers;
    hl_heap heap;
    bool failed; /* it has run out of memory, and finds nothing more */
} hl_search;

/* False when out of memory. The caller frees the search either way. */
bool hl_search_init(hl_search *search, const hl_network *network);
void hl_search_free(hl_search *search);

void hl_search_clear(hl_search *search);
void hl_search_start_at(hl_search *search, uint32_t junction);
/* Offers the way along a link from an end at a junction that has been taken, for this much more. */
void hl_search_follow(hl_search *search, uint32_t end, double cost, uint32_t rank);
/* Takes the next junction. HL_NONE if there is none within the limit. */
uint32_t hl_search_next(hl_search *search, double limit);

/* For a junction that has been taken. */
static inline double hl_search_cost(const hl_search *search, uint32_t junction)
{
    return search->offers.at[search->best[junction]].cost;
}

#endif
