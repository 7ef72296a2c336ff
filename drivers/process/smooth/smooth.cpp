#include <cmath>

#include "common/fields.h"
#include "process/shared/prefix_dataset.h"
#include "process/shared/reshaped_layer.h"
#include "process/smooth/joined_layer.h"
#include "process/smooth/knot_layer.h"
#include "process/smooth/row_layer.h"
#include <hyperline/sources.h>

namespace hyperline
{
namespace
{

class SmoothedLayer final : public ReshapedLayer
{
  public:
    SmoothedLayer(ProcessDataset &dataset, OGRLayer &source, const hl_smooth_options &options,
                  const hl_smooth_source_options &fields, std::string remark)
        : ReshapedLayer(dataset, source, options.topology, options.rules.scope, options.work.threads),
          options_(options), field_(fields.offset_field), moveField_(fields.fair_move_field),
          remark_(std::move(remark))
    {
        // An offset turns a polygon into lines, and may cut a line in two.
        const bool offsets = field_ || options.offset_by_m || options.offset.value != 0;
        for (int i = 0; offsets && i < definition_->GetGeomFieldCount(); i++) {
            OGRGeomFieldDefn &geometry = *definition_->GetGeomFieldDefn(i);
            geometry.SetType(
                OGR_GT_SetModifier(wkbUnknown, wkbHasZ(geometry.GetType()), wkbHasM(geometry.GetType())));
        }
    }

  private:
    double arcTolerance(const OGRFeature &, const hl_ground &ground) const override
    {
        double tolerance = 0, deviation = 0;
        const hl_accuracy bound = {options_.max_deviation};
        call(hl_accuracy_in_units, &options_.accuracy, &ground, &tolerance);
        call(hl_accuracy_in_units, &bound, &ground, &deviation);
        return HL_ARC_SHARE *
               (tolerance > 0 && deviation > 0 ? std::min(tolerance, deviation) : tolerance + deviation);
    }

    std::optional<hl_length> reach() const override
    {
        const bool offsets = field_ || options_.offset_by_m || options_.offset.value != 0;
        return options_.max_deviation.unit == HL_UNSET || offsets ? std::nullopt
                                                                  : std::optional(options_.max_deviation);
    }

    bool needsField(const char *name) const override
    {
        return (field_ && EQUAL(name, field_)) || (moveField_ && EQUAL(name, moveField_));
    }

    void describe(const OGRFeature &feature, Linework &linework) const override
    {
        const size_t count = hl_shapes_count(linework.shapes.get());
        if (const int field = offsetField(*definition_, field_); field >= 0) {
            linework.offsets.resize(count);
            linework.offsets.back() = numberIn(feature, field);
        }
        const hl_length bound = options_.max_deviation.unit != HL_UNSET
                                    ? options_.max_deviation
                                    : hl_accuracy_length(&options_.accuracy);
        if (!map_.empty() && bound.unit != HL_UNSET)
            linework.tolerances.push_back(bound);
        const std::vector<uint8_t> moves = fairMovesOf(source_, feature, moveField_, options_.fair_move);
        const size_t vertices = hl_shapes_vertex_count(linework.shapes.get());
        if (moves.size() > 1)
            linework.fairMoves.insert(linework.fairMoves.end(), moves.begin(), moves.end());
        linework.fairMoves.resize(options_.fair.unit == HL_UNSET ? 0 : vertices, moves[0]);
    }

    Shapes reshape(const Linework &linework, const hl_ground &ground, const hl_work &work) override
    {
        hl_smooth_options options = options_;
        options.ground = ground;
        options.work = work;
        options.vanished = &vanished_;
        linework.applyTo(options.rules);
        const size_t count = hl_shapes_count(linework.shapes.get());
        if (!linework.tolerances.empty() && linework.tolerances.size() != count)
            throw Failure("in one map, either every layer has a tolerance or none has");
        std::vector<double> offsets = linework.offsets;
        offsets.resize(offsets.empty() ? 0 : count);
        options.offsets = offsets.empty() ? nullptr : offsets.data();
        options.offset_by_m |= field_ && offsetField(*definition_, field_) < 0;
        const auto &moves = linework.fairMoves;
        const bool varied =
            std::any_of(moves.begin(), moves.end(), [&](uint8_t move) { return move != options.fair_move; });
        options.fair_moves = varied ? moves.data() : nullptr;
        hl_shapes *result = nullptr;
        call(hl_smooth, linework.shapes.get(), &options, &result);
        return Shapes(result);
    }

