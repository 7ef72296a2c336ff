#include "process/smooth/row_layer.h"

#include <cmath>

#include "process/shared/prefix_dataset.h"

namespace hyperline
{

RowLayer::RowLayer(ProcessDataset &dataset, std::unique_ptr<Table> table)
    : DerivedLayer(dataset, table->name().c_str()), table_(std::move(table)), points_(table_->points())
{
    for (size_t column = 0; column < hl_table_column_count(table_->get()); column++)
        addColumn(column);
    size_t column = 0;
    if (const char *name = dataset.options().parseOwn<hl_table_options>(hl_table_option_table()).z_field) {
        heights_ = table_->numbers(table_->column("Z_FIELD", name));
    } else if (hl_table_height_column(table_->get(), &column, nullptr) == HL_OK) {
        // A column that holds words gives no heights. One that is padded with zeros does.
        heights_.resize(points_.size());
        if (hl_table_numbers(table_->get(), column, heights_.data(), nullptr) != HL_OK)
            heights_.clear();
    }
    addGeometryField(heights_.empty() ? wkbPoint : wkbPoint25D, table_->crs());
}

// A name such as 007 is not the number 7.
static bool hasLeadingZero(const char *text)
{
    return text[0] == '0' && isdigit(static_cast<unsigned char>(text[1]));
}

void RowLayer::addColumn(size_t column)
{
    constexpr double longestExact = 1e15; // a double holds every whole number up to this
    std::vector<double> &numbers = numbers_.emplace_back(points_.size());
    bool numeric = hl_table_numbers(table_->get(), column, numbers.data(), nullptr) == HL_OK;
    for (size_t row = 0; numeric && row < numbers.size(); row++)
        numeric = !hasLeadingZero(hl_table_cell(table_->get(), row, column)) &&
                  !(std::abs(numbers[row]) > longestExact);
    if (!numeric)
        numbers.clear();
    std::string name = hl_table_column_name(table_->get(), column);
    while (name.empty() || definition_->GetFieldIndex(name.c_str()) >= 0)
        name += (name.empty() ? "field_" : "_") + std::to_string(column + 1);
    addField(name.c_str(), numeric ? OFTReal : OFTString);
}

Feature RowLayer::produce()
{
    while (next_ < points_.size() && std::isnan(points_[next_].x))
        next_++;
    if (next_ == points_.size())
        return nullptr;
    const size_t row = next_++;
    auto feature = std::make_unique<OGRFeature>(definition_);
    feature->SetFID(static_cast<GIntBig>(row) + 1);
    for (size_t column = 0; column < numbers_.size(); column++) {
        const int field = static_cast<int>(column);
        if (numbers_[column].empty())
            feature->SetField(field, hl_table_cell(table_->get(), row, column));
        else if (!std::isnan(numbers_[column][row]))
            feature->SetField(field, numbers_[column][row]);
    }
    auto point = std::make_unique<OGRPoint>(points_[row].x, points_[row].y);
    if (!heights_.empty() && !std::isnan(heights_[row]))
        point->setZ(heights_[row]);
    point->assignSpatialReference(GetSpatialRef());
    feature->SetGeometryDirectly(point.release());
    return feature;
}

} // namespace hyperline
