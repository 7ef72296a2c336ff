/* CLASS_FIELD on the lines of a layer that is too large for memory. The ends of the pieces tell which shapes
 * will join, and each such group then goes whole into an excerpt. */
#include "base/sets.h"
#include "base/text.h"
#include "select/layers/excerpt.h"
#include "select/layers/layer.h"
#include "select/network/piece_ends.h"
#include "select/network/stages.h"

/* The shapes of each excerpt wait in a spool, which has a block in memory while it is written. */
enum { MOST_EXCERPTS = UINT8_MAX };
enum { BYTES_PER_END = 40 }; /* as measured */

/* A piece has two in a row. */
typedef struct {
    uint32_t shape; /* its place among the joiner's */
    uint32_t next;  /* another end at the same meeting, or HL_NONE */
    float heading[2];
} piece_end;

/* A shape that has a piece. */
typedef struct {
    uint32_t number;
    float load;      /* as in hl_map_job_memory; in the end, that of its group if it stands for one */
    uint8_t excerpt; /* from 1; 0 if it joins nothing */
    bool joins;
} piece_owner;

typedef struct {
    hl_whole_layer *layer;
    HL_ARRAY(piece_owner) shapes;
    HL_ARRAY(piece_end) ends;
    /* Ends meet if they are alike and at one point. A hash of 64 bits stands for both, since a false meeting
     * can only leave a line in two. */
    HL_ARRAY(uint64_t) meetings;
    hl_indices last_ends; /* for each of those */
    hl_hash_table by_hash;

    size_t first_spool; /* that of excerpt 1 */
    size_t next_shape;  /* the first of `shapes` that has not been dealt */
    hl_stock stock;
} joiner;

static bool add_end(joiner *self, const hl_draft_part *piece, unsigned side, uint64_t kind)
{
    hl_path path = piece->route.path;
    uint64_t hash = hl_point_hash(path.points[side ? path.count - 1 : 0]) ^ kind;
    hl_probe probe = hl_hash_probe(hash);
    uint32_t meeting = hl_hash_next(&self->by_hash, &probe);
    while (meeting != HL_NONE && self->meetings.at[meeting] != hash)
        meeting = hl_hash_next(&self->by_hash, &probe);
    if (meeting == HL_NONE) {
        meeting = (uint32_t)self->meetings.count;
        if (!HL_PUSH(self->meetings, hash) || !HL_PUSH(self->last_ends, HL_NONE) ||
            !hl_hash_add(&self->by_hash, hash, meeting))
            return false;
    }
    hl_point heading = hl_piece_heading(path, side, &self->layer->draft->rules->gauge);
    piece_end end = {
        (uint32_t)self->shapes.count - 1, self->last_ends.at[meeting], {(float)heading.x, (float)heading.y}};
    self->last_ends.at[meeting] = (uint32_t)self->ends.count;
    return HL_PUSH(self->ends, end);
}

static bool list_piece(void *context, hl_draft_part *piece)
{
    joiner *self = context;
    const hl_label *label = piece->label;
    hl_path path = piece->route.path;
    if (!label->class_value || hl_label_holds_shape(label) || path.count < 2 ||
        hl_is_closed(path.points, path.count))
        return true;
    bool is_first = !self->shapes.count || HL_LAST(self->shapes).number != label->number;
    if (is_first && !HL_PUSH(self->shapes, (piece_owner){(uint32_t)label->number}))
        return false;
    HL_LAST(self->shapes).load += (float)(HL_BYTES_PER_PART + HL_BYTES_PER_VERTEX * path.count);
    uint64_t kind = hl_text_hash(label->class_value) + piece->route.dimensions;
    return add_end(self, piece, 0, kind) && add_end(self, piece, 1, kind);
}

static void join_at_meeting(const joiner *self, uint32_t last_end, uint32_t *groups)
{
    hl_piece_ends ends;
    ends.count = 0;
    for (uint32_t end = last_end; end != HL_NONE; end = self->ends.at[end].next) {
        const float *heading = self->ends.at[end].heading;
        if (ends.count == HL_COUNT(ends.at))
            return;
        ends.at[ends.count++] = (hl_piece_end){end, .heading = {heading[0], heading[1]}};
    }
    for (uint32_t pair[2]; hl_take_straightest(&ends, pair);) {
        uint32_t a = self->ends.at[pair[0]].shape, b = self->ends.at[pair[1]].shape;
        self->shapes.at[a].joins = self->shapes.at[b].joins = true;
        hl_sets_join(groups, a, b);
    }
}

