#include "select/network/search.h"

static bool is_better(hl_offer a, hl_offer b)
{
    return a.rank != b.rank ? a.rank < b.rank : a.cost < b.cost;
}

static bool comes_first(const void *context, uint32_t a, uint32_t b)
{
    const hl_search *search = context;
    return is_better(search->offers.at[a], search->offers.at[b]);
}

bool hl_search_init(hl_search *search, const hl_network *network)
{
    size_t count = network->junction_count;
    *search = (hl_search){network, HL_NEW(uint32_t, count), HL_NEW(uint32_t, count), HL_NEW(bool, count),
                          .heap = {comes_first, search}};
    for (size_t i = 0; search->best && i < count; i++)
        search->best[i] = HL_NONE;
    return search->best && search->back && search->taken;
}

void hl_search_free(hl_search *search)
{
    free(search->best);
    free(search->back);
    free(search->taken);
    free(search->offers.at);
    free(search->heap.items.at);
}

void hl_search_clear(hl_search *search)
{
    HL_EACH (const hl_offer, offer, search->offers) {
        search->best[offer->junction] = HL_NONE;
        search->taken[offer->junction] = false;
    }
    search->offers.count = search->heap.items.count = 0;
}

static void make_offer(hl_search *search, hl_offer offer, uint32_t back)
{
    uint32_t best = search->best[offer.junction], number = (uint32_t)search->offers.count;
    if (search->taken[offer.junction] || (best != HL_NONE && !is_better(offer, search->offers.at[best])))
        return;
    if (!HL_PUSH(search->offers, offer) || !hl_heap_push(&search->heap, number)) {
        search->failed = true;
        return;
    }
    search->best[offer.junction] = number;
    search->back[offer.junction] = back;
}

void hl_search_start_at(hl_search *search, uint32_t junction)
{
    make_offer(search, (hl_offer){junction}, HL_NONE);
}

void hl_search_follow(hl_search *search, uint32_t end, double cost, uint32_t rank)
{
    const hl_network *network = search->network;
    double total = hl_search_cost(search, hl_junction_at(network, end)) + cost;
    make_offer(search, (hl_offer){hl_junction_beyond(network, end), rank, total}, hl_other_end(end));
}

uint32_t hl_search_next(hl_search *search, double limit)
{
    while (search->heap.items.count && !search->failed) {
        hl_offer offer = search->offers.at[hl_heap_pop(&search->heap)];
        if (offer.cost > limit)
            break;
        if (!search->taken[offer.junction]) {
            search->taken[offer.junction] = true;
            return offer.junction;
        }
    }
    return HL_NONE;
}
