#include "topology/cells/trim.h"

/* So many cuts are tried each way, which finds the edge of a seam to within a few percent. */
enum { CUTS = 32 };
/* A cut has to spare at least this many samples, a thirtieth of a full cell, to be worth another task. */
#define LEAST_GAIN 15
/* What a cut crosses is left for yet another pass, which costs about this many times its share of the load.
 */
#define COST_OF_CROSSING 4

typedef struct {
    const hl_cell_layout *old;
    const hl_backlog *backlog;
    hl_gauge margin;
    hl_cell_layout made;
} trimmer;

/* A box, with the samples in it. */
typedef struct {
    hl_box box;
    hl_point *samples;
    size_t count;
} share;

typedef struct {
    const hl_backlog *backlog;
    hl_box hull;
    size_t count;
} backlog_search;

static bool take_box(void *context, size_t item)
{
    backlog_search *search = context;
    search->hull = hl_box_join(search->hull, search->backlog->boxes.at[item]);
    search->count++;
    return true;
}

static backlog_search backlog_in(const trimmer *self, hl_box box)
{
    backlog_search search = {self->backlog, HL_EMPTY_BOX};
    hl_box_tree_search(&self->backlog->tree, box, 0, take_box, &search);
    return search;
}

/* What is needed of a box, which is empty if that is nothing. */
static hl_box trimmed(const trimmer *self, hl_box box)
{
    backlog_search found = backlog_in(self, box);
    if (!found.count)
        return HL_EMPTY_BOX;
    return hl_box_overlap(box, hl_box_widened(found.hull, hl_reach_around(&self->margin, found.hull)));
}

static size_t count_in(share whole, hl_box box)
{
    size_t count = 0;
    for (size_t i = 0; i < whole.count; i++)
        if (hl_box_holds(box, whole.samples[i]))
            count++;
    return count;
}

/* Brings the samples that are in a box to the front. */
static share share_in(share whole, hl_box box)
{
    share part = {box, whole.samples};
    for (size_t i = 0; i < whole.count; i++)
        if (hl_box_holds(box, whole.samples[i])) {
            HL_SWAP(hl_point, whole.samples[part.count], whole.samples[i]);
            part.count++;
        }
    return part;
}

/* Finds the cut that leaves the least load in its trimmed halves. False if none is worth making. */
static bool find_cut(const trimmer *self, share whole, hl_box halves[2])
{
    hl_box box = whole.box;
    double most = (double)whole.count - LEAST_GAIN, least = most;
    double load_of_box = (double)whole.count / (double)backlog_in(self, box).count;
    for (int i = 0; least > 0 && i < 2 * CUTS; i++) {
        hl_box lower = box, upper = box;
        hl_point at = hl_between(hl_box_corner(box, 0), hl_box_corner(box, 2), (i % CUTS + 0.618) / CUTS);
        if (i < CUTS)
            lower.xmax = upper.xmin = at.x;
        else
            lower.ymax = upper.ymin = at.y;
        double cost =
            (double)(count_in(whole, trimmed(self, lower)) + count_in(whole, trimmed(self, upper))) +
            COST_OF_CROSSING * load_of_box * (double)backlog_in(self, hl_box_overlap(lower, upper)).count;
        if (cost < least) {
            least = cost;
            halves[0] = lower;
            halves[1] = upper;
        }
    }
    return least < most;
}

static bool add_strips(trimmer *self, share whole)
{
    hl_cell_layout *made = &self->made;
    size_t number = made->regions.count;
    hl_box halves[2] = {0};
    share needed = share_in(whole, trimmed(self, whole.box));
    if (!HL_PUSH(made->regions, (hl_region){needed.box, HL_NONE, HL_NONE}))
        return false;
    if (!hl_backlog_meets(self->backlog, whole.box))
        return true;
    if (!find_cut(self, needed, halves)) {
        made->regions.at[number].cell = (uint32_t)made->cells.count;
        return HL_PUSH(made->cells, needed.box);
    }
    if (!add_strips(self, share_in(needed, halves[0])))
        return false;
    made->regions.at[number].upper = (uint32_t)made->regions.count;
    return add_strips(self, share_in(needed, halves[1]));
}

static bool add_region(trimmer *self, uint32_t old, share around)
{
    const hl_region *region = &self->old->regions.at[old];
    hl_cell_layout *made = &self->made;
    size_t number = made->regions.count;
    share own = share_in(around, region->box);
    if (region->upper == HL_NONE)
        return add_strips(self, own);
    if (!HL_PUSH(made->regions, *region) || !add_region(self, old + 1, own))
        return false;
    made->regions.at[number].upper = (uint32_t)made->regions.count;
    return add_region(self, region->upper, own);
}

bool hl_trim_cells(hl_cell_layout *layout, hl_points *samples, const hl_backlog *backlog, hl_gauge margin)
{
    trimmer self = {layout, backlog, margin, {.oversized = layout->oversized}};
    bool ok = add_region(&self, 0, (share){layout->regions.at->box, samples->at, samples->count});
    hl_cell_layout_free(layout);
    *layout = self.made;
    return ok;
}
