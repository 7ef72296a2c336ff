#include "process/contour/contour_layer.h"

#include <cmath>
#include <utility>

#include "process/shared/prefix_dataset.h"

namespace hyperline
{

ContourLayer::ContourLayer(ProcessDataset &dataset, const char *name, const OGRSpatialReference *crs,
                           bool depressions, Start start)
    : DerivedLayer(dataset, name), start_(std::move(start)),
      options_(dataset.options().parseOwn<hl_contour_options>(hl_contour_option_table())),
      job_(nullptr, hl_contours_free)
{
    const bool polygons = options_.output != HL_CONTOUR_LINES;
    if (depressions && polygons)
        throw Failure("DEPRESSIONS marks lines, so it cannot go with this OUTPUT: leave out one of the two");
    options_.work = reporter_.work(options_.work.threads);
    addField(polygons ? "elev_min" : "elev", OFTReal);
    addField(polygons ? "elev_max" : "is_index", polygons ? OFTReal : OFTInteger,
             polygons ? OFSTNone : OFSTBoolean);
    if (depressions)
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
        start_(options_, GetSpatialRef(), &job, reporter_);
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

Feature ContourLayer::produce()
{
    const hl_contour *contour = nullptr;
    call(hl_contours_next, job_.get(), &contour);
    if (!contour) {
        const hl_contour_report &report = *hl_contours_report(job_.get());
        if (count_ == 0 && !std::isnan(report.lowest) && std::isnan(options_.cells.xmin) &&
            !std::exchange(warned_, true)) {
            reporter_.note(CPLSPrintf("there are no contours; the heights run from %.9g to %.9g",
                                      report.lowest, report.highest));
        }
        return nullptr;
    }
    auto feature = std::make_unique<OGRFeature>(definition_);
    feature->SetFID(++count_);
    feature->SetField(0, contour->elev_min);
    if (options_.output != HL_CONTOUR_LINES) {
        // By way of WKB, because OGRPolygon reallocates its list for each ring that is added.
        const Shapes polygon = newShapes();
        call(hl_shapes_add_polygon, polygon.get(), count_, contour->paths, contour->path_count);
        feature->SetField(1, contour->elev_max);
        feature->SetGeometryDirectly(geometryOf(*polygon, 0, 0).release());
    } else {
        feature->SetField(1, contour->is_index);
        if (feature->GetFieldCount() > 2)
            feature->SetField(2, contour->is_depression);
        feature->SetGeometryDirectly(lineOf(contour->paths[0]).release());
    }
    feature->GetGeometryRef()->assignSpatialReference(GetSpatialRef());
    return feature;
}

} // namespace hyperline
