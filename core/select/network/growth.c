#include "select/network/growth.h"

void hl_forget_continuous_lines(hl_growth *growth)
{
    growth->lines.count = growth->line_ends.count = 0;
    for (size_t link = 0; link < growth->network->links.count; link++) {
        growth->links[link].line = HL_NONE;
        growth->onward[hl_end_of(link, 0)] = growth->onward[hl_end_of(link, 1)] = HL_NONE;
    }
}

bool hl_growth_init(hl_growth *growth, const hl_network *network)
{
    size_t count = network->links.count;
    *growth = (hl_growth){network, network->spacing.size, HL_NEW(hl_link_state, count),
                          HL_NEW(uint32_t, network->junction_count), .onward = HL_NEW(uint32_t, 2 * count)};
    if (!growth->links || !growth->kept_ends || !growth->onward)
        return false;
    hl_forget_continuous_lines(growth);
    return HL_RESERVE(growth->history, count) && hl_clearance_init(&growth->clearance, network) &&
           hl_search_init(&growth->search, network);
}

void hl_growth_free(hl_growth *growth)
{
    free(growth->links);
    free(growth->kept_ends);
    free(growth->history.at);
    free(growth->onward);
    free(growth->lines.at);
    free(growth->line_ends.at);
    hl_clearance_free(&growth->clearance);
    hl_search_free(&growth->search);
}

bool hl_add_continuous_line(hl_growth *growth, uint32_t start)
{
    hl_continuous_line line = {(uint32_t)growth->line_ends.count, .rank = HL_NONE};
    for (uint32_t end = start; end != HL_NONE && hl_state_at(growth, end)->line == HL_NONE;
         end = growth->onward[hl_other_end(end)]) {
        const hl_link *link = hl_end_link(growth->network, end);
        hl_state_at(growth, end)->line = (uint32_t)growth->lines.count;
        line.count++;
        line.rank = HL_MIN(line.rank, link->rank);
        line.length += link->length;
        if (!HL_PUSH(growth->line_ends, end))
            return false;
    }
    line.weight = line.length;
    return HL_PUSH(growth->lines, line);
}

static int by_importance(const void *first, const void *second)
{
    const hl_continuous_line *a = first, *b = second;
    return a->rank != b->rank ? HL_ORDER(a->rank, b->rank) : HL_ORDER(b->weight, a->weight);
}

void hl_order_continuous_lines(hl_growth *growth)
{
    HL_SORT(growth->lines, by_importance);
    for (uint32_t line = 0; line < growth->lines.count; line++)
        for (size_t i = 0; i < growth->lines.at[line].count; i++)
            hl_state_at(growth, hl_ends_of_line(growth, &growth->lines.at[line])[i])->line = line;
}

void hl_keep_link(hl_growth *growth, uint32_t link)
{
    const hl_link *own = &growth->network->links.at[link];
    if (growth->links[link].kept)
        return;
    growth->links[link].kept = true;
    if (!growth->links[link].was_kept)
        growth->history.at[growth->history.count++] = link;
    growth->links[link].was_kept = true;
    growth->kept_ends[own->junctions[0]]++;
    growth->kept_ends[own->junctions[1]]++;
    hl_clearance_show(&growth->clearance, own);
}

void hl_require_link(hl_growth *growth, uint32_t link)
{
    growth->links[link].required = true;
    hl_keep_link(growth, link);
}

void hl_keep_line(hl_growth *growth, const hl_continuous_line *line, size_t count)
{
    for (size_t i = 0; i < count; i++)
        hl_keep_link(growth, hl_end_arc(hl_ends_of_line(growth, line)[i]));
}

void hl_drop_link(hl_growth *growth, uint32_t link)
{
    const hl_link *own = &growth->network->links.at[link];
    growth->links[link].kept = false;
    hl_clearance_hide(&growth->clearance, own);
    growth->kept_ends[own->junctions[0]]--;
    growth->kept_ends[own->junctions[1]]--;
}

static bool is_better_link(const hl_link_state *a, const hl_link_state *b)
{
    return a->kept != b->kept ? a->kept : a->line < b->line;
}

static void require_link_at(hl_growth *growth, size_t junction)
{
    uint32_t best = HL_NONE;
    HL_EACH_LINK_END (end, growth->network, junction)
        if (best == HL_NONE || is_better_link(hl_state_at(growth, *end), &growth->links[best]))
            best = hl_end_arc(*end);
    hl_require_link(growth, best);
}

static bool stands_alone(const hl_growth *growth, const hl_continuous_line *line)
{
    const uint32_t *ends = hl_ends_of_line(growth, line);
    double clear = 0;
    for (size_t i = 0; i < line->count; i++)
        clear +=
            hl_room_for(&growth->clearance, hl_end_link(growth->network, ends[i]), growth->spacing).clear;
    return clear >= line->length / 2;
}

bool hl_keep_lone_and_locked(hl_growth *growth)
{
    const hl_network *network = growth->network;
    bool *is_shown = HL_NEW(bool, network->junction_count);
    if (!is_shown)
        return false;
    HL_EACH (const uint32_t, junction, network->held_junctions)
        require_link_at(growth, *junction);
    HL_EACH (const uint32_t, link, growth->history)
        is_shown[network->components[network->links.at[*link].junctions[0]]] = true;
    HL_EACH (const hl_continuous_line, line, growth->lines) {
        const uint32_t *ends = hl_ends_of_line(growth, line);
        uint32_t component = network->components[hl_junction_at(network, ends[0])];
        if (is_shown[component] || !stands_alone(growth, line))
            continue;
        is_shown[component] = true;
        hl_keep_line(growth, line, line->count);
    }
    free(is_shown);
    return true;
}

bool hl_is_within(hl_growth *growth, uint32_t from, uint32_t to, double limit, uint32_t avoided)
{
    hl_search *search = &growth->search;
    uint32_t at = HL_NONE;
    hl_search_clear(search);
    hl_search_start_at(search, from);
    while ((at = hl_search_next(search, limit)) != HL_NONE && at != to)
        HL_EACH_LINK_END (end, growth->network, at)
            if (hl_state_at(growth, *end)->kept && hl_end_arc(*end) != avoided)
                hl_search_follow(search, *end, hl_end_link(growth->network, *end)->length, 0);
    return at == to;
}
