#include "common/input_file.h"

#include <cpl_vsi.h>

#include <cerrno>
#include <memory>

#include "common/failure.h"

namespace hyperline
{

constexpr size_t mostBytes = 1300000000;

bool exists(const std::string &path)
{
    VSIStatBufL status;
    return VSIStatExL(path.c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0;
}

std::string readFile(const std::string &path)
{
    const std::unique_ptr<VSILFILE, int (*)(VSILFILE *)> file(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
    if (!file)
        throw Failure("cannot open " + path + ": " + VSIStrerror(errno));
    VSIStatBufL status;
    const bool sized = !STARTS_WITH(path.c_str(), "/vsi") && VSIStatL(path.c_str(), &status) == 0;
    std::string bytes;
    char block[65536];
    for (size_t size = sizeof block; size == sizeof block; bytes.append(block, size)) {
        if (bytes.size() > mostBytes || (sized && static_cast<size_t>(status.st_size) > mostBytes))
            throw Failure(path + " has more than " + std::to_string(mostBytes) + " bytes");
        size = VSIFReadL(block, 1, sizeof block, file.get());
    }
    if (!VSIFEofL(file.get()))
        throw Failure("cannot read " + path + " to its end");
    return bytes;
}

} // namespace hyperline
