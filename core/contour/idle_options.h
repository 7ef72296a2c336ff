/* Tells the user of options that were given and change nothing. */
#ifndef HL_CONTOUR_IDLE_OPTIONS_H
#define HL_CONTOUR_IDLE_OPTIONS_H

#include "contour/contour_settings.h"

/* An option counts as given where it differs from its default. */
void hl_note_idle_options(const hl_contouring *settings, hl_height_source source);

#endif
