// SMOOTH's work on one layer.
#pragma once

#include <hyperline/sources.h>

#include "process/shared/redrawing.h"

namespace hyperline
{

class Smoothing final : public Redrawing
{
  public:
    // `remark` is for the user, once the layer has been read; it may be empty.
    Smoothing(OGRLayer &source, const hl_smooth_options &options, const hl_smooth_source_options &fields,
              std::string remark);

    void addLayer(hl_map &map, const char *name, const hl_ground &ground) override;
    double arcTolerance(const OGRFeature &feature, const hl_ground &ground) const override;
    void describe(const OGRFeature &feature, hl_map &map, size_t shape) const override;
    MapResult run(const hl_map &map, const hl_work &work) const override;
    void resetCounts() override { vanished_ = 0; }
    void report(Reporter &reporter) const override;

  private:
    OGRLayer &source_;
    const hl_smooth_options options_;
    const char *const offsetField_, *const moveField_;
    const std::string remark_;
    size_t vanished_ = 0;
};

} // namespace hyperline
