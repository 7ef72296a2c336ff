#include "common/cell_files.h"

#include <cerrno>

namespace hyperline
{

void CellFiles::fail(const char *verb) const
{
    const std::string cause = errno ? std::string(": ") + VSIStrerror(errno) : "";
    throw Failure(std::string("cannot ") + verb + " a temporary file in " + folder() + cause + ". " +
                  advice());
}

// Without the flush, a full disk could go unnoticed until the bytes are missed.
void CellFiles::writeAt(VSILFILE *file, uint64_t offset, const void *data, size_t size) const
{
    errno = 0;
    if (VSIFSeekL(file, offset, SEEK_SET) != 0 || VSIFWriteL(data, 1, size, file) != size ||
        VSIFFlushL(file) != 0)
        fail("write");
}

void CellFiles::readAt(VSILFILE *file, uint64_t offset, void *data, size_t size) const
{
    errno = 0;
    if (VSIFSeekL(file, offset, SEEK_SET) != 0 || VSIFReadL(data, 1, size, file) != size)
        fail("read");
}

void CellFiles::check() const
{
    if (!failure_.empty())
        throw Failure(failure_);
}

template <class Body>
bool CellFiles::forLibrary(void *self, Body body) noexcept
{
    auto &files = *static_cast<CellFiles *>(self);
    try {
        body(files);
        return true;
    } catch (const std::exception &failure) {
        files.failure_ = failure.what();
        return false;
    }
}

hl_temporary_files CellFiles::forLibrary()
{
    return {
        this,
        [](void *self, hl_file_name name, uint64_t offset, const void *data, size_t size) {
            return forLibrary(self, [&](CellFiles &files) { files.write(name, offset, data, size); });
        },
        [](void *self, hl_file_name name, uint64_t offset, void *data, size_t size) {
            return forLibrary(self, [&](CellFiles &files) { files.read(name, offset, data, size); });
        },
        [](void *self, hl_file_name name) {
            return forLibrary(self, [&](CellFiles &files) { files.complete(name); });
        },
        [](void *self, uint32_t step) { forLibrary(self, [&](CellFiles &files) { files.discard(step); }); }};
}

} // namespace hyperline
