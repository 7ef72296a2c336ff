#include "process/generalize/generalizing.h"

#include <cmath>

#include "common/fields.h"
#include "common/max_memory.h"

namespace hyperline
{

Generalizing::Generalizing(Options options, const OGRFeatureDefn &layer)
    : layer_(layer), text_(std::move(options)),
      choices_(text_.parseOwn<hl_generalize_source_options>(hl_generalize_source_option_table()))
{
    text_.expectAmong({hl_generalize_option_table(), hl_generalize_source_option_table()}, "GENERALIZE");
    options_ = text_.parseOwn<hl_generalize_options>(hl_generalize_option_table());
    classField_ = findField("CLASS_FIELD", options_.class_field);
    rankField_ = findField("RANK_FIELD", options_.rank_field);
    if (choices_.tolerance_field) {
        toleranceField_ = layer_.GetFieldIndex(choices_.tolerance_field);
        plan_.fields.emplace_back(choices_.tolerance_field);
    }
    if (options_.class_field && classField_ < 0)
        text_.take("CLASS_FIELD");
    if (options_.rank_field && rankField_ < 0) {
        text_.take("RANK_FIELD");
        text_.take("RANKS");
    }
    options_ = text_.parseOwn<hl_generalize_options>(hl_generalize_option_table());
    makePlan();
}

int Generalizing::findField(const char *key, const char *name)
{
    const int field = name ? layer_.GetFieldIndex(name) : -1;
    if (field >= 0)
        plan_.fields.emplace_back(name);
    else if (name && layer_.GetGeomFieldCount())
        remarks_.push_back(std::string("it has no field ") + name + ", so " + key + " does not apply to it");
    return field;
}

void Generalizing::makePlan()
{
    plan_.needsWholeLayer = plan_.findsMetadata = hasBudget();
    planTopology(options_.topology, options_.rules.scope);
    plan_.threads = options_.work.threads;
    plan_.maxMemory = parseMaxMemory(choices_.max_memory);
    plan_.listsOmitted = choices_.output == HL_OUTPUT_OMITTED;
    plan_.jobInCells = plan_.listsOmitted ? hl_generalize_omissions_in_cells() : hl_generalize_in_cells();
    plan_.drawsArcs = options_.arcs && !plan_.listsOmitted;
    plan_.mayJoin = options_.theme != HL_THEME_NONE;
    for (const char *key : {"CLASS_FIELD", "MIN_AREA", "MIN_GAP", "MIN_SPACING", "SYMBOL_WIDTH"})
        plan_.mayJoin |= text_.has(key);
    const bool dropsParts =
        options_.min_size.unit == HL_UNSET ? options_.legible : options_.min_size.value > 0;
    plan_.mayOmit = plan_.mayJoin || dropsParts;
    if (!plan_.mayJoin && !options_.legible && options_.min_width.unit == HL_UNSET && toleranceField_ < 0 &&
        !hasBudget())
        plan_.reach = hl_accuracy_length(&options_.accuracy);
}

void Generalizing::review(OptionReview &review) const
{
    review.begin(text_);
    if (!layer_.GetGeomFieldCount())
        review.idle(hl_generalize_option_table(), "on a layer with no geometry");
    if (options_.arcs)
        review.idle({"CORNER_ANGLE"}, "with ARCS, which finds its own corners");
    if (options_.smooth == HL_NEVER_SMOOTH)
        review.idle({"CORNER_ANGLE"}, "with SMOOTH=NONE");
    if (options_.theme == HL_THEME_BUILDINGS) {
        review.idle({"CORNER_ANGLE"}, "on buildings, which are not smoothed");
        review.idle({"SYMBOL_WIDTH"}, "on buildings: give it for the roads that they must stand clear of");
    }
    review.checkEffects(layer_.GetGeomType());
}

void Generalizing::addLayer(hl_map &map, const char *name, const hl_ground &ground)
{
    const bool hasTolerance = hl_accuracy_length(&options_.accuracy).unit != HL_UNSET;
    if (choices_.tolerance_field && hasBudget())
        throw Failure(
            "VERTICES finds the tolerance, so it cannot go with TOLERANCE_FIELD: leave one of them out");
    if (choices_.tolerance_field && !hasTolerance)
        namedField(layer_, "TOLERANCE_FIELD", choices_.tolerance_field);
    if (!choices_.tolerance_field && !hasTolerance && !hasBudget() && !options_.legible &&
        options_.theme == HL_THEME_NONE)
        throw Failure(
            "generalizing needs TOLERANCE or SCALE as an open option, such as -oo TOLERANCE=500m or "
            "-oo SCALE=5000000");
    hl_generalize_options own = options_;
    own.ground = ground;
    own.report = &counts_;
    // A map reads no tolerance from here, but takes it for a promise that the shapes have their own.
    static constexpr hl_length promised = {};
    if (toleranceField_ >= 0)
        own.rules.tolerances = &promised;
    call(hl_map_add_layer, &map, name, hl_generalize_option_table(), &own);
}

hl_length Generalizing::ownTolerance(const OGRFeature &feature) const
{
    const int field = toleranceField_;
    if (field < 0 || !feature.IsFieldSetAndNotNull(field) || !*feature.GetFieldAsString(field))
        return {};
    hl_length own = {feature.GetFieldAsDouble(field), HL_LAYER_UNITS};
    if (layer_.GetFieldDefn(field)->GetType() == OFTString &&
        !hl_parse_length(feature.GetFieldAsString(field), &own))
        throw Failure("feature " + std::to_string(feature.GetFID()) + ", field " + choices_.tolerance_field +
                      ": \"" + feature.GetFieldAsString(field) + "\" is not a length, such as 250 or 2km");
    const OGRSpatialReference *crs = layer_.GetGeomFieldDefn(0)->GetSpatialRef();
    if (own.unit == HL_LAYER_UNITS && isDefined(crs) && crs->IsGeographic())
        own.unit = HL_METRES;
    return std::isnan(own.value) ? hl_length{} : own;
}

double Generalizing::arcTolerance(const OGRFeature &feature, const hl_ground &ground) const
{
    if (hasBudget())
        return 0;
    hl_accuracy accuracy = options_.accuracy;
    if (const hl_length own = ownTolerance(feature); own.unit != HL_UNSET)
        accuracy.tolerance = own;
    // The job itself refuses a tolerance that does not suit the layer.
    double tolerance = 0;
    hl_accuracy_in_units(&accuracy, &ground, &tolerance, nullptr);
    // A curve through the vertices takes half of the tolerance.
    const double share = options_.smooth > 0 ? HL_ARC_SHARE / 2 : HL_ARC_SHARE;
    return share * std::max(tolerance, 0.0);
}

void Generalizing::describe(const OGRFeature &feature, hl_map &map, size_t shape) const
{
    if (toleranceField_ >= 0)
        call(hl_map_set_tolerance, &map, shape, ownTolerance(feature));
    if (classField_ >= 0 && feature.IsFieldSetAndNotNull(classField_))
        call(hl_map_set_class, &map, shape, feature.GetFieldAsString(classField_));
    if (rankField_ >= 0 && feature.IsFieldSetAndNotNull(rankField_))
        call(hl_map_set_rank, &map, shape, feature.GetFieldAsString(rankField_));
}

MapResult Generalizing::run(const hl_map &map, const hl_work &work) const
{
    hl_map_result *result = nullptr;
    call(hl_generalize_map, &map, &work, &result);
    return {result, hl_map_result_free};
}

std::string Generalizing::obstacleToCells(const hl_map &map) const
{
    const char *key = hl_generalize_needs_whole_map(&map);
    return key ? key : "";
}

void Generalizing::report(Reporter &reporter) const
{
    for (const std::string &remark : remarks_)
        reporter.note(remark);
    char omissions[HL_REPORT_TEXT_SIZE];
    hl_generalize_report_text(&counts_, omissions, sizeof omissions);
    if (*omissions && !plan_.listsOmitted)
        reporter.note(omissions);
}

CPLStringList Generalizing::metadata() const
{
    char found[64];
    hl_length_text(counts_.tolerance, found, sizeof found);
    CPLStringList items;
    items.SetNameValue("GENERALIZE_TOLERANCE", found);
    return items;
}

} // namespace hyperline
