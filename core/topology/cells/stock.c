#include "topology/cells/stock.h"

#include "base/error.h"
#include "geometry/shapes/shape_record.h"

static const char *text_of(const hl_map *map, const hl_indices *values, size_t shape)
{
    uint32_t number = hl_map_value(values, shape);
    return number == HL_NONE ? NULL : map->texts.at[number];
}

hl_label hl_label_of(const hl_map *map, uint32_t layer, size_t shape)
{
    hl_label label = {.taken_by = HL_NO_SHAPE,
                      .class_value = text_of(map, &map->classes, shape),
                      .rank_value = text_of(map, &map->ranks, shape),
                      .layer = layer,
                      .has_offset = map->layers.at[layer].has_offsets && shape < map->offsets.count};
    if (shape < map->tolerances.count)
        label.tolerance = map->tolerances.at[shape];
    if (label.has_offset)
        label.offset = map->offsets.at[shape];
    return label;
}

hl_status hl_apply_label(hl_map *map, size_t shape, const hl_label *label, hl_error *error)
{
    if (label->tolerance.unit != HL_UNSET)
        HL_TRY(hl_map_set_tolerance(map, shape, label->tolerance, error));
    if (label->has_offset)
        HL_TRY(hl_map_set_offset(map, shape, label->offset, error));
    if (label->spent > 0)
        HL_TRY(hl_allocated(hl_map_set_spent(map, shape, label->spent), error));
    if (label->class_value)
        HL_TRY(hl_map_set_class(map, shape, label->class_value, error));
    if (label->rank_value)
        HL_TRY(hl_map_set_rank(map, shape, label->rank_value, error));
    return HL_OK;
}

void hl_stock_clear(hl_stock *stock)
{
    hl_shapes *shapes = &stock->shapes;
    shapes->shapes.count = shapes->forms.count = shapes->parts.count = shapes->points.count = 0;
    shapes->z.count = shapes->m.count = shapes->arcs.count = stock->marks.count = 0;
}

void hl_stock_free(hl_stock *stock)
{
    hl_shapes_release(&stock->shapes);
    HL_RELEASE(stock->marks);
}

bool hl_stock_clear_marks(hl_stock *stock)
{
    if (!HL_RESIZE(stock->marks, stock->shapes.points.count))
        return false;
    HL_EACH (uint8_t, marks, stock->marks)
        *marks = 0;
    return true;
}

bool hl_stock_copy_vertex(hl_stock *stock, const hl_stock *source, size_t part, size_t vertex)
{
    hl_path path = hl_part_path(&source->shapes, part);
    return hl_add_vertex(&stock->shapes, path.points[vertex], path.z ? path.z[vertex] : 0,
                         path.m ? path.m[vertex] : 0) &&
           HL_PUSH(stock->marks, source->marks.at[source->shapes.parts.at[part].first + vertex]);
}

bool hl_stock_copy_part(hl_stock *stock, const hl_stock *source, size_t part)
{
    hl_part like = source->shapes.parts.at[part];
    return hl_add_part(&stock->shapes, like, hl_part_path(&source->shapes, part)) &&
           HL_APPEND(stock->marks, source->marks.at + like.first, like.count);
}

typedef struct {
    uint64_t number;
    double area, middle_y;
    uint32_t layer;
    bool is_whole, is_plain;
} plain_label;

/* It follows the plain label of a shape that has more. The two texts follow it, each with its terminating
 * zero. A null has no bytes. */
typedef struct {
    hl_label label;
    uint32_t class_size, rank_size;
} stored_label;

static bool is_plain(const hl_label *label)
{
    return label->taken_by == HL_NO_SHAPE && label->tolerance.unit == HL_UNSET && !label->has_offset &&
           label->spent == 0 && label->welded == 0 && !label->class_value && !label->rank_value &&
           !label->largest_member && !label->omission;
}

static uint32_t size_of_text(const char *text)
{
    return text ? (uint32_t)strlen(text) + 1 : 0;
}

static bool put_label(hl_spool_file *file, size_t spool, hl_label label)
{
    plain_label plain = {label.number, label.area,     label.middle_y,
                         label.layer,  label.is_whole, is_plain(&label)};
    if (!hl_spool_put(file, spool, &plain, sizeof plain))
        return false;
    if (plain.is_plain)
        return true;
    stored_label stored = {label, size_of_text(label.class_value), size_of_text(label.rank_value)};
    return hl_spool_put(file, spool, &stored, sizeof stored) &&
           hl_spool_put(file, spool, label.class_value, stored.class_size) &&
           hl_spool_put(file, spool, label.rank_value, stored.rank_size);
}

bool hl_read_label(hl_shape_reader *reader, hl_label *label)
{
    plain_label plain = {0};
    if (!hl_spool_get(&reader->spool, &plain, sizeof plain))
        return false;
    *label = (hl_label){plain.number, plain.area, plain.middle_y, plain.layer, plain.is_whole, HL_NO_SHAPE};
    if (plain.is_plain)
        return true;
    stored_label stored = {0};
    if (!hl_spool_get(&reader->spool, &stored, sizeof stored) ||
        !HL_RESIZE(reader->texts, (size_t)stored.class_size + stored.rank_size) ||
        !hl_spool_get(&reader->spool, reader->texts.at, reader->texts.count))
        return false;
    *label = stored.label;
    label->class_value = stored.class_size ? reader->texts.at : NULL;
    label->rank_value = stored.rank_size ? reader->texts.at + stored.class_size : NULL;
    return true;
}

typedef struct {
    hl_spool_file *file;
    size_t spool;
} destination;

static bool put_bytes(void *context, const void *data, size_t size)
{
    const destination *to = context;
    return hl_spool_put(to->file, to->spool, data, size);
}

bool hl_write_shape(hl_spool_file *file, size_t spool, hl_label label, const hl_stock *stock, size_t shape)
{
    size_t first = stock->shapes.shapes.at[shape].first_vertex,
           end = hl_shape_start(&stock->shapes, shape + 1).first_vertex;
    return put_label(file, spool, label) &&
           hl_put_shape_record(put_bytes, &(destination){file, spool}, &stock->shapes, shape) &&
           (first == end || hl_spool_put(file, spool, stock->marks.at + first, end - first));
}

static bool get_bytes(void *reader, void *data, size_t size)
{
    return hl_spool_get(reader, data, size);
}

bool hl_read_shape(hl_shape_reader *reader, hl_stock *stock)
{
    size_t first = stock->shapes.points.count;
    if (!hl_get_shape_record(get_bytes, &reader->spool, &stock->shapes))
        return false;
    size_t end = stock->shapes.points.count;
    return HL_RESIZE(stock->marks, end) &&
           (first == end || hl_spool_get(&reader->spool, stock->marks.at + first, end - first));
}

void hl_shape_reader_close(hl_shape_reader *reader)
{
    hl_spool_close(&reader->spool);
    HL_RELEASE(reader->texts);
}
