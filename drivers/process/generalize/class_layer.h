// A raster of classes as polygons, one for each patch of cells, by GDAL's polygonizer.
#pragma once

#include <map>
#include <optional>

#include "process/generalize/patch_store.h"
#include "process/shared/derived_layer.h"

namespace hyperline
{

class ClassLayer final : public DerivedLayer
{
  public:
    // `band` is 0 where none was given. Unless the user has `said` that it holds classes, a raster that looks
    // like heights or a picture is refused. Throws on failure.
    ClassLayer(ProcessDataset &dataset, GDALDataset &raster, int band, const char *field, bool said,
               size_t maxMemory);

  private:
    void checkValues(size_t mostClasses) const;
    void readNames();
    void rewind() override;
    Feature produce() override;

    GDALRasterBand &band_;
    std::map<GIntBig, std::string> names_; // of the classes, where the raster has them
    const size_t maxMemory_;
    std::optional<PatchStore> patches_;
    GIntBig lastId_ = 0;
};

} // namespace hyperline