/* Returns the number of excerpts. */
static size_t share_out_groups(const joiner *self, uint32_t *groups)
{
    piece_owner *shapes = self->shapes.at;
    double total = 0, so_far = 0;
    for (size_t i = 0; i < self->shapes.count; i++)
        if (shapes[i].joins)
            total += shapes[i].load;
    for (size_t i = 0; i < self->shapes.count; i++)
        if (hl_set_of(groups, i) != i)
            shapes[hl_set_of(groups, i)].load += shapes[i].load;
    double most = fmax(hl_excerpt_load(self->layer->draft), total / MOST_EXCERPTS);
    size_t count = 0;
    for (size_t i = 0; i < self->shapes.count; i++) {
        piece_owner *group = &shapes[hl_set_of(groups, i)];
        if (group->joins && !group->excerpt) {
            count = (size_t)fmin(so_far / most + 1, MOST_EXCERPTS);
            group->excerpt = (uint8_t)count;
            so_far += group->load;
        }
        shapes[i].excerpt = group->excerpt;
    }
    return count;
}

static hl_status find_groups(joiner *self, size_t *excerpts, hl_error *error)
{
    hl_status status =
        hl_draft_visit_parts(self->layer->draft, self->layer->number, HL_LINE, list_piece, self, error);
    hl_count_held(self->layer, BYTES_PER_END * (double)self->ends.count);
    hl_hash_free(&self->by_hash);
    HL_RELEASE(self->meetings);
    uint32_t *groups = status == HL_OK ? hl_sets_new(self->shapes.count) : NULL;
    if (groups) {
        HL_EACH (const uint32_t, end, self->last_ends)
            join_at_meeting(self, *end, groups);
        *excerpts = share_out_groups(self, groups);
    } else if (status == HL_OK) {
        status = hl_no_memory(error);
    }
    free(groups);
    HL_RELEASE(self->ends);
    HL_RELEASE(self->last_ends);
    return status;
}

static bool deal_shape(void *context, const hl_label *label, const hl_shapes *shape)
{
    joiner *self = context;
    if (self->next_shape == self->shapes.count || self->shapes.at[self->next_shape].number != label->number)
        return true;
    size_t excerpt = self->shapes.at[self->next_shape++].excerpt;
    if (!excerpt)
        return true;
    hl_stock_clear(&self->stock);
    return hl_copy_shape(&self->stock.shapes, shape, 0) && hl_stock_clear_marks(&self->stock) &&
           hl_write_shape(&self->layer->draft->task->file, self->first_spool + excerpt - 1, *label,
                          &self->stock, 0);
}

static bool read_excerpt(joiner *self, size_t spool, hl_excerpt *excerpt)
{
    hl_spool_file *file = &self->layer->draft->task->file;
    if (!hl_spool_end(file, spool))
        return false;
    hl_shape_reader reader = {hl_spool_open_own(file, spool)};
    bool ok = true;
    while (ok && hl_spool_has_more(&reader.spool)) {
        hl_label label = {0};
        hl_stock_clear(&self->stock);
        ok = hl_read_label(&reader, &label) && hl_read_shape(&reader, &self->stock) &&
             hl_excerpt_add(excerpt, &label, &self->stock.shapes, true);
    }
    hl_shape_reader_close(&reader);
    return ok;
}

static bool join_lines(hl_survey *survey, const void *selections)
{
    return hl_join_lines(survey, selections);
}

hl_status hl_join_lines_in_layer(hl_whole_layer *layer, hl_error *error)
{
    hl_draft *draft = layer->draft;
    joiner self = {layer, .first_spool = hl_first_spare_spool(draft->task) + draft->spools_used};
    size_t count = 0;
    hl_status status = find_groups(&self, &count, error);
    draft->spools_used += count;
    if (status == HL_OK && count)
        status = hl_draft_visit_layer(draft, layer->number, deal_shape, &self, error);
    HL_RELEASE(self.shapes);
    for (size_t i = 0; status == HL_OK && i < count; i++) {
        hl_excerpt excerpt = {draft};
        status =
            hl_cells_status(draft->task->cells, read_excerpt(&self, self.first_spool + i, &excerpt), error);
        if (status == HL_OK && excerpt.numbers.count)
            status = hl_excerpt_revise(&excerpt, join_lines, draft->selections, error);
        hl_excerpt_free(&excerpt);
    }
    hl_stock_free(&self.stock);
    return status;
}
