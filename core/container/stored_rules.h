/* The rules of topology that a codec's bytes have no room for, kept as properties of its geometry field. They
 * are for features that are appended later, and a reader needs none of them. */
#ifndef HL_CONTAINER_STORED_RULES_H
#define HL_CONTAINER_STORED_RULES_H

#include "container/layer.h"

void hl_store_rules(hl_geometry_field *field);
void hl_restore_rules(hl_geometry_field *field);

#endif
