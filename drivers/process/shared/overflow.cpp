#include "process/shared/overflow.h"

#include <algorithm>
#include <utility>

#include "common/temporary_files.h"

namespace hyperline
{

constexpr size_t megabyte = size_t{1} << 20;

size_t parseMaxMemory(const char *text)
{
    const double most = static_cast<double>(SIZE_MAX / 2);
    if (!text) {
        const auto usable = static_cast<double>(CPLGetUsablePhysicalRAM());
        return static_cast<size_t>(usable > 0 ? std::min(usable / 2, most) : most) / megabyte * megabyte;
    }
    char *unit = nullptr;
    double bytes = CPLStrtod(text, &unit);
    unit += strspn(unit, " ");
    for (const std::string letter : {"K", "M", "G", "T"}) {
        bytes *= 1024;
        const bool matches = EQUAL(unit, letter.c_str()) || EQUAL(unit, (letter + "B").c_str()) ||
                             EQUAL(unit, (letter + "iB").c_str());
        if (matches && bytes >= 16 * 1024)
            return static_cast<size_t>(std::min(bytes, most)) / 1024 * 1024;
    }
    throw Failure(std::string("MAX_MEMORY=") + text +
                  " is not valid: give a size with its unit, such as 500MB or 2GB, of at least 16KB");
}

static std::string memoryText(size_t bytes)
{
    return bytes % megabyte ? std::to_string(bytes / 1024) + "KB" : std::to_string(bytes / megabyte) + "MB";
}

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
    if (!cells_) {
        if (isExceeded_)
            reporter.note(obstacle_ +
                          " cannot be done in cells, so the job runs in memory, and may take more "
                          "than MAX_MEMORY=" +
                          memoryText(limit_));
        return false;
    }
    spill(map, batches);
    features_.back().complete();
    hl_work work = reporter.work(redrawing.plan().threads);
    work.progress = [](void *self, double done) {
        return static_cast<Reporter *>(self)->progress(readingShare + (1 - readingShare) * done);
    };
    files_->call(hl_cells_run, cells_.get(), &work);
    const hl_cell_counts counts = hl_cells_counts(cells_.get());
    reporter.note("done in " + counted(counts.cells, "cell") +
                  " to save memory. The result depends on them: "
                  "MAX_MEMORY=" +
                  memoryText(limit_) + " gives the same again");
    if (counts.oversized)
        reporter.note(counted(counts.oversized, "cell") +
                      " may have taken more than MAX_MEMORY, because the "
                      "lines there are too dense for the tolerance, or cannot be divided");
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
