#include "process/shared/dxf_layer.h"

#include "common/dxf.h"
#include "common/geometry.h"

namespace hyperline
{
namespace
{

// In degrees. Nobody draws a polyline of equal sides that turn so little, and what is not made an arc again,
// such as an ellipse, is off by only 2.4 millionths of its radius.
constexpr double arcStep = 0.25;

void addPiece(OGRCompoundCurve &curve, std::unique_ptr<OGRCurve> piece)
{
    if (curve.addCurveDirectly(piece.get()) != OGRERR_NONE)
        throw Failure("a line of the drawing has a coordinate that is not finite");
    [[maybe_unused]] const OGRCurve *owned = piece.release();
}

void addStraight(OGRCompoundCurve &curve, const OGRLineString &line, int first, int last)
{
    if (first == last)
        return;
    auto piece = std::make_unique<OGRLineString>();
    piece->addSubLineString(&line, first, last);
    addPiece(curve, std::move(piece));
}

// A long run is given as two arcs, since three points would leave the direction of a whole circle open.
void addArc(OGRCompoundCurve &curve, const OGRLineString &line, int first, int last)
{
    auto arc = std::make_unique<OGRCircularString>();
    const int steps = last - first >= 4 ? 4 : 2;
    for (int i = 0; i <= steps; i++) {
        OGRPoint point;
        line.getPoint(first + static_cast<int>(GIntBig{last - first} * i / steps), &point);
        arc->addPoint(&point);
    }
    addPiece(curve, std::move(arc));
}

std::unique_ptr<OGRCompoundCurve> curveOf(const OGRLineString &line)
{
    auto curve = std::make_unique<OGRCompoundCurve>();
    int done = 0;
    for (const ChordRun &run : chordRunsOf(line, arcStep)) {
        addStraight(*curve, line, done, run.first);
        addArc(*curve, line, run.first, run.last);
        done = run.last;
    }
    addStraight(*curve, line, done, std::max(line.getNumPoints() - 1, 0));
    return curve;
}

Geometry withArcs(const OGRGeometry &geometry)
{
    const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
    if (type == wkbLineString && geometry.toLineString()->getNumPoints() > 1)
        return curveOf(*geometry.toLineString());
    if (type == wkbPolygon) {
        auto polygon = std::make_unique<OGRCurvePolygon>();
        for (const OGRLinearRing *ring : *geometry.toPolygon())
            if (polygon->addRing(curveOf(*ring).get()) != OGRERR_NONE)
                return Geometry(geometry.clone());
        return polygon;
    }
    if (!OGR_GT_IsSubClassOf(type, wkbGeometryCollection))
        return Geometry(geometry.clone());
    Geometry collection(OGRGeometryFactory::createGeometry(OGR_GT_GetCurve(type)));
    for (const OGRGeometry *member : *geometry.toGeometryCollection())
        if (collection->toGeometryCollection()->addGeometry(withArcs(*member).get()) != OGRERR_NONE)
            throw std::bad_alloc();
    return collection;
}

} // namespace

FineChords::FineChords() : step_("OGR_ARC_STEPSIZE", CPLSPrintf("%g", arcStep), false) {}

OGRFeature *DxfLayer::GetNextFeature()
{
    const FineChords fine;
    Feature feature(inner_.GetNextFeature());
    const OGRGeometry *geometry = feature ? feature->GetGeometryRef() : nullptr;
    const bool read = guarded(GetDescription(), [&] {
        if (geometry && widestChordRun(*geometry, arcStep).error > 0)
            feature->SetGeometryDirectly(withArcs(*geometry).release());
    });
    return read ? feature.release() : nullptr;
}

} // namespace hyperline
