/* Finds the tolerance that leaves a number of vertices. */
#ifndef HL_GENERALIZE_BUDGET_H
#define HL_GENERALIZE_BUDGET_H

#include "generalize/stages.h"

/* `found` stays as it is for a map of points, which no tolerance changes. */
hl_status hl_generalize_to_budget(const hl_generalization *job, hl_length *found, hl_map_result **result,
                                  hl_error *error);

/* The rest is the search by itself, for a job in cells. */

/* What a search has to know of the source. It starts as all zeros after an empty extent. */
typedef struct {
    hl_box extent;
    size_t shapes, vertices, points;
    double length;
    double fewest; /* vertices that its parts need */
} hl_source_counts;

void hl_count_source(const hl_generalization *job, const hl_shapes *shapes, hl_source_counts *counts);

typedef struct {
    double tolerance; /* 0 before there is such a try */
    double count;
} hl_budget_try;

/* It holds no pointer. */
typedef struct {
    hl_unit unit;
    double least, most; /* the range of tolerances */
    double budget, slope;
    hl_budget_try over, under; /* the nearest on each side of the budget */
    hl_budget_try last, best;
    int tries;
    double next;    /* the tolerance to try; 0 once the search has ended */
    bool has_lines; /* or polygons */
} hl_budget_search;

hl_budget_search hl_begin_search(const hl_generalization *job, const hl_source_counts *counts);

/* A sample of one in so many shapes would give a better first guess; 0 if none would. */
size_t hl_sample_stride(const hl_generalization *job, const hl_source_counts *counts);
hl_status hl_guess_from_sample(const hl_generalization *job, const hl_shapes *sample, size_t stride,
                               hl_budget_search *search, hl_error *error);

/* Takes the number of vertices that `next` has left, and returns whether that is the best try so far. */
bool hl_record_try(hl_budget_search *search, size_t count);

/* Fails if a search that has ended found nothing within its budget. */
hl_status hl_check_search(const hl_budget_search *search, hl_error *error);

#endif
