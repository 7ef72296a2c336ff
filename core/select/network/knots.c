/* Takes out of a grown network what would print as a blot. Nothing that stays is disconnected by it. */
#include "base/sets.h"
#include "select/network/growth.h"

/* In spacings: the perimeter of the smallest loop that shows its inside, and the shortest dead end. */
#define SMALLEST_LOOP 2.2
#define SHORTEST_STUB 1.3
/* Without a limit, a crooked road would be trimmed corner by corner until none was left. */
#define MOST_TRIMMED 2

/* A loop is opened at the link that closed it, which is its least important. */
bool hl_open_knots(hl_growth *growth)
{
    const hl_network *network = growth->network;
    uint32_t *pieces = hl_sets_new(network->junction_count);
    hl_indices closers = {0};
    bool ok = pieces != NULL;
    for (size_t i = 0; ok && i < growth->history.count; i++) {
        const uint32_t *junctions = network->links.at[growth->history.at[i]].junctions;
        if (!growth->links[growth->history.at[i]].kept)
            continue;
        if (hl_set_of(pieces, junctions[0]) == hl_set_of(pieces, junctions[1]))
            ok = HL_PUSH(closers, growth->history.at[i]);
        hl_sets_join(pieces, junctions[0], junctions[1]);
    }
    for (size_t i = closers.count; ok && i-- > 0;) {
        const hl_link *link = &network->links.at[closers.at[i]];
        double rest = SMALLEST_LOOP * growth->spacing - link->length;
        bool is_all_there_is =
            link->junctions[0] == link->junctions[1] && growth->kept_ends[link->junctions[0]] == 2;
        if (!growth->links[closers.at[i]].required && !is_all_there_is &&
            hl_is_within(growth, link->junctions[0], link->junctions[1], rest, closers.at[i]))
            hl_drop_link(growth, closers.at[i]);
    }
    free(pieces);
    free(closers.at);
    return ok && !growth->search.failed;
}

/* A kept end at a junction, other than this one. */
static uint32_t other_kept_end(const hl_growth *growth, size_t junction, uint32_t known)
{
    HL_EACH_LINK_END (end, growth->network, junction)
        if (*end != known && hl_state_at(growth, *end)->kept)
            return *end;
    return HL_NONE;
}

/* The way from a loose end to the first fork or corner. */
typedef struct {
    uint32_t tip, root;
    double length; /* infinite if there is no such place, or if the way there must stay */
} stub;

static stub stub_from(const hl_growth *growth, uint32_t tip)
{
    const hl_network *network = growth->network;
    stub found = {tip};
    for (uint32_t end = other_kept_end(growth, tip, HL_NONE); !hl_state_at(growth, end)->required;) {
        found.root = hl_junction_beyond(network, end);
        found.length += hl_end_link(network, end)->length;
        uint32_t next = other_kept_end(growth, found.root, hl_other_end(end));
        if (next == HL_NONE)
            break;
        if (growth->kept_ends[found.root] > 2 ||
            hl_straightness(network, hl_other_end(end), next) < HL_CORNER_COSINE)
            return found;
        end = next;
    }
    return (stub){tip, HL_NONE, INFINITY};
}

/* A long road runs to its end, however soon that comes after its last junction. */
static bool ends_long_road(const hl_growth *growth, uint32_t tip)
{
    return hl_degree(growth->network, tip) == 1 &&
           hl_state_at(growth, other_kept_end(growth, tip, HL_NONE))->is_on_long_road;
}

static int by_length(const void *first, const void *second)
{
    const stub *a = first, *b = second;
    return HL_ORDER(a->length, b->length);
}

/* The length of a stub that lies right beside other roads. */
static double twin_length(hl_growth *growth, const hl_indices *links)
{
    const hl_link *all = growth->network->links.at;
    double beside = 0;
    HL_EACH (const uint32_t, link, *links)
        hl_clearance_hide(&growth->clearance, &all[*link]);
    HL_EACH (const uint32_t, link, *links)
        beside += hl_room_for(&growth->clearance, &all[*link], HL_TWIN_REACH * growth->spacing).beside;
    HL_EACH (const uint32_t, link, *links)
        hl_clearance_show(&growth->clearance, &all[*link]);
    return beside;
}

static bool list_links(const hl_growth *growth, stub found, hl_indices *links)
{
    links->count = 0;
    for (uint32_t at = found.tip, back = HL_NONE; at != found.root;) {
        uint32_t end = other_kept_end(growth, at, back);
        if (!HL_PUSH(*links, hl_end_arc(end)))
            return false;
        back = hl_other_end(end);
        at = hl_junction_at(growth->network, back);
    }
    return true;
}

/* A stub goes if little of it shows: it is short, or it is the end of one carriageway where the other goes
 * on. */
static bool trim_from(hl_growth *growth, uint32_t tip, hl_indices *links)
{
    double shortest = SHORTEST_STUB * growth->spacing, trimmed = 0;
    while (growth->kept_ends[tip] == 1) {
        stub found = stub_from(growth, tip);
        if (found.root == HL_NONE)
            break;
        if (!list_links(growth, found, links))
            return false;
        double hidden = twin_length(growth, links), shown = found.length - hidden;
        trimmed += shown;
        if (shown >= shortest || trimmed >= MOST_TRIMMED * growth->spacing ||
            (shown > hidden && ends_long_road(growth, tip)))
            break;
        HL_EACH (const uint32_t, link, *links)
            hl_drop_link(growth, *link);
        tip = found.root;
    }
    return true;
}

/* The shortest go first, so that one prong of a fork stays. */
bool hl_trim_stubs(hl_growth *growth)
{
    HL_ARRAY(stub) stubs = {0};
    hl_indices links = {0};
    bool ok = true;
    for (uint32_t tip = 0; ok && tip < growth->network->junction_count; tip++)
        if (growth->kept_ends[tip] == 1)
            ok = HL_PUSH(stubs, stub_from(growth, tip));
    HL_SORT(stubs, by_length);
    HL_EACH (const stub, one, stubs)
        ok = ok && trim_from(growth, one->tip, &links);
    free(links.at);
    free(stubs.at);
    return ok;
}
