// An output that appears whole or not at all: it is written beside its name, and renamed once it is complete.
// Pipes, devices and virtual files that cannot be renamed are written directly.
#pragma once

#include <cpl_vsi.h>

#include <string>

namespace hyperline
{

// Every function throws on failure.
class OutputFile
{
  public:
    explicit OutputFile(const std::string &path);
    OutputFile(const OutputFile &) = delete;
    OutputFile &operator=(const OutputFile &) = delete;
    // Discards what was not published.
    ~OutputFile();

    static bool canReplace(const std::string &path);

    void append(const void *data, size_t size);
    void read(vsi_l_offset offset, void *data, size_t size);
    void publish();

  private:
    std::string path_, temporary_;
    VSILFILE *file_ = nullptr;
};

// When a file will not open for update, ogr2ogr -append takes it for missing and creates a new one in its
// place. A driver records the refusal here, and then declines to identify the file for deletion, or to create
// it.
void refuseUpdate(const char *path, const std::string &reason);
bool updateWasRefused(const char *path);
// Throws if this is the creation that follows a refusal.
void checkCreation(const char *path);

} // namespace hyperline
