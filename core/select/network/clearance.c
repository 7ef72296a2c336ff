#include "select/network/clearance.h"

/* A line is judged in steps of at most this share of the reach, except where one answer holds for more. */
#define STEP_SHARE 0.35
/* That many halvings bring any segment down to the precision of its coordinates. */
enum { MOST_HALVINGS = 40 };

bool hl_clearance_init(hl_clearance *clearance, const hl_network *network)
{
    size_t count = network->sketches.count;
    hl_box *boxes = HL_NEW(hl_box, count);
    *clearance = (hl_clearance){network, .is_shown = HL_NEW(bool, count)};
    for (size_t i = 0; boxes && i < count; i++)
        boxes[i] = hl_box_around(&network->sketches.at[i], 1);
    bool ok = boxes && clearance->is_shown && hl_box_tree_build(&clearance->tree, boxes, count);
    if (ok)
        hl_box_tree_empty(&clearance->tree);
    free(boxes);
    return ok;
}

void hl_clearance_show(hl_clearance *clearance, const hl_link *link)
{
    for (size_t i = link->first_point; i + 1 < link->first_point + link->point_count; i++) {
        hl_box_tree_grow(&clearance->tree, i, hl_box_around(clearance->network->sketches.at + i, 2));
        clearance->is_shown[i] = true;
    }
}

void hl_clearance_hide(hl_clearance *clearance, const hl_link *link)
{
    memset(clearance->is_shown + link->first_point, 0, link->point_count * sizeof *clearance->is_shown);
}

void hl_clearance_free(hl_clearance *clearance)
{
    hl_box_tree_free(&clearance->tree);
    free(clearance->is_shown);
}

/* A stretch of line is looked at in its own frame: along the x axis, with its middle at the origin. */
typedef struct {
    const hl_point *sketches;
    const bool *is_shown;
    hl_point middle, axis;
    double weight, reach;
    double half; /* of its length; 0 if its middle stands for all of it */
    bool is_near, is_beside;
} stretch;

/* Whether a segment runs within 45 degrees of the axis, and is abreast of this place and within reach. */
static bool is_abreast(const stretch *self, hl_point a, hl_point b, double x)
{
    hl_point step = hl_sub(b, a);
    if (fabs(step.x) <= fabs(step.y) || x < fmin(a.x, b.x) || x > fmax(a.x, b.x))
        return false;
    return fabs(a.y + (x - a.x) / step.x * step.y) < self->reach;
}

static bool comes_near(const stretch *self, hl_point a, hl_point b)
{
    hl_point start = {-self->half, 0}, end = {self->half, 0};
    double reach2 = self->reach * self->reach;
    if (hl_segment_distance2(start, a, b) < reach2)
        return true;
    if (self->half == 0)
        return false;
    bool crosses = (a.y < 0) != (b.y < 0) && fabs(a.x + (b.x - a.x) * a.y / (a.y - b.y)) <= self->half;
    return crosses || hl_segment_distance2(end, a, b) < reach2 ||
           hl_segment_distance2(a, start, end) < reach2 || hl_segment_distance2(b, start, end) < reach2;
}

static bool compare_with(void *context, size_t point)
{
    stretch *self = context;
    if (!self->is_shown[point])
        return true;
    hl_point a = hl_in_frame(hl_ground_step(self->middle, self->sketches[point], self->weight), self->axis),
             b = hl_in_frame(hl_ground_step(self->middle, self->sketches[point + 1], self->weight),
                             self->axis);
    self->is_beside = is_abreast(self, a, b, -self->half) && is_abreast(self, a, b, self->half);
    self->is_near = self->is_near || self->is_beside || comes_near(self, a, b);
    return !self->is_beside;
}

static void measure(const hl_clearance *clearance, hl_point a, hl_point b, double reach, int halvings,
                    hl_room *room)
{
    stretch self = {clearance->network->sketches.at, clearance->is_shown, hl_between(a, b, 0.5),
                    .reach = reach};
    self.weight = hl_weight_at(&clearance->network->spacing, self.middle);
    hl_point step = hl_ground_step(a, b, self.weight);
    double length = hl_norm(step);
    bool is_short = length <= STEP_SHARE * reach || halvings == MOST_HALVINGS;
    self.axis = hl_unit_vector(step);
    self.half = is_short ? 0 : length / 2;
    hl_box box = is_short ? hl_box_around(&self.middle, 1) : hl_box_between(a, b);
    hl_box_tree_search(&clearance->tree, hl_box_widened(box, (hl_point){reach / self.weight, reach}), 0,
                       compare_with, &self);
    if (self.is_beside) {
        room->beside += length;
    } else if (!self.is_near) {
        room->clear += length;
    } else if (!is_short) {
        measure(clearance, a, self.middle, reach, halvings + 1, room);
        measure(clearance, self.middle, b, reach, halvings + 1, room);
    }
}

hl_room hl_room_for(const hl_clearance *clearance, const hl_link *link, double reach)
{
    const hl_point *points = clearance->network->sketches.at + link->first_point;
    hl_room room = {0};
    for (size_t i = 1; i < link->point_count; i++)
        measure(clearance, points[i - 1], points[i], reach, 0, &room);
    return room;
}
