// Keeps the attributes of a batch of a job in cells in a file, and gives them back in their order.
#pragma once

#include "common/cell_files.h"
#include "process/shared/feature_rows.h"

namespace hyperline
{

// Every function of both classes throws on failure.
class FeatureWriter
{
  public:
    FeatureWriter(CellFiles &files, size_t batch) : files_(files), batch_(batch) {}

    size_t batch() const { return batch_; }
    void add(const FeatureRows &rows);
    void complete();

  private:
    void flush();

    CellFiles &files_;
    const size_t batch_;
    std::string chunk_; // some whole rows, each after its size
    uint64_t offset_ = 0;
};

class FeatureReader
{
  public:
    FeatureReader(CellFiles &files, size_t batch) : files_(files), batch_(batch) {}

    // The next rows, which have to be there. It gives fewer if they are large.
    FeatureRows read(size_t most);

  private:
    CellFiles &files_;
    const size_t batch_;
    std::string chunk_;
    size_t used_ = 0; // of the chunk
    uint64_t offset_ = 0;
};

} // namespace hyperline
