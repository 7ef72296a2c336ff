// Keeps the rows of FeatureRows in a temporary file, and gives them back in their order.
#pragma once

#include <string_view>
#include <vector>

#include "process/shared/temporary_file.h"

namespace hyperline
{

// Every function throws on failure.
class FeatureSpool
{
  public:
    void add(std::string_view row);
    // It has to come between adding and reading.
    void flush();
    // The place of the next row to be added.
    uint64_t size() const { return written_ + buffer_.size(); }
    // Reads the row at a place, and moves the place on to the next.
    std::string read(uint64_t &place);

  private:
    void put(const void *data, size_t size);
    void get(void *data, size_t size);

    TemporaryFile file_;
    uint64_t written_ = 0;
    std::vector<char> buffer_;
    std::vector<char> window_; // the bytes that were read last
    uint64_t windowStart_ = 0, place_ = 0;
};

} // namespace hyperline
