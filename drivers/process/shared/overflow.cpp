#include "process/shared/overflow.h"

#include <algorithm>
#include <utility>

#include "common/temporary_files.h"

namespace hyperline
{

size_t jobMemory(const hl_map &map, const std::vector<Batch> &layers)
{
    size_t memory = hl_map_job_memory(&map);
    for (const Batch &layer : layers)
        memory += layer.features.memory();
    return memory;
}

size_t memoryBetweenTakes(size_t limit)
{
    return std::min(limit, size_t{8} << 20);
}

void Overflow::forbid(std::string obstacle)
{
    if (obstacle_.empty())
        obstacle_ = std::move(obstacle);
}

void Overflow::watch(std::vector<Batch> &layers)
{
    if (!job_ && plan_.addedMemory)
        addedMemory_ += plan_.addedMemory(map_.get());
    const size_t memory = jobMemory(*map_, layers);
    if (job_ ? memory <= memoryBetweenTakes(plan_.maxMemory)
             : static_cast<double>(memory) + addedMemory_ <= static_cast<double>(plan_.maxMemory))
        return;
    isExceeded_ = true;
    if (!obstacle_.empty())
        return;
    if (!job_)
        job_ = std::make_shared<CellJob>(plan_, map_, std::make_unique<TemporaryFiles>(plan_.threads != 1));
    job_->take(layers);
}

std::shared_ptr<CellJob> Overflow::run(std::vector<Batch> &layers, Reporter &reporter)
{
    map_.reset();
    hl_work work = reporter.work(plan_.threads);
    if (!job_ && isExceeded_)
        hl_note_not_in_cells(&work, obstacle_.c_str(), plan_.maxMemory);
    if (!job_)
        return nullptr;
    job_->take(layers);
    work.progress = [](void *self, double done) {
        return static_cast<Reporter *>(self)->progress(readingShare +
                                                       (1 - readingShare - writingShare) * done);
    };
    job_->run(work, reporter);
    hl_cells_note_counts(&job_->cells(), &work);
    return job_;
}

} // namespace hyperline
