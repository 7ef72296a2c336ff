#include "common/geometry.h"

namespace hyperline
{

Shapes newShapes()
{
    Shapes shapes(hl_shapes_new());
    if (!shapes)
        throw std::bad_alloc();
    return shapes;
}

std::string wktOf(const OGRSpatialReference *crs)
{
    if (!crs || crs->IsEmpty())
        return "";
    const char *const options[] = {"FORMAT=WKT2_2019", "MULTILINE=NO", nullptr};
    char *text = nullptr;
    const OGRErr result = crs->exportToWkt(&text, options);
    const std::unique_ptr<char, decltype(&VSIFree)> owner(text, VSIFree);
    if (result != OGRERR_NONE)
        throw Failure("the CRS cannot be written as WKT");
    return text;
}

// GeoPackage gives these names to a layer that has no CRS.
bool isDefined(const OGRSpatialReference *crs)
{
    return crs && !(crs->GetName() &&
                    isOneOf(crs->GetName(), {"Undefined geographic SRS", "Undefined Cartesian SRS"}));
}

bool latitudeComesFirst(const OGRSpatialReference &crs)
{
    OGRAxisOrientation orientation = OAO_Other;
    const std::vector<int> &axes = crs.GetDataAxisToSRSAxisMapping();
    crs.GetAxis(nullptr, axes.empty() ? 0 : std::abs(axes[0]) - 1, &orientation);
    return orientation == OAO_North || orientation == OAO_South;
}

Crs crsFromText(const std::string &text)
{
    Crs crs(new OGRSpatialReference);
    crs->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    const char *const local[] = {"ALLOW_NETWORK_ACCESS=NO", nullptr};
    if (crs->SetFromUserInput(CPLString(text).Trim(), local) != OGRERR_NONE)
        throw Failure("cannot read the CRS \"" + text.substr(0, 200) + '"');
    return crs;
}

hl_ground groundOf(const OGRSpatialReference *crs)
{
    hl_ground ground = {};
    if (!isDefined(crs))
        return ground;
    call(hl_ground_from_crs, wktOf(crs).c_str(), &ground);
    // With the axes swapped, a plane on which every degree has its greatest length keeps any tolerance.
    if (ground.kind == HL_GROUND_LONLAT && latitudeComesFirst(*crs))
        return {HL_GROUND_PLANE, ground.unit * M_PI / 180 * ground.semi_major / (1 - ground.flattening), 0,
                0};
    return ground;
}

void linearize(std::vector<Feature> &features, double tolerance)
{
    OGREnvelope curves;
    for (const Feature &feature : features)
        if (const OGRGeometry *geometry = feature->GetGeometryRef();
            geometry && geometry->hasCurveGeometry() && !geometry->IsEmpty()) {
            OGREnvelope box;
            geometry->getEnvelope(&box);
            curves.Merge(box);
        }
    if (!curves.IsInit())
        return;
    // This gives a circle about 400 chords, which is finer than a survey that covers it can tell.
    const double fine = 1e-5 * std::hypot(curves.MaxX - curves.MinX, curves.MaxY - curves.MinY);
    const Shapes given = newShapes();
    std::vector<unsigned char> wkb;
    for (const Feature &feature : features) {
        exportWkb(feature->GetGeometryRef(), wkb);
        call(hl_shapes_add_wkb, given.get(), feature->GetFID(), wkb.data(), wkb.size(),
             tolerance > 0 ? std::min(tolerance, fine) : fine);
    }
    hl_shapes *made = nullptr;
    call(hl_shapes_linearize, given.get(), &made);
    const Shapes linear(made);
    for (size_t i = 0; i < features.size(); i++) {
        Bytes bytes;
        call(hl_shapes_wkb, made, i, &bytes);
        features[i]->SetGeometryDirectly(importWkb(bytes.data, bytes.size, nullptr).release());
    }
}

void exportWkb(const OGRGeometry *geometry, std::vector<unsigned char> &wkb)
{
    wkb.resize(geometry ? geometry->WkbSize() : 0);
    if (geometry &&
        geometry->exportToWkb(CPL_IS_LSB ? wkbNDR : wkbXDR, wkb.data(), wkbVariantIso) != OGRERR_NONE)
        throw Failure("GDAL cannot convert a geometry to WKB");
}

Geometry importWkb(const void *wkb, size_t size, const OGRSpatialReference *crs)
{
    OGRGeometry *geometry = nullptr;
    if (size && OGRGeometryFactory::createFromWkb(wkb, const_cast<OGRSpatialReference *>(crs), &geometry,
                                                  size, wkbVariantIso) != OGRERR_NONE)
        throw Failure("GDAL does not accept one of its geometries");
    return Geometry(geometry);
}

} // namespace hyperline
