// The GDAL headers, and the signatures that differ between GDAL's releases.
#pragma once

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <algorithm>

#define HL_GDAL_SINCE(minor) (GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, minor, 0))

#if HL_GDAL_SINCE(13)
#define HL_LIST_3_13 CSLConstList
#else
#define HL_LIST_3_13 char **
#endif

#if HL_GDAL_SINCE(12)
#define HL_CONST_3_12 const
#else
#define HL_CONST_3_12
#endif

#if HL_GDAL_SINCE(9)
#define HL_CONST_3_9 const
#define HL_NAMES_3_9 CSLConstList
#else
#define HL_CONST_3_9
#define HL_NAMES_3_9 const char **
#endif

#if HL_GDAL_SINCE(8)
#define HL_CONST_3_8 const
#else
#define HL_CONST_3_8
#endif

namespace hyperline
{

inline bool isOneOf(const char *name, std::initializer_list<const char *> names)
{
    return std::any_of(names.begin(), names.end(), [&](const char *other) { return EQUAL(name, other); });
}

// A layer with one set of virtual functions for every release.
class LayerBase : public OGRLayer
{
  public:
    const OGRFeatureDefn &definition() const { return *definition_; }
    HL_CONST_3_12 OGRFeatureDefn *GetLayerDefn() HL_CONST_3_12 override { return definition_; }
    GDALDataset *GetDataset() override { return &owner_; }

#if HL_GDAL_SINCE(11)
    OGRErr IGetExtent(int field, OGREnvelope *extent, bool force) override
    {
        return knownExtent(field, *extent) ? OGRERR_NONE : OGRLayer::IGetExtent(field, extent, force);
    }
#else
    OGRErr GetExtent(OGREnvelope *extent, int force) override
    {
        return GetExtent(0, extent, force);
    }
    OGRErr GetExtent(int field, OGREnvelope *extent, int force) override
    {
        return knownExtent(field, *extent) ? OGRERR_NONE : GetExtentInternal(field, extent, force);
    }
    void SetSpatialFilter(OGRGeometry *filter) override
    {
        SetSpatialFilter(0, filter);
    }
    void SetSpatialFilter(int field, OGRGeometry *filter) override
    {
        if (filter && (field < 0 || field >= definition_->GetGeomFieldCount())) {
            CPLError(CE_Failure, CPLE_AppDefined, "layer %s has no geometry field %d", GetDescription(),
                     field);
            return;
        }
        m_iGeomFieldFilter = field;
        if (InstallFilter(filter))
            ResetReading();
    }
#endif

    LayerBase(const LayerBase &) = delete;
    LayerBase &operator=(const LayerBase &) = delete;
    ~LayerBase() override
    {
        definition_->Release();
    }

  protected:
    // Starts with no fields and no geometry.
    LayerBase(GDALDataset &owner, const char *name) : definition_(new OGRFeatureDefn(name)), owner_(owner)
    {
        definition_->Reference();
        definition_->SetGeomType(wkbNone);
        GDALMajorObject::SetDescription(name);
    }

    // Shares another layer's name and fields.
    LayerBase(GDALDataset &owner, OGRLayer &other) : definition_(other.GetLayerDefn()), owner_(owner)
    {
        definition_->Reference();
        GDALMajorObject::SetDescription(other.GetName());
    }

    // Fails the stream if reading a feature raises an error.
    int GetNextArrowArray(ArrowArrayStream *stream, ArrowArray *batch) override;

    // The extent, where it can be had without reading the features.
    virtual bool knownExtent(int, OGREnvelope &)
    {
        return false;
    }

    bool isFiltered() const
    {
        return m_poFilterGeom || m_poAttrQuery;
    }
    bool passesFilters(OGRFeature &feature)
    {
        return (!m_poFilterGeom || FilterGeometry(feature.GetGeomFieldRef(m_iGeomFieldFilter))) &&
               (!m_poAttrQuery || m_poAttrQuery->Evaluate(&feature));
    }

    // For after the filters, which may have needed them.
    void clearIgnored(OGRFeature &feature) const
    {
        for (int i = 0; i < definition_->GetFieldCount(); i++)
            if (definition_->GetFieldDefn(i)->IsIgnored())
                feature.UnsetField(i);
        for (int i = 0; i < definition_->GetGeomFieldCount(); i++)
            if (definition_->GetGeomFieldDefn(i)->IsIgnored())
                feature.SetGeomFieldDirectly(i, nullptr);
        if (definition_->IsStyleIgnored())
            feature.SetStyleString(nullptr);
    }

    OGRFeatureDefn *definition_;

  private:
    GDALDataset &owner_;
};

// A dataset with one set of virtual functions for every release. A subclass that overrides finish() calls
// closeOnce() from its destructor.
class DatasetBase : public GDALDataset
{
  public:
    OGRLayer *ExecuteSQL(const char *statement, OGRGeometry *filter, const char *dialect) override;

#if HL_GDAL_SINCE(13)
    CPLErr Close(GDALProgressFunc progress, void *data) override
    {
        return closeOnce() ? GDALDataset::Close(progress, data) : CE_Failure;
    }
#elif HL_GDAL_SINCE(7)
    CPLErr Close() override
    {
        return closeOnce() ? GDALDataset::Close() : CE_Failure;
    }
#endif

#if HL_GDAL_SINCE(7)
    CPLErr FlushCache(bool closing) override
    {
        return closing || closed_ || flush() ? CE_None : CE_Failure;
    }
#else
    void FlushCache(bool closing) override
    {
        if (!closing && !closed_)
            flush();
    }
#endif

  protected:
    // These two raise an error before they return false.
    virtual bool flush()
    {
        return true;
    }
    virtual bool finish()
    {
        return true;
    }
    bool closeOnce()
    {
        if (!closed_) {
            closed_ = true;
            finished_ = finish();
        }
        return finished_;
    }

    virtual OGRLayer *createLayer(const char *, const OGRGeomFieldDefn &, CSLConstList)
    {
        CPLError(CE_Failure, CPLE_NotSupported, "%s is read-only", GetDescription());
        return nullptr;
    }

#if HL_GDAL_SINCE(9)
    OGRLayer *ICreateLayer(const char *name, const OGRGeomFieldDefn *geometry, CSLConstList options) override
    {
        const OGRGeomFieldDefn none("", wkbNone);
        return createLayer(name, geometry ? *geometry : none, options);
    }
#else
    OGRLayer *ICreateLayer(const char *name, HL_CONST_3_8 OGRSpatialReference *crs, OGRwkbGeometryType type,
                           char **options) override
    {
        OGRGeomFieldDefn geometry("", type);
        OGRSpatialReference *copy = crs ? crs->Clone() : nullptr;
        geometry.SetSpatialRef(copy);
        if (copy)
            copy->Release();
        return createLayer(name, geometry, options);
    }
#endif

  private:
    bool closed_ = false, finished_ = true;
};

} // namespace hyperline
