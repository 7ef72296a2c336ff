/* The file lasts no longer than the process, so structs go into it as they are in memory. */
#include "topology/cells/spool.h"

/* Each cell has one block in memory while the shapes are dealt out, so it is small. */
enum { BLOCK = 8192 };

void hl_stock_clear(hl_stock *stock)
{
    hl_shapes *shapes = &stock->shapes;
    shapes->shapes.count = shapes->forms.count = shapes->parts.count = shapes->points.count = 0;
    shapes->z.count = shapes->m.count = stock->drawn.count = 0;
}

void hl_stock_free(hl_stock *stock)
{
    hl_shapes_release(&stock->shapes);
    HL_RELEASE(stock->drawn);
}

bool hl_stock_copy_vertex(hl_stock *stock, const hl_stock *source, size_t part, size_t vertex)
{
    hl_path path = hl_part_path(&source->shapes, part);
    return hl_add_vertex(&stock->shapes, path.points[vertex], path.z ? path.z[vertex] : 0,
                         path.m ? path.m[vertex] : 0) &&
           HL_PUSH(stock->drawn, source->drawn.at[source->shapes.parts.at[part].first + vertex]);
}

bool hl_stock_copy_part(hl_stock *stock, const hl_stock *source, size_t part)
{
    hl_part like = source->shapes.parts.at[part];
    return hl_add_part(&stock->shapes, like, hl_part_path(&source->shapes, part)) &&
           HL_APPEND(stock->drawn, source->drawn.at + like.first, like.count);
}

static bool write_tail(hl_store *store, hl_spool *spool)
{
    hl_indices *spare = &store->spare_blocks;
    uint32_t block = spare->count ? spare->at[--spare->count] : store->block_count++;
    if (!store->file.write(store->file.context, (uint64_t)block * BLOCK, spool->tail, BLOCK))
        store->failed = true;
    return !store->failed && HL_PUSH(spool->blocks, block);
}

static bool put(hl_store *store, hl_spool *spool, const void *data, size_t size)
{
    if (!spool->tail)
        spool->tail = HL_NEW(uint8_t, BLOCK);
    if (!spool->tail)
        return false;
    for (size_t done = 0; done < size;) {
        size_t used = (size_t)(spool->size % BLOCK), some = HL_MIN(size - done, BLOCK - used);
        memcpy(spool->tail + used, (const uint8_t *)data + done, some);
        done += some;
        spool->size += some;
        if (used + some == BLOCK && !write_tail(store, spool))
            return false;
    }
    return true;
}

bool hl_spool_finish(hl_store *store, hl_spool *spool)
{
    bool ok = !spool->tail || spool->size % BLOCK == 0 || write_tail(store, spool);
    free(spool->tail);
    spool->tail = NULL;
    return ok;
}

static bool get(hl_store *store, hl_spool_reader *reader, void *data, size_t size)
{
    if (!reader->block)
        reader->block = malloc(BLOCK);
    if (!reader->block)
        return false;
    for (size_t done = 0; done < size;) {
        size_t number = (size_t)(reader->place / BLOCK), used = (size_t)(reader->place % BLOCK);
        if (reader->loaded != number + 1 &&
            !store->file.read(store->file.context, (uint64_t)reader->spool->blocks.at[number] * BLOCK,
                              reader->block, BLOCK)) {
            store->failed = true;
            return false;
        }
        reader->loaded = number + 1;
        size_t some = HL_MIN(size - done, BLOCK - used);
        memcpy((uint8_t *)data + done, reader->block + used, some);
        done += some;
        reader->place += some;
    }
    return true;
}

typedef struct {
    int64_t id;
    uint32_t forms, parts;
} heading;

static bool put_part(hl_store *store, hl_spool *spool, const hl_stock *stock, size_t number)
{
    const hl_part *part = &stock->shapes.parts.at[number];
    hl_path path = hl_part_path(&stock->shapes, number);
    return put(store, spool, part, sizeof *part) &&
           (!path.count || (put(store, spool, path.points, path.count * sizeof *path.points) &&
                            (!path.z || put(store, spool, path.z, path.count * sizeof *path.z)) &&
                            (!path.m || put(store, spool, path.m, path.count * sizeof *path.m)) &&
                            put(store, spool, stock->drawn.at + part->first, path.count)));
}

bool hl_spool_write(hl_store *store, hl_spool *spool, hl_label label, const hl_stock *stock, size_t shape)
{
    hl_shape start = stock->shapes.shapes.at[shape], end = hl_shape_start(&stock->shapes, shape + 1);
    heading head = {start.id, end.first_form - start.first_form, end.first_part - start.first_part};
    bool ok = put(store, spool, &label, sizeof label) && put(store, spool, &head, sizeof head) &&
              (!head.forms ||
               put(store, spool, stock->shapes.forms.at + start.first_form, head.forms * sizeof(hl_form)));
    for (size_t part = start.first_part; ok && part < end.first_part; part++)
        ok = put_part(store, spool, stock, part);
    return ok;
}

bool hl_spool_read_label(hl_store *store, hl_spool_reader *reader, hl_label *label)
{
    return get(store, reader, label, sizeof *label);
}

static bool get_part(hl_store *store, hl_spool_reader *reader, hl_stock *stock)
{
    hl_shapes *shapes = &stock->shapes;
    size_t first = shapes->points.count;
    hl_part part = {0};
    if (!get(store, reader, &part, sizeof part) || !hl_begin_part(shapes, part) ||
        !hl_extend_part(shapes, part.count) || !HL_RESIZE(stock->drawn, first + part.count))
        return false;
    size_t values = part.count * sizeof(double);
    return !part.count ||
           (get(store, reader, shapes->points.at + first, part.count * sizeof(hl_point)) &&
            (!(part.dimensions & HL_HAS_Z) || get(store, reader, shapes->z.at + first, values)) &&
            (!(part.dimensions & HL_HAS_M) || get(store, reader, shapes->m.at + first, values)) &&
            get(store, reader, stock->drawn.at + first, part.count));
}

bool hl_spool_read_shape(hl_store *store, hl_spool_reader *reader, hl_stock *stock)
{
    hl_shapes *shapes = &stock->shapes;
    size_t first_form = shapes->forms.count;
    heading head = {0};
    bool ok =
        get(store, reader, &head, sizeof head) && hl_begin_shape(shapes, head.id) &&
        HL_RESIZE(shapes->forms, first_form + head.forms) &&
        (!head.forms || get(store, reader, shapes->forms.at + first_form, head.forms * sizeof(hl_form)));
    for (size_t part = 0; ok && part < head.parts; part++)
        ok = get_part(store, reader, stock);
    return ok;
}

void hl_spool_free(hl_store *store, hl_spool *spool)
{
    /* Without the memory to list them, the blocks only go unused. */
    (void)HL_APPEND(store->spare_blocks, spool->blocks.at, spool->blocks.count);
    free(spool->blocks.at);
    free(spool->tail);
    *spool = (hl_spool){0};
}
