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
        char value[256]; /* a longer one is cut short, and so is never taken for a repeat */
        hl_format(value, sizeof value, "%.*s", (int)HL_MIN(length, sizeof value), list);
        list = list[length] ? list + length + 1 : NULL;
        if (list && isfinite(hl_importance_of(value, list)))
            return hl_fail(error, HL_INVALID, "RANKS has '%.60s' twice", value);
    }
    return HL_OK;
}

enum { MOST_ROAD_RANKS = 20, ROAD_BANDS = 10 };

/* A field of real numbers may have NaN for a null. */
static bool is_null(const char *value)
{
    return !value || !*value || hl_same_name(value, "nan") || hl_same_name(value, "-nan");
}

static double importance_of(hl_ranking *self, const char *value)
{
    size_t size = strlen(value) + 1;
    if (size > sizeof self->last_value)
        return hl_importance_of(value, self->list);
    if (memcmp(self->last_value, value, size) != 0) {
        memcpy(self->last_value, value, size);
        self->last_importance = hl_importance_of(value, self->list);
    }
    return self->last_importance;
}

static int by_importance(const void *first, const void *second)
{
    const hl_rank *a = first, *b = second;
    return HL_ORDER(b->importance, a->importance);
}

static void put_in_order(hl_ranking *self)
{
    hl_rank *ranks = self->ranks.at;
    HL_SORT(self->ranks, by_importance);
    self->distinct = 0;
    for (size_t i = 0; i < self->ranks.count; i++)
        if (self->distinct && ranks[self->distinct - 1].importance == ranks[i].importance)
            ranks[self->distinct - 1].shapes += ranks[i].shapes;
        else
            ranks[self->distinct++] = ranks[i];
    self->ranks.count = self->distinct;
}

bool hl_ranking_add(hl_ranking *ranking, const char *value, int64_t id)
{
    double number = 0;
    if (is_null(value))
        return true;
    double importance = importance_of(ranking, value);
    if (isinf(importance)) {
        if (ranking->unknown++ == 0) {
            hl_format(ranking->first_unknown, sizeof ranking->first_unknown, "%.60s", value);
            ranking->first_unknown_id = id;
        }
        return true;
    }
    ranking->known++;
    if (!ranking->list && hl_parse_number(value, &number))
        ranking->numbers++;
    if (ranking->ranks.count > 2 * ranking->distinct)
        put_in_order(ranking);
    return HL_PUSH(ranking->ranks, (hl_rank){importance, 1});
}

/* A list need not name every value, but one that names none is a mistake, and so is a word among numbers. */
static hl_status judge_values(const hl_ranking *self, const hl_work *notes, hl_error *error)
{
    if (self->numbers && self->numbers < self->known)
        return hl_fail(error, HL_INVALID,
                       "RANK_FIELD has both numbers and words: give their order, as in RANKS=main/side/path");
    if (!self->unknown)
        return HL_OK;
    if (self->list && !self->known)
        return hl_fail(error, HL_INVALID,
                       "no value of RANK_FIELD is in RANKS=%.80s: feature %" PRId64 " has '%s'", self->list,
                       self->first_unknown_id, self->first_unknown);
    if (self->numbers || !self->known)
        return hl_fail(error, HL_INVALID,
                       "feature %" PRId64 " has '%s' in RANK_FIELD, which is not a number: give the order "
                       "of the values, as in RANKS=main/side/path",
                       self->first_unknown_id, self->first_unknown);
    if (notes)
        hl_note(notes, "ranked last %zu feature%s whose RANK_FIELD is not %s, such as '%s'", self->unknown,
                hl_plural(self->unknown),
                self->list ? "in RANKS" : "a usual value of OpenStreetMap's highway", self->first_unknown);
    return HL_OK;
}

hl_status hl_ranking_finish(hl_ranking *ranking, const hl_work *notes, hl_error *error)
{
    put_in_order(ranking);
    uint64_t better = 0;
    for (uint32_t i = 0; i < ranking->distinct; i++) {
        hl_rank *rank = &ranking->ranks.at[i];
        rank->band =
            ranking->distinct > MOST_ROAD_RANKS ? (uint32_t)(better * ROAD_BANDS / ranking->known) : i;
        better += rank->shapes;
    }
    return judge_values(ranking, notes, error);
}

void hl_ranking_free(hl_ranking *ranking)
{
    HL_RELEASE(ranking->ranks);
}

uint32_t hl_rank_in(hl_ranking *ranking, const char *value)
{
    if (is_null(value) || !ranking->distinct)
        return HL_NONE;
    hl_rank wanted = {importance_of(ranking, value)};
    const hl_rank *found =
        bsearch(&wanted, ranking->ranks.at, ranking->distinct, sizeof wanted, by_importance);
    return found ? (uint32_t)(found - ranking->ranks.at) : HL_NONE;
}

uint32_t hl_band_of(const hl_ranking *ranking, uint32_t rank)
{
    return rank == HL_NONE ? HL_NONE : ranking->ranks.at[rank].band;
}

static const char *value_of(const hl_map *map, size_t shape)
{
    uint32_t text = hl_map_value(&map->ranks, shape);
    return text == HL_NONE ? NULL : map->texts.at[text];
}

hl_status hl_rank_layer(const hl_map *map, size_t layer, const char *list, const hl_work *notes,
                        uint32_t *ranks, uint32_t *bands, hl_error *error)
{
    size_t first = map->layers.at[layer].first_shape, end = hl_map_layer_end(map, layer);
    if (map->cell) {
        for (size_t shape = first; shape < end; shape++)
            ranks[shape] = value_of(map, shape) ? (uint32_t)strtoul(value_of(map, shape), NULL, 10) : HL_NONE;
        return HL_OK;
    }
    hl_ranking ranking = {list};
    bool ok = true;
    for (size_t shape = first; ok && shape < end; shape++)
        ok = hl_ranking_add(&ranking, value_of(map, shape), map->shapes->shapes.at[shape].id);
    hl_status status = ok ? hl_ranking_finish(&ranking, notes, error) : hl_no_memory(error);
    for (size_t shape = first; status == HL_OK && shape < end; shape++) {
        ranks[shape] = hl_rank_in(&ranking, value_of(map, shape));
        if (bands)
            bands[shape] = hl_band_of(&ranking, ranks[shape]);
    }
    hl_ranking_free(&ranking);
    return hl_map_blame_layer(map, layer, status, error);
}
