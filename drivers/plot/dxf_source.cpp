#include "plot/dxf_source.h"

#include <complex>
#include <string>

#include "common/dxf.h"
#include "common/input_file.h"

namespace hyperline
{
namespace
{

using Point = std::complex<double>;

// Chords that GDAL computed are equal to this share, even at a survey's coordinates.
const double rounding = 1e-6;

Point pointOf(const OGRLineString &line, int index)
{
    return {line.getX(index), line.getY(index)};
}

} // namespace

// A writer is told nothing of its source. GDAL has a list of the open datasets, but reading that crashes if
// another thread closes one meanwhile. So the driver watches what each thread opens, and the plot says which
// unit it took.
static thread_local std::string lastDxf;

void rememberIfDxf(const GDALOpenInfo &info)
{
    const char *start = reinterpret_cast<const char *>(info.pabyHeader);
    if (EQUAL(extensionOf(info.pszFilename).c_str(), "dxf") || (start && strstr(start, "$ACADVER")))
        lastDxf = info.pszFilename;
}

double unitOfLastDxf()
{
    return lastDxf.empty() ? 0 : dxfUnit(lastDxf.c_str());
}

// A file from before AutoCAD 13 does not say what its entities were, so there the chords alone have to show
// it.
Geometry trueArcOf(const OGRFeature &feature)
{
    const OGRGeometry *geometry = feature.GetGeometryRef();
    const char *classes = feature.GetFieldAsString("SubClasses");
    if (!geometry || wkbFlatten(geometry->getGeometryType()) != wkbLineString ||
        (*classes && !strstr(classes, "AcDbCircle")))
        return nullptr;
    const OGRLineString &line = *geometry->toLineString();
    const int last = line.getNumPoints() - 1;
    const std::vector<ChordRun> runs = chordRunsOf(line, usualArcStep, *classes ? 2 : 3);
    if (runs.empty() || runs[0].first != 0 || runs[0].last != last)
        return nullptr;
    // A whole circle is given as two arcs, since three points would leave its direction open.
    auto arc = std::make_unique<OGRCircularString>();
    const int parts = last >= 4 ? 4 : 2;
    for (int i = 0; i <= parts; i++)
        arc->addPoint(line.getX(last * i / parts), line.getY(last * i / parts));
    if (std::abs(pointOf(line, last) - pointOf(line, 0)) <
        rounding * std::abs(pointOf(line, 1) - pointOf(line, 0)))
        arc->setPoint(parts, line.getX(0), line.getY(0));
    return arc;
}

void findChordedArcs(const OGRGeometry &geometry, hl_plot_feature &feature)
{
    const ChordRun widest = widestChordRun(geometry, usualArcStep);
    feature.chorded_radius = std::max(feature.chorded_radius, widest.radius);
    feature.chorded_error = std::max(feature.chorded_error, widest.error);
}

} // namespace hyperline
