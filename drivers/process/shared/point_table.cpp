#include "process/shared/point_table.h"

#include <cmath>
#include <deque>

#include "common/fields.h"
#include "process/shared/prefix_dataset.h"

namespace hyperline
{

Table::Table(ProcessDataset &dataset, const std::string &name, const char *missing)
    : name_(name), reporter_(dataset.driverName() + ", layer " + name, false),
      options_(dataset.options().parseOwn<hl_table_options>(hl_table_option_table())),
      table_(nullptr, hl_table_free)
{
    options_.work = reporter_.work(1);
    options_.missing = missing;
}

void Table::take(hl_table *table, ProcessDataset &dataset, const std::string &path)
{
    table_.reset(table);
    const bool packed = STARTS_WITH(path.c_str(), "/vsigzip/");
    const std::string sidecar =
        folderOf(path.substr(packed ? strlen("/vsigzip/") : 0)) + stemOf(path) + ".prj";
    if (options_.crs) {
        crs_ = crsFromText(options_.crs);
    } else if (!path.empty() && exists(sidecar)) {
        crs_ = crsFromText(readFile(sidecar));
        dataset.readsFile(sidecar);
    } else if (hl_table_coordinates(get()) == HL_LONLAT_COORDINATES)
        crs_ = crsFromText("EPSG:4326");
}

// An .asc file is a list of points, unless it has a grid's header.
static bool isTextTable(const std::string &path)
{
    const char *const grids[] = {"AAIGrid", "GRASSASCIIGrid", "GSAG", nullptr};
    const std::string extension = extensionOf(path);
    return isOneOf(extension.c_str(), {"csv", "tsv", "psv", "txt", "xyz", "dat", "pts"}) ||
           (EQUAL(extension.c_str(), "asc") &&
            !GDALIdentifyDriverEx(path.c_str(), GDAL_OF_RASTER, grids, nullptr));
}

std::unique_ptr<Table> Table::ofSource(ProcessDataset &dataset, const char *missing)
{
    std::string path = dataset.sourceName();
    const bool forced = STARTS_WITH_CI(path.c_str(), "CSV:");
    path.erase(0, forced ? 4 : 0);
    const bool textual = forced || isTextTable(path) ||
                         (dataset.options().has("COLUMNS") &&
                          !GDALIdentifyDriverEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr));
    if (!textual || dataset.sourceOptions().size() ||
        !(exists(path) || STARTS_WITH(path.c_str(), "/vsistdin")))
        return nullptr;
    const std::string text = readFile(path);
    const CPLString header = CPLString(text.substr(0, text.find('\n'))).toupper();
    const CPLStringList names(CSLTokenizeString2(header, ",;\t\r\xEF\xBB\xBF", CSLT_HONOURSTRINGS));
    if (names.FindString("WKT") >= 0 && !dataset.options().has("X_FIELD"))
        return nullptr;
    dataset.readsFile(path);
    auto table = std::make_unique<Table>(dataset, stemOf(path), missing);
    hl_table *read = nullptr;
    call(hl_table_read, text.data(), text.size(), &table->options_, &read);
    table->take(read, dataset, path);
    return table;
}

std::unique_ptr<Table> Table::ofLayer(ProcessDataset &dataset, OGRLayer &layer, const char *missing)
{
    const OGRFeatureDefn &fields = *layer.GetLayerDefn();
    const int count = fields.GetFieldCount();
    std::deque<std::string> texts;
    std::vector<hl_table_value> cells;
    size_t rows = 0;
    // GDAL makes up names for a sheet whose first row is not its header.
    if (count && strcmp(fields.GetFieldDefn(0)->GetNameRef(), "Field1") != 0) {
        for (int i = 0; i < count; i++)
            cells.push_back({fields.GetFieldDefn(i)->GetNameRef(), NAN});
        rows++;
    }
    layer.ResetReading();
    for (; const Feature feature = readFeature(layer); rows++)
        for (int i = 0; i < count; i++) {
            const bool real =
                fields.GetFieldDefn(i)->GetType() == OFTReal && feature->IsFieldSetAndNotNull(i);
            const double number = real ? feature->GetFieldAsDouble(i) : NAN;
            cells.push_back({texts.emplace_back(feature->GetFieldAsString(i)).c_str(),
                             std::isfinite(number) ? number : NAN});
        }
    auto table = std::make_unique<Table>(dataset, layer.GetName(), missing);
    hl_table *made = nullptr;
    call(hl_table_from_cells, cells.data(), rows, static_cast<size_t>(count), &table->options_, &made);
    table->take(made, dataset, "");
    return table;
}

