#include "common/max_memory.h"

#include <cpl_conv.h>

#include <algorithm>

#include "common/failure.h"

namespace hyperline
{

size_t parseMaxMemory(const char *text)
{
    const double most = static_cast<double>(SIZE_MAX / 2);
    if (!text) {
        const auto usable = static_cast<double>(CPLGetUsablePhysicalRAM());
        return static_cast<size_t>(usable > 0 ? std::min(usable / 2, most) : most) / megabyte * megabyte;
    }
    char *unit = nullptr;
    double bytes = CPLStrtod(text, &unit);
    unit += strspn(unit, " ");
    for (const std::string letter : {"K", "M", "G", "T"}) {
        bytes *= 1024;
        const bool matches = EQUAL(unit, letter.c_str()) || EQUAL(unit, (letter + "B").c_str()) ||
                             EQUAL(unit, (letter + "iB").c_str());
        if (matches && bytes >= 16 * 1024)
            return static_cast<size_t>(std::min(bytes, most)) / 1024 * 1024;
    }
    throw Failure(std::string("MAX_MEMORY=") + text +
                  " is not valid: give a size with its unit, such as 500MB or 2GB, of at least 16KB");
}

} // namespace hyperline
