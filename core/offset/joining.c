/* The pieces of a parallel stop close to where they cross, but not exactly there: a mitre stands out a
 * little, and the offset may vary. */
#include "geometry/index/box_tree.h"
#include "geometry/plane/predicates.h"
#include "offset/parallel.h"

/* Pieces belong together within this share of the offset, and are searched for their crossing over this many
 * steps. The widest mitre stands out by a fifth of the offset, and the share is just above that. */
#define JOINING_SHARE 0.25
enum { OVERSHOOT = 24 };

typedef struct {
    const hl_offset_path *pieces;
    hl_indices firsts; /* for each piece, and one more */
    bool *used;
    hl_box_tree starts;
    /* The search for the next piece. */
    hl_point from;
    double least;
    size_t head, best;
} joiner;

static bool consider(void *context, size_t piece)
{
    joiner *self = context;
    double distance = hl_distance(self->from, self->pieces->at[self->firsts.at[piece]].at);
    if ((!self->used[piece] || piece == self->head) && distance <= self->least) {
        self->least = distance;
        self->best = piece;
    }
    return true;
}

/* Ends the path that starts at `first` where it crosses the start of `next`, if it does. Returns how many
 * vertices of `next` are then left behind. */
static size_t meet(hl_offset_path *paths, size_t first, const hl_offset_vertex *next, size_t count)
{
    if (hl_same(HL_LAST(*paths).at, next->at))
        return 1;
    double reach = 2 * fabs(next->offset);
    size_t i = paths->count - 2;
    while (i > first && paths->count - i < OVERSHOOT && hl_distance(paths->at[i].at, next->at) < reach)
        i--;
    for (; i + 1 < paths->count; i++)
        for (size_t k = 0; k + 1 < HL_MIN(count, OVERSHOOT) && hl_distance(next[k].at, next->at) < reach;
             k++) {
            hl_offset_vertex *a = &paths->at[i], *b = a + 1;
            if (hl_segment_contact(a->at, b->at, next[k].at, next[k + 1].at) != HL_CROSSING)
                continue;
            *b = hl_offset_between(
                a, b, hl_foot(hl_crossing_point(a->at, b->at, next[k].at, next[k + 1].at), a->at, b->at));
            paths->count = i + 2;
            return k + 1;
        }
    return hl_distance(HL_LAST(*paths).at, next->at) < 1e-3 * reach ? 1 : 0;
}

static bool close_path(hl_offset_path *paths, size_t first)
{
    size_t behind =
        meet(paths, (first + paths->count) / 2 - 1, paths->at + first, (paths->count - first) / 2);
    hl_offset_vertex *head = paths->at + first;
    if (behind) {
        behind--;
        memmove(head, head + behind, (paths->count - first - behind) * sizeof *head);
        paths->count -= behind;
        head->at = HL_LAST(*paths).at;
        head->starts = true;
        return true;
    }
    hl_offset_vertex last = HL_LAST(*paths);
    last.at = head->at;
    return HL_PUSH(*paths, last);
}

static bool follow(joiner *self, size_t piece, hl_offset_path *paths)
{
    size_t first = paths->count;
    double length = 0;
    for (self->head = piece;; piece = self->best) {
        const hl_offset_vertex *vertices = self->pieces->at + self->firsts.at[piece];
        size_t count = self->firsts.at[piece + 1] - self->firsts.at[piece];
        self->used[piece] = true;
        for (size_t i = paths->count > first ? meet(paths, first, vertices, count) : 0; i < count; i++) {
            if (paths->count > first)
                length += hl_distance(HL_LAST(*paths).at, vertices[i].at);
            if (!HL_PUSH(*paths, vertices[i]))
                return false;
            HL_LAST(*paths).starts = paths->count == first + 1;
        }
        self->from = HL_LAST(*paths).at;
        self->least = JOINING_SHARE * fabs(HL_LAST(*paths).offset);
        self->best = SIZE_MAX;
        /* A path closes on itself only once it has been somewhere. */
        size_t head = self->head;
        bool may_close =
            paths->count - first > 3 && length > 8 * hl_distance(self->from, paths->at[first].at);
        if (!may_close)
            self->head = SIZE_MAX;
        hl_box_tree_search(&self->starts, hl_box_grown(hl_box_between(self->from, self->from), self->least),
                           0, consider, self);
        self->head = head;
        if (self->best == head)
            return close_path(paths, first);
        if (self->best == SIZE_MAX)
            break;
    }
    /* What is left of a mitre's tip, among pieces that were cut out, is no path. */
    if (self->firsts.count > 2 && length < JOINING_SHARE * fabs(paths->at[first].offset))
        paths->count = first;
    return true;
}

bool hl_join_pieces(const hl_offset_path *pieces, hl_offset_path *paths)
{
    joiner self = {pieces};
    bool ok = true;
    for (size_t i = 0; ok && i <= pieces->count; i++)
        if (i == pieces->count || pieces->at[i].starts)
            ok = HL_PUSH(self.firsts, (uint32_t)i);
    size_t count = ok ? self.firsts.count - 1 : 0;
    hl_box *boxes = HL_NEW(hl_box, count);
    self.used = HL_NEW(bool, count);
    for (size_t i = 0; boxes && i < count; i++)
        boxes[i] = hl_box_around(&pieces->at[self.firsts.at[i]].at, 1);
    ok = ok && boxes && self.used && hl_box_tree_build(&self.starts, boxes, count);
    for (size_t piece = 0; ok && piece < count; piece++)
        if (!self.used[piece])
            ok = follow(&self, piece, paths);
    hl_box_tree_free(&self.starts);
    free(boxes);
    free(self.used);
    free(self.firsts.at);
    return ok;
}
