#include "common/output_file.h"

#include <cpl_string.h>
#include <hyperline/output.h>

#include <atomic>
#include <cerrno>
#include <mutex>
#include <system_error>
#include <utility>

#include "common/failure.h"

namespace hyperline
{
namespace
{

bool isLocal(const std::string &path)
{
    return !STARTS_WITH(path.c_str(), "/vsi");
}

[[noreturn]] void fail(const char *action)
{
    throw Failure(std::string("cannot ") + action +
                  (errno ? ": " + std::generic_category().message(errno) : ""));
}

std::string temporaryInMemory()
{
    static std::atomic<unsigned> serial;
    return "/vsimem/.hyperline-" + std::to_string(serial++) + ".tmp";
}

VSILFILE *openPublished(const std::string &path)
{
    VSILFILE *file = VSIFOpenL(path.c_str(), "rb");
    if (!file)
        fail("read back what was written");
    return file;
}

class LocalOutput final : public OutputFile
{
  public:
    explicit LocalOutput(const std::string &path) : path_(path), output_(nullptr, hl_output_free)
    {
        hl_output *made = nullptr;
        call(hl_output_new, path.c_str(), &made);
        output_.reset(made);
    }

    void append(const void *data, size_t size) override { call(hl_output_append, unpublished(), data, size); }

    void read(vsi_l_offset offset, void *data, size_t size) override
    {
        call(hl_output_read, unpublished(), offset, data, size);
    }

    void publish(const std::function<void()> &check) override { replace(check); }

    VSILFILE *publishAndOpen(const std::function<void()> &check) override
    {
        const Output locked = replace(check);
        return openPublished(path_);
    }

  private:
    using Output = std::unique_ptr<hl_output, void (*)(hl_output *)>;

    hl_output *unpublished() const
    {
        if (!output_)
            throw Failure("the file is no longer open for writing");
        return output_.get();
    }

    // Returns the output, which still holds the lock.
    Output replace(const std::function<void()> &check)
    {
        hl_work work = {};
        work.note = [](void *, const char *message) { CPLError(CE_Warning, CPLE_AppDefined, "%s", message); };
        call(hl_output_lock, unpublished());
        Output locked = std::move(output_);
        check();
        call(hl_output_publish, locked.get(), &work);
        return locked;
    }

    const std::string path_;
    Output output_;
};

// One in /vsimem/ is written aside, and any other directly.
class VirtualOutput final : public OutputFile
{
  public:
    explicit VirtualOutput(const std::string &path)
        : path_(path), temporary_(canReplace(path) ? temporaryInMemory() : "")
    {
        errno = 0;
        file_ = temporary_.empty() ? VSIFOpenL(path_.c_str(), "wb") : VSIFOpenL(temporary_.c_str(), "w+b");
        if (!file_)
            fail("create the file");
    }
    ~VirtualOutput() override
    {
        if (file_)
            VSIFCloseL(file_);
        if (!temporary_.empty())
            VSIUnlink(temporary_.c_str());
    }

    void append(const void *data, size_t size) override
    {
        errno = 0;
        if (VSIFWriteL(data, 1, size, file_) != size)
            fail("write");
    }

    void read(vsi_l_offset offset, void *data, size_t size) override
    {
        errno = 0;
        if (temporary_.empty() || VSIFSeekL(file_, offset, SEEK_SET) != 0 ||
            VSIFReadL(data, 1, size, file_) != size || VSIFSeekL(file_, 0, SEEK_END) != 0)
            fail("read back what was written");
    }

    void publish(const std::function<void()> &check) override
    {
        errno = 0;
        const bool flushed = VSIFFlushL(file_) == 0, closed = VSIFCloseL(std::exchange(file_, nullptr)) == 0;
        if (!flushed || !closed)
            fail("write");
        if (temporary_.empty())
            return;
        const std::lock_guard lock(replacing());
        check();
        if (VSIRename(temporary_.c_str(), path_.c_str()) != 0)
            fail("put the finished file in place");
        temporary_.clear();
    }

    VSILFILE *publishAndOpen(const std::function<void()> &check) override
    {
        const std::lock_guard lock(replacing());
        publish(check);
        return openPublished(path_);
    }

  private:
    static std::recursive_mutex &replacing()
    {
        static std::recursive_mutex mutex;
        return mutex;
    }

    std::string path_, temporary_;
    VSILFILE *file_ = nullptr;
};

} // namespace

bool OutputFile::canReplace(const std::string &path)
{
    if (!isLocal(path))
        return STARTS_WITH(path.c_str(), "/vsimem/");
    return hl_output_can_replace(path.c_str());
}

std::unique_ptr<OutputFile> OutputFile::create(const std::string &path)
{
    if (isLocal(path) && canReplace(path))
        return std::make_unique<LocalOutput>(path);
    return std::make_unique<VirtualOutput>(path);
}

} // namespace hyperline
