#include "process/contour/cad_drawing.h"

#include <algorithm>
#include <cmath>

namespace hyperline
{

// The colours show on both a black and a white background. The DXF driver takes a width in "g" for a
// lineweight in millimetres.
constexpr const char *indexPen = "PEN(c:#FF7F00,w:0.35g)", *plainPen = "PEN(c:#99724C,w:0.18g)",
                     *trianglePen = "PEN(c:#808080,w:0.13g)";

CadDrawing::CadDrawing(const hl_contour_source_options &source, const Options &given, OptionReview &review)
    : source_(source), options_(given.parseOwn<hl_contour_options>(hl_contour_option_table())),
      labels_(nullptr, hl_contour_labels_free)
{
    if (std::abs(std::remainder(source.label_decimals, 1)) > 0)
        throw Failure(
            CPLSPrintf("LABEL_DECIMALS=%g is not valid: give a whole number", source.label_decimals));
    if (options_.output != HL_CONTOUR_LINES)
        review.idle({"LABEL_SIZE", "LABEL_DECIMALS"}, "with this OUTPUT, since only lines have labels");
    else if (!hasLabels())
        review.idle({"LABEL_DECIMALS"}, "with LABEL_SIZE=0");
    for (const auto &[key, value] : given.pairs())
        if (key == "SCALE")
            scaleInFeet_ =
                CPLString(value).ifind("ft") != std::string::npos || value.find('\'') != std::string::npos;
}

void CadDrawing::prepare(hl_contour_options &options, Reporter &reporter)
{
    constexpr double foot = 0.3048;
    options.with_z = true;
    if (options.ground.kind == HL_GROUND_LONLAT)
        reporter.note("the drawing is in degrees, which CAD shows stretched: project the source first, with "
                      "gdalwarp or ogr2ogr -t_srs");
    hl_accuracy &accuracy = options.accuracy;
    if (accuracy.scale == 0)
        return;
    // A field file has no CRS, and its user should not need one to give a scale.
    if (options.ground.kind == HL_GROUND_UNKNOWN) {
        options.ground = {HL_GROUND_PLANE, scaleInFeet_ ? foot : 1};
        if (!scaleInFeet_)
            reporter.note("the source has no CRS, so SCALE takes its unit for a metre: if it is a foot, give "
                          "CRS, or a scale such as 1in=40ft");
    }
    if (!hasLabels())
        return;
    const hl_accuracy label = {{source_.label_size * accuracy.scale, HL_METRES}, 0, accuracy.paper_tolerance};
    call(hl_accuracy_in_units, &label, &options.ground, &scaledHeight_);
    // The scale has done its work here, so the job is not to call it idle.
    if (accuracy.tolerance.unit != HL_UNSET && accuracy.tolerance.unit != HL_PAPER_METRES &&
        options.max_edge.unit != HL_PAPER_METRES)
        accuracy.scale = 0;
}

void CadDrawing::clear(const hl_contour_report &report)
{
    // With no SCALE, the drawing is taken to be this many metres across on paper, as on an A2 sheet.
    constexpr double sheet = 0.5;
    report_ = report;
    queue_.clear();
    labels_.reset();
    const double size =
        std::max(report.extent.xmax - report.extent.xmin, report.extent.ymax - report.extent.ymin);
    height_ = scaledHeight_ > 0 ? scaledHeight_ : source_.label_size * size / sheet;
    if (!hasLabels() || !(height_ > 0))
        return;
    hl_contour_labels *labels = nullptr;
    call(hl_contour_labels_new, height_, &labels);
    labels_.reset(labels);
    const double indexStep = report.interval * options_.index_every;
    const bool betweenIndexLines = std::floor((report.lowest - options_.base) / indexStep) ==
                                   std::floor((report.highest - options_.base) / indexStep);
    labelsEveryLine_ = options_.index_every == 0 || betweenIndexLines;
}

OGRFeature &CadDrawing::queue(OGRFeatureDefn &definition, const std::string &layer, const char *style,
                              Geometry geometry)
{
    OGRFeature &feature = *queue_.emplace_back(std::make_unique<OGRFeature>(&definition));
    feature.SetField(0, layer.c_str());
    feature.SetStyleString(style);
    feature.SetGeometryDirectly(geometry.release());
    return feature;
}

void CadDrawing::addLabels(const hl_contour &contour, OGRFeatureDefn &definition)
{
    const double level = contour.elev_min;
    CPLString text = CPLSPrintf("%.15g", level);
    if (!std::isnan(source_.label_decimals))
        text = CPLSPrintf(CPLSPrintf("%%.%df", static_cast<int>(source_.label_decimals)), level);
    if (text[0] == '-' && CPLAtof(text) == 0)
        text.erase(0, 1);
    const hl_contour_label *places = nullptr;
    size_t count = 0;
    call(hl_contour_labels_place, labels_.get(), contour.paths[0], text.size(), &places, &count);
    for (const hl_contour_label *place = places; place != places + count; place++) {
        // Anchor 2 is the middle of the text's lower edge.
        const char *style =
            CPLSPrintf("LABEL(t:\"%s\",s:%.9gg,a:%.2f,p:2)", text.c_str(), height_, place->angle);
        queue(definition, "CONTOUR_LABEL", style, std::make_unique<OGRPoint>(place->at.x, place->at.y, level))
            .SetField(1, text);
    }
}

void CadDrawing::addLine(const hl_contour &contour, Geometry geometry, OGRFeatureDefn &definition)
{
    std::string layer = contour.is_index ? "CONTOUR_INDEX" : "CONTOUR";
    if (source_.depressions && contour.is_depression)
        layer += "_DEPRESSION";
    queue(definition, layer, contour.is_index ? indexPen : plainPen, std::move(geometry));
    if (labels_ && (contour.is_index || labelsEveryLine_))
        addLabels(contour, definition);
}

// The fill runs from green on the lowest ground to brown on the highest.
void CadDrawing::addBand(const hl_contour &contour, Geometry geometry, OGRFeatureDefn &definition)
{
    const double relief = report_.highest - report_.lowest,
                 middle = (contour.elev_min + contour.elev_max) / 2;
    const double share = relief > 0 ? std::clamp((middle - report_.lowest) / relief, 0.0, 1.0) : 0;
    const auto channel = [&](double low, double high) {
        return static_cast<unsigned>(low + share * (high - low));
    };
    const std::string layer = CPLSPrintf("BAND_%.15g_%.15g", contour.elev_min, contour.elev_max);
    queue(definition, layer,
          CPLSPrintf("BRUSH(fc:#%02X%02X%02X)", channel(80, 220), channel(200, 110), channel(100, 40)),
          std::move(geometry));
}

void CadDrawing::add(const hl_contour &contour, Geometry geometry, OGRFeatureDefn &definition)
{
    if (options_.output == HL_CONTOUR_LINES)
        addLine(contour, std::move(geometry), definition);
    else if (options_.output == HL_CONTOUR_BANDS)
        addBand(contour, std::move(geometry), definition);
    else
        queue(definition, "TRIANGLES", trianglePen, std::move(geometry));
}

Feature CadDrawing::take()
{
    if (queue_.empty())
        return nullptr;
    Feature feature = std::move(queue_.front());
    queue_.pop_front();
    return feature;
}

} // namespace hyperline
