/* Options that turn out to have no effect, since the file has nothing that they apply to. ogr2ogr gives the
 * same options to every layer, so it is enough that one layer has. */
#ifndef HL_CONTAINER_WRITE_UNUSED_H
#define HL_CONTAINER_WRITE_UNUSED_H

#include "container/layer.h"

void hl_mark_given_options(hl_hpk *file, const hl_pack_options *options);
void hl_mark_geometry_field(hl_hpk *file);
/* Marks whether the last of the shapes has Z or M. */
void hl_mark_dimensions(hl_hpk *file, const hl_shapes *shapes);

/* Gives one note for each such option. */
void hl_note_unused_options(hl_hpk *file);

#endif
