// Contours as the features that GDAL's DXF driver turns into a drawing.
#pragma once

#include <hyperline/contour.h>
#include <hyperline/contour_labels.h>
#include <hyperline/contour_source.h>

#include <deque>

#include "common/geometry.h"
#include "common/option_review.h"
#include "common/reporter.h"

namespace hyperline
{

// Every function throws on failure.
class CadDrawing
{
  public:
    // The only fields that the DXF driver takes, in the order in which they are filled.
    static constexpr const char *fields[] = {"Layer", "Text"};

    CadDrawing(const hl_contour_source_options &source, const Options &given, OptionReview &review);

    // Suits a job's options to the drawing, once they have their ground.
    void prepare(hl_contour_options &options, Reporter &reporter);
    // Starts again on an empty sheet.
    void clear(const hl_contour_report &report);

    // Takes over the geometry of a contour, and queues its entity and its labels.
    void add(const hl_contour &contour, Geometry geometry, OGRFeatureDefn &definition);
    // Null when the queue is empty.
    Feature take();

  private:
    bool hasLabels() const { return options_.output == HL_CONTOUR_LINES && source_.label_size > 0; }
    OGRFeature &queue(OGRFeatureDefn &definition, const std::string &layer, const char *style,
                      Geometry geometry);
    void addLine(const hl_contour &contour, Geometry geometry, OGRFeatureDefn &definition);
    void addLabels(const hl_contour &contour, OGRFeatureDefn &definition);
    void addBand(const hl_contour &contour, Geometry geometry, OGRFeatureDefn &definition);

    const hl_contour_source_options source_;
    const hl_contour_options options_; // as they were given
    bool scaleInFeet_ = false;
    double scaledHeight_ = 0; // of a label at the SCALE, in the coordinates' units
    double height_ = 0;
    bool labelsEveryLine_ = false;
    hl_contour_report report_ = {};
    std::unique_ptr<hl_contour_labels, decltype(&hl_contour_labels_free)> labels_;
    std::deque<Feature> queue_;
};

} // namespace hyperline
