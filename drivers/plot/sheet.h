// A plot that is being written. Nothing is drawn until it closes, when the scale is known.
#pragma once

#include <hyperline/plot.h>

#include "common/option_list.h"
#include "common/reporter.h"
#include "common/writing_dataset.h"
#include "plot/sheet_files.h"
#include "plot/sheet_layer.h"

namespace hyperline
{

class Sheet final : public WritingDataset
{
  public:
    // Throws on failure.
    Sheet(const char *path, CSLConstList options);
    ~Sheet() override { closeOnce(); }

    int GetLayerCount() HL_CONST_3_12 override { return static_cast<int>(layers_.size()); }
    HL_CONST_3_12 OGRLayer *GetLayer(int index) HL_CONST_3_12 override;
    int TestCapability(const char *capability) HL_CONST_3_12 override;

  private:
    OGRLayer *createLayer(const char *name, const OGRGeomFieldDefn &geometry, CSLConstList options) override;
    void markSavepoint() override { savepoint_ = hl_plot_count(plot_.get()); }
    void returnToSavepoint() override { hl_plot_truncate(plot_.get(), savepoint_); }
    void publish() override;
    void markGiven(const Options &options, const char *layer);
    std::string listOfLayers() const;
    void checkNames() const;

    Options options_;
    Reporter reporter_;
    bool reports_;
    std::unique_ptr<hl_plot, decltype(&hl_plot_free)> plot_;
    std::unique_ptr<SheetFiles> files_;
    std::vector<std::unique_ptr<SheetLayer>> layers_;
    CPLStringList namedLayers_;
    size_t savepoint_ = 0;
};

} // namespace hyperline
