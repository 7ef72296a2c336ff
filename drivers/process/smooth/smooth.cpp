#include <cmath>

#include "process/shared/prefix_dataset.h"
#include "process/shared/redrawn_layer.h"
#include "process/smooth/joined_layer.h"
#include "process/smooth/knot_layer.h"
#include "process/smooth/row_layer.h"
#include "process/smooth/smoothing.h"
#include <hyperline/sources.h>

namespace hyperline
{
namespace
{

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
            throw Failure(
                "FAIR_MOVE_FIELD chooses how FAIR moves each row, so it needs FAIR, such as FAIR=1m");
        addLayers();
        RedrawnLayer::formMap(dataset_);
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

    hl_smooth_source_options withoutFields() const
    {
        hl_smooth_source_options choices = choices_;
        choices.offset_field = choices.fair_move_field = nullptr;
        return choices;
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
        addSmoothed(curves, options, withoutFields());
    }

    void addRedrawn(OGRLayer &layer, std::unique_ptr<Smoothing> smoothing)
    {
        dataset_.add(std::make_unique<RedrawnLayer>(dataset_, layer, std::move(smoothing)));
    }

    void addSmoothed(OGRLayer &layer, const hl_smooth_options &options,
                     const hl_smooth_source_options &fields)
    {
        if (choices_.output == HL_OUTPUT_KNOTS)
            dataset_.add(std::make_unique<KnotLayer>(dataset_, layer, options, fields.fair_move_field));
        else
            addRedrawn(layer, std::make_unique<Smoothing>(layer, options, fields, ""));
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
        addRedrawn(layer,
                   std::make_unique<Smoothing>(
                       layer, optionsFor(layer.GetName()), withoutFields(),
                       remarks ? "its points are kept as they are; POINTS=JOIN makes a curve of them" : ""));
    }

    void review(OGRLayer &layer, Origin origin)
    {
        OptionReview &review = dataset_.review();
        review.begin(textFor(layer.GetName()));
        if (choices_.output == HL_OUTPUT_KNOTS)
            review.idle({"TOLERANCE", "SCALE", "PAPER_TOLERANCE", "DIVISIONS", "TOPOLOGY", "SNAP", "LOCK",
                         "PRECISION", "MAX_MEMORY"},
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
