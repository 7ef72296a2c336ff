#include "plot/dxf_source.h"

#include <complex>
#include <set>

#include "common/dxf.h"

namespace hyperline
{
namespace
{

using Point = std::complex<double>;

// The default of OGR_ARC_STEPSIZE, in radians, and a little for rounding.
const double widestChord = 4.001 * std::acos(-1.0) / 180;
// Chords that GDAL computed are equal to this share, even at a survey's coordinates.
const double rounding = 1e-6;

Point pointOf(const OGRLineString &line, int index)
{
    return {line.getX(index), line.getY(index)};
}

// What turns the side before a vertex into the side after it, as a complex factor.
Point turnAt(const OGRLineString &line, int index)
{
    return (pointOf(line, index + 1) - pointOf(line, index)) /
           (pointOf(line, index) - pointOf(line, index - 1));
}

bool isBetweenChords(Point turn)
{
    return std::abs(std::abs(turn) - 1) < rounding && std::abs(std::arg(turn)) > rounding &&
           std::abs(std::arg(turn)) < widestChord;
}

// The last vertex of the run of equal chords that starts at `first`.
int endOfChords(const OGRLineString &line, int first)
{
    int last = first + 1;
    while (last + 1 < line.getNumPoints() && isBetweenChords(turnAt(line, last)) &&
           std::abs(turnAt(line, last) - turnAt(line, first + 1)) < rounding)
        last++;
    return last;
}

// So many equal chords are no accident.
const int convincingChords = 3;

class ChordFinder final : public OGRDefaultConstGeometryVisitor
{
  public:
    explicit ChordFinder(hl_plot_feature &feature) : feature_(feature) {}

    using OGRDefaultConstGeometryVisitor::visit;
    void visit(const OGRPoint *) override {}
    void visit(const OGRLinearRing *ring) override { visit(static_cast<const OGRLineString *>(ring)); }
    void visit(const OGRLineString *line) override
    {
        for (int first = 0, last = 0; first + 1 < line->getNumPoints(); first = last) {
            last = endOfChords(*line, first);
            if (last - first < convincingChords)
                continue;
            const double half = std::abs(std::arg(turnAt(*line, first + 1))) / 2;
            const double radius =
                std::abs(pointOf(*line, first + 1) - pointOf(*line, first)) / (2 * std::sin(half));
            feature_.chorded_radius = std::max(feature_.chorded_radius, radius);
            feature_.chorded_error = std::max(feature_.chorded_error, radius * (1 - std::cos(half)));
        }
    }

  private:
    hl_plot_feature &feature_;
};

} // namespace

bool isFromDxf(const OGRFeatureDefn &definition)
{
    return definition.GetFieldIndex("SubClasses") >= 0 && definition.GetFieldIndex("EntityHandle") >= 0;
}

// A writer is told nothing of its source, so the only way to it is GDAL's list of what is open. The unit is
// taken only if every open DXF has the same, and the plot says that it was.
double unitOfOpenDxf()
{
    int count = 0;
    GDALDataset **open = GDALDataset::GetOpenDatasets(&count);
    std::set<std::string> paths;
    for (int i = 0; i < count; i++)
        if (EQUAL(open[i]->GetDriverName(), "DXF"))
            paths.insert(open[i]->GetDescription());
    std::set<double> units;
    for (const std::string &path : paths)
        units.insert(dxfUnit(path.c_str()));
    return units.size() == 1 ? *units.begin() : 0;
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
    if (last < (*classes ? 2 : convincingChords) || endOfChords(line, 0) != last)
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
    ChordFinder finder(feature);
    geometry.accept(&finder);
}

} // namespace hyperline
