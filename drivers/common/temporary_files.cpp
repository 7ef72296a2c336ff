#include "common/temporary_files.h"

#include <cpl_conv.h>

#include <algorithm>
#include <cerrno>

namespace hyperline
{

static std::string newTemporaryPath()
{
    return CPLGenerateTempFilename("hyperline");
}

TemporaryFiles::TemporaryFiles() : folder_(CPLGetDirname(newTemporaryPath().c_str())) {}

TemporaryFiles::~TemporaryFiles()
{
    while (!steps_.empty())
        TemporaryFiles::discard(steps_.begin()->first);
}

const char *TemporaryFiles::advice() const
{
    return "Set CPL_TMPDIR to a folder with room, or give a larger MAX_MEMORY";
}

void TemporaryFiles::make(Step &step) const
{
    const std::string path = newTemporaryPath();
    errno = 0;
    step.file = VSIFOpenL(path.c_str(), "w+b");
    if (!step.file)
        fail("make");
    if (VSIUnlink(path.c_str()) != 0)
        step.path = path;
}

void TemporaryFiles::write(hl_file_name name, uint64_t offset, const void *data, size_t size)
{
    Step &step = steps_[name.step];
    if (!step.file)
        make(step);
    const uint64_t start = step.starts.emplace(name.task, step.size).first->second;
    writeAt(step.file, start + offset, data, size);
    step.size = std::max(step.size, start + offset + size);
}

void TemporaryFiles::read(hl_file_name name, uint64_t offset, void *data, size_t size)
{
    const Step &step = steps_.at(name.step);
    readAt(step.file, step.starts.at(name.task) + offset, data, size);
}

void TemporaryFiles::discard(uint32_t step)
{
    const auto found = steps_.find(step);
    if (found == steps_.end())
        return;
    if (found->second.file)
        VSIFCloseL(found->second.file);
    if (!found->second.path.empty())
        VSIUnlink(found->second.path.c_str());
    steps_.erase(found);
}

} // namespace hyperline
