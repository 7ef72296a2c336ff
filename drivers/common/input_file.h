// Reading a whole file, which may be a virtual one.
#pragma once

#include <string>

namespace hyperline
{

bool exists(const std::string &path);
// Throws on failure.
std::string readFile(const std::string &path);

// A path as far as its last slash, which is included.
std::string folderOf(const std::string &path);
// Where the dot before a path's extension is, or else its end.
size_t startOfExtension(const std::string &path);

// A file's name without its folder or its extension, and that extension. A last .gz counts for nothing where
// /vsigzip/ unpacks the file.
std::string stemOf(const std::string &path);
std::string extensionOf(const std::string &path);

} // namespace hyperline
