#include "process/cluster/folder_files.h"

#include <algorithm>
#include <cerrno>
#include <random>

#include "common/system.h"

namespace hyperline
{

// Well below the limits that systems set for a process.
constexpr size_t mostOpenFiles = 64;

FolderFiles::~FolderFiles()
{
    for (auto &[key, unfinished] : written_) {
        unfinished.file.reset();
        VSIUnlink(unfinished.path.c_str());
    }
}

const char *FolderFiles::advice() const
{
    return "The work folder needs room, and every worker must see it under that name. If it is damaged, "
           "remove it";
}

std::string FolderFiles::pathOf(hl_file_name name) const
{
    return folder_ + "/" + std::to_string(name.step) + "/" + std::to_string(name.task);
}

// A task that was thought lost may still be running elsewhere, so each attempt has a name of its own.
FolderFiles::Unfinished FolderFiles::make(hl_file_name name) const
{
    std::random_device random;
    const std::string path = pathOf(name) + "." + std::to_string(random()) + std::to_string(random());
    VSIMkdir(folder_.c_str(), 0777);
    VSIMkdir((folder_ + "/" + std::to_string(name.step)).c_str(), 0777);
    errno = 0;
    File file(VSIFOpenL(path.c_str(), "w+b"), VSIFCloseL);
    if (!file)
        fail("make");
    return {std::move(file), path};
}

void FolderFiles::write(hl_file_name name, uint64_t offset, const void *data, size_t size)
{
    auto found = written_.find({name.step, name.task});
    if (found == written_.end())
        found = written_.emplace(Key{name.step, name.task}, make(name)).first;
    writeAt(found->second.file.get(), offset, data, size);
}

void FolderFiles::complete(hl_file_name name)
{
    const Key key = {name.step, name.task};
    Unfinished &own = written_.at(key);
    errno = 0;
    if (VSIFCloseL(own.file.release()) != 0 || !syncToDisk(own.path))
        fail("write");
    // Windows does not replace a file, and one that is there has the same contents.
    VSIStatBufL status;
    if (VSIRename(own.path.c_str(), pathOf(name).c_str()) != 0 &&
        VSIStatL(pathOf(name).c_str(), &status) != 0)
        fail("rename");
    VSIUnlink(own.path.c_str());
    written_.erase(key);
}

VSILFILE *FolderFiles::opened(hl_file_name name)
{
    const Key key = {name.step, name.task};
    if (const auto own = written_.find(key); own != written_.end())
        return own->second.file.get();
    if (const auto found = read_.find(key); found != read_.end())
        return found->second.get();
    if (read_.size() == mostOpenFiles)
        closeRead();
    errno = 0;
    File file(VSIFOpenL(pathOf(name).c_str(), "rb"), VSIFCloseL);
    if (!file)
        fail("open");
    return read_.emplace(key, std::move(file)).first->second.get();
}

void FolderFiles::read(hl_file_name name, uint64_t offset, void *data, size_t size)
{
    readAt(opened(name), offset, data, size);
}

// Removing large files takes a while, and every worker is waiting for the plan.
void FolderFiles::discard(uint32_t step)
{
    const std::string path = folder_ + "/" + std::to_string(step);
    VSIStatBufL status;
    if (VSIStatL(path.c_str(), &status) != 0)
        return;
    closeRead();
    const auto hasEnded = [](const auto &removal) {
        return removal.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    };
    removals_.erase(std::remove_if(removals_.begin(), removals_.end(), hasEnded), removals_.end());
    removals_.push_back(std::async(std::launch::async, [path] { VSIRmdirRecursive(path.c_str()); }));
}

} // namespace hyperline
