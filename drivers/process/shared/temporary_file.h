// A file in GDAL's temporary folder that goes with this object. Where the system allows, it has no name from
// the start, so it also goes when the process is interrupted or killed.
#pragma once

#include <cpl_vsi.h>
#include <hyperline/cells.h>

#include <string>

#include "common/failure.h"

namespace hyperline
{

class TemporaryFile
{
  public:
    // Throws if the file cannot be made.
    TemporaryFile();
    TemporaryFile(const TemporaryFile &) = delete;
    TemporaryFile &operator=(const TemporaryFile &) = delete;
    ~TemporaryFile();

    // These are false on failure, which check() then reports.
    bool write(uint64_t offset, const void *data, size_t size);
    bool read(uint64_t offset, void *data, size_t size);
    // Throws if anything has failed.
    void check() const;

    // Calls a library function that uses the file, and throws if it fails.
    template <class Function, class... Arguments>
    void call(Function function, Arguments... arguments)
    {
        try {
            hyperline::call(function, arguments...);
        } catch (const Failure &) {
            check();
            throw;
        }
    }

    // Valid while this object lives.
    hl_temporary_file forLibrary();

  private:
    bool fail(const char *verb);

    const std::string path_;
    VSILFILE *file_ = nullptr;
    bool hasName_ = true;
    const char *failedVerb_ = nullptr;
    int cause_ = 0;
};

} // namespace hyperline
