// The ids, styles and attributes of some features, as bytes. An OGRFeature takes 130 more, in several blocks.
#pragma once

#include <string_view>
#include <vector>

#include "common/geometry.h"

namespace hyperline
{

// Every function throws on failure.
class FeatureRows
{
  public:
    size_t size() const { return ends_.size(); }
    size_t memory() const { return bytes_.size() + ends_.size() * sizeof(size_t); }

    void add(const OGRFeature &feature);
    GIntBig id(size_t row) const;
    // Fills a new feature, whose first fields have the types of the one that was added.
    void fill(size_t row, OGRFeature &feature) const;

    // A row's bytes hold no pointer, so they can go to a file and come back.
    std::string_view bytesOf(size_t row) const;
    void addBytes(std::string_view row);

  private:
    template <class Value>
    void put(const Value &value);
    template <class Item>
    void putList(const Item *items, int count);
    void putText(const char *text);
    void putField(const OGRField &field, OGRFieldType type);

    std::vector<char> bytes_;
    std::vector<size_t> ends_;
};

} // namespace hyperline