    void resetCounts() override { vanished_ = 0; }

    void report(size_t) override
    {
        if (!remark_.empty())
            reporter_.note(remark_);
        if (vanished_)
            reporter_.note("no room for the offset beside " + counted(vanished_, "part"));
    }

    const hl_smooth_options options_;
    const char *const field_, *const moveField_;
    const std::string remark_;
    size_t vanished_ = 0;
};

bool holdsPoints(OGRLayer &layer)
{
    const auto isPoint = [](OGRwkbGeometryType type) {
        return wkbFlatten(type) == wkbPoint || wkbFlatten(type) == wkbMultiPoint;
    };
    if (wkbFlatten(layer.GetGeomType()) != wkbUnknown)
        return isPoint(layer.GetGeomType());
    bool any = false;
    layer.ResetReading();
    while (const Feature feature = readFeature(layer))
        if (const OGRGeometry *geometry = feature->GetGeometryRef();
            geometry && !(any = isPoint(geometry->getGeometryType())))
            break;
    return any;
}

class Filler
{
  public:
    explicit Filler(ProcessDataset &dataset)
        : dataset_(dataset),
          options_(dataset.options().parseOwn<hl_smooth_options>(hl_smooth_option_table())),
          choices_(dataset.options().parseOwn<hl_smooth_source_options>(hl_smooth_source_option_table()))
    {
    }

    void fill()
    {
        if (choices_.fair_move_field && options_.fair.unit == HL_UNSET)
            throw Failure("FAIR_MOVE_FIELD chooses how FAIR moves each row, so it needs FAIR");
        addLayers();
        if (options_.max_deviation.unit != HL_UNSET)
            ReshapedLayer::formMap(dataset_, {"MAX_DEVIATION"});
        else
            ReshapedLayer::formMap(dataset_, {"TOLERANCE"});
    }

  private:
    // What a layer of the result is made from.
    enum class Origin { linework, points, table };

    void addLayers()
    {
        if (auto table = Table::ofSource(dataset_))
            return addTable(std::move(table));
        dataset_.openSource(GDAL_OF_VECTOR);
        const std::vector<OGRLayer *> &layers = dataset_.sourceLayers();
        std::set<const OGRLayer *> linework;
        bool onlySheets = true;
        for (OGRLayer *layer : layers) {
            if (layer->GetGeomType() == wkbNone)
                continue;
            onlySheets = false;
            if (!holdsPoints(*layer))
                linework.insert(layer);
        }
        const bool asked = choices_.group_by || dataset_.options().has("X_FIELD");
        if (asked && linework.size() == layers.size())
            throw Failure(std::string(choices_.group_by ? "GROUP_BY" : "X_FIELD") +
                          " is for points and tables, and the source has neither: leave it out");
        const bool joins =
            choices_.points == HL_POINTS_AUTO ? linework.empty() || asked : choices_.points == HL_POINTS_JOIN;
        for (OGRLayer *layer : layers) {
            if (linework.count(layer))
                addLinework(*layer);
            else if (layer->GetGeomType() == wkbNone && (joins || onlySheets))
                addSheet(*layer);
            else if (joins)
                addCurves(std::make_unique<JoinedLayer>(dataset_, *layer), Origin::points);
            else
                addUnchanged(*layer, Origin::points);
        }
    }

    Options textFor(const char *layer) const
    {
        const Options own = dataset_.choices().optionsFor({}, layer);
        own.expectNoneOf({hl_smooth_source_option_table(), hl_table_option_table()},
                         "is the same for every layer: give it without FOR_");
        own.expectAmong({hl_smooth_option_table()}, "SMOOTH");
        return dataset_.choices().optionsFor(dataset_.options(), layer);
    }

    hl_smooth_options optionsFor(const char *layer) const
    {
        return textFor(layer).parseOwn<hl_smooth_options>(hl_smooth_option_table());
    }

    void addLinework(OGRLayer &layer)
    {
        const hl_smooth_options options = optionsFor(layer.GetName());
        review(layer, Origin::linework);
        addSmoothed(layer, options, choices_);
    }

