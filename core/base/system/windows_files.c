/* Files on Windows. An output is marked for deletion until it is complete, so the system removes it if the
 * process is killed. */
#include "base/system/files.h"

#ifdef _WIN32
#include <wchar.h>
#include <windows.h>

#include "base/array.h"
#include "base/text.h"

/* In UTF-16 units: the longest path that Windows takes, and room for a temporary name after it. */
enum { LONGEST_PATH = 32768, NAME_ROOM = 64 };
/* One call moves less than 4 GB. */
enum { MOST_BYTES_AT_ONCE = 1 << 30 };
/* Windows has no call that waits for a file to be closed, so it is tried again and again. A virus scanner
 * holds a new file for a moment, and another job holds the lock only while it renames. */
enum { PAUSE_MILLISECONDS = 10, RENAME_TRIES = 200, LOCK_TRIES = 6000 };
enum { SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE };

typedef wchar_t wide_path[LONGEST_PATH + NAME_ROOM];

struct hl_output {
    wide_path path, temporary;
    char path_in_utf8[3 * LONGEST_PATH];
    HANDLE file, lock;
    uint64_t size;
};

static hl_status cannot(const char *action, hl_error *error)
{
    DWORD code = GetLastError();
    wchar_t wide[256];
    char reason[3 * HL_COUNT(wide)];
    DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL, code, 0,
                                  wide, HL_COUNT(wide), NULL);
    while (length && wcschr(L". \r\n", wide[length - 1]))
        length--;
    int size = WideCharToMultiByte(CP_UTF8, 0, wide, (int)length, reason, sizeof reason, NULL, NULL);
    return hl_fail(error, HL_IO, "cannot %s: %.*s (error %lu)", action, size, reason, code);
}

static bool widen(const char *text, wchar_t *wide, int room)
{
    return MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, wide, room) > 0;
}

