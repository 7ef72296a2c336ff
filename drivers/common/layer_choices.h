// The options that differ from layer to layer: FOR_name=KEY=VALUE, and the LAYERS that make one map.
#pragma once

#include "common/gdal_compat.h"
#include "common/option_list.h"

namespace hyperline
{

// For a driver's list of options.
constexpr hl_option_info forLayerOption = {
    "FOR_*", "text", nullptr, nullptr,
    "Options for the layer of this name alone, as in FOR_roads=TOLERANCE=5m."};

// Every function throws on failure.
class LayerChoices
{
  public:
    LayerChoices() = default;
    // Removes FOR_name and LAYERS from the options.
    explicit LayerChoices(Options &options);

    // The options that all layers have, and then this one's own.
    Options optionsFor(const Options &common, const char *layer) const;
    // Throws if a layer has an option of its own whose key is not one of these.
    void expectOwnAmong(const char *layer, std::initializer_list<const char *> keys) const;
    // Throws if a name is not that of one of the layers.
    void checkNames(const std::vector<std::string> &layers) const;

  private:
    CPLStringList own_, mapped_;
};

// Throws, with both names, unless two layers can be parts of one map.
void checkSameCrs(OGRLayer &first, const char *name, const OGRSpatialReference *crs);

} // namespace hyperline
