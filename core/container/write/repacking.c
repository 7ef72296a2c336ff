#include "container/write/repacking.h"

#include "base/text.h"
#include "container/stored_rules.h"
#include "container/write/jobs.h"
#include "pack/verbatim.h"

/* A declared source need only show that it has not been reprojected, since most of it may be held exactly. */
#define SOMEWHAT_ON_LATTICE 0.02

static double number_property(const hl_bytes *properties, const char *key, double absent)
{
    const char *text = hl_property(properties, key);
    double number = 0;
    return text && hl_parse_number(text, &number) && number >= 0 ? number : absent;
}

void hl_hpk_get_packing(const hl_hpk_layer *layer, size_t geometry, hl_hpk_packing *packing)
{
    const hl_geometry_field *field = &layer->geometries.at[geometry];
    const hl_codec *codec = &field->codec;
    *packing = (hl_hpk_packing){codec->stated,
                                fmax(number_property(&field->properties, "z_bound", 0), codec->z_tolerance),
                                fmax(number_property(&field->properties, "m_bound", 0), codec->m_tolerance),
                                codec->gauge.size,
                                codec->gauge.spherical,
                                codec->z_tolerance,
                                codec->m_tolerance};
}

bool hl_hpk_packing_from_report(const hl_bytes *properties, hl_hpk_packing *packing)
{
    const char *bound = hl_property(properties, "TOLERANCE");
    double z = number_property(properties, "Z_TOLERANCE", 0),
           m = number_property(properties, "M_TOLERANCE", 0);
    *packing = (hl_hpk_packing){.z_bound = z, .m_bound = m, .z_tolerance = z, .m_tolerance = m};
    return hl_property(properties, "PACKING_FACTOR") && bound && hl_parse_length(bound, &packing->bound) &&
           packing->bound.value > 0 && packing->bound.value <= 1e100;
}

hl_status hl_hpk_set_source_packing(hl_hpk_layer *layer, size_t geometry, const hl_ground *ground,
                                    const hl_hpk_packing *declared, const hl_hpk_packing *candidates,
                                    size_t count, hl_error *error)
{
    hl_provenance *provenance = &layer->geometries.at[geometry].provenance;
    hl_drain_jobs(layer->file, 0); /* they read the codec */
    layer->geometries.at[geometry].codec.ground = *ground;
    provenance->knows_ground = true;
    provenance->declared = declared ? *declared : (hl_hpk_packing){0};
    provenance->candidates.count = 0;
    HL_TRY(hl_allocated(HL_APPEND(provenance->candidates, candidates, count), error));
    /* A report that has come by way of another format still gives the lattice of a first packing. */
    hl_gauge gauge;
    if (!declared || hl_gauge_length(declared->bound, ground, 0, "TOLERANCE", &gauge, NULL) != HL_OK)
        return HL_OK;
    hl_hpk_packing guess = *declared;
    guess.lattice = gauge.size;
    guess.spherical = gauge.spherical;
    return hl_allocated(HL_PUSH(provenance->candidates, guess), error);
}

/* A report has twelve digits. */
static bool is_declared(const hl_provenance *provenance, const hl_hpk_packing *candidate)
{
    hl_length declared = provenance->declared.bound;
    return candidate->bound.unit == declared.unit &&
           fabs(candidate->bound.value - declared.value) <= 1e-11 * declared.value;
}

/* The candidate on whose lattice the shapes lie, or NULL. What is on one lattice is on the finer ones too, so
 * it is the coarsest, and of equals the one with the widest bound. */
