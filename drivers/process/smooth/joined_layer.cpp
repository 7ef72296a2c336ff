#include "process/smooth/joined_layer.h"

#include <cmath>

#include "common/fields.h"
#include "process/shared/prefix_dataset.h"

namespace hyperline
{

JoinedLayer::JoinedLayer(ProcessDataset &dataset, const char *name)
    : DerivedLayer(dataset, name),
      options_(dataset.options().parseOwn<hl_smooth_source_options>(hl_smooth_source_option_table())),
      smoothing_(dataset.options().parseOwn<hl_smooth_options>(hl_smooth_option_table())),
      zField_(dataset.options().parseOwn<hl_table_options>(hl_table_option_table()).z_field)
{
}

JoinedLayer::JoinedLayer(ProcessDataset &dataset, OGRLayer &points) : JoinedLayer(dataset, points.GetName())
{
    source_ = &points;
    const int group = options_.group_by ? points.GetLayerDefn()->GetFieldIndex(options_.group_by) : -1;
    if (group >= 0)
        definition_->AddFieldDefn(points.GetLayerDefn()->GetFieldDefn(group));
    addGeometryField(OGR_GT_SetModifier(wkbLineString, zField_ || wkbHasZ(points.GetGeomType()),
                                        wkbHasM(points.GetGeomType())),
                     points.GetSpatialRef());
}

JoinedLayer::JoinedLayer(ProcessDataset &dataset, std::unique_ptr<Table> table)
    : JoinedLayer(dataset, table->name().c_str())
{
    table_ = std::move(table);
    if (options_.group_by)
        addField(options_.group_by, OFTString);
    addGeometryField(wkbLineString, table_->crs());
    JoinedLayer::check();
    definition_->SetGeomType(
        curves_.empty() || !hl_shapes_part(lines_.get(), 0, 0, nullptr).z ? wkbLineString : wkbLineString25D);
}

static uint8_t parseMove(const char *text, hl_fair_move usual, const std::string &place)
{
    hl_smooth_options options = hl_smooth_defaults();
    options.fair_move = usual;
    hl_error error;
    const CPLString trimmed = CPLString(text).Trim();
    if (!trimmed.empty() &&
        hl_options_set(hl_smooth_option_table(), &options, "FAIR_MOVE", trimmed, &error) != HL_OK)
        throw Failure(place + ": " + error.message);
    return options.fair_move;
}

// Returns the feature of the row's curve.
OGRFeature &JoinedLayer::addRow(Rows &rows, const std::string &group, GIntBig number, hl_point point,
                                const char *move)
{
    const auto [place, added] = groups_.try_emplace(group, curves_.size());
    if (added)
        curves_.push_back(std::make_unique<OGRFeature>(definition_));
    rows.groups.push_back(static_cast<uint32_t>(place->second));
    rows.numbers.push_back(number);
    rows.points.push_back(point);
    rows.moves.push_back(
        *move ? parseMove(move, smoothing_.fair_move, (table_ ? "row " : "feature ") + std::to_string(number))
              : static_cast<uint8_t>(smoothing_.fair_move));
    return *curves_[place->second];
}

static bool lacksAHeight(const std::vector<hl_point> &points, const std::vector<double> &z)
{
    for (size_t row = 0; row < points.size(); row++)
        if (!std::isnan(points[row].x) && std::isnan(z[row]))
            return true;
    return false;
}

JoinedLayer::Rows JoinedLayer::readTable()
{
    const std::vector<hl_point> points = table_->points();
    const size_t group = options_.group_by ? table_->column("GROUP_BY", options_.group_by) : 0;
    std::vector<double> z(points.size()), m;
    size_t heights = 0;
    if (zField_) {
        z = table_->numbers(table_->column("Z_FIELD", zField_));
    } else if (hl_table_height_column(table_->get(), &heights, nullptr) != HL_OK ||
               (options_.group_by && heights == group)) {
        z.clear();
    } else if (hl_table_numbers(table_->get(), heights, z.data(), nullptr) != HL_OK ||
               lacksAHeight(points, z)) {
        reporter_.note("not every row has a height, so the curves have none");
        z.clear();
    }
    if (options_.offset_field)
        m = table_->numbers(table_->column("OFFSET_FIELD", options_.offset_field));
    const size_t move =
        options_.fair_move_field ? table_->column("FAIR_MOVE_FIELD", options_.fair_move_field) : 0;
    Rows rows;
    for (size_t row = 0; row < points.size(); row++) {
        if (std::isnan(points[row].x))
            continue;
        const char *name = options_.group_by ? hl_table_cell(table_->get(), row, group) : "";
        OGRFeature &curve =
            addRow(rows, name, static_cast<GIntBig>(hl_table_row_number(table_->get(), row)), points[row],
                   options_.fair_move_field ? hl_table_cell(table_->get(), row, move) : "");
        if (options_.group_by && !curve.IsFieldSet(0))
            curve.SetField(0, name);
        if (!z.empty())
            rows.z.push_back(z[row]);
        if (!m.empty())
            rows.m.push_back(m[row]);
    }
    return rows;
}

JoinedLayer::Rows JoinedLayer::readPoints()
{
    const OGRFeatureDefn &given = *source_->GetLayerDefn();
    const int group = options_.group_by ? namedField(given, "GROUP_BY", options_.group_by) : -1;
    const int height = zField_ ? namedField(given, "Z_FIELD", zField_) : -1;
    const int offset = offsetField(given, options_.offset_field);
    const int move =
        options_.fair_move_field ? namedField(given, "FAIR_MOVE_FIELD", options_.fair_move_field) : -1;
    Rows rows;
    size_t missing = 0;
    source_->ResetReading();
    while (const Feature feature = readFeature(*source_)) {
        const OGRGeometry *geometry = feature->GetGeometryRef();
        if (!geometry || geometry->IsEmpty()) {
            missing++;
            continue;
        }
        const bool grouped = group >= 0 && feature->IsFieldSetAndNotNull(group);
        const std::string name = grouped ? std::string("=") + feature->GetFieldAsString(group) : "";
        const auto add = [&](const OGRPoint &point) {
            OGRFeature &curve = addRow(rows, name, feature->GetFID(), {point.getX(), point.getY()},
                                       move >= 0 ? feature->GetFieldAsString(move) : "");
            if (grouped && !curve.IsFieldSet(0))
                curve.SetField(0, feature->GetRawFieldRef(group));
            if (height >= 0 || point.Is3D() || !rows.z.empty())
                rows.z.resize(rows.points.size(), height >= 0 ? numberIn(*feature, height) : point.getZ());
            if (offset >= 0 || point.IsMeasured() || !rows.m.empty())
                rows.m.resize(rows.points.size(), offset >= 0 ? numberIn(*feature, offset) : point.getM());
        };
        if (wkbFlatten(geometry->getGeometryType()) == wkbPoint)
            add(*geometry->toPoint());
        else if (wkbFlatten(geometry->getGeometryType()) == wkbMultiPoint)
            for (const OGRPoint *point : *geometry->toMultiPoint())
                add(*point);
        else
            throw Failure("feature " + std::to_string(feature->GetFID()) + " is not a point");
    }
    if (missing)
        reporter_.note("left out " + counted(missing, "feature") + " with no position");
    return rows;
}

void JoinedLayer::join(const Rows &rows)
{
    const hl_grouping grouping = {{rows.points.data(), rows.points.size(),
                                   rows.z.empty() ? nullptr : rows.z.data(),
                                   rows.m.empty() ? nullptr : rows.m.data()},
                                  rows.groups.data(),
                                  curves_.size(),
                                  smoothing_.mode,
                                  options_.offset_field != nullptr};
    std::vector<size_t> order(2 * rows.points.size());
    hl_shapes *lines = nullptr;
    hl_error error;
    if (const hl_status status = hl_join_groups(&grouping, &lines, order.data(), &error);
        status == HL_INVALID) {
        const std::string name =
            options_.group_by ? std::string(" \"") + curves_[rows.groups[order[0]]]->GetFieldAsString(0) + '"'
                              : " 1";
        throw Failure("curve" + name + (table_ ? ", row " : ", feature ") +
                      std::to_string(rows.numbers[order[0]]) + ": " + error.message);
    } else if (status != HL_OK) {
        throw Failure(error.message);
    }
    lines_.reset(lines);
    moves_.resize(curves_.size());
    for (size_t i = 0; i < hl_shapes_vertex_count(lines); i++)
        moves_[rows.groups[order[i]]].push_back(rows.moves[order[i]]);
    if (const size_t single = hl_shapes_vertex_count(lines) - rows.points.size())
        reporter_.note(counted(single, "curve") + " with only one point, and so with no length");
}

bool JoinedLayer::check()
{
    if (lines_)
        return true;
    curves_.clear();
    groups_.clear();
    join(table_ ? readTable() : readPoints());
    return true;
}

std::vector<uint8_t> JoinedLayer::fairMoves(GIntBig id) const
{
    return moves_[static_cast<size_t>(id - 1)];
}

std::vector<uint8_t> fairMovesOf(const OGRLayer &source, const OGRFeature &feature, const char *field,
                                 hl_fair_move usual)
{
    if (const auto *joined = dynamic_cast<const JoinedLayer *>(&source))
        return joined->fairMoves(feature.GetFID());
    if (!field)
        return {static_cast<uint8_t>(usual)};
    return {parseMove(feature.GetFieldAsString(namedField(*feature.GetDefnRef(), "FAIR_MOVE_FIELD", field)),
                      usual, "feature " + std::to_string(feature.GetFID()))};
}

void JoinedLayer::rewind()
{
    check();
    next_ = 0;
}

Feature JoinedLayer::produce()
{
    if (next_ == curves_.size())
        return nullptr;
    Feature feature(curves_[next_]->Clone());
    feature->SetGeometryDirectly(geometryOf(*lines_, next_).release());
    feature->SetFID(static_cast<GIntBig>(++next_));
    return feature;
}

int offsetField(const OGRFeatureDefn &definition, const char *name)
{
    return !name || (EQUAL(name, "M") && definition.GetFieldIndex(name) < 0)
               ? -1
               : namedField(definition, "OFFSET_FIELD", name);
}

} // namespace hyperline
