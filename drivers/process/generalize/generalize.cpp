#include <hyperline/generalize.h>

#include <cmath>
#include <utility>

#include "common/fields.h"
#include "geometry/ground/lengths.h"
#include "process/shared/prefix_dataset.h"
#include "process/shared/reshaped_layer.h"
#include "topology/layer_options.h"

namespace hyperline
{
namespace
{

// A layer's options, with the text that they point into.
struct Settings {
    explicit Settings(Options given)
        : text(std::move(given)), options(text.parseOwn<hl_generalize_options>(hl_generalize_option_table())),
          field(text.parseOwn<hl_text_option>(hl_tolerance_field_table()).text)
    {
        text.expectAmong({hl_generalize_option_table(), hl_tolerance_field_table()}, "GENERALIZE");
    }

    const Options text;
    const hl_generalize_options options;
    const char *const field;
};

class GeneralizedLayer final : private Settings, public ReshapedLayer
{
  public:
    GeneralizedLayer(ProcessDataset &dataset, OGRLayer &source)
        : Settings(dataset.choices().optionsFor(dataset.options(), source.GetName())),
          ReshapedLayer(dataset, source, options.topology, options.rules.scope, options.work.threads,
                        options.vertices.value > 0),
          field_(field ? definition_->GetFieldIndex(field) : -1),
          tolerance_(hl_accuracy_length(&options.accuracy))
    {
    }

    bool hasToleranceField() const { return field_ >= 0; }

    void review(OptionReview &review) const
    {
        review.begin(text);
        const OGRwkbGeometryType type = definition_->GetGeomType();
        if (type == wkbNone)
            review.idle(hl_generalize_option_table(), "on a layer with no geometry");
        if (options.smooth == HL_NEVER_SMOOTH)
            review.idle({"CORNER_ANGLE"}, "with SMOOTH=NONE");
        review.checkEffects(type);
    }

    bool check() override
    {
        if (tolerance_.unit == HL_UNSET && field && definition_->GetGeomFieldCount())
            namedField(*definition_, "TOLERANCE_FIELD", field);
        if (tolerance_.unit == HL_UNSET && !field && !hasBudget() && !options.legible)
            throw Failure(
                "generalizing needs TOLERANCE or SCALE as an open option, such as -oo TOLERANCE=500m or -oo "
                "SCALE=5000000");
        if (field && hasBudget())
            throw Failure("VERTICES finds the tolerance, so it cannot go with TOLERANCE_FIELD");
        return ReshapedLayer::check();
    }

    HL_LIST_3_13 GetMetadata(const char *domain) override
    {
        if (hasBudget() && definition_->GetGeomFieldCount() && !std::exchange(sought_, true))
            guarded(place_.c_str(), [&] {
                load();
                const auto *leader = map_.empty() ? this : static_cast<GeneralizedLayer *>(map_[0]);
                char found[64];
                hl_length_text(tolerance_ = leader->report_.tolerance, found, sizeof found);
                SetMetadataItem("GENERALIZE_TOLERANCE", found);
            });
        return ReshapedLayer::GetMetadata(domain);
    }

  private:
    bool hasBudget() const { return options.vertices.value > 0; }

    hl_length toleranceOf(const OGRFeature &feature) const
    {
        if (field_ < 0 || !feature.IsFieldSetAndNotNull(field_) || !*feature.GetFieldAsString(field_))
            return tolerance_;
        hl_length own = {feature.GetFieldAsDouble(field_), HL_LAYER_UNITS};
        if (feature.GetFieldDefnRef(field_)->GetType() == OFTString &&
            !hl_parse_length(feature.GetFieldAsString(field_), &own))
            throw Failure("feature " + std::to_string(feature.GetFID()) + ", field " + field + ": \"" +
                          feature.GetFieldAsString(field_) + "\" is not a length");
        const OGRSpatialReference *crs = definition_->GetGeomFieldDefn(0)->GetSpatialRef();
        if (own.unit == HL_LAYER_UNITS && isDefined(crs) && crs->IsGeographic())
            own.unit = HL_METRES;
        return std::isnan(own.value) ? tolerance_ : own;
    }

    double arcTolerance(const OGRFeature &feature, const hl_ground &ground) const override
    {
        double tolerance = 0;
        const hl_accuracy accuracy = {hasBudget() ? hl_length{} : toleranceOf(feature)};
        hl_accuracy_in_units(&accuracy, &ground, &tolerance, nullptr);
        return HL_ARC_SHARE * std::max(tolerance, 0.0) / (options.smooth > 0 ? 2 : 1);
    }

    void describe(const OGRFeature &feature, Linework &linework) const override
    {
        if (!hasBudget() && (field || !map_.empty()))
            linework.tolerances.push_back(toleranceOf(feature));
    }

    std::optional<hl_length> reach() const override
    {
        const bool bounded =
            field_ < 0 && !hasBudget() && options.min_width.unit == HL_UNSET && !options.legible;
        return bounded ? std::optional(tolerance_) : std::nullopt;
    }

    bool needsField(const char *name) const override { return field && EQUAL(name, field); }

    Shapes reshape(const Linework &linework, const hl_ground &ground, const hl_work &work) override
    {
        static constexpr hl_length none = {};
        hl_generalize_options used = options;
        used.ground = ground;
        used.work = work;
        used.report = &report_;
        linework.applyTo(used.rules);
        if (field && !used.rules.tolerances)
            used.rules.tolerances = &none; // of no shapes
        hl_shapes *result = nullptr;
        call(hl_generalize, linework.shapes.get(), &used, &result);
        return Shapes(result);
    }

    bool dropsFeatures() const override
    {
        return options.min_size.unit == HL_UNSET ? options.legible : options.min_size.value > 0;
    }

    void resetCounts() override { report_ = {sizeof report_}; }

    void report(size_t droppedFeatures) override
    {
        char omissions[HL_REPORT_TEXT_SIZE];
        report_.omitted = droppedFeatures;
        hl_generalize_report_text(&report_, omissions, sizeof omissions);
        if (*omissions)
            reporter_.note(omissions);
    }

    const int field_;
    bool sought_ = false; // the tolerance that meets the budget
    hl_length tolerance_;
    hl_generalize_report report_ = {sizeof report_};
};

void fill(ProcessDataset &dataset)
{
    const Settings common(dataset.options());
    dataset.openSource(GDAL_OF_VECTOR);
    bool hasField = false;
    for (OGRLayer *source : dataset.sourceLayers()) {
        auto layer = std::make_unique<GeneralizedLayer>(dataset, *source);
        hasField |= layer->hasToleranceField();
        layer->review(dataset.review());
        dataset.add(std::move(layer));
    }
    // The field need be in only one layer, if the others have a tolerance.
    if (common.field && !hasField && dataset.GetLayerCount())
        namedField(dataset.layers()[0]->definition(), "TOLERANCE_FIELD", common.field);
    ReshapedLayer::formMap(dataset, {"TOLERANCE"});
}

} // namespace

std::unique_ptr<GDALDriver> generalizeDriver()
{
    return prefixDriver("GENERALIZE", "Hyperline generalization within a tolerance",
                        {hl_generalize_option_table(), hl_tolerance_field_table(), hl_map_layers_table()},
                        fill);
}

} // namespace hyperline
