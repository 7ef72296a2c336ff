/* The public functions for a file's layers and their fields. */
#include "base/text.h"
#include "container/chunk.h"
#include "container/read/block.h"
#include "container/write/jobs.h"
#include "container/write/map.h"
#include "container/write/unused.h"

const hl_option_table *hl_hpk_layer_option_table(void)
{
    static const hl_option rows[] = {
        HL_PACK_OPTIONS,
        HL_OPTION(hl_pack_options, order, "ORDER", HL_AS_CHOICE, "SOURCE",
                  "HILBERT puts nearby features in the same block.", .choices = "SOURCE/HILBERT"),
        HL_OPTION(hl_pack_options, fid, "FID", HL_AS_TEXT, NULL, "The name of the feature id column."),
        HL_OPTION(hl_pack_options, geometry_name, "GEOMETRY_NAME", HL_AS_TEXT, NULL,
                  "The name of the first geometry field."),
    };
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_pack_options)};
    return &table;
}

static hl_status check_new_layer(const hl_hpk *file, const char *name, const hl_pack_options *options,
                                 hl_error *error)
{
    HL_TRY(hl_check_writable(file, error));
    if (file->layers.count == HL_MAX_LAYERS)
        return hl_fail(error, HL_LIMIT, "a file can have at most %d layers", HL_MAX_LAYERS);
    for (size_t i = 0; i < file->layers.count; i++)
        if (hl_same_name(hl_layer_name(file->layers.at[i]), name))
            return hl_fail(error, HL_INVALID, "the file already has a layer %s",
                           hl_layer_name(file->layers.at[i]));
    if (options->rules.layers || options->rules.tolerances)
        return hl_fail(error, HL_INVALID,
                       "a layer of a file has one tolerance, so its rules can have no arrays");
    return HL_OK;
}

hl_status hl_hpk_add_layer(hl_hpk *file, const char *name, const hl_pack_options *options,
                           hl_hpk_layer **layer, hl_error *error)
{
    hl_pack_options own;
    *layer = NULL;
    HL_TRY(hl_options_adopt(hl_hpk_layer_option_table(), options, &own, error));
    HL_TRY(check_new_layer(file, name, &own, error));
    hl_hpk_layer *added = hl_new_layer(file);
    if (!added)
        return hl_no_memory(error);
    hl_property_add(&added->properties, "name", name);
    hl_property_add(&added->properties, "fid", own.fid ? own.fid : "");
    if (own.geometry_name)
        added->first_geometry_name = hl_copy_text(own.geometry_name, strlen(own.geometry_name));
    if (added->properties.failed || (own.geometry_name && !added->first_geometry_name)) {
        hl_hpk_delete_layer(file, file->layers.count - 1);
        return hl_no_memory(error);
    }
    hl_mark_given_options(file, &own);
    added->options = own;
    added->options.fid = added->options.geometry_name = NULL; /* they were only borrowed */
    if (own.work.threads)
        file->work.threads = own.work.threads;
    *layer = added;
    return HL_OK;
}

static void free_layer(hl_hpk_layer *layer)
{
    hl_stop_reading(layer);
    HL_EACH (hl_field, field, layer->fields)
        hl_bytes_free(&field->properties);
    HL_EACH (hl_geometry_field, field, layer->geometries) {
        hl_bytes_free(&field->properties);
        free(field->provenance.candidates.at);
    }
    HL_EACH (hl_block, block, layer->blocks)
        hl_block_free(block);
    free(layer->first_geometry_name);
    free(layer->fields.at);
    free(layer->geometries.at);
    free(layer->blocks.at);
    hl_bytes_free(&layer->properties);
    hl_row_spool_free(&layer->spooled);
    hl_rows_free(&layer->waiting);
    hl_row_spool_free(&layer->savepoint.kept_spooled);
    hl_rows_free(&layer->savepoint.kept);
    hl_ids_free(&layer->ids);
    hl_ids_free(&layer->old_ids);
    free(layer);
}

void hl_hpk_delete_layer(hl_hpk *file, size_t index)
{
    hl_drain_jobs(file, 0);
    free_layer(file->layers.at[index]);
    for (file->layers.count--; index < file->layers.count; index++)
        file->layers.at[index] = file->layers.at[index + 1];
}

static bool find_column_type(const char *type, hl_hpk_column_type *column)
{
    static const struct {
        const char *name;
        hl_hpk_column_type column;
    } types[] = {
        {"Integer", HL_HPK_INTEGERS},      {"Integer64", HL_HPK_INTEGERS}, {"Real", HL_HPK_REALS},
        {"String", HL_HPK_STRINGS},        {"Binary", HL_HPK_STRINGS},     {"Date", HL_HPK_STRINGS},
        {"Time", HL_HPK_STRINGS},          {"DateTime", HL_HPK_STRINGS},   {"IntegerList", HL_HPK_STRINGS},
        {"Integer64List", HL_HPK_STRINGS}, {"RealList", HL_HPK_STRINGS},   {"StringList", HL_HPK_STRINGS},
    };
    for (size_t i = 0; i < HL_COUNT(types); i++)
        if (strcmp(type, types[i].name) == 0) {
            *column = types[i].column;
            return true;
        }
    return false;
}