static HANDLE open_existing(const char *path, DWORD access)
{
    wide_path wide;
    if (!widen(path, wide, LONGEST_PATH))
        return INVALID_HANDLE_VALUE;
    return CreateFileW(wide, access, SHARE_ALL, NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

static bool is_plain_file(HANDLE file, BY_HANDLE_FILE_INFORMATION *facts)
{
    return GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, facts) &&
           !(facts->dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
}

static OVERLAPPED at_offset(uint64_t offset)
{
    OVERLAPPED place = {0};
    place.Offset = (DWORD)offset;
    place.OffsetHigh = (DWORD)(offset >> 32);
    return place;
}

static hl_status read_all(HANDLE file, uint64_t offset, char *data, size_t size, hl_error *error)
{
    for (size_t done = 0; done < size;) {
        OVERLAPPED place = at_offset(offset + done);
        DWORD got = 0;
        if (!ReadFile(file, data + done, (DWORD)HL_MIN(size - done, MOST_BYTES_AT_ONCE), &got, &place) ||
            !got)
            return cannot("read the file", error);
        done += got;
    }
    return HL_OK;
}

hl_status hl_input_open(const char *path, hl_input *input, hl_error *error)
{
    BY_HANDLE_FILE_INFORMATION facts;
    *input = (hl_input){0};
    HANDLE file = open_existing(path, GENERIC_READ);
    if (file == INVALID_HANDLE_VALUE)
        return cannot("open the file", error);
    if (!is_plain_file(file, &facts)) {
        CloseHandle(file);
        return hl_fail(error, HL_IO, "cannot open the file: it is a folder, a pipe or a device");
    }
    *input = (hl_input){true, (intptr_t)file, (uint64_t)facts.nFileSizeHigh << 32 | facts.nFileSizeLow};
    return HL_OK;
}

hl_status hl_input_read(const hl_input *input, uint64_t offset, void *data, size_t size, hl_error *error)
{
    return read_all((HANDLE)input->handle, offset, data, size, error);
}

void hl_input_close(hl_input *input)
{
    if (input->open)
        CloseHandle((HANDLE)input->handle);
    *input = (hl_input){0};
}

bool hl_output_can_replace(const char *path)
{
    /* Opening a pipe would use up its one connection. */
    if (strncmp(path, "\\\\.\\", 4) == 0)
        return false;
    BY_HANDLE_FILE_INFORMATION facts;
    HANDLE file = open_existing(path, FILE_READ_ATTRIBUTES);
    if (file == INVALID_HANDLE_VALUE)
        return true;
    bool plain = is_plain_file(file, &facts);
    CloseHandle(file);
    return plain;
}

/* Finds the file that a name stands for, behind any link. The path is absolute, since the program may change
 * its folder before it publishes. */
static hl_status locate(hl_output *output, const char *path, hl_error *error)
{
    if (!hl_output_can_replace(path))
        return hl_fail(error, HL_IO, "cannot replace the file: it is a folder, a pipe or a device");
    DWORD length = 0;
    HANDLE old = open_existing(path, FILE_READ_ATTRIBUTES);
    if (old != INVALID_HANDLE_VALUE) {
        length = GetFinalPathNameByHandleW(old, output->path, LONGEST_PATH, 0);
        CloseHandle(old);
    }
    wide_path given;
    if (!length && widen(path, given, LONGEST_PATH))
        length = GetFullPathNameW(given, LONGEST_PATH, output->path, NULL);
    if (!length || length >= LONGEST_PATH || !wcschr(output->path, L'\\'))
        return cannot("create the file", error);
    WideCharToMultiByte(CP_UTF8, 0, output->path, -1, output->path_in_utf8, sizeof output->path_in_utf8, NULL,
                        NULL);
    DWORD attributes = GetFileAttributesW(output->path);
    if (attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_READONLY)
        return hl_fail(error, HL_IO, "cannot replace the file: it is read-only");
    return HL_OK;
}

/* The path of `name` in the output's folder. */
static void path_beside(const hl_output *output, const char *name, wide_path beside)
{
    size_t folder = (size_t)(wcsrchr(output->path, L'\\') + 1 - output->path);
    wmemcpy(beside, output->path, folder);
    widen(name, beside + folder, NAME_ROOM);
}

static bool mark_for_deletion(HANDLE file, bool marked)
{
    FILE_DISPOSITION_INFO disposition = {marked};
    return SetFileInformationByHandle(file, FileDispositionInfo, &disposition, sizeof disposition);
}

/* A file that is marked for deletion refuses access to others, as does one that is open for itself alone. */
static bool was_in_use(void)
{
    DWORD code = GetLastError();
    return code == ERROR_FILE_EXISTS || code == ERROR_SHARING_VIOLATION || code == ERROR_ACCESS_DENIED ||
           code == ERROR_DELETE_PENDING;
}

hl_status hl_output_open(hl_output *output, const char *path, hl_error *error)
{
    HL_TRY(locate(output, path, error));
    for (unsigned serial = 0; serial < HL_MOST_TEMPORARY_FILES; serial++) {
        char name[NAME_ROOM];
        hl_format(name, sizeof name, HL_TEMPORARY_NAME, (unsigned)GetCurrentProcessId(), serial);
        path_beside(output, name, output->temporary);
        output->file = CreateFileW(output->temporary, GENERIC_READ | GENERIC_WRITE | DELETE, 0, NULL,
                                   CREATE_NEW, FILE_ATTRIBUTE_NORMAL, NULL);
        if (output->file != INVALID_HANDLE_VALUE) {
            mark_for_deletion(output->file, true);
            return HL_OK;
        }
        if (!was_in_use())
            break;
    }
    output->temporary[0] = L'\0';
    return cannot("create the file", error);
}

hl_output *hl_output_allocate(void)
{
    hl_output *output = HL_NEW(hl_output, 1);
    if (output)
        output->file = output->lock = INVALID_HANDLE_VALUE;
    return output;
}

void hl_output_free(hl_output *output)
{
    if (!output)
        return;
    if (output->file != INVALID_HANDLE_VALUE) {
        mark_for_deletion(output->file, true);
        CloseHandle(output->file);
    } else if (output->temporary[0]) {
        DeleteFileW(output->temporary);
    }
    if (output->lock != INVALID_HANDLE_VALUE)
        CloseHandle(output->lock);
    free(output);
}

const char *hl_output_path(const hl_output *output)
{
    return output->path_in_utf8;
}

hl_status hl_output_append(hl_output *output, const void *data, size_t size, hl_error *error)
{
    for (size_t done = 0; done < size;) {
        OVERLAPPED place = at_offset(output->size);
        DWORD written = 0;
        if (!WriteFile(output->file, (const char *)data + done,
                       (DWORD)HL_MIN(size - done, MOST_BYTES_AT_ONCE), &written, &place))
            return cannot("write", error);
        done += written;
        output->size += written;
    }
    return HL_OK;
}

hl_status hl_output_read(hl_output *output, uint64_t offset, void *data, size_t size, hl_error *error)
{
    return read_all(output->file, offset, data, size, error);
}

/* A folder cannot be locked, so the lock is a file in it that only one may open, and that goes when it is
 * closed. */
hl_status hl_output_lock(hl_output *output, hl_error *error)
{
    if (output->lock != INVALID_HANDLE_VALUE)
        return HL_OK;
    /* Without this, a power cut after the rename could leave an empty file in place of the old one. */
    if (!FlushFileBuffers(output->file))
        return cannot("write", error);
    wide_path lock;
    path_beside(output, ".hyperline.lock", lock);
    for (int tries = 1;; tries++) {
        output->lock =
            CreateFileW(lock, GENERIC_WRITE | DELETE, 0, NULL, OPEN_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE, NULL);
        if (output->lock != INVALID_HANDLE_VALUE)
            return HL_OK;
        if (!was_in_use() || tries == LOCK_TRIES)
            return cannot("lock the file's folder", error);
        Sleep(PAUSE_MILLISECONDS);
    }
}

/* A volume may have no owners or access lists, and then there is nothing to keep. */
static hl_status copy_access(const hl_output *output, const hl_work *work, hl_error *error)
{
    const SECURITY_INFORMATION parts = OWNER_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION;
    DWORD size = 0;
    GetFileSecurityW(output->path, parts, NULL, 0, &size);
    if (!size)
        return HL_OK;
    void *security = malloc(size);
    if (!security)
        return hl_no_memory(error);
    if (GetFileSecurityW(output->path, parts, security, size, &size) &&
        !SetFileSecurityW(output->temporary, parts, security) &&
        SetFileSecurityW(output->temporary, DACL_SECURITY_INFORMATION, security) && work)
        hl_note(work, "only an administrator can keep another user's ownership, so the file is now yours");
    free(security);
    return HL_OK;
}

hl_status hl_output_publish(hl_output *output, const hl_work *work, hl_error *error)
{
    HL_TRY(hl_output_lock(output, error));
    mark_for_deletion(output->file, false);
    bool closed = CloseHandle(output->file);
    output->file = INVALID_HANDLE_VALUE;
    if (!closed)
        return cannot("write", error);
    HL_TRY(copy_access(output, work, error));
    for (int tries = 1;
         !MoveFileExW(output->temporary, output->path, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH);
         tries++) {
        if (!was_in_use())
            return cannot("put the finished file in place", error);
        if (tries == RENAME_TRIES)
            return cannot("replace the file, which another program may have open", error);
        Sleep(PAUSE_MILLISECONDS);
    }
    output->temporary[0] = L'\0';
    return HL_OK;
}
#endif
