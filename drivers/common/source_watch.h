// GDAL's drivers report a failed read only as a message, often beside a feature that lacks its geometry.
#pragma once

#include "common/failure.h"
#include "common/geometry.h"

namespace hyperline
{

// Holds back the errors that are raised during its life, so that they can be thrown. Warnings pass through.
class SourceWatch
{
  public:
    SourceWatch();
    SourceWatch(const SourceWatch &) = delete;
    SourceWatch &operator=(const SourceWatch &) = delete;
    ~SourceWatch();

    // The first error, or nothing.
    const std::string &error() const { return error_; }
    // These throw with the first error; fail() throws even if there was none.
    void check(const char *doing) const;
    [[noreturn]] void fail(const char *doing) const;

  private:
    static void CPL_STDCALL handle(CPLErr level, CPLErrorNum number, const char *message);

    std::string error_;
    std::vector<std::string> warnings_;
};

// Null at the end of the layer. Throws if the source reports an error.
Feature readFeature(OGRLayer &layer);

// Reads on through a layer, with chords for its circular arcs, as linearize() gives them.
class LinearReader
{
  public:
    LinearReader(OGRLayer &layer, double tolerance) : layer_(layer), tolerance_(tolerance) {}

    // As readFeature(). Where a layer may hold curves, its points come before its other features.
    Feature next();

  private:
    OGRLayer &layer_;
    const double tolerance_;
    std::vector<Feature> held_;
    size_t next_ = 0;
    bool ended_ = false;
};

} // namespace hyperline