    void addSheet(OGRLayer &layer)
    {
        auto table = Table::ofLayer(dataset_, layer);
        const bool mustBePoints = dataset_.sourceLayers().size() == 1 && choices_.points != HL_POINTS_KEEP;
        if (mustBePoints || hl_table_coordinates(table->get()) != HL_NO_COORDINATES)
            addTable(std::move(table));
        else
            addUnchanged(layer, Origin::table);
    }

    void addTable(std::unique_ptr<Table> table)
    {
        if (choices_.points != HL_POINTS_KEEP)
            return addCurves(std::make_unique<JoinedLayer>(dataset_, std::move(table)), Origin::table);
        addUnchanged(dataset_.hold(std::make_unique<RowLayer>(dataset_, std::move(table))), Origin::table);
    }

    void addCurves(std::unique_ptr<JoinedLayer> joined, Origin origin)
    {
        DerivedLayer &curves = dataset_.hold(std::move(joined));
        hl_smooth_options options = optionsFor(curves.GetName());
        options.offset_by_m |= choices_.offset_field != nullptr;
        if (std::isnan(options.corner_angle))
            options.corner_angle = 180;
        // The graphs of functions cross as they please.
        if (options.mode != HL_PARAMETRIC && !dataset_.options().has("TOPOLOGY"))
            options.topology = false;
        review(curves, origin);
        addSmoothed(curves, options, {});
    }

    void addSmoothed(OGRLayer &layer, const hl_smooth_options &options,
                     const hl_smooth_source_options &fields)
    {
        if (choices_.output == HL_OUTPUT_KNOTS)
            dataset_.add(std::make_unique<KnotLayer>(dataset_, layer, options, fields.fair_move_field));
        else
            dataset_.add(std::make_unique<SmoothedLayer>(dataset_, layer, options, fields, ""));
    }

    // Its points still take part in a map.
    void addUnchanged(OGRLayer &layer, Origin origin)
    {
        OptionReview &review = dataset_.review();
        review.begin(textFor(layer.GetName()));
        const char *why = layer.GetGeomType() == wkbNone ? "on a layer with no geometry"
                                                         : "on points that are kept as they are";
        review.idle(hl_smooth_option_table(), why);
        review.idle({"GROUP_BY", "OFFSET_FIELD", "FAIR_MOVE_FIELD", "OUTPUT"}, why);
        if (origin != Origin::table)
            review.idle(hl_table_option_table(), why);
        const bool remarks = layer.GetGeomType() != wkbNone && choices_.points == HL_POINTS_AUTO;
        dataset_.add(std::make_unique<SmoothedLayer>(
            dataset_, layer, optionsFor(layer.GetName()), hl_smooth_source_options{},
            remarks ? "its points are kept as they are; POINTS=JOIN makes a curve of them" : ""));
    }

    void review(OGRLayer &layer, Origin origin)
    {
        OptionReview &review = dataset_.review();
        review.begin(textFor(layer.GetName()));
        if (choices_.output == HL_OUTPUT_KNOTS)
            review.idle({"TOLERANCE", "SCALE", "PAPER_TOLERANCE", "DIVISIONS", "TOPOLOGY", "SNAP", "LOCK",
                         "PRECISION"},
                        "with OUTPUT=KNOTS, which draws no curve");
        review.checkEffects(layer.GetGeomType());
        if (origin == Origin::linework)
            review.idle({"POINTS", "Z_FIELD"}, "on lines and polygons");
        if (origin != Origin::table)
            review.idle({"COLUMNS", "X_FIELD", "Y_FIELD", "RADIUS_FIELD", "ANGLE_FIELD", "ANGLE_UNIT",
                         "DECIMAL", "CRS"},
                        "on a layer that has geometry: it is for a table");
    }

    ProcessDataset &dataset_;
    const hl_smooth_options options_;
    const hl_smooth_source_options choices_;
};

} // namespace

std::unique_ptr<GDALDriver> smoothDriver()
{
    return prefixDriver("SMOOTH", "Hyperline smooth curves through vertices and points",
                        {hl_smooth_option_table(), hl_smooth_source_option_table(), hl_table_option_table(),
                         hl_map_layers_table()},
                        [](ProcessDataset &dataset) { Filler(dataset).fill(); });
}

} // namespace hyperline
