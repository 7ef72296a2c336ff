/* The CONTOUR driver's options that name sources and fields. They are for a program that reads the heights
 * and writes the results; no job takes them. */
#ifndef HYPERLINE_CONTOUR_SOURCE_H
#define HYPERLINE_CONTOUR_SOURCE_H

#include "options.h"

/* Each text is NULL where it is not given. */
typedef struct {
    size_t size;            /* set by hl_options_init */
    int band;               /* of a raster, from 1 */
    bool depressions;       /* add a field that marks the lines round hollows */
    const char *nodata;     /* a value or a word that stands for no height, or NONE */
    const char *where;      /* an SQL condition on the source's rows */
    const char *breaklines; /* the name of a layer or a source */
    const char *boundary;   /* likewise */
    const char *codes;      /* the patterns for hl_join_coded_points */
    const char *code_field; /* the column or field of descriptions */
    bool cad;               /* give the features that GDAL's DXF driver needs */
    double label_size;      /* the height of their labels, in metres on paper */
    double label_decimals;  /* a whole number; or NaN, for as many as a level needs */
    bool summits;           /* add a layer of spot heights */
} hl_contour_source_options;

/* The table that hl_options_set needs for an hl_contour_source_options. */
HL_API const hl_option_table *hl_contour_source_option_table(void);

#endif
