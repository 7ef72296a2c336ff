#include "process/contour/contour_layer.h"

#include <cmath>
#include <utility>

#include "process/shared/prefix_dataset.h"

namespace hyperline
{

ContourLayer::ContourLayer(ProcessDataset &dataset, const char *name, const OGRSpatialReference *crs,
                           const hl_contour_source_options &source, Start start)
    : DerivedLayer(dataset, name), start_(std::move(start)),
      options_(dataset.options().parseOwn<hl_contour_options>(hl_contour_option_table())),
      job_(nullptr, hl_contours_free)
{
    const bool polygons = options_.output != HL_CONTOUR_LINES;
    if (source.depressions && polygons)
        throw Failure("DEPRESSIONS marks lines, so it cannot go with this OUTPUT: leave out one of the two");
    options_.work = reporter_.work(options_.work.threads);
    if (source.cad) {
        drawing_ = std::make_unique<CadDrawing>(source, dataset.options(), dataset.review());
        for (const char *field : CadDrawing::fields)
            addField(field, OFTString);
        addGeometryField(wkbUnknown, crs);
        return;
    }
    addField(polygons ? "elev_min" : "elev", OFTReal);
    addField(polygons ? "elev_max" : "is_index", polygons ? OFTReal : OFTInteger,
             polygons ? OFSTNone : OFSTBoolean);
    if (source.depressions)
        addField("depression", OFTInteger, OFSTBoolean);
    const bool withZ = options_.with_z || options_.output == HL_CONTOUR_TRIANGLES;
    addGeometryField(OGR_GT_SetModifier(polygons ? wkbPolygon : wkbLineString, withZ, false), crs);
}

static std::string listOf(const double *numbers, size_t count)
{
    std::string list;
    for (size_t i = 0; i < count; i++)
        list += (i ? "/" : "") + std::string(CPLSPrintf("%.17g", numbers[i]));
    return list;
}

void ContourLayer::describe()
{
    const hl_contour_report &report = *hl_contours_report(job_.get());
    if (!std::isnan(report.interval))
        SetMetadataItem("CONTOUR_INTERVAL", CPLSPrintf("%.15g", report.interval));
    if (!std::isnan(report.lowest))
        SetMetadataItem("HEIGHT_RANGE", CPLSPrintf("%.17g/%.17g", report.lowest, report.highest));
    if (!report.coefficient_count)
        return;
    SetMetadataItem("FIT_COEFFICIENTS", listOf(report.coefficients, report.coefficient_count).c_str());
    SetMetadataItem("FIT_CENTRE", CPLSPrintf("%.17g/%.17g", report.centre.x, report.centre.y));
    SetMetadataItem("FIT_CENTRED_COEFFICIENTS", listOf(report.centred, report.coefficient_count).c_str());
    SetMetadataItem("FIT_RMS_RESIDUAL", CPLSPrintf("%.9g", report.residual));
}

bool ContourLayer::check()
{
    if (!job_) {
        hl_contours *job = nullptr;
        options_.ground = groundOf(GetSpatialRef());
        hl_contour_options options = options_;
        if (drawing_)
            drawing_->prepare(options, reporter_);
        start_(options, GetSpatialRef(), &job, reporter_);
        job_.reset(job);
        describe();
    }
    return true;
}

HL_LIST_3_13 ContourLayer::GetMetadata(const char *domain)
{
    if (options_.fit != HL_FIT_LOCAL && options_.fit != HL_FIT_LINEAR)
        guarded(place_.c_str(), [&] { check(); });
    return OGRLayer::GetMetadata(domain);
}

const char *ContourLayer::GetMetadataItem(const char *name, const char *domain)
{
    return CSLFetchNameValue(GetMetadata(domain), name);
}

void ContourLayer::rewind()
{
    check();
    hl_contours_rewind(job_.get());
    count_ = 0;
    if (drawing_)
        drawing_->clear(*hl_contours_report(job_.get()));
}

static Geometry lineOf(const hl_path &path)
{
    if (path.count > INT_MAX / sizeof(hl_point))
        throw Failure("a line has more vertices than GDAL can hold: raise TOLERANCE, or use WINDOW");
    auto curve = std::make_unique<OGRLineString>();
    curve->setPoints(static_cast<int>(path.count), reinterpret_cast<const OGRRawPoint *>(path.points),
                     path.z);
    if (static_cast<size_t>(curve->getNumPoints()) != path.count)
        throw std::bad_alloc();
    return curve;
}

const hl_contour *ContourLayer::nextContour()
{
    const hl_contour *contour = nullptr;
    call(hl_contours_next, job_.get(), &contour);
    const hl_contour_report &report = *hl_contours_report(job_.get());
    if (!contour && count_ == 0 && !std::isnan(report.lowest) && std::isnan(options_.cells.xmin) &&
        !std::exchange(warned_, true)) {
        reporter_.note(CPLSPrintf("there are no contours; the heights run from %.9g to %.9g", report.lowest,
                                  report.highest));
    }
    return contour;
}

Geometry ContourLayer::outlineOf(const hl_contour &contour)
{
    // The DXF driver writes a polygon as a level hatch, and only a line keeps the height of each corner.
    if (options_.output == HL_CONTOUR_LINES || (drawing_ && options_.output == HL_CONTOUR_TRIANGLES))
        return lineOf(contour.paths[0]);
    // By way of WKB, because OGRPolygon reallocates its list for each ring that is added.
    const Shapes polygon = newShapes();
    call(hl_shapes_add_polygon, polygon.get(), count_ + 1, contour.paths, contour.path_count);
    return geometryOf(*polygon, 0, 0);
}

Feature ContourLayer::nextFeature()
{
    const hl_contour *contour = nextContour();
    if (!contour)
        return nullptr;
    auto feature = std::make_unique<OGRFeature>(definition_);
    feature->SetField(0, contour->elev_min);
    if (options_.output == HL_CONTOUR_LINES)
        feature->SetField(1, contour->is_index);
    else
        feature->SetField(1, contour->elev_max);
    if (feature->GetFieldCount() > 2)
        feature->SetField(2, contour->is_depression);
    feature->SetGeometryDirectly(outlineOf(*contour).release());
    return feature;
}

Feature ContourLayer::nextEntity()
{
    if (Feature queued = drawing_->take())
        return queued;
    if (const hl_contour *contour = nextContour())
        drawing_->add(*contour, outlineOf(*contour), *definition_);
    return drawing_->take();
}

Feature ContourLayer::produce()
{
    Feature feature = drawing_ ? nextEntity() : nextFeature();
    if (feature) {
        feature->SetFID(++count_);
        feature->GetGeometryRef()->assignSpatialReference(GetSpatialRef());
    }
    return feature;
}

} // namespace hyperline
