#include "process/contour/summit_layer.h"

#include "process/shared/prefix_dataset.h"

namespace hyperline
{

SummitLayer::SummitLayer(ProcessDataset &dataset, const char *name, const OGRSpatialReference *crs,
                         ContourLayer::Start start)
    : DerivedLayer(dataset, name), start_(std::move(start)),
      options_(dataset.options().parseOwn<hl_contour_options>(hl_contour_option_table()))
{
    options_.work = reporter_.work(options_.work.threads);
    options_.output = HL_CONTOUR_LINES;
    addField("elev", OFTReal);
    addGeometryField(options_.with_z ? wkbPoint25D : wkbPoint, crs);
}

void SummitLayer::rewind()
{
    count_ = 0;
    if (summits_)
        return;
    // The layer of contours gives the same warnings.
    const CPLErrorStateBackuper earlier;
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    hl_contours *started = nullptr;
    options_.ground = groundOf(GetSpatialRef());
    start_(options_, GetSpatialRef(), &started, reporter_);
    const std::unique_ptr<hl_contours, decltype(&hl_contours_free)> job(started, hl_contours_free);
    hl_shapes *summits = nullptr;
    call(hl_contours_summits, job.get(), &summits);
    summits_.reset(summits);
}

Feature SummitLayer::produce()
{
    if (count_ == hl_shapes_count(summits_.get()))
        return nullptr;
    auto feature = std::make_unique<OGRFeature>(definition_);
    Geometry point = geometryOf(*summits_, count_++);
    feature->SetFID(static_cast<GIntBig>(count_));
    feature->SetField(0, point->toPoint()->getZ());
    point->set3D(options_.with_z);
    feature->SetGeometryDirectly(point.release());
    return feature;
}

} // namespace hyperline
