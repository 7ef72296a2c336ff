#include "container/write/unused.h"

enum { FOR_GEOMETRY = 1, FOR_Z = 2, FOR_M = 4 };

static bool differ_for_geometry(const hl_pack_options *a, const hl_pack_options *b)
{
    return a->accuracy.tolerance.unit != b->accuracy.tolerance.unit ||
           a->accuracy.scale != b->accuracy.scale || a->method != b->method || a->effort != b->effort ||
           a->topology != b->topology || a->rules.scope != b->rules.scope ||
           a->rules.snap.unit != b->rules.snap.unit || a->rules.lock.outline != b->rules.lock.outline ||
           !isnan(a->rules.lock.box.xmin) != !isnan(b->rules.lock.box.xmin) || a->order != b->order ||
           a->geometry_name != b->geometry_name;
}

void hl_mark_given_options(hl_hpk *file, const hl_pack_options *options)
{
    hl_pack_options defaults = hl_pack_defaults();
    if (differ_for_geometry(options, &defaults))
        file->option_use.given |= FOR_GEOMETRY;
    if (options->z_tolerance.unit != HL_UNSET)
        file->option_use.given |= FOR_Z;
    if (options->m_tolerance != defaults.m_tolerance)
        file->option_use.given |= FOR_M;
}

void hl_mark_geometry_field(hl_hpk *file)
{
    file->option_use.used |= FOR_GEOMETRY;
}

void hl_mark_dimensions(hl_hpk *file, const hl_shapes *shapes)
{
    uint8_t dimensions = shapes->parts.count ? HL_LAST(shapes->parts).dimensions : 0;
    if (dimensions & HL_HAS_Z)
        file->option_use.used |= FOR_Z;
    if (dimensions & HL_HAS_M)
        file->option_use.used |= FOR_M;
}

static bool has_features(const hl_hpk *file)
{
    for (size_t i = 0; i < file->layers.count; i++)
        if (file->layers.at[i]->count)
            return true;
    return false;
}

void hl_note_unused_options(hl_hpk *file)
{
    if (!has_features(file))
        return;
    unsigned unused = file->option_use.given & ~file->option_use.used;
    if (unused & FOR_GEOMETRY)
        hl_note(&file->work,
                "the options for packing, such as TOLERANCE, have no effect: no new layer has geometry");
    if (unused & FOR_Z)
        hl_note(&file->work, "Z_TOLERANCE has no effect: no feature that was written has Z values");
    if (unused & FOR_M)
        hl_note(&file->work, "M_TOLERANCE has no effect: no feature that was written has M values");
    file->option_use.given = 0;
}
