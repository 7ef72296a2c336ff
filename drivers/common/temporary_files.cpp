#include "common/temporary_files.h"

#include <cpl_conv.h>

#include <algorithm>
#include <cerrno>
#include <utility>

namespace hyperline
{

// Starting a thread for this many bytes costs a tenth of what writing them does.
constexpr size_t fullBacklog = size_t{512} << 10;

static std::string newTemporaryPath()
{
    return CPLGenerateTempFilename("hyperline");
}

TemporaryFiles::TemporaryFiles(bool inBackground)
    : folder_(CPLGetDirname(newTemporaryPath().c_str())),
      launch_(inBackground ? std::launch::async | std::launch::deferred : std::launch::deferred)
{
}

const char *TemporaryFiles::advice() const
{
    return "Set CPL_TMPDIR to a folder with room, or give a larger MAX_MEMORY";
}

TemporaryFiles::File TemporaryFiles::make() const
{
    const std::string path = newTemporaryPath();
    errno = 0;
    VSILFILE *file = VSIFOpenL(path.c_str(), "w+b");
    if (!file)
        fail("make");
    const bool hasName = VSIUnlink(path.c_str()) != 0;
    return {file, [path, hasName](VSILFILE *own) {
                VSIFCloseL(own);
                if (hasName)
                    VSIUnlink(path.c_str());
            }};
}

void TemporaryFiles::write(hl_file_name name, uint64_t offset, const void *data, size_t size)
{
    Step &step = steps_[name.step];
    if (!step.file)
        step.file = make();
    offset += step.starts.emplace(name.task, step.size).first->second;
    step.size = std::max(step.size, offset + size);
    step.isBeingWritten = true;
    std::vector<Write> &writes = gathered_.writes;
    if (!writes.empty() && writes.back().file == step.file &&
        writes.back().offset + writes.back().size == offset)
        writes.back().size += size;
    else
        writes.push_back({step.file, offset, size});
    const char *bytes = static_cast<const char *>(data);
    gathered_.bytes.insert(gathered_.bytes.end(), bytes, bytes + size);
    if (gathered_.bytes.size() >= fullBacklog)
        startWriting();
}

void TemporaryFiles::startWriting()
{
    if (writing_.valid())
        writing_.get();
    std::swap(gathered_, underWay_);
    gathered_.writes.clear();
    gathered_.bytes.clear();
    if (underWay_.writes.empty())
        return;
    writing_ = std::async(launch_, [this] {
        const char *bytes = underWay_.bytes.data();
        for (const Write &one : std::exchange(underWay_.writes, {})) {
            writeAt(one.file.get(), one.offset, bytes, one.size);
            bytes += one.size;
        }
    });
}

void TemporaryFiles::finishWriting()
{
    startWriting();
    if (writing_.valid())
        writing_.get();
    for (auto &[number, step] : steps_)
        step.isBeingWritten = false;
}

void TemporaryFiles::read(hl_file_name name, uint64_t offset, void *data, size_t size)
{
    const Step &step = steps_.at(name.step);
    if (step.isBeingWritten)
        finishWriting();
    readAt(step.file.get(), step.starts.at(name.task) + offset, data, size);
}

void TemporaryFiles::discard(uint32_t step)
{
    const auto found = steps_.find(step);
    if (found == steps_.end())
        return;
    File file = std::move(found->second.file);
    steps_.erase(found);
    if (launch_ != std::launch::deferred)
        closing_ = std::async(launch_, [own = std::move(file)]() mutable { own.reset(); });
}

} // namespace hyperline
