#include "common/input_file.h"

#include <cpl_conv.h>
#include <cpl_vsi.h>

#include <algorithm>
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
    const GUInt32 errors = CPLGetErrorCounter();
    std::string bytes;
    char block[65536];
    for (size_t size = sizeof block; size == sizeof block; bytes.append(block, size)) {
        if (bytes.size() > mostBytes || (sized && static_cast<size_t>(status.st_size) > mostBytes))
            throw Failure(path + " has more than " + std::to_string(mostBytes) + " bytes");
        size = VSIFReadL(block, 1, sizeof block, file.get());
    }
    // A member of a zip file ends without setting the flag for the end.
    const bool ended = VSIFEofL(file.get()) ||
                       (VSIFSeekL(file.get(), 0, SEEK_END) == 0 && VSIFTellL(file.get()) == bytes.size());
    if (!ended || (CPLGetErrorCounter() != errors && CPLGetLastErrorType() == CE_Failure))
        throw Failure("cannot read " + path + " to its end");
    return bytes;
}

// Names are cut as strings, since on Windows std::filesystem would not take them as UTF-8.
std::string folderOf(const std::string &path)
{
    return path.substr(0, path.size() - strlen(CPLGetFilename(path.c_str())));
}

size_t startOfExtension(const std::string &path)
{
    const size_t dot = path.rfind('.');
    return dot != std::string::npos && dot > folderOf(path).size() ? dot : path.size();
}

static std::string unpackedName(const std::string &path)
{
    const bool remote = STARTS_WITH(path.c_str(), "/vsi") && path.find("://") != std::string::npos;
    std::string name = CPLGetFilename((remote ? path.substr(0, path.find('?')) : path).c_str());
    if (STARTS_WITH(path.c_str(), "/vsigzip/") && name.substr(startOfExtension(name)) == ".gz")
        name.resize(startOfExtension(name));
    return name;
}

std::string stemOf(const std::string &path)
{
    const std::string name = unpackedName(path);
    return name.substr(0, startOfExtension(name));
}

std::string extensionOf(const std::string &path)
{
    const std::string name = unpackedName(path);
    return name.substr(std::min(startOfExtension(name) + 1, name.size()));
}

} // namespace hyperline
