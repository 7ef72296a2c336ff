#include "process/contour/side_source.h"

#include "process/shared/prefix_dataset.h"

namespace hyperline
{

template <class Body>
auto SideSource::named(Body body) const
{
    try {
        return body();
    } catch (const Failure &failure) {
        throw Failure(option_ + ": " + failure.what());
    }
}

static std::string namesOf(const std::vector<OGRLayer *> &layers)
{
    std::string names;
    for (OGRLayer *layer : layers)
        names += (names.empty() ? "" : ", ") + std::string(layer->GetName());
    return names;
}

static OGRLayer *layerNamed(const std::vector<OGRLayer *> &layers, const std::string &name)
{
    OGRLayer *found = nullptr;
    for (OGRLayer *layer : layers)
        if (name == layer->GetName() || (!found && EQUAL(name.c_str(), layer->GetName())))
            found = layer;
    return found;
}

SideSource::SideSource(ProcessDataset &dataset, const char *key, const std::string &name)
    : option_(key + ("=" + name)), layer_(layerNamed(dataset.sourceLayers(), name))
{
    if (!layer_)
        named([&] { open(dataset, name); });
}

void SideSource::open(ProcessDataset &dataset, const std::string &name)
{
    const std::string mark = "|layername=", path = name.substr(0, name.find(mark));
    const std::string own = namesOf(dataset.sourceLayers());
    const std::string failure =
        own.empty() ? "cannot open it" : "it is none of the source's layers (" + own + "), and does not open";
    other_ = std::make_unique<Source>(path, GDAL_OF_VECTOR, CPLStringList(), failure.c_str());
    const CPLStringList files(other_->dataset().GetFileList());
    for (int i = 0; i < files.size(); i++)
        dataset.readsFile(files[i]);
    std::vector<OGRLayer *> layers;
    for (OGRLayer *layer : other_->layers())
        if (layer->GetGeomType() != wkbNone)
            layers.push_back(layer);
    layer_ = path != name         ? layerNamed(layers, name.substr(path.size() + mark.size()))
             : layers.size() == 1 ? layers[0]
                                  : nullptr;
    if (!layer_)
        throw Failure(layers.empty() ? "it has no geometry; a CSV file needs a column named WKT"
                                     : "name one of its layers (" + namesOf(layers) + "), as in " + path +
                                           mark + layers[0]->GetName());
}

std::unique_ptr<OGRCoordinateTransformation> SideSource::transformInto(const OGRSpatialReference *crs) const
{
    const OGRSpatialReference *own = layer_->GetSpatialRef();
    // A GeoJSON file that names no CRS is said to be on lon/lat, whatever its coordinates are.
    OGREnvelope box;
    if (!other_ || !isDefined(own) || !isDefined(crs) || own->IsSame(crs) ||
        (own->IsGeographic() && layer_->GetExtent(&box) == OGRERR_NONE &&
         std::max(-box.MinY, box.MaxY) > 360))
        return nullptr;
    const SourceWatch watch;
    std::unique_ptr<OGRCoordinateTransformation> transform(OGRCreateCoordinateTransformation(own, crs));
    if (!transform)
        watch.fail("cannot bring it into the CRS of the heights");
    return transform;
}

Shapes SideSource::breaklines(HeightChoice choice, const OGRSpatialReference *crs, Reporter &reporter)
{
    return named([&] {
        choice.where = choice.codes = nullptr;
        choice.points = false;
        if (choice.field &&
            (layer_->GetLayerDefn()->GetFieldIndex(choice.field) < 0 || wkbHasZ(layer_->GetGeomType())))
            choice.field = nullptr;
        Shapes lines = PointHeights(*layer_, choice, reporter, transformInto(crs).get()).takeLines();
        if (!hl_shapes_count(lines.get()))
            throw Failure("it has no lines; to join points into breaklines, use BREAKLINE_CODES");
        return lines;
    });
}

Shapes SideSource::polygons(const OGRSpatialReference *crs, double arcTolerance)
{
    // A straight side is a curve in another CRS, so it is cut into pieces of this share of its polygon's
    // size.
    constexpr double piece = 1.0 / 256;
    return named([&] {
        const auto transform = transformInto(crs);
        Shapes shapes = newShapes();
        std::vector<unsigned char> wkb;
        layer_->ResetReading();
        LinearReader reader(*layer_, transform ? 0 : arcTolerance);
        while (const Feature feature = reader.next()) {
            OGRGeometry *geometry = feature->GetGeometryRef();
            if (geometry && transform) {
                OGREnvelope box;
                geometry->getEnvelope(&box);
                if (const double size = std::max(box.MaxX - box.MinX, box.MaxY - box.MinY);
                    size > 0 && std::isfinite(size))
                    geometry->segmentize(piece * size);
                if (geometry->transform(transform.get()) != OGRERR_NONE)
                    throw Failure("feature " + std::to_string(feature->GetFID()) +
                                  " is outside the CRS of the heights");
            }
            exportWkb(geometry, wkb);
            call(hl_shapes_add_wkb, shapes.get(), feature->GetFID(), wkb.data(), wkb.size(), 0.0);
        }
        return shapes;
    });
}

} // namespace hyperline
