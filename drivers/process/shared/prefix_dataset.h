// What the prefix drivers share: PREFIX:KEY=VALUE,KEY=VALUE:source opens the source and shows layers made
// from it.
#pragma once

#include "common/driver.h"
#include "common/input_file.h"
#include "common/layer_choices.h"
#include "common/option_review.h"
#include "process/shared/derived_layer.h"
#include "process/shared/source.h"

namespace hyperline
{

class ProcessDataset final : public DatasetBase
{
  public:
    // Throws on failure, as do the other functions that GDAL does not call.
    ProcessDataset(const std::string &driver, const std::vector<const hl_option_table *> &tables,
                   const GDALOpenInfo &info);
    ~ProcessDataset() override;

    int GetLayerCount() HL_CONST_3_12 override { return shown_ ? 1 : static_cast<int>(layers_.size()); }
    HL_CONST_3_12 OGRLayer *GetLayer(int index) HL_CONST_3_12 override;
    int TestCapability(const char *capability) HL_CONST_3_12 override;
    const char *GetDescription() const override;
    char **GetFileList() override;
    std::vector<std::string> GetFieldDomainNames(CSLConstList options) const override;
    const OGRFieldDomain *GetFieldDomain(const std::string &name) const override;

    const std::string &driverName() const { return driver_; }
    const std::string &sourceName() const { return sourceName_; }
    const CPLStringList &sourceOptions() const { return sourceOptions_; }
    const Options &options() const { return options_; }
    // Only for a driver that has the LAYERS option.
    const LayerChoices &choices() const { return choices_; }
    // Its warnings are raised once the dataset is open. In a driver that has no LAYERS option, it has begun
    // on the dataset's options.
    OptionReview &review() { return review_; }
    const std::vector<std::unique_ptr<DerivedLayer>> &layers() const { return layers_; }
    bool showsProgress() const { return progress_; }

    // `kinds` is GDAL_OF_VECTOR, GDAL_OF_RASTER or both.
    GDALDataset &openSource(unsigned kinds);
    GDALDataset &source() const { return source_->dataset(); }
    // The layers of the source that is open, each of which can be read by itself.
    const std::vector<OGRLayer *> &sourceLayers() const;
    void add(std::unique_ptr<DerivedLayer> layer) { layers_.push_back(std::move(layer)); }
    // Has GDAL see only this one of its layers, or all of them again for null.
    void showOnly(DerivedLayer *layer) { shown_ = layer; }
    // Keeps a layer that only other layers read.
    DerivedLayer &hold(std::unique_ptr<DerivedLayer> layer)
    {
        return *hidden_.emplace_back(std::move(layer));
    }
    // Records a file that it reads without GDAL. The first is the source.
    void readsFile(const std::string &path) { files_.push_back(path); }
    // Throws if there is no layer that could be read, so that ogr2ogr stops before it touches its output.
    void checkLayers();

  private:
    void parseName(std::string rest);
    void adoptDrawingUnit();
    const char *sourcePath() const;

    std::string driver_, sourceName_;
    Options options_;
    LayerChoices choices_;
    OptionReview review_;
    CPLStringList sourceOptions_, callersOptions_;
    bool progress_;
    std::vector<std::string> files_;
    std::unique_ptr<Source> source_;
    std::vector<std::unique_ptr<DerivedLayer>> hidden_, layers_;
    DerivedLayer *shown_ = nullptr;
};

// `fill` opens the dataset's source and adds its layers.
std::unique_ptr<GDALDriver> prefixDriver(const char *name, const char *longName,
                                         const std::vector<const hl_option_table *> &tables,
                                         void (*fill)(ProcessDataset &));

} // namespace hyperline
