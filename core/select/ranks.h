/* The order of importance of a layer's features, by RANK_FIELD and RANKS. */
#ifndef HL_SELECT_RANKS_H
#define HL_SELECT_RANKS_H

#include "topology/map.h"

/* Refuses a list for RANKS that has an empty or a repeated value. `list` may be NULL. */
hl_status hl_check_rank_list(const char *list, hl_error *error);

typedef struct {
    double importance;
    size_t shapes;
    uint32_t band;
} hl_rank;

/* The values that one layer has. Starts as all zeros after the first member. */
typedef struct {
    const char *list;        /* RANKS, or NULL */
    HL_ARRAY(hl_rank) ranks; /* in the end, each once and from the most important */
    size_t distinct;         /* how many there were when they were last put in order */
    /* The shapes with a value that can be ranked, those of them with a number, and the others. */
    size_t known, numbers, unknown;
    char first_unknown[64];
    int64_t first_unknown_id;
    /* Successive features often have one value, which is then looked up once. */
    char last_value[32];
    double last_importance;
} hl_ranking;

/* Counts a shape's value, which is NULL for a null. False when out of memory. */
bool hl_ranking_add(hl_ranking *ranking, const char *value, int64_t id);
/* A value that the list, or OpenStreetMap's list of highways, does not have ranks last; `notes`, which may be
 * NULL, is told of those. Any other value that cannot be ranked is an error. */
hl_status hl_ranking_finish(hl_ranking *ranking, const hl_work *notes, hl_error *error);
void hl_ranking_free(hl_ranking *ranking);

/* The most important value that the layer has gets 0, the next 1, and so on. A null, empty or unknown value
 * gets HL_NONE, which is last. */
uint32_t hl_rank_in(hl_ranking *ranking, const char *value);
/* A road goes on only within its rank. A field with very many values, such as a count of traffic, is
 * therefore cut into bands, each with about as many features. With few values, each rank is a band. */
uint32_t hl_band_of(const hl_ranking *ranking, uint32_t rank);

/* Ranks the shapes of one layer. `ranks` has an entry for each shape of the whole map, and so has `bands`,
 * unless it is NULL. In a cell, the layer has been ranked as a whole, and each value is the rank itself. */
hl_status hl_rank_layer(const hl_map *map, size_t layer, const char *list, const hl_work *notes,
                        uint32_t *ranks, uint32_t *bands, hl_error *error);

#endif
