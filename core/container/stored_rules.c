#include "container/stored_rules.h"

#include "base/text.h"

static void store(hl_geometry_field *field, const char *key, const char *value)
{
    if (!hl_property(&field->properties, key))
        hl_property_add(&field->properties, key, value);
}

void hl_store_rules(hl_geometry_field *field)
{
    const hl_topology *rules = &field->codec.rules;
    const hl_box *box = &rules->lock.box;
    char text[128];
    if (rules->scope != HL_SCOPE_LAYER)
        store(field, "TOPOLOGY", hl_topology_name(field->codec.topology, rules->scope));
    hl_length_text(rules->snap, text, sizeof text);
    if (rules->snap.unit != HL_UNSET)
        store(field, "SNAP", text);
    hl_format(text, sizeof text, "%.17g/%.17g/%.17g/%.17g", box->xmin, box->ymin, box->xmax, box->ymax);
    if (rules->lock.outline || !isnan(box->xmin))
        store(field, "LOCK", rules->lock.outline ? "OUTLINE" : text);
}

void hl_restore_rules(hl_geometry_field *field)
{
    hl_pack_options options = hl_pack_defaults();
    options.topology = field->codec.topology;
    const char *const keys[] = {"TOPOLOGY", "SNAP", "LOCK"};
    for (size_t i = 0; i < HL_COUNT(keys); i++)
        if (hl_property(&field->properties, keys[i]))
            hl_options_set(hl_pack_option_table(), &options, keys[i],
                           hl_property(&field->properties, keys[i]), NULL);
    field->codec.topology = options.topology;
    field->codec.rules = options.rules;
}
