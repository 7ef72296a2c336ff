#include "process/shared/temporary_file.h"

#include <cpl_conv.h>

#include <cerrno>

namespace hyperline
{

TemporaryFile::TemporaryFile() : path_(CPLGenerateTempFilename("hyperline"))
{
    errno = 0;
    file_ = VSIFOpenL(path_.c_str(), "w+b");
    if (!file_)
        fail("make");
    check();
    hasName_ = VSIUnlink(path_.c_str()) != 0;
}

TemporaryFile::~TemporaryFile()
{
    VSIFCloseL(file_);
    if (hasName_)
        VSIUnlink(path_.c_str());
}

bool TemporaryFile::fail(const char *verb)
{
    failedVerb_ = verb;
    cause_ = errno;
    return false;
}

// Without the flush, a full disk could go unnoticed until the bytes are missed.
bool TemporaryFile::write(uint64_t offset, const void *data, size_t size)
{
    errno = 0;
    if (VSIFSeekL(file_, offset, SEEK_SET) != 0 || VSIFWriteL(data, 1, size, file_) != size ||
        VSIFFlushL(file_) != 0)
        return fail("write");
    return true;
}

bool TemporaryFile::read(uint64_t offset, void *data, size_t size)
{
    errno = 0;
    if (VSIFSeekL(file_, offset, SEEK_SET) != 0 || VSIFReadL(data, 1, size, file_) != size)
        return fail("read");
    return true;
}

void TemporaryFile::check() const
{
    if (failedVerb_)
        throw Failure(std::string("cannot ") + failedVerb_ + " a temporary file in " +
                      CPLGetDirname(path_.c_str()) + (cause_ ? std::string(": ") + VSIStrerror(cause_) : "") +
                      ". Set CPL_TMPDIR to a folder with room, or give a larger MAX_MEMORY");
}

hl_temporary_file TemporaryFile::forLibrary()
{
    return {this,
            [](void *self, uint64_t offset, const void *data, size_t size) {
                return static_cast<TemporaryFile *>(self)->write(offset, data, size);
            },
            [](void *self, uint64_t offset, void *data, size_t size) {
                return static_cast<TemporaryFile *>(self)->read(offset, data, size);
            }};
}

} // namespace hyperline
