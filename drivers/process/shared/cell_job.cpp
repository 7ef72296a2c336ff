#include "process/shared/cell_job.h"

#include <utility>

namespace hyperline
{

CellJob::CellJob(const Redrawing::Plan &plan, Map map, std::unique_ptr<CellFiles> files)
    : map_(std::move(map)), files_(std::move(files)),
      cells_(hl_cells_new(plan.jobInCells, map_.get(), files_->forLibrary(), plan.maxMemory), hl_cells_free)
{
    if (!cells_)
        throw std::bad_alloc();
}

void CellJob::spoolFeatures(size_t batch, Batch &layer)
{
    if (features_ && features_->batch() != batch)
        completeFeatures();
    if (!features_)
        features_.emplace(*files_, batch);
    taken_ += layer.features.size();
    features_->add(std::exchange(layer.features, {}));
}

void CellJob::completeFeatures()
{
    if (features_)
        features_->complete();
    features_.reset();
}

void CellJob::take(std::vector<Batch> &layers)
{
    for (size_t layer = features_ ? features_->batch() : 0; layer < layers.size(); layer++)
        spoolFeatures(layer, layers[layer]);
    files_->call(hl_cells_take, cells_.get());
}

void CellJob::takeBatch(size_t batch, Batch &layer, bool isComplete)
{
    spoolFeatures(batch, layer);
    if (isComplete)
        completeFeatures();
    files_->call(hl_cells_take_batch, cells_.get(), batch, isComplete);
}

void CellJob::run(const hl_work &work, Reporter &reporter)
{
    completeFeatures();
    files_->call(hl_cells_run, cells_.get(), &work);
    reporter_ = &reporter;
}

void CellJob::countGiven(size_t features)
{
    if (!reporter_ || given_ >= taken_)
        return;
    given_ = std::min(given_ + features, taken_);
    reporter_->progress(1 -
                        writingShare * static_cast<double>(taken_ - given_) / static_cast<double>(taken_));
}

CellResult::CellResult(std::shared_ptr<CellJob> job, size_t firstBatch, size_t endBatch)
    : job_(std::move(job)), first_(firstBatch), end_(endBatch)
{
    rewind();
}

void CellResult::begin(size_t batch)
{
    batch_ = batch;
    hl_cells_rewind(&job_->cells(), batch);
    features_.emplace(job_->files(), batch);
    shapes_.reset();
}

void CellResult::rewind()
{
    begin(first_);
}

Batch CellResult::next()
{
    const auto shapeCount = [this] { return hl_shapes_count(hl_map_result_shapes(shapes_.get())); };
    if (!shapes_ || given_ == shapeCount()) {
        hl_map_result *result = nullptr;
        job_->files().call(hl_cells_next, &job_->cells(), batch_, &result);
        shapes_.reset(result, hl_map_result_free);
        given_ = 0;
    }
    Batch batch;
    batch.fields.push_back({nullptr, shapes_, given_});
    batch.features = features_->read(shapeCount() - given_);
    given_ += batch.features.size();
    job_->countGiven(batch.features.size());
    const bool endsBatch = shapeCount() == 0;
    batch.last = endsBatch && batch_ + 1 == end_;
    if (endsBatch && !batch.last)
        begin(batch_ + 1);
    return batch;
}

} // namespace hyperline