static const hl_hpk_packing *find_source(const hl_geometry_field *field, const hl_shapes *shapes)
{
    const hl_provenance *provenance = &field->provenance;
    const hl_hpk_packing *source = NULL;
    bool declared = provenance->declared.bound.unit != HL_UNSET;
    HL_EACH (const hl_hpk_packing, candidate, provenance->candidates) {
        hl_gauge gauge = {candidate->lattice, field->codec.gauge.quarter_turn, candidate->spherical};
        if ((declared && !is_declared(provenance, candidate)) || (gauge.spherical && gauge.quarter_turn == 0))
            continue;
        if (declared && hl_share_on_lattice(&gauge, shapes, HL_FINEST) > SOMEWHAT_ON_LATTICE)
            return candidate;
        bool better = !source || candidate->lattice > source->lattice ||
                      (candidate->lattice == source->lattice && candidate->bound.value > source->bound.value);
        if (!declared && better && hl_share_on_lattice(&gauge, shapes, 0) > HL_MOSTLY_ON_LATTICE)
            source = candidate;
    }
    return source;
}

static void raise_property(hl_bytes *properties, const char *key, double present, double bound)
{
    char text[32];
    hl_format(text, sizeof text, "%.17g", bound);
    if (bound > present)
        hl_property_add(properties, key, text);
}

static void raise_bounds(hl_hpk_layer *layer, size_t geometry, const hl_hpk_packing *source)
{
    hl_geometry_field *field = &layer->geometries.at[geometry];
    hl_codec *codec = &field->codec;
    const hl_ground *ground = &codec->ground;
    hl_hpk_packing present;
    hl_hpk_get_packing(layer, geometry, &present);
    hl_length bound =
        codec->verbatim ? source->bound : hl_length_sum(source->bound, field->provenance.own, ground);
    if (hl_length_metres(bound, ground) > hl_length_metres(codec->stated, ground))
        codec->stated = bound;
    raise_property(&field->properties, "z_bound", present.z_bound,
                   source->z_bound + (codec->verbatim ? 0 : codec->z_tolerance));
    raise_property(&field->properties, "m_bound", present.m_bound,
                   source->m_bound + (codec->verbatim ? 0 : codec->m_tolerance));
}

static void adopt(hl_codec *codec, const hl_hpk_packing *source)
{
    codec->gauge.size = source->lattice;
    codec->gauge.spherical = source->spherical;
    codec->stated = source->bound;
    codec->z_tolerance = source->z_tolerance;
    codec->m_tolerance = source->m_tolerance;
}

static void account_for_field(hl_hpk_layer *layer, size_t geometry, const hl_shapes *shapes)
{
    hl_hpk *file = layer->file;
    hl_geometry_field *field = &layer->geometries.at[geometry];
    hl_provenance *provenance = &field->provenance;
    hl_codec *codec = &field->codec;
    /* A file does not store its ground, which SNAP and the other layers of a map need for what is appended.
     */
    const char *crs = hl_property(&field->properties, "crs");
    if (crs && !provenance->knows_ground) {
        hl_drain_jobs(file, 0); /* they read the codec */
        hl_ground_from_crs(crs, &codec->ground, NULL);
        provenance->knows_ground = true;
    }
    const hl_hpk_packing *source = find_source(field, shapes);
    if (provenance->defaulted && source) {
        adopt(codec, source);
    } else if (provenance->defaulted && !file->told_of_default) {
        file->told_of_default = true;
        hl_note(&file->work, "neither TOLERANCE nor SCALE is given, so the tolerance is the default: 1 cm on "
                             "the ground, or 1e-7 units in a layer with no CRS");
    }
    provenance->defaulted = false;
    hl_store_rules(field);
    if (provenance->own.unit == HL_UNSET)
        provenance->own = codec->stated;
    bool declared = provenance->declared.bound.unit != HL_UNSET;
    bool verbatim = (declared && codec->verbatim) || (source && source->lattice == codec->gauge.size &&
                                                      source->spherical == codec->gauge.spherical);
    if (verbatim != codec->verbatim) {
        hl_drain_jobs(file, 0); /* they read the codec */
        codec->verbatim = verbatim;
    }
    if (source || declared)
        raise_bounds(layer, geometry, source ? source : &provenance->declared);
}

void hl_account_for_sources(hl_hpk_layer *layer, const hl_rows *rows)
{
    for (size_t g = 0; g < rows->geometries.count; g++)
        account_for_field(layer, g, &rows->geometries.at[g]);
}
