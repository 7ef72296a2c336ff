/* Where to write the heights along contour lines, for a drawing that has its own text. */
#ifndef HYPERLINE_CONTOUR_LABELS_H
#define HYPERLINE_CONTOUR_LABELS_H

#include "base.h"

/* It remembers the labels of one drawing, so that no two overlap. */
typedef struct hl_contour_labels hl_contour_labels;

/* A label stands on its line. */
typedef struct {
    hl_point at;  /* the middle of its baseline */
    double angle; /* in degrees anticlockwise from +x, from -90 to 90, so that it reads from left to right */
} hl_contour_label;

/* For text of this height, in the coordinates' units. The caller frees it with hl_contour_labels_free. */
HL_API hl_status hl_contour_labels_new(double height, hl_contour_labels **labels, hl_error *error);
/* It may be NULL. */
HL_API void hl_contour_labels_free(hl_contour_labels *labels);

/* Finds straight, free places along a line for a text of this many characters, about 50 heights apart. A
 * short or crooked line gets none. The places are valid until the next call. */
HL_API hl_status hl_contour_labels_place(hl_contour_labels *labels, hl_path line, size_t characters,
                                         const hl_contour_label **places, size_t *count, hl_error *error);

#endif
