// The files of a job that one process runs. Those of a step lie one after another in a file in GDAL's
// temporary folder. Where the system allows, that has no name from the start, so it also goes when the
// process is interrupted or killed.
#pragma once

#include <map>

#include "common/cell_files.h"

namespace hyperline
{

class TemporaryFiles final : public CellFiles
{
  public:
    TemporaryFiles();
    ~TemporaryFiles() override;

    void write(hl_file_name name, uint64_t offset, const void *data, size_t size) override;
    void read(hl_file_name name, uint64_t offset, void *data, size_t size) override;
    void complete(hl_file_name) override {}
    void discard(uint32_t step) override;

  private:
    struct Step {
        VSILFILE *file = nullptr;
        std::string path; // if the file still has a name
        uint64_t size = 0;
        std::map<uint32_t, uint64_t> starts; // of the file of each task
    };

    std::string folder() const override { return folder_; }
    const char *advice() const override;
    void make(Step &step) const;

    const std::string folder_;
    std::map<uint32_t, Step> steps_;
};

} // namespace hyperline