/* A property that is absent stands for an empty one. */
static void add_unless_empty(hl_bytes *properties, const char *key, const char *value)
{
    if (value && *value)
        hl_property_add(properties, key, value);
}

hl_status hl_hpk_add_field(hl_hpk_layer *layer, const char *name, const char *type, hl_error *error)
{
    hl_field field = {0};
    HL_TRY(hl_check_writable(layer->file, error));
    if (layer->fields.count == HL_MAX_FIELDS)
        return hl_fail(error, HL_LIMIT, "a layer can have at most %d fields", HL_MAX_FIELDS);
    if (!find_column_type(type, &field.type))
        return hl_fail(error, HL_INVALID,
                       "field %.200s has the type %.60s, which is not one of OGR's, such as String", name,
                       type);
    add_unless_empty(&field.properties, "name", name);
    hl_property_add(&field.properties, "type", type);
    if (!field.properties.failed && HL_PUSH(layer->fields, field))
        return HL_OK;
    hl_bytes_free(&field.properties);
    return hl_no_memory(error);
}

static hl_status check_new_geometry(const hl_hpk_layer *layer, unsigned wkb_type, hl_error *error)
{
    /* An ISO code is that of a kind of geometry, plus 1000 with Z, and 2000 with M. */
    enum { LAST_KIND = 17, PAST_ZM = 4000 };
    HL_TRY(hl_check_writable(layer->file, error));
    if (layer->geometries.count == HL_MAX_GEOMETRIES)
        return hl_fail(error, HL_LIMIT, "a layer can have at most %d geometry fields", HL_MAX_GEOMETRIES);
    if (wkb_type >= PAST_ZM || wkb_type % 1000 > LAST_KIND)
        return hl_fail(error, HL_INVALID, "%u is not the ISO WKB code of a type of geometry", wkb_type);
    return HL_OK;
}

hl_status hl_hpk_add_geometry(hl_hpk_layer *layer, const char *name, unsigned wkb_type, const char *crs,
                              const hl_ground *ground, hl_error *error)
{
    hl_ground of_crs = {0};
    hl_geometry_field field = {0};
    HL_TRY(check_new_geometry(layer, wkb_type, error));
    if (!ground && crs)
        HL_TRY(hl_ground_from_crs(crs, &of_crs, error));
    HL_TRY(hl_codec_init(&field.codec, &layer->options, ground ? ground : &of_crs, error));
    HL_TRY(hl_check_map_member(layer, &field.codec, error));
    field.provenance.knows_ground = true;
    field.provenance.defaulted = hl_accuracy_length(&layer->options.accuracy).unit == HL_UNSET;
    if (!layer->geometries.count && layer->first_geometry_name)
        name = layer->first_geometry_name;
    add_unless_empty(&field.properties, "name", name);
    if (wkb_type) {
        char code[16];
        hl_format(code, sizeof code, "%u", wkb_type);
        hl_property_add(&field.properties, "type", code);
    }
    add_unless_empty(&field.properties, "crs", crs);
    hl_drain_jobs(layer->file, 0); /* they read the list that is about to move */
    if (field.properties.failed || !HL_PUSH(layer->geometries, field)) {
        hl_bytes_free(&field.properties);
        return hl_no_memory(error);
    }
    hl_mark_geometry_field(layer->file);
    return HL_OK;
}

size_t hl_hpk_layer_count(const hl_hpk *file)
{
    return file->layers.count;
}

hl_hpk_layer *hl_hpk_layer_at(const hl_hpk *file, size_t index)
{
    return file->layers.at[index];
}

size_t hl_hpk_field_count(const hl_hpk_layer *layer)
{
    return layer->fields.count;
}

size_t hl_hpk_geometry_count(const hl_hpk_layer *layer)
{
    return layer->geometries.count;
}

hl_hpk_column_type hl_hpk_field_column(const hl_hpk_layer *layer, size_t field)
{
    return layer->fields.at[field].type;
}

uint64_t hl_hpk_feature_count(const hl_hpk_layer *layer)
{
    return layer->count;
}

hl_bytes *hl_hpk_properties(hl_hpk *file)
{
    return &file->properties;
}

hl_bytes *hl_hpk_layer_properties(hl_hpk_layer *layer)
{
    return &layer->properties;
}

hl_bytes *hl_hpk_field_properties(hl_hpk_layer *layer, size_t field)
{
    return &layer->fields.at[field].properties;
}

hl_bytes *hl_hpk_geometry_properties(hl_hpk_layer *layer, size_t geometry)
{
    return &layer->geometries.at[geometry].properties;
}
