// A layer of a plot: it passes each feature on, with its pen, label and style.
#pragma once

#include <hyperline/plot.h>

#include <map>

#include "common/geometry.h"
#include "common/option_list.h"
#include "common/writing_dataset.h"

namespace hyperline
{

class SheetLayer final : public LayerBase
{
  public:
    // Throws on failure.
    SheetLayer(WritingDataset &sheet, hl_plot &plot, const char *name, const OGRGeomFieldDefn &geometry,
               Options options);

    void ResetReading() override {}
    OGRFeature *GetNextFeature() override { return nullptr; }
    int TestCapability(const char *capability) HL_CONST_3_12 override;
    OGRErr CreateField(HL_CONST_3_9 OGRFieldDefn *field, int approximate) override;
    OGRErr CreateGeomField(HL_CONST_3_9 OGRGeomFieldDefn *field, int approximate) override;

    OGRErr SyncToDisk() override;

    const hl_plot_fields &fields() const { return fields_; }

  private:
    OGRErr ICreateFeature(OGRFeature *feature) override;
    void addGeometryField(const OGRGeomFieldDefn &field);
    size_t styleFor(const std::vector<std::string> &fromString);
    bool namesPen() const { return options_.has("PEN") || options_.has("COLOR"); }
    std::string labelIn(const OGRFeature &feature, const char *name) const;
    std::string applyStyle(const OGRFeature &feature, hl_plot_feature &drawn);
    std::pair<std::string, std::string> penOf(const OGRFeature &feature) const;
    void draw(const OGRFeature &feature);

    WritingDataset &sheet_;
    hl_plot &plot_;
    const Options options_;
    const std::string place_;
    hl_plot_fields fields_;
    std::vector<size_t> numbers_; // the plot's layer for each geometry field
    std::map<std::vector<std::string>, size_t> styles_;
    std::vector<unsigned char> wkb_;
    bool onPaper_ = false; // it is a drawing, such as one read from HP-GL
    bool fromDxf_ = false;
    GIntBig count_ = 0;
};

} // namespace hyperline
