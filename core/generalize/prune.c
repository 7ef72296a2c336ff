#include "generalize/prune.h"

typedef struct {
    const hl_shapes *source;
    const hl_gauge *least;
    hl_shapes *result;
    size_t form, part; /* the next to read */
    size_t dropped;
} pruner;

static bool is_small(const pruner *self, size_t part)
{
    hl_path path = hl_part_path(self->source, part);
    if (!path.count || self->source->parts.at[part].kind == HL_POINT || self->source->parts.at[part].rigid)
        return false;
    hl_box box = hl_box_around(path.points, path.count);
    double weight = hl_gauge_weight(self->least, box.ymin, box.ymax);
    return hypot((box.xmax - box.xmin) * weight, box.ymax - box.ymin) < self->least->size;
}

/* Copies one tree of forms, or nothing if all of its parts go. */
static bool copy_form(pruner *self)
{
    hl_form form = self->source->forms.at[self->form++];
    hl_shapes *result = self->result;
    size_t place = result->forms.count, kept = 0;
    if (!hl_add_form(result, form.type, form.dimensions, 0))
        return false;
    for (size_t i = 0; i < form.count; i++) {
        if (hl_is_collection(form.type)) {
            size_t before = result->forms.count;
            if (!copy_form(self))
                return false;
            kept += result->forms.count > before;
            continue;
        }
        size_t part = self->part++;
        if (i > 0 && !kept) /* a hole goes with its shell */
            continue;
        if (is_small(self, part))
            self->dropped++;
        else if (hl_add_part(result, self->source->parts.at[part], hl_part_path(self->source, part)))
            kept++;
        else
            return false;
    }
    result->forms.at[place].count = (uint32_t)kept;
    if (form.count && !kept)
        result->forms.count = place;
    return true;
}

bool hl_prune(const hl_shapes *source, const hl_gauge *least, hl_shapes *result, size_t *dropped)
{
    pruner self = {source, least, result};
    for (size_t shape = 0; shape < source->shapes.count; shape++)
        if (!hl_begin_shape(result, source->shapes.at[shape].id) ||
            (self.form < hl_shape_start(source, shape + 1).first_form && !copy_form(&self)))
            return false;
    *dropped += self.dropped;
    return true;
}
