#include "common/source_watch.h"

#include "common/observer.h"

namespace hyperline
{

void CPL_STDCALL SourceWatch::handle(CPLErr level, CPLErrorNum, const char *message)
{
    auto *self = static_cast<SourceWatch *>(CPLGetErrorHandlerUserData());
    if (level == CE_Warning)
        self->warnings_.emplace_back(message);
    else if (self->error_.empty())
        self->error_ = message;
}

SourceWatch::SourceWatch()
{
    CPLPushErrorHandlerEx(handle, this);
    CPLSetCurrentErrorHandlerCatchDebug(FALSE);
}

SourceWatch::~SourceWatch()
{
    CPLPopErrorHandler();
    for (const std::string &warning : warnings_)
        CPLError(CE_Warning, CPLE_AppDefined, "%s", warning.c_str());
}

void SourceWatch::check(const char *doing) const
{
    if (!error_.empty())
        fail(doing);
}

void SourceWatch::fail(const char *doing) const
{
    throw Failure(doing + (error_.empty() ? "" : ": " + error_));
}

Feature readFeature(OGRLayer &layer)
{
    checkForCancel();
    const SourceWatch watch;
    Feature feature(layer.GetNextFeature());
    watch.check("cannot read the source");
    return feature;
}

Feature LinearReader::next()
{
    const OGRwkbGeometryType type = wkbFlatten(layer_.GetGeomType());
    const bool mayBeCurved = type == wkbUnknown || type == wkbGeometryCollection || OGR_GT_IsNonLinear(type);
    while (!ended_) {
        Feature feature = readFeature(layer_);
        if (!feature) {
            ended_ = true;
            linearize(held_, tolerance_);
            break;
        }
        const OGRGeometry *geometry = feature->GetGeometryRef();
        if (!geometry || geometry->getDimension() == 0 || !(mayBeCurved || geometry->hasCurveGeometry()))
            return feature;
        held_.push_back(std::move(feature));
    }
    return next_ < held_.size() ? std::move(held_[next_++]) : nullptr;
}

} // namespace hyperline
