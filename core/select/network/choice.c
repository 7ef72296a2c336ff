/* The order of the steps that choose which links of a network stay. */
#include "select/network/growth.h"

/* These were chosen by the figures of docs/benchmarks.md, and by eye at five scales. */
static const hl_branching tributaries = {.reach = 0.8, .least_gain = 0.8};
static const hl_branching lanes = {.reach = 1, .least_gain = 1.5, .corner_cost = 0.2};

static bool branch_out(hl_growth *growth, bool from_kept, hl_branching terms)
{
    hl_indices outlets = {0};
    bool ok = hl_find_outlets(growth, from_kept, &outlets) && hl_grow_branches(growth, &outlets, terms);
    free(outlets.at);
    return ok;
}

/* What the check has refused comes late, so that the rest grows as it did in the last try. */
bool hl_grow_network(hl_growth *growth, bool is_rivers, const bool *refused)
{
    for (uint32_t link = 0; link < growth->network->links.count; link++)
        if (growth->network->links.at[link].is_held)
            hl_require_link(growth, link);
    bool ok = is_rivers ? branch_out(growth, false, tributaries)
                        : hl_grow_roads(growth) && hl_connect_kept(growth, HL_WHERE_WORTHWHILE) &&
                              branch_out(growth, true, lanes);
    for (uint32_t link = 0; refused && link < growth->network->links.count; link++)
        if (refused[link])
            hl_require_link(growth, link);
    return ok && hl_keep_lone_and_locked(growth) &&
           hl_connect_kept(growth, is_rivers ? HL_EVERYWHERE : HL_WITH_SHORT_CUTS) && hl_open_knots(growth) &&
           (is_rivers || hl_trim_stubs(growth));
}
