// Keeps the attributes of a batch of a job in cells in a file, and gives them back in their order.
#pragma once

#include "common/cell_files.h"
#include "process/shared/feature_rows.h"

namespace hyperline
{

// Every function throws on failure.
class FeatureSpool
{
  public:
    FeatureSpool(CellFiles &files, size_t batch);

    void add(const FeatureRows &rows);
    // It has to come between adding and reading.
    void complete();

    void rewind();
    FeatureRows read(size_t count);

  private:
    void flush();

    CellFiles &files_;
    const hl_file_name name_;
    std::string chunk_; // some whole rows, each after its size
    size_t used_ = 0;   // of the chunk, in reading
    uint64_t offset_ = 0;
};

} // namespace hyperline
