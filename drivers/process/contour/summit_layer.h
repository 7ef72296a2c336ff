// The spot heights of one surface.
#pragma once

#include "process/contour/contour_layer.h"

namespace hyperline
{

class SummitLayer final : public DerivedLayer
{
  public:
    SummitLayer(ProcessDataset &dataset, const char *name, const OGRSpatialReference *crs,
                ContourLayer::Start start);

  private:
    void rewind() override;
    Feature produce() override;

    const ContourLayer::Start start_;
    hl_contour_options options_;
    Shapes summits_;
    size_t count_ = 0; // that have been given
};

} // namespace hyperline
