#include "topology/remarks.h"

#include <inttypes.h>

#include "base/error.h"
#include "base/text.h"

bool hl_remarks_add(hl_remarks *remarks, const hl_remarks *added)
{
    remarks->steps += added->steps;
    remarks->pinned += added->pinned;
    remarks->squeezed += added->squeezed;
    remarks->braided += added->braided;
    remarks->rule_was_refused |= added->rule_was_refused;
    return HL_APPEND(remarks->invalid, added->invalid.at, added->invalid.count);
}

static void report_invalid(const hl_remarks *remarks, const hl_rules *rules, size_t layer,
                           const hl_work *work)
{
    const hl_map *map = rules->map;
    size_t count = 0, first = SIZE_MAX;
    HL_EACH (const uint32_t, shape, remarks->invalid)
        if (*shape >= map->layers.at[layer].first_shape && *shape < hl_map_layer_end(map, layer)) {
            first = HL_MIN(first, *shape);
            count++;
        }
    const char *name = map->layers.count > 1 ? map->layers.at[layer].name : NULL;
    if (count)
        hl_note(work, "%zu invalid feature%s in %s%s (the first is feature %" PRId64 "), %s", count,
                hl_plural(count), name ? "layer " : "the source", name ? name : "",
                map->shapes->shapes.at[first].id,
                rules->layers.at[layer].terms.mends_polygons
                    ? "whose broken rings are mended, or left out if they enclose nothing"
                    : "carried through without repair");
}

static void report_detail(const hl_remarks *remarks, const hl_rules *rules, const hl_work *work)
{
    const double notable_held_share = 0.05, notable_held_count = 20;
    /* Rivers, streets and GPS traces stay below this share, and a line beside its own copy has 0.8. */
    const double notable_braided_share = 0.5, notable_braided_count = 100;
    double steps = (double)remarks->steps, held = (double)(remarks->pinned + remarks->squeezed),
           braided = (double)remarks->braided;
    const char *remedy = rules->snaps_all ? "a larger SNAP" : "SNAP with the width of the gaps";
    if (held >= fmax(notable_held_share * steps, notable_held_count))
        hl_note(
            work,
            "%.0f%% of the result is held at the source's coordinates, because %s. If those are meant to be "
            "one border, %s would weld them; if the features have nothing to do with each other, give "
            "TOPOLOGY=SELF",
            100 * held / steps,
            remarks->pinned > remarks->squeezed ? "polygons overlap or lines graze each other there"
                                                : "lines pass very close to each other there",
            remedy);
    else if (braided >= fmax(notable_braided_share * steps, notable_braided_count))
        hl_note(
            work,
            "%.0f%% of the result is drawn more finely than asked, because lines run along each other and "
            "cross there. If those are meant to be one line, %s would weld them; if they have nothing to do "
            "with each other, give TOPOLOGY=SELF",
            100 * braided / steps, remedy);
}

void hl_report_remarks(const hl_remarks *remarks, const hl_rules *rules, const hl_work *work)
{
    for (size_t layer = 0; layer < rules->layers.count; layer++)
        report_invalid(remarks, rules, layer, work);
    if (remarks->rule_was_refused)
        hl_note(work, "a rule that leaves features out was not applied, because no way was found to apply it "
                      "and keep the topology");
    report_detail(remarks, rules, work);
}

void hl_remarks_free(hl_remarks *remarks)
{
    free(remarks->invalid.at);
    *remarks = (hl_remarks){0};
}
