// A map's job in cells, with the attributes of its features.
#pragma once

#include <optional>

#include "process/shared/batch_reader.h"
#include "process/shared/feature_spool.h"

namespace hyperline
{

// Every function throws on failure.
class CellJob
{
  public:
    CellJob(const Redrawing::Plan &plan, Map map, std::unique_ptr<CellFiles> files);

    // Moves the map's shapes and the features of `layers` to the files, with a batch for each layer.
    void take(std::vector<Batch> &layers);
    // The bar then follows the handing out of the result. The reporter must last as long as that does.
    void run(const hl_work &work, Reporter &reporter);
    void countGiven(size_t features);

    // For processes that share the job: as the functions of <hyperline/cells.h> with these names.
    void takeBatch(size_t batch, Batch &layer, bool isComplete);
    hl_cells &cells() const { return *cells_; }
    CellFiles &files() const { return *files_; }

  private:
    void spoolFeatures(size_t batch, Batch &layer);
    void completeFeatures();

    const Map map_;
    const std::unique_ptr<CellFiles> files_;
    const std::unique_ptr<hl_cells, void (*)(hl_cells *)> cells_;
    std::optional<FeatureWriter> features_; // of the batch that is being taken
    size_t taken_ = 0, given_ = 0;          // features
    Reporter *reporter_ = nullptr;
};

// Reads some successive batches of the result of a job that has ended.
class CellResult
{
  public:
    CellResult(std::shared_ptr<CellJob> job, size_t firstBatch, size_t endBatch);

    void rewind();
    Batch next();

  private:
    void begin(size_t batch);

    std::shared_ptr<CellJob> job_;
    size_t first_, end_, batch_ = 0;
    std::optional<FeatureReader> features_;
    MapResult shapes_; // the last that were fetched
    size_t given_ = 0; // of those
};

} // namespace hyperline
