// The option MAX_MEMORY.
#pragma once

#include <cstddef>

namespace hyperline
{

constexpr size_t megabyte = size_t{1} << 20;

// The bytes that a value of MAX_MEMORY stands for, or the default for null. Throws on a bad value.
size_t parseMaxMemory(const char *text);

} // namespace hyperline
