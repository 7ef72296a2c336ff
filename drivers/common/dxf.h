// What GDAL's reader of DXF does not pass on.
#pragma once

#include <vector>

#include "common/gdal_compat.h"

namespace hyperline
{

// The length of a drawing's unit in metres, from its header. 0 if that does not say.
double dxfUnit(const char *path);

// Whether a layer has the fields of GDAL's DXF reader.
bool isFromDxf(const OGRFeatureDefn &definition);

// The default of OGR_ARC_STEPSIZE, in degrees.
constexpr double usualArcStep = 4;

// Equal chords that each turn by the same angle, as GDAL makes of an arc.
struct ChordRun {
    int first = 0, last = 0;      // vertices
    double radius = 0, error = 0; // the error is how far the chords are from the arc
};

// The runs of at least `fewest` chords that turn by no more than `step` degrees. Three are no accident.
std::vector<ChordRun> chordRunsOf(const OGRLineString &line, double step, int fewest = 3);
// The greatest radius and the greatest error among a geometry's runs; both 0 if it has none.
ChordRun widestChordRun(const OGRGeometry &geometry, double step);

} // namespace hyperline
