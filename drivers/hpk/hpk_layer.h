#pragma once

#include <functional>
#include <optional>

#include "common/geometry.h"
#include "hpk/attribute_filter.h"
#include <hyperline/hpk.h>

namespace hyperline
{

class HpkDataset;

class HpkLayer final : public LayerBase
{
  public:
    // Throws on failure.
    HpkLayer(HpkDataset &dataset, hl_hpk_layer *layer);

    void ResetReading() override { position_ = 0; }
    OGRFeature *GetNextFeature() override;
    OGRFeature *GetFeature(GIntBig id) override;
    OGRErr SetAttributeFilter(const char *query) override;
    OGRErr SetNextByIndex(GIntBig index) override;
    GIntBig GetFeatureCount(int force) override;
    const char *GetFIDColumn() HL_CONST_3_12 override { return fidColumn_.c_str(); }
    int TestCapability(const char *capability) HL_CONST_3_12 override;
    HL_LIST_3_13 GetMetadata(const char *domain) override;
    CPLErr SetMetadata(HL_LIST_3_13 metadata, const char *domain) override;
    const char *GetMetadataItem(const char *key, const char *domain) override;

    OGRErr CreateField(HL_CONST_3_9 OGRFieldDefn *field, int approximate) override;
    OGRErr CreateGeomField(HL_CONST_3_9 OGRGeomFieldDefn *field, int approximate) override;
    OGRErr ICreateFeature(OGRFeature *feature) override;
    OGRErr SyncToDisk() override;
    OGRErr ISetFeature(OGRFeature *) override { return refuseEdit(); }
    OGRErr DeleteFeature(GIntBig) override { return refuseEdit(); }

    void addGeometryField(const OGRGeomFieldDefn &field);
    // Stores the layer's metadata, and returns whether it had changed.
    bool updateDescription();

  protected:
    bool knownExtent(int field, OGREnvelope &extent) override;

  private:
    // Counting needs only what the filters look at.
    enum class Purpose { reading, counting };

    void prepareToRead(Purpose purpose);
    void setFields(OGRFeature &feature, const hl_hpk_feature &stored) const;
    void setGeometries(OGRFeature &feature, const hl_hpk_feature &stored);
    Feature nextMatch();
    void inherit();
    void checkDxfChords(const OGRFeature &feature);
    bool hasStaleId(const OGRFeature &feature) const;
    OGRErr changeSchema(const std::function<void()> &change);
    void addStyleColumn();
    CPLStringList report() const;
    OGRErr refuseEdit() const;

    HpkDataset &dataset_;
    hl_hpk_layer *layer_;
    std::string place_, fidColumn_;
    std::vector<size_t> columns_;       // for each field
    std::optional<size_t> styleColumn_; // a column that is not a field
    uint64_t position_ = 0;
    std::optional<AttributeFilter> filter_;
    std::vector<int> wantedFields_;
    bool wantsGeometry_ = true;
    std::optional<bool> watchesChords_; // the features are from a DXF, and there has been no warning yet
    GIntBig lastAssignedId_ = OGRNullFID;
    bool remembered_ = false;                // in the lineage
    std::optional<hl_hpk_packing> declared_; // by metadata that came from a source
    std::optional<unsigned> inherited_;      // the generation of the lineage that the container has

    // Reused from feature to feature.
    std::vector<hl_hpk_value> values_, geometries_;
    std::vector<std::string> buffers_;
    std::vector<std::vector<unsigned char>> wkb_;
};

} // namespace hyperline
