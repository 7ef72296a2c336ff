/* A file begins with its heading, and ends with the list of its spools. The blocks lie between them. Only the
 * build that wrote a file reads it, so structs go into it as they are in memory. */
#include "topology/cells/spool.h"

/* Each cell has one block in memory while the shapes are dealt out, so it is small. A block begins with the
 * number of the next. */
enum { BLOCK = 8192, LINK = sizeof(uint64_t), ROOM = BLOCK - LINK };

typedef struct {
    uint64_t block_count, spool_count;
} heading;

static uint64_t offset_of(uint64_t block)
{
    return sizeof(heading) + block * BLOCK;
}

static bool write_at(hl_spool_file *file, uint64_t offset, const void *data, size_t size)
{
    hl_store *store = file->store;
    if (size && !store->files.write(store->files.context, file->name, offset, data, size))
        store->failed = true;
    return !store->failed;
}

static bool begin_spool(hl_spool_file *file, size_t number)
{
    while (file->spools.count <= number)
        if (!HL_PUSH(file->spools, (hl_growing_spool){.tail = NULL}))
            return false;
    hl_growing_spool *own = &file->spools.at[number];
    own->spool.first_block = own->last_block = file->block_count++;
    own->tail = HL_NEW(uint8_t, BLOCK);
    return own->tail != NULL;
}

static bool write_full_block(hl_spool_file *file, hl_growing_spool *own)
{
    uint64_t full = own->last_block;
    own->last_block = file->block_count++;
    memcpy(own->tail, &own->last_block, LINK);
    return write_at(file, offset_of(full), own->tail, BLOCK);
}

bool hl_spool_put_slowly(hl_spool_file *file, size_t spool, const void *data, size_t size)
{
    if ((spool >= file->spools.count || !file->spools.at[spool].tail) && !begin_spool(file, spool))
        return false;
    hl_growing_spool *own = &file->spools.at[spool];
    for (size_t done = 0; done < size;) {
        size_t used = (size_t)(own->spool.size % ROOM), some = HL_MIN(size - done, ROOM - used);
        memcpy(own->tail + LINK + used, (const uint8_t *)data + done, some);
        done += some;
        own->spool.size += some;
        if (used + some == ROOM && !write_full_block(file, own))
            return false;
    }
    own->room = ROOM - (size_t)(own->spool.size % ROOM);
    own->next = own->tail + BLOCK - own->room;
    return true;
}

bool hl_spool_end(hl_spool_file *file, size_t spool)
{
    if (spool >= file->spools.count || !file->spools.at[spool].tail)
        return true;
    hl_growing_spool *own = &file->spools.at[spool];
    bool ok = write_at(file, offset_of(own->last_block), own->tail, LINK + (size_t)(own->spool.size % ROOM));
    free(own->tail);
    own->tail = NULL;
    own->room = 0;
    return ok;
}

bool hl_spool_file_complete(hl_spool_file *file)
{
    hl_store *store = file->store;
    heading head = {file->block_count, file->spools.count};
    hl_spool *list = HL_NEW(hl_spool, file->spools.count);
    bool ok = list != NULL;
    for (size_t i = 0; ok && i < file->spools.count; i++) {
        list[i] = file->spools.at[i].spool;
        ok = hl_spool_end(file, i);
    }
    ok = ok && write_at(file, offset_of(head.block_count), list, file->spools.count * sizeof *list) &&
         write_at(file, 0, &head, sizeof head);
    free(list);
    if (ok && !store->files.complete(store->files.context, file->name))
        store->failed = true;
    return ok && !store->failed;
}

void hl_spool_file_free(hl_spool_file *file)
{
    HL_EACH (hl_growing_spool, own, file->spools)
        free(own->tail);
    free(file->spools.at);
    *file = (hl_spool_file){0};
}

static bool read_at(hl_spool_reader *reader, uint64_t offset, void *data, size_t size)
{
    hl_store *store = reader->store;
    if (!store->files.read(store->files.context, reader->name, offset, data, size))
        store->failed = true;
    return !store->failed;
}

bool hl_spool_open(hl_spool_reader *reader, hl_store *store, hl_file_name name, size_t spool)
{
    heading head = {0};
    *reader = (hl_spool_reader){store, name};
    if (!read_at(reader, 0, &head, sizeof head))
        return false;
    return spool >= head.spool_count ||
           read_at(reader, offset_of(head.block_count) + spool * sizeof(hl_spool), &reader->spool,
                   sizeof(hl_spool));
}

hl_spool_reader hl_spool_open_own(const hl_spool_file *file, size_t spool)
{
    hl_spool_reader reader = {file->store, file->name};
    if (spool < file->spools.count)
        reader.spool = file->spools.at[spool].spool;
    return reader;
}

static bool load_next_block(hl_spool_reader *reader)
{
    uint64_t block = reader->spool.first_block;
    if (!reader->block)
        reader->block = HL_NEW(uint8_t, BLOCK);
    if (!reader->block)
        return false;
    if (reader->place > 0)
        memcpy(&block, reader->block, LINK);
    reader->next = reader->block + LINK;
    reader->left = (size_t)HL_MIN(reader->spool.size - reader->place, ROOM);
    return read_at(reader, offset_of(block), reader->block, LINK + reader->left);
}

bool hl_spool_get_slowly(hl_spool_reader *reader, void *data, size_t size)
{
    if (size > reader->spool.size - reader->place) {
        reader->store->failed = true;
        return false;
    }
    for (size_t done = 0; done < size;) {
        if (!reader->left && !load_next_block(reader))
            return false;
        size_t some = HL_MIN(size - done, reader->left);
        memcpy((uint8_t *)data + done, reader->next, some);
        reader->next += some;
        reader->left -= some;
        done += some;
        reader->place += some;
    }
    return true;
}

void hl_spool_close(hl_spool_reader *reader)
{
    free(reader->block);
    *reader = (hl_spool_reader){0};
}
