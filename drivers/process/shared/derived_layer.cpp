#include "process/shared/derived_layer.h"

#include <utility>

#include "common/observer.h"
#include "process/shared/prefix_dataset.h"

namespace hyperline
{

DerivedLayer::DerivedLayer(ProcessDataset &dataset, const char *name)
    : LayerBase(dataset, name), place_(dataset.driverName() + ", layer " + name),
      reporter_(place_, dataset.showsProgress())
{
}

OGRFeature *DerivedLayer::GetNextFeature()
{
    Feature feature;
    guarded(place_.c_str(), [&] {
        try {
            checkForCancel();
            if (std::exchange(rewound_, false)) {
                failure_.clear();
                rewind();
            }
            if (!failure_.empty())
                throw Failure(failure_);
            do
                feature = produce();
            while (feature && !passesFilters(*feature));
            if (feature)
                clearIgnored(*feature);
        } catch (const std::exception &failure) {
            feature.reset();
            failure_ = failure.what();
            throw;
        }
    });
    return feature.release();
}

GIntBig DerivedLayer::GetFeatureCount(int force)
{
    const GIntBig count = OGRLayer::GetFeatureCount(force);
    return failure_.empty() ? count : -1;
}

int DerivedLayer::TestCapability(const char *capability) HL_CONST_3_12
{
    if (EQUAL(capability, OLCCurveGeometries))
        return hasCurves_;
    return isOneOf(capability, {OLCStringsAsUTF8, OLCIgnoreFields, OLCMeasuredGeometries, OLCZGeometries});
}

void DerivedLayer::checkSource(OGRLayer &source)
{
    if (auto *derived = dynamic_cast<DerivedLayer *>(&source))
        derived->check();
}

void DerivedLayer::addField(const char *name, OGRFieldType type, OGRFieldSubType subtype)
{
    OGRFieldDefn field(name, type);
    field.SetSubType(subtype);
    definition_->AddFieldDefn(&field);
}

void DerivedLayer::addGeometryField(OGRwkbGeometryType type, const OGRSpatialReference *crs)
{
    auto field = std::make_unique<OGRGeomFieldDefn>("", type);
    field->SetSpatialRef(Crs(crs ? crs->Clone() : nullptr).get());
    definition_->AddGeomFieldDefn(std::move(field));
}

void DerivedLayer::useCurves()
{
    hasCurves_ = true;
    for (int i = 0; i < definition_->GetGeomFieldCount(); i++)
        definition_->GetGeomFieldDefn(i)->SetType(
            OGR_GT_GetCurve(definition_->GetGeomFieldDefn(i)->GetType()));
}

Geometry DerivedLayer::geometryOf(const hl_shapes &shapes, size_t shape, int field)
{
    wkb_.size = 0;
    call(hasCurves_ ? hl_shapes_curved_wkb : hl_shapes_wkb, &shapes, shape, &wkb_);
    return importWkb(wkb_.data, wkb_.size, definition_->GetGeomFieldDefn(field)->GetSpatialRef());
}

} // namespace hyperline
