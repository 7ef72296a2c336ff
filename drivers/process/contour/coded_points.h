// Points with the descriptions that BREAKLINE_CODES joins them by.
#pragma once

#include "process/shared/point_table.h"

namespace hyperline
{

// Every function throws on failure.
class CodedPoints
{
  public:
    // `patterns` is null where no codes are wanted, and `field` where the descriptions have a usual name.
    CodedPoints(const char *patterns, const char *field) : patterns_(patterns), field_(field) {}

    bool wanted() const { return patterns_ != nullptr; }
    // Where the descriptions are.
    size_t columnOf(const Table &table) const;
    int fieldOf(const OGRFeatureDefn &fields) const;

    // `z` is NaN for no height.
    void add(hl_point point, double z, const char *description);
    // Copies of the `others`, which may be null, and then the coded lines.
    Shapes breaklines(const hl_shapes *others, const hl_work &work) const;

  private:
    const char *patterns_, *field_;
    std::vector<hl_point> points_;
    std::vector<double> z_;
    std::vector<std::string> descriptions_;
};

} // namespace hyperline
