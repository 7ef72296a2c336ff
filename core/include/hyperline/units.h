/* Lengths with units, and what a layer's coordinates mean on the ground. */
#ifndef HYPERLINE_UNITS_H
#define HYPERLINE_UNITS_H

#include "base.h"

/* What a length is measured in. */
typedef enum {
    HL_UNSET = 0,   /* no length was given */
    HL_LAYER_UNITS, /* the coordinates' own unit; refused on lon/lat, where it is ambiguous */
    HL_METRES,      /* on the ground; needs a CRS */
    HL_DEGREES,     /* of latitude or longitude; lon/lat only */
    HL_PAPER_METRES /* on the printed map; needs a scale */
} hl_unit;

/* A length as the user gave it. All zeros is none. */
typedef struct {
    double value; /* how many */
    hl_unit unit; /* of what */
} hl_length;

/* The kind of coordinates. */
typedef enum {
    HL_GROUND_UNKNOWN = 0, /* no CRS: only lengths in layer units have a meaning */
    HL_GROUND_PLANE,       /* projected, or a site's own grid */
    HL_GROUND_LONLAT       /* x is longitude and y is latitude */
} hl_ground_kind;

/* As much of a CRS as it takes to turn lengths into coordinates. All zeros is an unknown ground. */
typedef struct {
    hl_ground_kind kind;           /* which of the others apply */
    double unit;                   /* metres for one coordinate unit, or degrees on lon/lat */
    double semi_major, flattening; /* the ellipsoid; lon/lat only */
} hl_ground;

/* Describes any CRS that PROJ understands ("EPSG:4326", WKT, PROJJSON). NULL or "" gives an unknown ground.
 */
HL_API hl_status hl_ground_from_crs(const char *crs, hl_ground *ground, hl_error *error);

/* How far a result may lie from what it stands for: `tolerance`, or else `paper_tolerance` at 1:`scale`. */
typedef struct {
    hl_length tolerance;    /* HL_UNSET where there is none */
    double scale;           /* 0 where there is none */
    double paper_tolerance; /* metres on paper */
} hl_accuracy;

/* The length that an accuracy stands for; HL_UNSET if it has neither a tolerance nor a scale. */
HL_API hl_length hl_accuracy_length(const hl_accuracy *accuracy);

/* The tolerance in the units of y, or 0 if there is none. On lon/lat it is safe along x too. */
HL_API hl_status hl_accuracy_in_units(const hl_accuracy *accuracy, const hl_ground *ground, double *tolerance,
                                      hl_error *error);

/* The most metres that a length on the ground can stand for. On unknown ground, a unit counts as a metre. */
HL_API double hl_length_metres(hl_length length, const hl_ground *ground);

/* A length that is at least the two together: in their unit if they have the same, and else in metres. */
HL_API hl_length hl_length_sum(hl_length a, hl_length b, const hl_ground *ground);

/* Writes a length as a user would type it. */
HL_API void hl_length_text(hl_length length, char *text, size_t size);

/* Grows a box to hold whatever is within a length of it. On lon/lat, it stays in the world if it was. */
HL_API hl_status hl_grow_by_length(hl_box *box, hl_length length, const hl_ground *ground, hl_error *error);

#endif