// A column is compared as numbers if it has no words.
void Table::keepWhere(const char *condition)
{
    const size_t rows = hl_table_row_count(get()), columns = hl_table_column_count(get());
    const std::unique_ptr<OGRFeatureDefn, void (*)(OGRFeatureDefn *)> fields(
        new OGRFeatureDefn("table"), [](OGRFeatureDefn *own) { own->Release(); });
    fields->Reference();
    std::vector<std::vector<double>> numbers(columns);
    std::vector<size_t> used;
    for (size_t column = 0; column < columns; column++) {
        const char *name = hl_table_column_name(get(), column);
        const std::string own = *name ? name : "field_" + std::to_string(column + 1);
        if (CPLString(condition).ifind(own) != std::string::npos) {
            used.push_back(column);
            numbers[column].resize(rows);
            if (hl_table_numbers(get(), column, numbers[column].data(), nullptr) != HL_OK)
                numbers[column].clear();
        }
        OGRFieldDefn field(own.c_str(), numbers[column].empty() ? OFTString : OFTReal);
        fields->AddFieldDefn(&field);
    }
    OGRFeatureQuery query;
    try {
        const SourceWatch watch;
        if (query.Compile(fields.get(), condition) != OGRERR_NONE)
            watch.fail("WHERE is not valid");
    } catch (const Failure &failure) {
        throw Failure(failure.what() + ("; " + listOfFields(*fields)));
    }
    const auto keep = std::make_unique<bool[]>(rows);
    OGRFeature feature(fields.get());
    for (size_t row = 0; row < rows; row++) {
        for (const size_t column : used) {
            const int field = static_cast<int>(column);
            if (numbers[column].empty())
                feature.SetField(field, hl_table_cell(get(), row, column));
            else if (std::isnan(numbers[column][row]))
                feature.SetFieldNull(field);
            else
                feature.SetField(field, numbers[column][row]);
        }
        keep[row] = query.Evaluate(&feature);
    }
    hl_table_keep_rows(table_.get(), keep.get());
    if (rows && !hl_table_row_count(get()))
        throw Failure(std::string("no row meets WHERE=") + condition);
}

size_t Table::column(const char *key, const char *name) const
{
    size_t column = 0;
    call(hl_table_column, get(), key, name, &column);
    return column;
}

std::vector<double> Table::numbers(size_t column) const
{
    std::vector<double> numbers(hl_table_row_count(get()));
    call(hl_table_numbers, get(), column, numbers.data());
    return numbers;
}

std::vector<hl_point> Table::points()
{
    std::vector<hl_point> points(hl_table_row_count(get()));
    call(hl_table_points, get(), points.data());
    if (points.empty())
        throw Failure("the table has no rows below its header");
    size_t missing = 0, first = 0;
    const bool degrees = crs_ && crs_->IsGeographic();
    for (size_t row = 0; row < points.size(); row++) {
        if (degrees && (std::abs(points[row].x) > 400 || std::abs(points[row].y) > 90))
            throw Failure("row " + std::to_string(hl_table_row_number(get(), row)) +
                          " is not a longitude and a latitude: swap the columns, or give their CRS");
        if (std::isnan(points[row].x) || std::isnan(points[row].y)) {
            points[row] = {NAN, NAN};
            first = missing++ ? first : hl_table_row_number(get(), row);
        }
    }
    if (missing)
        reporter_.note("left out " + counted(missing, "row") + " with no position, starting at row " +
                       std::to_string(first));
    return points;
}

} // namespace hyperline
