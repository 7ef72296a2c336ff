// A read-only layer that shows another one. GDAL has such a class, but installs no header for it.
#pragma once

#include "common/gdal_compat.h"

namespace hyperline
{

class ForwardingLayer : public LayerBase
{
  public:
    void ResetReading() override { inner_.ResetReading(); }
    OGRFeature *GetNextFeature() override { return inner_.GetNextFeature(); }
    OGRFeature *GetFeature(GIntBig id) override { return inner_.GetFeature(id); }
    OGRErr SetNextByIndex(GIntBig index) override { return inner_.SetNextByIndex(index); }
    GIntBig GetFeatureCount(int force) override { return inner_.GetFeatureCount(force); }
    OGRErr SetAttributeFilter(const char *query) override { return inner_.SetAttributeFilter(query); }
    OGRErr SetIgnoredFields(HL_NAMES_3_9 names) override { return inner_.SetIgnoredFields(names); }
    OGRGeometry *GetSpatialFilter() override { return inner_.GetSpatialFilter(); }
    const char *GetFIDColumn() HL_CONST_3_12 override { return inner_.GetFIDColumn(); }
    HL_LIST_3_13 GetMetadata(const char *domain) override { return inner_.GetMetadata(domain); }
    const char *GetMetadataItem(const char *name, const char *domain) override
    {
        return inner_.GetMetadataItem(name, domain);
    }
    int TestCapability(const char *capability) HL_CONST_3_12 override
    {
        return !EQUAL(capability, OLCFastGetArrowStream) && inner_.TestCapability(capability);
    }

#if HL_GDAL_SINCE(11)
    OGRErr ISetSpatialFilter(int field, const OGRGeometry *filter) override
    {
        return inner_.SetSpatialFilter(field, filter);
    }
    OGRErr IGetExtent(int field, OGREnvelope *extent, bool force) override
    {
        return inner_.GetExtent(field, extent, force);
    }
#else
    using LayerBase::GetExtent;
    using LayerBase::SetSpatialFilter;
    void SetSpatialFilter(int field, OGRGeometry *filter) override
    {
        inner_.SetSpatialFilter(field, filter);
    }
    OGRErr GetExtent(int field, OGREnvelope *extent, int force) override
    {
        return inner_.GetExtent(field, extent, force);
    }
#endif

  protected:
    ForwardingLayer(GDALDataset &owner, OGRLayer &inner) : LayerBase(owner, inner), inner_(inner) {}

    OGRLayer &inner_;
};

} // namespace hyperline
