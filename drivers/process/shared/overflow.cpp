#include "process/shared/overflow.h"

#include <algorithm>
#include <utility>

#include "common/temporary_files.h"

namespace hyperline
{

void Overflow::forbid(std::string obstacle)
{
    if (obstacle_.empty())
        obstacle_ = std::move(obstacle);
}

void Overflow::watch(hl_map &map, std::vector<Batch> &batches)
{
    const hl_shapes *shapes = hl_map_shapes(&map);
    if (!cells_ && hl_shapes_was_curved(shapes, hl_shapes_count(shapes) - 1))
        forbid("a source with circular arcs");
    size_t memory = hl_map_job_memory(&map);
    for (const Batch &batch : batches)
        memory += batch.features.memory();
    if (memory <= (cells_ ? std::min(limit_, 8 * megabyte) : limit_))
        return;
    isExceeded_ = true;
    if (obstacle_.empty())
        spill(map, batches);
}

void Overflow::spill(hl_map &map, std::vector<Batch> &batches)
{
    if (!cells_) {
        files_ = std::make_unique<TemporaryFiles>();
        cells_.reset(hl_cells_new(job_, &map, files_->forLibrary(), limit_), hl_cells_free);
        if (!cells_)
            throw std::bad_alloc();
    }
    for (size_t layer = features_.empty() ? 0 : features_.size() - 1; layer < batches.size(); layer++) {
        if (layer == features_.size()) {
            if (layer > 0)
                features_.back().complete();
            features_.emplace_back(*files_, layer);
        }
        features_.back().add(std::exchange(batches[layer].features, {}));
    }
    files_->call(hl_cells_take, cells_.get());
}

bool Overflow::run(const Redrawing &redrawing, hl_map &map, std::vector<Batch> &batches, Reporter &reporter)
{
    hl_work work = reporter.work(redrawing.plan().threads);
    if (!cells_) {
        if (isExceeded_)
            hl_note_not_in_cells(&work, obstacle_.c_str(), limit_);
        return false;
    }
    spill(map, batches);
    features_.back().complete();
    work.progress = [](void *self, double done) {
        return static_cast<Reporter *>(self)->progress(readingShare + (1 - readingShare) * done);
    };
    files_->call(hl_cells_run, cells_.get(), &work);
    hl_cells_note_counts(cells_.get(), &work);
    return true;
}

void Overflow::rewind(size_t layer)
{
    hl_cells_rewind(cells_.get(), layer);
    features_[layer].rewind();
}

Batch Overflow::next(size_t layer)
{
    hl_map_result *result = nullptr;
    files_->call(hl_cells_next, cells_.get(), layer, &result);
    Batch batch;
    batch.fields.push_back({nullptr, {result, hl_map_result_free}, 0});
    const size_t count = hl_shapes_count(hl_map_result_shapes(result));
    batch.features = features_[layer].read(count);
    batch.last = count == 0;
    return batch;
}

} // namespace hyperline
