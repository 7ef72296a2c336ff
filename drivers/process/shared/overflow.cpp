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
    const hl_shapes *shapes = hl_map_shapes(map_.get());
    if (!job_ && hl_shapes_was_curved(shapes, hl_shapes_count(shapes) - 1))
        forbid("a source with circular arcs");
    if (jobMemory(*map_, layers) <= (job_ ? memoryBetweenTakes(plan_.maxMemory) : plan_.maxMemory))
        return;
    isExceeded_ = true;
    if (!obstacle_.empty())
        return;
    if (!job_)
        job_ = std::make_shared<CellJob>(plan_, map_, std::make_unique<TemporaryFiles>());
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
        return static_cast<Reporter *>(self)->progress(readingShare + (1 - readingShare) * done);
    };
    job_->run(work);
    hl_cells_note_counts(&job_->cells(), &work);
    return job_;
}

} // namespace hyperline
