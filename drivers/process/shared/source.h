// A dataset that GDAL opens for a prefix driver, with layers that can each be read alone and again.
#pragma once

#include <string>
#include <vector>

#include "common/geometry.h"

namespace hyperline
{

class Source
{
  public:
    // `kinds` is GDAL_OF_VECTOR, GDAL_OF_RASTER or both. Throws on failure, with `failure` and GDAL's reason.
    Source(std::string name, unsigned kinds, CPLStringList options, const char *failure);
    Source(const Source &) = delete;
    Source &operator=(const Source &) = delete;

    GDALDataset &dataset() const { return *dataset_; }
    const std::vector<OGRLayer *> &layers() const { return layers_; }

    // Another handle, with its own place in the data. Throws on failure.
    GDALDatasetUniquePtr open(const char *failure) const;

  private:
    struct TemporaryFile {
        ~TemporaryFile();
        std::string path;
    };

    void copyStandardInput();

    std::string name_;
    const unsigned kinds_;
    const CPLStringList options_;
    TemporaryFile copy_;
    GDALDatasetUniquePtr dataset_;
    std::vector<std::unique_ptr<OGRLayer>> wrappers_;
    std::vector<OGRLayer *> layers_;
};

} // namespace hyperline
