/* Gives each hole its shell. Due west of a hole's westmost vertex, the first ring met is that shell, or is
 * another of its holes. */
#include "contour/assemble/bands.h"
#include "geometry/index/box_tree.h"

enum { RUN_SEGMENTS = 16 };

typedef struct {
    size_t first, count; /* segments */
    uint32_t ring;
} run;

typedef struct {
    const hl_paths *rings;
    HL_ARRAY(run) runs;
    hl_box_tree tree;
    double west; /* of everything */
    hl_point from;
    double nearest;
    uint32_t hole, met;
} search;

static bool index_rings(search *s)
{
    HL_ARRAY(hl_box) boxes = {0};
    bool ok = true;
    for (uint32_t ring = 0; ring < s->rings->ends.count; ring++)
        for (size_t i = hl_paths_start(s->rings, ring), end = s->rings->ends.at[ring] - 1; ok && i < end;
             i += RUN_SEGMENTS) {
            run own = {i, HL_MIN(end - i, RUN_SEGMENTS), ring};
            hl_box box = hl_box_around(s->rings->points.at + i, own.count + 1);
            s->west = fmin(s->west, box.xmin);
            ok = HL_PUSH(s->runs, own) && HL_PUSH(boxes, box);
        }
    ok = ok && hl_box_tree_build(&s->tree, boxes.at, boxes.count);
    free(boxes.at);
    return ok;
}

/* The band is on the left of every ring, so only a segment that runs south can be the first met. */
static bool meet_run(void *context, size_t item)
{
    search *s = context;
    const run *own = &s->runs.at[item];
    for (const hl_point *a = s->rings->points.at + own->first, *end = a + own->count; a < end; a++) {
        if (!(a[0].y > s->from.y && a[1].y <= s->from.y) || own->ring == s->hole)
            continue;
        double x = a[1].x + (s->from.y - a[1].y) / (a[0].y - a[1].y) * (a[0].x - a[1].x);
        if (x >= s->nearest && x < s->from.x) {
            s->nearest = x;
            s->met = own->ring;
        }
    }
    return true;
}

/* Looks four times as far each time, so that the work depends on what is near. */
static uint32_t ring_west_of(search *s, uint32_t hole)
{
    hl_path path = hl_paths_at(s->rings, hole);
    hl_box box = hl_box_around(path.points, path.count);
    size_t westmost = 0;
    while (path.points[westmost].x > box.xmin)
        westmost++;
    s->from = path.points[westmost];
    s->hole = hole;
    s->met = HL_NONE;
    s->nearest = s->from.x;
    for (int looks = 0; s->met == HL_NONE && s->nearest >= s->west; looks++) {
        s->nearest = s->from.x - ldexp(fmax(box.xmax - box.xmin, box.ymax - box.ymin), 2 * looks);
        hl_box_tree_search(&s->tree, (hl_box){s->nearest, s->from.y, s->from.x, s->from.y}, 0, meet_run, s);
    }
    return s->met;
}

/* Fills the shell of each ring: itself, for a shell, and HL_NONE for a hole whose shell was only a speck. */
static bool find_shells(const hl_paths *rings, uint32_t *shells)
{
    uint32_t count = (uint32_t)rings->ends.count, shell_count = 0, last_shell = HL_NONE;
    for (uint32_t i = 0; i < count; i++) {
        hl_path ring = hl_paths_at(rings, i);
        shells[i] = HL_NONE;
        if (hl_ring_area2(ring.points, ring.count) > 0) {
            shells[i] = last_shell = i;
            shell_count++;
        }
    }
    search s = {.rings = rings, .west = INFINITY};
    bool ok = shell_count < 2 || shell_count == count || index_rings(&s);
    for (uint32_t i = 0; ok && i < count; i++)
        if (shells[i] == HL_NONE)
            shells[i] = shell_count < 2 ? last_shell : ring_west_of(&s, i);
    for (uint32_t i = 0; ok && i < count; i++) {
        uint32_t shell = i;
        while (shell != HL_NONE && shells[shell] != shell)
            shell = shells[shell];
        for (uint32_t at = i, next; at != shell; at = next) {
            next = shells[at];
            shells[at] = shell;
        }
    }
    hl_box_tree_free(&s.tree);
    free(s.runs.at);
    return ok;
}

bool hl_nest_rings(const hl_paths *rings, hl_indices *order)
{
    uint32_t count = (uint32_t)rings->ends.count, *shells = HL_NEW(uint32_t, 2 * (size_t)count);
    bool ok = shells && HL_RESERVE(*order, count) && find_shells(rings, shells);
    order->count = 0;
    if (ok) {
        uint32_t *next = memset(shells + count, 0xFF, count * sizeof *shells);
        for (uint32_t i = count; i-- > 0;)
            if (shells[i] != i && shells[i] != HL_NONE) {
                next[i] = next[shells[i]];
                next[shells[i]] = i;
            }
        for (uint32_t i = 0; i < count; i++)
            for (uint32_t ring = shells[i] == i ? i : HL_NONE; ring != HL_NONE; ring = next[ring])
                order->at[order->count++] = ring;
    }
    free(shells);
    return ok;
}
