// Keeps the ids, styles and attributes of features in a temporary file, and gives them back in their order.
#pragma once

#include <vector>

#include "common/geometry.h"
#include "process/shared/temporary_file.h"

namespace hyperline
{

// Every function throws on failure.
class FeatureSpool
{
  public:
    void add(const OGRFeature &feature);
    // It has to come between adding and reading.
    void flush();
    // The place of the next feature to be added.
    uint64_t size() const { return written_ + buffer_.size(); }
    // Reads the feature at a place, and moves the place on to the next.
    Feature read(uint64_t &place, OGRFeatureDefn &definition);

  private:
    void put(const void *data, size_t size);
    void putSized(const void *data, size_t size);
    void putField(const OGRField &field, OGRFieldType type);
    void get(void *data, size_t size);
    std::string getSized();
    template <class Item>
    std::vector<Item> getList();
    void getField(OGRFeature &feature, int field);

    TemporaryFile file_;
    uint64_t written_ = 0;
    std::vector<char> buffer_;
    std::vector<char> window_; // the bytes that were read last
    uint64_t windowStart_ = 0, place_ = 0;
};

} // namespace hyperline
