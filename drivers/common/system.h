// All that differs by platform in the drivers. Replacing and locking files is the library's, in
// <hyperline/output.h>.
#pragma once

#include <string>

// Marks a function that other programs find by its name.
#ifdef _WIN32
#define HL_PLUGIN_EXPORT extern "C" __declspec(dllexport)
#else
#define HL_PLUGIN_EXPORT extern "C" __attribute__((visibility("default")))
#endif

// Where the function that uses this will return to.
#ifdef _MSC_VER
#include <intrin.h>
#define HL_RETURN_ADDRESS() _ReturnAddress()
#else
#define HL_RETURN_ADDRESS() __builtin_return_address(0)
#endif

namespace hyperline
{

// The file that this plugin was loaded from.
std::string pluginPath();

// Whether an address lies in the exported function of this name.
bool isInFunction(const void *address, const char *name);

bool errorsGoToTerminal();

// Waits until what was written to a local file is on the disk. False on failure, which errno explains.
bool syncToDisk(const std::string &path);

} // namespace hyperline
