/* Spools: sequences of bytes in the caller's temporary files. A file has numbered spools, which can grow side
 * by side, since each is a chain of blocks.
 *
 * Functions that return bool are false when out of memory, or if the store has failed. */
#ifndef HL_TOPOLOGY_CELLS_SPOOL_H
#define HL_TOPOLOGY_CELLS_SPOOL_H

#include "base/array.h"
#include "hyperline/cells.h"

typedef struct {
    hl_temporary_files files;
    bool failed; /* one of the caller's functions has */
} hl_store;

/* Where a spool lies in its file. */
typedef struct {
    uint64_t first_block, size;
} hl_spool;

typedef struct {
    hl_spool spool;
    uint64_t last_block;
    uint8_t *tail; /* the bytes of that block, until the spool is ended */
    uint8_t *next; /* where the next byte goes, in the tail */
    size_t room;   /* from there on */
} hl_growing_spool;

/* A file that is being written. Starts as all zeros after the first two members. */
typedef struct {
    hl_store *store;
    hl_file_name name;
    uint64_t block_count;
    HL_ARRAY(hl_growing_spool) spools;
} hl_spool_file;

bool hl_spool_put_slowly(hl_spool_file *file, size_t spool, const void *data, size_t size);

/* Most items are a few bytes, of a size that the compiler knows. */
static inline bool hl_spool_put(hl_spool_file *file, size_t spool, const void *data, size_t size)
{
    if (size == 0 || spool >= file->spools.count || size >= file->spools.at[spool].room)
        return hl_spool_put_slowly(file, spool, data, size);
    hl_growing_spool *own = &file->spools.at[spool];
    memcpy(own->next, data, size);
    own->next += size;
    own->room -= size;
    own->spool.size += size;
    return true;
}

/* Gives back the memory of a spool that has all its bytes. It can be read from then on. */
bool hl_spool_end(hl_spool_file *file, size_t spool);
/* Ends all spools, and lets other tasks read the file. */
bool hl_spool_file_complete(hl_spool_file *file);
void hl_spool_file_free(hl_spool_file *file);

typedef struct {
    hl_store *store;
    hl_file_name name;
    hl_spool spool;
    uint64_t place;
    uint8_t *block;
    const uint8_t *next; /* the next byte, in the block */
    size_t left;         /* the bytes there from that one on */
} hl_spool_reader;

/* Opens a spool of a complete file. One that was never written is empty. The caller closes the reader,
 * whatever the result. */
bool hl_spool_open(hl_spool_reader *reader, hl_store *store, hl_file_name name, size_t spool);
/* The same for an ended spool of the file that is being written. */
hl_spool_reader hl_spool_open_own(const hl_spool_file *file, size_t spool);
void hl_spool_close(hl_spool_reader *reader);

bool hl_spool_get_slowly(hl_spool_reader *reader, void *data, size_t size);

static inline bool hl_spool_get(hl_spool_reader *reader, void *data, size_t size)
{
    if (size == 0 || size > reader->left)
        return hl_spool_get_slowly(reader, data, size);
    memcpy(data, reader->next, size);
    reader->next += size;
    reader->left -= size;
    reader->place += size;
    return true;
}

static inline bool hl_spool_has_more(const hl_spool_reader *reader)
{
    return reader->place < reader->spool.size;
}

/* An array goes with its count. Getting one replaces what it held. */
#define HL_SPOOL_PUT_ARRAY(file, spool, array)                                                               \
    (hl_spool_put(file, spool, &(array).count, sizeof(size_t)) &&                                            \
     hl_spool_put(file, spool, (array).at, (array).count * sizeof *(array).at))
#define HL_SPOOL_GET_ARRAY(reader, array)                                                                    \
    (hl_spool_get(reader, &(array).count, sizeof(size_t)) && HL_RESERVE(array, (array).count) &&             \
     hl_spool_get(reader, (array).at, (array).count * sizeof *(array).at))

#endif
