// Watches a map as it is read. Once its job would take more than MAX_MEMORY, the shapes and the features go
// to temporary files, the job runs in cells, and the result comes back a batch at a time.
#pragma once

#include <deque>

#include "common/max_memory.h"
#include "process/shared/batch_reader.h"
#include "process/shared/feature_spool.h"

namespace hyperline
{

// Every function throws on failure.
class Overflow
{
  public:
    Overflow(const hl_cell_job *job, size_t limit) : job_(job), limit_(limit) {}

    // Comes after each feature that is read into the last of the batches, which has one for each layer so
    // far.
    void watch(hl_map &map, std::vector<Batch> &batches);
    // Names what keeps the job in memory, whatever its size.
    void forbid(std::string obstacle);
    // Comes after the last feature. False if the job is to run in memory, and the map is untouched.
    bool run(const Redrawing &redrawing, hl_map &map, std::vector<Batch> &batches, Reporter &reporter);

    void rewind(size_t layer);
    Batch next(size_t layer);

  private:
    void spill(hl_map &map, std::vector<Batch> &batches);

    const hl_cell_job *const job_;
    const size_t limit_;
    std::string obstacle_;
    bool isExceeded_ = false;
    std::unique_ptr<CellFiles> files_;
    std::shared_ptr<hl_cells> cells_;
    std::deque<FeatureSpool> features_; // for each layer
};

} // namespace hyperline
