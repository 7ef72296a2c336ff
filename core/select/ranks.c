#include "select/ranks.h"

#include <inttypes.h>

#include "base/ranks.h"
#include "base/text.h"

hl_status hl_check_rank_list(const char *list, hl_error *error)
{
    for (int place = 0; list; place++) {
        size_t length = strcspn(list, "/");
        if (!length)
            return hl_fail(error, HL_INVALID, "value %d of RANKS is empty: write it as RANKS=main/side/path",
                           place + 1);
        char *value = hl_copy_text(list, length);
        HL_TRY(hl_allocated(value != NULL, error));
        list = list[length] ? list + length + 1 : NULL;
        hl_status status = HL_OK;
        if (list && isfinite(hl_importance_of(value, list)))
            status = hl_fail(error, HL_INVALID, "RANKS has '%.60s' twice", value);
        free(value);
        HL_TRY(status);
    }
    return HL_OK;
}

typedef struct {
    double importance;
    uint32_t shape;
} ranked_shape;

typedef struct {
    const hl_map *map;
    const char *list;
    HL_ARRAY(ranked_shape) known;
    size_t numbers;                /* how many of those have a number */
    size_t unknown, first_unknown; /* the shapes with a value that cannot be ranked */
} ranking;

/* A field of real numbers may have NaN for a null. */
static const char *value_of(const hl_map *map, size_t shape)
{
    uint32_t text = hl_map_value(&map->ranks, shape);
    const char *value = text == HL_NONE ? "" : map->texts.at[text];
    return !*value || hl_same_name(value, "nan") || hl_same_name(value, "-nan") ? NULL : value;
}

static bool read_value(ranking *self, size_t shape)
{
    const char *value = value_of(self->map, shape);
    double number = 0;
    if (!value)
        return true;
    double importance = hl_importance_of(value, self->list);
    if (isinf(importance)) {
        if (self->unknown++ == 0)
            self->first_unknown = shape;
        return true;
    }
    if (!self->list && hl_parse_number(value, &number))
        self->numbers++;
    return HL_PUSH(self->known, (ranked_shape){importance, (uint32_t)shape});
}

/* A list need not name every value, but one that names none is a mistake, and so is a word among numbers. */
static hl_status judge_values(const ranking *self, const hl_work *notes, hl_error *error)
{
    if (self->numbers && self->numbers < self->known.count)
        return hl_fail(error, HL_INVALID,
                       "RANK_FIELD has both numbers and words: give their order, as in RANKS=main/side/path");
    if (!self->unknown)
        return HL_OK;
    const char *value = value_of(self->map, self->first_unknown);
    int64_t id = self->map->shapes->shapes.at[self->first_unknown].id;
    if (self->list && !self->known.count)
        return hl_fail(error, HL_INVALID,
                       "no value of RANK_FIELD is in RANKS=%.80s: feature %" PRId64 " has '%.60s'",
                       self->list, id, value);
    if (self->numbers || !self->known.count)
        return hl_fail(error, HL_INVALID,
                       "feature %" PRId64 " has '%.60s' in RANK_FIELD, which is not a number: give the order "
                       "of the values, as in RANKS=main/side/path",
                       id, value);
    if (notes)
        hl_note(notes, "ranked last %zu feature%s whose RANK_FIELD is not %s, such as '%.60s'", self->unknown,
                hl_plural(self->unknown),
                self->list ? "in RANKS" : "a usual value of OpenStreetMap's highway", value);
    return HL_OK;
}

static int by_importance(const void *first, const void *second)
{
    const ranked_shape *a = first, *b = second;
    return HL_ORDER(b->importance, a->importance);
}

hl_status hl_rank_layer(const hl_map *map, size_t layer, const char *list, const hl_work *notes,
                        uint32_t *ranks, hl_error *error)
{
    ranking self = {map, list};
    bool ok = true;
    for (size_t shape = map->layers.at[layer].first_shape; ok && shape < hl_map_layer_end(map, layer);
         shape++) {
        ranks[shape] = HL_NONE;
        ok = read_value(&self, shape);
    }
    hl_status status = ok ? judge_values(&self, notes, error) : hl_no_memory(error);
    HL_SORT(self.known, by_importance);
    uint32_t rank = 0;
    HL_EACH (const ranked_shape, one, self.known) {
        if (one > self.known.at && one->importance != one[-1].importance)
            rank++;
        ranks[one->shape] = rank;
    }
    free(self.known.at);
    return hl_map_blame_layer(map, layer, status, error);
}
