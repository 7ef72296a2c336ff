// Files that are read whole, through GDAL's virtual file systems.
#pragma once

#include <string>

namespace hyperline
{

bool exists(const std::string &path);
// Throws on failure.
std::string readFile(const std::string &path);

} // namespace hyperline
