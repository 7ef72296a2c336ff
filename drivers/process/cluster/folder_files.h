// The files of a job that several processes share, in a folder that they all see. It has a folder for each
// step. A file takes its name only once it is complete and on the disk.
#pragma once

#include <future>
#include <map>
#include <memory>
#include <vector>

#include "common/cell_files.h"

namespace hyperline
{

class FolderFiles final : public CellFiles
{
  public:
    explicit FolderFiles(std::string folder) : folder_(std::move(folder)) {}
    ~FolderFiles() override;

    void write(hl_file_name name, uint64_t offset, const void *data, size_t size) override;
    void read(hl_file_name name, uint64_t offset, void *data, size_t size) override;
    void complete(hl_file_name name) override;
    void discard(uint32_t step) override;

    // Closes the files that were read, whose room on the disk is otherwise kept after they are discarded.
    void closeRead() { read_.clear(); }

  private:
    using File = std::unique_ptr<VSILFILE, int (*)(VSILFILE *)>;
    using Key = std::pair<uint32_t, uint32_t>;
    struct Unfinished {
        File file;
        std::string path;
    };

    std::string folder() const override { return folder_; }
    const char *advice() const override;
    std::string pathOf(hl_file_name name) const;
    Unfinished make(hl_file_name name) const;
    VSILFILE *opened(hl_file_name name);

    const std::string folder_;
    std::map<Key, Unfinished> written_;
    std::map<Key, File> read_;
    std::vector<std::future<void>> removals_; // under way
};

} // namespace hyperline
