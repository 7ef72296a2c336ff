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
    if (batch != std::exchange(batch_, batch))
        completeFeatures();
    if (!features_)
        features_.emplace(*files_, batch);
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
    for (size_t layer = batch_; layer < layers.size(); layer++)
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

void CellJob::run(const hl_work &work)
{
    completeFeatures();
    files_->call(hl_cells_run, cells_.get(), &work);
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
}

void CellResult::rewind()
{
    begin(first_);
}

Batch CellResult::next()
{
    hl_map_result *result = nullptr;
    job_->files().call(hl_cells_next, &job_->cells(), batch_, &result);
    Batch batch;
    batch.fields.push_back({nullptr, {result, hl_map_result_free}, 0});
    const size_t count = hl_shapes_count(hl_map_result_shapes(result));
    batch.features = features_->read(count);
    batch.last = count == 0 && batch_ + 1 == end_;
    if (count == 0 && !batch.last)
        begin(batch_ + 1);
    return batch;
}

} // namespace hyperline
