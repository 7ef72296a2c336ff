// The files of a job in cells, as the library asks for them in hl_temporary_files.
#pragma once

#include <cpl_vsi.h>
#include <hyperline/cells.h>

#include <string>

#include "common/failure.h"

namespace hyperline
{

class CellFiles
{
  public:
    CellFiles() = default;
    CellFiles(const CellFiles &) = delete;
    CellFiles &operator=(const CellFiles &) = delete;
    virtual ~CellFiles() = default;

    // These throw on failure.
    virtual void write(hl_file_name name, uint64_t offset, const void *data, size_t size) = 0;
    virtual void read(hl_file_name name, uint64_t offset, void *data, size_t size) = 0;
    virtual void complete(hl_file_name name) = 0;
    virtual void discard(uint32_t step) = 0;

    // Valid while this object lives.
    hl_temporary_files forLibrary();
    // Throws the failure that the library has met with these files, if any.
    void check() const;

    // Calls a library function that uses the files, and throws if it fails.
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

  protected:
    // Throws a failure to do something to a file, with the cause that errno gives.
    [[noreturn]] void fail(const char *verb) const;
    void writeAt(VSILFILE *file, uint64_t offset, const void *data, size_t size) const;
    void readAt(VSILFILE *file, uint64_t offset, void *data, size_t size) const;

  private:
    // For a message: where the files are, and what the user can do about a failure.
    virtual std::string folder() const = 0;
    virtual const char *advice() const = 0;

    template <class Body>
    static bool forLibrary(void *self, Body body) noexcept;

    std::string failure_;
};

} // namespace hyperline
