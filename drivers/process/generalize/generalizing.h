// GENERALIZE's work on one layer.
#pragma once

#include <hyperline/generalize.h>
#include <hyperline/sources.h>

#include "common/option_review.h"
#include "process/shared/redrawing.h"

namespace hyperline
{

class Generalizing final : public Redrawing
{
  public:
    // An option that names a field which the layer lacks does not apply to it.
    Generalizing(Options options, const OGRFeatureDefn &layer);

    void review(OptionReview &review) const;

    void addLayer(hl_map &map, const char *name, const hl_ground &ground) override;
    double arcTolerance(const OGRFeature &feature, const hl_ground &ground) const override;
    void describe(const OGRFeature &feature, hl_map &map, size_t shape) const override;
    MapResult run(const hl_map &map, const hl_work &work) const override;
    std::string obstacleToCells(const hl_map &map) const override;
    void resetCounts() override { counts_ = {sizeof counts_}; }
    void report(Reporter &reporter) const override;
    CPLStringList metadata() const override;

  private:
    int findField(const char *key, const char *name);
    void makePlan();
    bool hasBudget() const { return options_.vertices.value > 0; }
    // Unset where the feature has none.
    hl_length ownTolerance(const OGRFeature &feature) const;

    const OGRFeatureDefn &layer_;
    Options text_; // the structs point into it
    hl_generalize_options options_;
    const hl_generalize_source_options choices_;
    std::vector<std::string> remarks_;
    int toleranceField_ = -1, classField_ = -1, rankField_ = -1;
    hl_generalize_report counts_ = {sizeof counts_};
};

} // namespace hyperline
