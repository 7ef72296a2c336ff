/* Files on Linux and macOS. An output has no name until it is complete. */
#ifdef __linux__
#define _GNU_SOURCE
#define _FILE_OFFSET_BITS 64
#endif
#include "base/system/files.h"

#ifndef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#if defined(__linux__)
#include <linux/limits.h>
#include <sys/xattr.h>
#elif defined(__APPLE__)
#include <copyfile.h>
#endif

#include "base/array.h"
#include "base/text.h"

enum { NOT_OPEN = -1, USUAL_MODE = 0666, MODE_BITS = 07777 };

struct hl_output {
    char path[PATH_MAX], folder[PATH_MAX];
    char temporary[PATH_MAX]; /* empty while the file has no name */
    int file, locked_folder;
    uint64_t size;
};

static hl_status cannot(const char *action, hl_error *error)
{
    return hl_fail(error, HL_IO, "cannot %s: %s", action, strerror(errno));
}

static hl_status read_all(int file, uint64_t offset, char *data, size_t size, hl_error *error)
{
    for (size_t done = 0; done < size;) {
        ssize_t got = pread(file, data + done, size - done, (off_t)(offset + done));
        if (got > 0)
            done += (size_t)got;
        else if (got == 0)
            return hl_fail(error, HL_IO, "cannot read the file: it has become shorter");
        else if (errno != EINTR)
            return cannot("read the file", error);
    }
    return HL_OK;
}

