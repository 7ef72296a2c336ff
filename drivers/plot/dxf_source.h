// A DXF that ogr2ogr has opened comes with no unit, and with its arcs as chords of 4 degrees.
#pragma once

#include <hyperline/plot.h>

#include "common/geometry.h"

namespace hyperline
{

// To be called with each file that GDAL is about to open.
void rememberIfDxf(const GDALOpenInfo &info);
// The unit of the DXF that this thread opened last, in metres; 0 if it is not known.
double unitOfLastDxf();

// The arc or circle that a feature was, or null.
Geometry trueArcOf(const OGRFeature &feature);
// Sets the feature's `chorded_radius` and `chorded_error`, from the runs of chords in a geometry.
void findChordedArcs(const OGRGeometry &geometry, hl_plot_feature &feature);

} // namespace hyperline
