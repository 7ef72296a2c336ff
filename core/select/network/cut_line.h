/* What is left of a line when some of its stretches go. */
#ifndef HL_SELECT_NETWORK_CUT_LINE_H
#define HL_SELECT_NETWORK_CUT_LINE_H

#include "select/network/splice.h"

/* The vertices of a line from one to another. */
typedef struct {
    size_t from, to;
} hl_kept_stretch;

/* Starts as all zeros, and serves for one line after another. */
typedef struct {
    hl_path path;
    size_t reached; /* the vertex at which the next stretch starts */
    bool loses;     /* some of its length goes */
    HL_ARRAY(hl_kept_stretch) kept;
    hl_splice splice;
} hl_cut_line;

/* Functions that return bool are false when out of memory. */

void hl_begin_cut(hl_cut_line *line, hl_path path);
/* Says whether the line stays as far as this vertex. A stretch of no length goes with the one before it. */
bool hl_cut_on(hl_cut_line *line, size_t to, bool stays);

size_t hl_cut_part_count(const hl_cut_line *line);
/* The path lasts until the next call. */
bool hl_cut_part(hl_cut_line *line, size_t number, hl_path *part);
void hl_cut_line_free(hl_cut_line *line);

#endif
