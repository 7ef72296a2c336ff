/* The options that pick the heights out of a source, which are for its reader. */
#ifndef HL_CONTOUR_HEIGHTS_H
#define HL_CONTOUR_HEIGHTS_H

#include "hyperline/options.h"

typedef struct {
    size_t size;
    int band;
    const char *nodata;
} hl_height_options;

HL_LINKAGE const hl_option_table *hl_height_option_table(void);

#endif
