#include "common/output_file.h"

#include <cpl_string.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "common/failure.h"

namespace hyperline
{

static bool isLocal(const std::string &path)
{
    return !STARTS_WITH(path.c_str(), "/vsi");
}

[[noreturn]] static void fail(const char *action)
{
    throw Failure(std::string("cannot ") + action +
                  (errno ? ": " + std::generic_category().message(errno) : ""));
}

bool OutputFile::canReplace(const std::string &path)
{
    struct stat status = {};
    if (!isLocal(path))
        return STARTS_WITH(path.c_str(), "/vsimem/");
    return stat(path.c_str(), &status) != 0 || S_ISREG(status.st_mode);
}

OutputFile::OutputFile(const std::string &path) : path_(path)
{
    static std::atomic<unsigned> serial;
    struct stat status = {};
    const bool exists = isLocal(path) && stat(path.c_str(), &status) == 0;
    if (canReplace(path)) {
        if (exists && access(path.c_str(), W_OK) != 0)
            fail("replace the file");
        if (exists) // replace what a link points at, not the link
            path_ = std::filesystem::canonical(path).string();
        temporary_ = path_ + CPLSPrintf(".%d-%u.tmp", static_cast<int>(getpid()), serial++);
    }
    errno = 0;
    file_ = temporary_.empty() ? VSIFOpenL(path_.c_str(), "wb") : VSIFOpenL(temporary_.c_str(), "w+b");
    if (!file_)
        fail("create the file");
    if (exists && !temporary_.empty())
        chmod(temporary_.c_str(), status.st_mode & 0777);
}

OutputFile::~OutputFile()
{
    if (file_)
        VSIFCloseL(file_);
    if (!temporary_.empty())
        VSIUnlink(temporary_.c_str());
}

void OutputFile::append(const void *data, size_t size)
{
    errno = 0;
    if (VSIFWriteL(data, 1, size, file_) != size)
        fail("write");
}

void OutputFile::read(vsi_l_offset offset, void *data, size_t size)
{
    errno = 0;
    if (temporary_.empty() || VSIFSeekL(file_, offset, SEEK_SET) != 0 ||
        VSIFReadL(data, 1, size, file_) != size || VSIFSeekL(file_, 0, SEEK_END) != 0)
        fail("read back what was written");
}

// Without this, a power cut after the rename could leave an empty file in place of the old one.
static bool reachesDisk(const std::string &path)
{
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const bool synced = descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL);
    if (descriptor >= 0)
        close(descriptor);
    return synced;
}

void OutputFile::publish()
{
    errno = 0;
    const bool flushed = VSIFFlushL(file_) == 0, closed = VSIFCloseL(file_) == 0;
    file_ = nullptr;
    if (!flushed || !closed || (!temporary_.empty() && isLocal(path_) && !reachesDisk(temporary_)))
        fail("write");
    if (!temporary_.empty() && VSIRename(temporary_.c_str(), path_.c_str()) != 0)
        fail("put the finished file in place");
    temporary_.clear();
}

static thread_local std::string refusedPath, refusedReason;

void refuseUpdate(const char *path, const std::string &reason)
{
    refusedPath = path;
    refusedReason = reason;
}

bool updateWasRefused(const char *path)
{
    return refusedPath == path;
}

void checkCreation(const char *path)
{
    VSIStatBufL status;
    const bool refused = updateWasRefused(path) && VSIStatL(path, &status) == 0;
    refusedPath.clear();
    if (refused)
        throw Failure("the file is left as it is, because " + refusedReason);
}

} // namespace hyperline
