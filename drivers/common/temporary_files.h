// The files of a job that one process runs. Those of a step lie one after another in a file in GDAL's
// temporary folder. Where the system allows, that has no name from the start, so it also goes when the
// process is interrupted or killed.
//
// Writes are gathered, and go to the disk later. A failure of one is thrown by a later call, and always
// before its file is complete or is read.
#pragma once

#include <future>
#include <map>
#include <memory>
#include <vector>

#include "common/cell_files.h"

namespace hyperline
{

class TemporaryFiles final : public CellFiles
{
  public:
    // Another thread may do the writing, and free the room of what is discarded.
    explicit TemporaryFiles(bool inBackground = false);

    void write(hl_file_name name, uint64_t offset, const void *data, size_t size) override;
    void read(hl_file_name name, uint64_t offset, void *data, size_t size) override;
    void complete(hl_file_name) override { finishWriting(); }
    void discard(uint32_t step) override;

  private:
    using File = std::shared_ptr<VSILFILE>;
    struct Step {
        File file;
        uint64_t size = 0;
        std::map<uint32_t, uint64_t> starts; // of the file of each task
        bool isBeingWritten = false;
    };
    struct Write {
        File file;
        uint64_t offset;
        size_t size;
    };
    // Writes that wait, with their bytes one after another.
    struct Backlog {
        std::vector<Write> writes;
        std::vector<char> bytes;
    };

    std::string folder() const override { return folder_; }
    const char *advice() const override;
    File make() const;
    void startWriting();
    void finishWriting();

    const std::string folder_;
    const std::launch launch_;
    std::map<uint32_t, Step> steps_;
    Backlog gathered_, underWay_;
    // Destroying these waits for them, so they come last.
    std::future<void> writing_, closing_;
};

} // namespace hyperline
