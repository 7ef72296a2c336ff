// The lines, bands or triangles of one surface.
#pragma once

#include <hyperline/contour.h>

#include <functional>

#include "process/contour/cad_drawing.h"
#include "process/shared/derived_layer.h"

namespace hyperline
{

class ContourLayer final : public DerivedLayer
{
  public:
    // Starts the library's job, and throws on failure. It is kept for as long as the job is.
    using Start = std::function<void(const hl_contour_options &, const OGRSpatialReference *, hl_contours **,
                                     Reporter &)>;

    ContourLayer(ProcessDataset &dataset, const char *name, const OGRSpatialReference *crs,
                 const hl_contour_source_options &source, Start start);

    bool check() override;
    void halt() override { job_.reset(); }
    HL_LIST_3_13 GetMetadata(const char *domain) override;
    const char *GetMetadataItem(const char *name, const char *domain) override;

  private:
    void rewind() override;
    Feature produce() override;
    void describe();
    // Null at the end.
    const hl_contour *nextContour();
    Geometry outlineOf(const hl_contour &contour);
    Feature nextFeature();
    Feature nextEntity();

    const Start start_;
    hl_contour_options options_;
    std::unique_ptr<hl_contours, decltype(&hl_contours_free)> job_;
    std::unique_ptr<CadDrawing> drawing_; // null without CAD
    GIntBig count_ = 0;
    bool warned_ = false;
};

} // namespace hyperline
