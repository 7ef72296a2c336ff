// The layer that BREAKLINES or BOUNDARY names: one of the source's, or that of another source.
#pragma once

#include "process/contour/point_heights.h"
#include "process/shared/source.h"

namespace hyperline
{

// Every function throws on failure, with a message that names the option.
class SideSource
{
  public:
    // Another source's layer is picked as in QGIS: file.gpkg|layername=name.
    SideSource(ProcessDataset &dataset, const char *key, const std::string &name);

    bool is(const OGRLayer &layer) const { return layer_ == &layer; }

    // These are in `crs`, where both are known. Heights are from Z, or else from `choice.field`.
    Shapes breaklines(HeightChoice choice, const OGRSpatialReference *crs, Reporter &reporter);
    Shapes polygons(const OGRSpatialReference *crs, double arcTolerance);

  private:
    void open(ProcessDataset &dataset, const std::string &name);
    std::unique_ptr<OGRCoordinateTransformation> transformInto(const OGRSpatialReference *crs) const;
    template <class Body>
    auto named(Body body) const;

    std::string option_;
    std::unique_ptr<Source> other_;
    OGRLayer *layer_ = nullptr;
};

} // namespace hyperline
