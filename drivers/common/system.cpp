#include "common/system.h"

#include <cstring>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>
#else
#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>
#endif

namespace hyperline
{

#ifdef _WIN32
static HMODULE moduleAt(const void *address)
{
    HMODULE module = nullptr;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                       static_cast<LPCWSTR>(address), &module);
    return module;
}

std::string pluginPath()
{
    std::wstring wide(UNICODE_STRING_MAX_CHARS, 0);
    wide.resize(GetModuleFileNameW(moduleAt(reinterpret_cast<void *>(pluginPath)), wide.data(),
                                   static_cast<DWORD>(wide.size())));
    std::string path(3 * wide.size(), 0);
    path.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), path.data(),
                                    static_cast<int>(path.size()), nullptr, nullptr));
    return path.empty() ? "gdal_Hyperline" : path;
}

// The table that Windows unwinds the stack by says where the function around an address starts.
bool isInFunction(const void *address, const char *name)
{
    DWORD64 base = 0;
    const RUNTIME_FUNCTION *around =
        RtlLookupFunctionEntry(reinterpret_cast<DWORD64>(address), &base, nullptr);
    return around &&
           base + around->BeginAddress == reinterpret_cast<DWORD64>(GetProcAddress(moduleAt(address), name));
}

bool errorsGoToTerminal()
{
    return _isatty(2) != 0;
}

bool syncToDisk(const std::string &path)
{
    std::wstring wide(path.size() + 1, 0);
    MultiByteToWideChar(CP_UTF8, 0, path.c_str(), -1, wide.data(), static_cast<int>(wide.size()));
    const int file = _wopen(wide.c_str(), _O_WRONLY);
    if (file < 0)
        return false;
    const bool synced = _commit(file) == 0;
    return _close(file) == 0 && synced;
}
#else
std::string pluginPath()
{
    Dl_info plugin;
    return dladdr(reinterpret_cast<void *>(pluginPath), &plugin) ? plugin.dli_fname : "gdal_Hyperline";
}

bool isInFunction(const void *address, const char *name)
{
    Dl_info found;
    return dladdr(address, &found) && found.dli_sname && strcmp(found.dli_sname, name) == 0;
}

bool errorsGoToTerminal()
{
    return isatty(STDERR_FILENO) != 0;
}

bool syncToDisk(const std::string &path)
{
    const int file = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    const bool synced = fsync(file) == 0;
    return close(file) == 0 && synced;
}
#endif

} // namespace hyperline
