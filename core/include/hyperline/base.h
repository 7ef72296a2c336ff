/* Types that every part of Hyperline shares.
 *
 * The library has no globals, never prints and never exits. Inputs are borrowed for the length of a call.
 * Any function may run on several threads at once, so long as no two calls change the same object. */
#ifndef HYPERLINE_BASE_H
#define HYPERLINE_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define HL_LINKAGE extern "C"
#else
#define HL_LINKAGE extern
#endif
#ifndef _WIN32
#define HL_API HL_LINKAGE __attribute__((visibility("default")))
#elif defined(HL_BUILDING_LIBRARY)
#define HL_API HL_LINKAGE __declspec(dllexport)
#else
#define HL_API HL_LINKAGE
#endif

/* The library's version, as "major.minor.patch". */
HL_API const char *hl_version(void);

/* How a call ended. */
typedef enum {
    HL_OK = 0,      /* it succeeded */
    HL_INVALID,     /* a bad option, argument or coordinate */
    HL_NO_MEMORY,   /* an allocation failed */
    HL_CORRUPT,     /* packed data is cut short or altered */
    HL_UNSUPPORTED, /* packed data comes from a newer release */
    HL_IO,          /* a read or write callback failed */
    HL_LIMIT,       /* the input is past a documented limit */
    HL_CANCELLED    /* the progress callback asked to stop */
} hl_status;

/* What went wrong and where. Every function that takes one also accepts NULL. */
typedef struct {
    hl_status status;   /* the same that the function returned */
    char message[1020]; /* for the user, with no full stop or newline at its end */
} hl_error;

/* A growing buffer. Start from all zeros; functions append to it; free it with hl_bytes_free. */
typedef struct {
    uint8_t *data;   /* the bytes; NULL until there are some */
    size_t size;     /* how many are in use; set it to 0 to use the buffer again */
    size_t capacity; /* how many are allocated */
    bool failed;     /* an append ran out of memory */
} hl_bytes;

/* Frees the bytes and leaves the buffer all zeros. */
HL_API void hl_bytes_free(hl_bytes *bytes);

/* A position in a layer's coordinates. */
typedef struct {
    double x, y; /* the easting and the northing, or the longitude and the latitude */
} hl_point;

/* An upright rectangle, which includes its sides. */
typedef struct {
    double xmin, ymin, xmax, ymax; /* its left, bottom, right and top */
} hl_box;

/* A borrowed run of vertices. A ring repeats its first point at the end. */
typedef struct {
    const hl_point *points; /* the positions, in order */
    size_t count;           /* how many there are */
    const double *z, *m;    /* `count` heights and measures, or NULL where there are none */
} hl_path;

/* How a job uses the machine and reports to its caller. The callbacks run on the calling thread. */
typedef struct {
    int threads;   /* 0 uses every core; the result is the same for any number */
    void *context; /* passed to both callbacks */
    /* Something that the user should know, such as a count of dropped parts. May be NULL. */
    void (*note)(void *context, const char *message);
    /* The share done, from 0 to 1. Returning false cancels the job. May be NULL. */
    bool (*progress)(void *context, double done);
} hl_work;

#endif