static hl_status write_all(int file, const char *data, size_t size, hl_error *error)
{
    for (size_t done = 0; done < size;) {
        ssize_t written = write(file, data + done, size - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            return cannot("write", error);
    }
    return HL_OK;
}

hl_status hl_input_open(const char *path, hl_input *input, hl_error *error)
{
    struct stat status;
    *input = (hl_input){0};
    /* Without O_NONBLOCK, opening a pipe would wait for its writer. */
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return cannot("open the file", error);
    if (fstat(file, &status) != 0 || !S_ISREG(status.st_mode)) {
        close(file);
        return hl_fail(error, HL_IO, "cannot open the file: it is a folder, a pipe or a device");
    }
    *input = (hl_input){true, file, (uint64_t)status.st_size};
    return HL_OK;
}

hl_status hl_input_read(const hl_input *input, uint64_t offset, void *data, size_t size, hl_error *error)
{
    return read_all(input->open ? (int)input->handle : NOT_OPEN, offset, data, size, error);
}

void hl_input_close(hl_input *input)
{
    if (input->open)
        close((int)input->handle);
    *input = (hl_input){0};
}

bool hl_output_can_replace(const char *path)
{
    struct stat status;
    return stat(path, &status) != 0 || S_ISREG(status.st_mode);
}

/* Puts `name` after the last slash of `path`, or in place of it all if `name` is absolute. */
static bool change_name(char path[PATH_MAX], const char *name)
{
    char *start = name[0] == '/' ? path : strrchr(path, '/') + 1;
    size_t room = PATH_MAX - (size_t)(start - path);
    errno = ENAMETOOLONG;
    return hl_format(start, room, "%s", name) < room;
}

/* Finds the file that a name stands for, even if a link leads to one that is not there yet. The path is
 * absolute, since the program may change its folder before it publishes. */
static hl_status locate(hl_output *output, const char *path, hl_error *error)
{
    enum { MOST_LINKS = 40 }; /* Linux's own limit */
    if (path[0] != '/') {
        if (!getcwd(output->path, PATH_MAX - 1))
            return cannot("create the file", error);
        output->path[strlen(output->path)] = '/';
    }
    char target[PATH_MAX];
    for (int links = 0; links <= MOST_LINKS; links++) {
        if (!change_name(output->path, links ? target : path))
            return cannot("create the file", error);
        ssize_t length = readlink(output->path, target, sizeof target - 1);
        if (length < 0) {
            memcpy(output->folder, output->path, PATH_MAX);
            change_name(output->folder, "");
            return HL_OK;
        }
        target[length] = '\0';
    }
    return hl_fail(error, HL_IO, "cannot create the file: its symbolic links go round in a circle");
}

typedef enum { CREATE_NEW_FILE, LINK_OPEN_FILE } naming;

/* Gives a free temporary name to a new file, which it returns, or to the open one. Returns NOT_OPEN on
 * failure. */
static int take_temporary_name(hl_output *output, naming how)
{
    char self[64];
    hl_format(self, sizeof self, "/proc/self/fd/%d", output->file);
    for (unsigned serial = 0; serial < HL_MOST_TEMPORARY_FILES; serial++) {
        int file = NOT_OPEN;
        if (hl_format(output->temporary, PATH_MAX, "%s" HL_TEMPORARY_NAME, output->folder, (unsigned)getpid(),
                      serial) >= PATH_MAX)
            errno = ENAMETOOLONG;
        else if (how == CREATE_NEW_FILE)
            file = open(output->temporary, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, USUAL_MODE);
        else if (linkat(AT_FDCWD, self, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0)
            file = output->file;
        if (file != NOT_OPEN)
            return file;
        if (errno != EEXIST)
            break;
    }
    output->temporary[0] = '\0';
    return NOT_OPEN;
}

static void drop_temporary_name(hl_output *output)
{
    if (output->temporary[0])
        unlink(output->temporary);
    output->temporary[0] = '\0';
}

hl_status hl_output_open(hl_output *output, const char *path, hl_error *error)
{
    HL_TRY(locate(output, path, error));
    if (!hl_output_can_replace(output->path))
        return hl_fail(error, HL_IO, "cannot replace the file: it is a folder, a pipe or a device");
    if (access(output->path, W_OK) != 0 && errno != ENOENT)
        return cannot("replace the file", error);
#ifdef O_TMPFILE
    output->file = open(output->folder, O_TMPFILE | O_RDWR | O_CLOEXEC, USUAL_MODE);
#endif
    if (output->file == NOT_OPEN)
        output->file = take_temporary_name(output, CREATE_NEW_FILE);
    if (output->file == NOT_OPEN)
        return cannot("create the file", error);
    drop_temporary_name(output);
    return HL_OK;
}

hl_output *hl_output_allocate(void)
{
    hl_output *output = HL_NEW(hl_output, 1);
    if (output)
        output->file = output->locked_folder = NOT_OPEN;
    return output;
}

void hl_output_free(hl_output *output)
{
    if (!output)
        return;
    drop_temporary_name(output);
    if (output->file != NOT_OPEN)
        close(output->file);
    if (output->locked_folder != NOT_OPEN)
        close(output->locked_folder);
    free(output);
}

const char *hl_output_path(const hl_output *output)
{
    return output->path;
}

hl_status hl_output_append(hl_output *output, const void *data, size_t size, hl_error *error)
{
    output->size += size;
    return write_all(output->file, data, size, error);
}

hl_status hl_output_read(hl_output *output, uint64_t offset, void *data, size_t size, hl_error *error)
{
    return read_all(output->file, offset, data, size, error);
}

/* Without this, a power cut after the rename could leave an empty file in place of the old one. */
static hl_status sync_to_disk(int file, hl_error *error)
{
#ifdef F_FULLFSYNC
    if (fcntl(file, F_FULLFSYNC) == 0)
        return HL_OK;
#endif
    return fsync(file) == 0 || errno == EINVAL ? HL_OK : cannot("write", error);
}

hl_status hl_output_lock(hl_output *output, hl_error *error)
{
    if (output->locked_folder != NOT_OPEN)
        return HL_OK;
    /* The slow part comes first, so that nobody waits for it. */
    HL_TRY(sync_to_disk(output->file, error));
    /* A file system that has no locks is left with the caller's check alone. */
    output->locked_folder = open(output->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    while (flock(output->locked_folder, LOCK_EX) != 0 && errno == EINTR)
        continue;
    return HL_OK;
}

/* For a system that cannot give a name to an open file. */
static hl_status copy_to_named_file(hl_output *output, hl_error *error)
{
    enum { BLOCK = 1 << 20 };
    int nameless = output->file;
    output->file = take_temporary_name(output, CREATE_NEW_FILE);
    hl_status status = output->file == NOT_OPEN ? cannot("create the file", error) : HL_OK;
    char *block = malloc(BLOCK);
    if (status == HL_OK && !block)
        status = hl_no_memory(error);
    for (uint64_t offset = 0; status == HL_OK && offset < output->size; offset += BLOCK) {
        size_t size = (size_t)HL_MIN(output->size - offset, BLOCK);
        status = read_all(nameless, offset, block, size, error);
        if (status == HL_OK)
            status = write_all(output->file, block, size, error);
    }
    free(block);
    close(nameless);
    return status == HL_OK ? sync_to_disk(output->file, error) : status;
}

/* The access list and the other extended attributes. False when out of memory. */
static bool copy_attributes(const char *old, int file)
{
#if defined(__linux__)
    char *names = malloc(XATTR_LIST_MAX + XATTR_SIZE_MAX);
    if (!names)
        return false;
    char *value = names + XATTR_LIST_MAX;
    ssize_t listed = listxattr(old, names, XATTR_LIST_MAX);
    for (const char *name = names; name - names < listed; name += strlen(name) + 1) {
        ssize_t size = getxattr(old, name, value, XATTR_SIZE_MAX);
        if (size >= 0)
            fsetxattr(file, name, value, (size_t)size, 0);
    }
    free(names);
#elif defined(__APPLE__)
    int source = open(old, O_RDONLY | O_CLOEXEC);
    if (source >= 0) {
        fcopyfile(source, file, NULL, COPYFILE_ACL | COPYFILE_XATTR);
        close(source);
    }
#else
    (void)old, (void)file;
#endif
    return true;
}

static hl_status copy_access(const hl_output *output, const hl_work *work, hl_error *error)
{
    struct stat old;
    if (stat(output->path, &old) != 0)
        return HL_OK;
    if (fchown(output->file, old.st_uid, old.st_gid) != 0) {
        bool kept_group = fchown(output->file, (uid_t)-1, old.st_gid) == 0;
        if (work)
            hl_note(work, "%s: only root can keep another user's %s, so the file is now yours", output->path,
                    kept_group ? "ownership" : "ownership and group");
    }
    HL_TRY(hl_allocated(copy_attributes(output->path, output->file), error));
    fchmod(output->file, old.st_mode & MODE_BITS);
    return HL_OK;
}

hl_status hl_output_publish(hl_output *output, const hl_work *work, hl_error *error)
{
    HL_TRY(hl_output_lock(output, error));
    if (take_temporary_name(output, LINK_OPEN_FILE) == NOT_OPEN)
        HL_TRY(copy_to_named_file(output, error));
    HL_TRY(copy_access(output, work, error));
    if (rename(output->temporary, output->path) != 0)
        return cannot("put the finished file in place", error);
    output->temporary[0] = '\0';
    close(output->file);
    output->file = NOT_OPEN;
    fsync(output->locked_folder);
    return HL_OK;
}
#endif
