// Keeps the polygons of a raster of classes until they are read. GDAL's polygonizer gives them all before any
// can be handed on, so beyond a share of MAX_MEMORY they wait in a temporary file.
#pragma once

#include <optional>

#include "common/temporary_files.h"
#include "process/shared/feature_spool.h"

namespace hyperline
{

// Every function throws on failure.
class PatchStore
{
  public:
    explicit PatchStore(size_t maxMemory) : mostHeld_(maxMemory / 8) {}

    // It keeps the geometry, and the whole number in the first field.
    void add(const OGRFeature &patch);
    // Gives each once, after all have been added. Null at the end.
    Feature next(OGRFeatureDefn &definition);

  private:
    void spill();

    const size_t mostHeld_;
    FeatureRows held_; // each is a class and then WKB
    size_t next_ = 0, inFile_ = 0;
    std::vector<unsigned char> wkb_;
    TemporaryFiles files_;
    FeatureWriter writer_{files_, 0};
    std::optional<FeatureReader> reader_;
};

} // namespace hyperline
