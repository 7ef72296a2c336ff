// Watches a map as it is read. Once its job would take more than MAX_MEMORY, the shapes and the features go
// to temporary files, and the job runs in cells.
#pragma once

#include "process/shared/cell_job.h"

namespace hyperline
{

// About how much memory a job on a map takes, with the features of its layers.
size_t jobMemory(const hl_map &map, const std::vector<Batch> &layers);
// How far that may grow again, once a job with this limit is in cells.
size_t memoryBetweenTakes(size_t limit);

// Every function throws on failure.
class Overflow
{
  public:
    Overflow(const Redrawing::Plan &plan, Map map) : plan_(plan), map_(std::move(map)) {}

    // Comes after each feature that is read into the last of the layers.
    void watch(std::vector<Batch> &layers);
    // Names what keeps the job in memory, whatever its size.
    void forbid(std::string obstacle);
    // Comes after the last feature. Null if the job is to run in memory, and the map is untouched.
    std::shared_ptr<CellJob> run(std::vector<Batch> &layers, Reporter &reporter);

  private:
    const Redrawing::Plan &plan_;
    Map map_;
    std::string obstacle_;
    double addedMemory_ = 0;
    bool isExceeded_ = false;
    std::shared_ptr<CellJob> job_;
};

} // namespace hyperline
