#include "process/cluster/id_range.h"

#include "common/source_watch.h"

namespace hyperline
{

static std::string inQuotes(const char *name)
{
    return '"' + CPLString(name).replaceAll("\"", "\"\"") + '"';
}

static Feature firstRow(GDALDataset &source, const std::string &query)
{
    OGRLayer *result = source.ExecuteSQL(query.c_str(), nullptr, nullptr);
    if (!result)
        return nullptr;
    Feature row(result->GetNextFeature());
    source.ReleaseResultSet(result);
    return row;
}

// A view may have an order of its own.
static bool isTable(GDALDataset &source, OGRLayer &layer)
{
    const std::string name = CPLString(layer.GetName()).replaceAll("'", "''");
    return firstRow(source, "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = '" + name + "'") !=
           nullptr;
}

// GDAL has no capability that says all of what is needed, so this goes by what is known of each driver.
std::optional<IdRangeLayer::Way> IdRangeLayer::wayToRead(GDALDataset &source, OGRLayer &layer)
{
    const char *driver = source.GetDriverName();
    if (source.GetLayerByName(layer.GetName()) != &layer)
        return std::nullopt;
    if (EQUAL(driver, "GPKG") && *layer.GetFIDColumn() && isTable(source, layer))
        return Way::filter;
    if (EQUAL(driver, "ESRI Shapefile"))
        return Way::seek;
    if (EQUAL(driver, "FlatGeobuf") && layer.TestCapability(OLCRandomRead))
        return Way::eachById;
    return std::nullopt;
}

std::optional<IdRange> idsOfDivisible(GDALDataset &source, OGRLayer &layer)
{
    const auto way = IdRangeLayer::wayToRead(source, layer);
    if (!way)
        return std::nullopt;
    if (*way != IdRangeLayer::Way::filter)
        return IdRange{0, layer.GetFeatureCount(TRUE)};
    const std::string ids = "(" + inQuotes(layer.GetFIDColumn()) + ") FROM " + inQuotes(layer.GetName());
    const Feature row = firstRow(source, "SELECT CAST((SELECT MIN" + ids + ") AS TEXT), CAST((SELECT MAX" +
                                             ids + ") AS TEXT)");
    if (!row || row->GetFieldAsInteger64(1) == GINTBIG_MAX)
        return std::nullopt;
    return IdRange{row->GetFieldAsInteger64(0), row->GetFieldAsInteger64(1) + 1};
}

IdRangeLayer::IdRangeLayer(GDALDataset &source, OGRLayer &layer, IdRange ids)
    : ForwardingLayer(source, layer), way_(wayToRead(source, layer).value()), ids_(ids), next_(ids.first)
{
    const std::string id = inQuotes(layer.GetFIDColumn());
    const std::string query =
        id + " >= " + std::to_string(ids.first) + " AND " + id + " < " + std::to_string(ids.end);
    if (way_ == Way::filter && layer.SetAttributeFilter(query.c_str()) != OGRERR_NONE)
        throw Failure("cannot read a part of the source");
}

IdRangeLayer::~IdRangeLayer()
{
    inner_.SetAttributeFilter(nullptr);
}

void IdRangeLayer::ResetReading()
{
    next_ = ids_.first;
    inner_.ResetReading();
    if (way_ == Way::seek)
        inner_.SetNextByIndex(next_);
}

// A Shapefile skips the records that are marked as deleted.
OGRFeature *IdRangeLayer::GetNextFeature()
{
    if (next_ >= ids_.end)
        return nullptr;
    Feature feature(way_ == Way::eachById ? inner_.GetFeature(next_) : inner_.GetNextFeature());
    if (!feature && way_ == Way::eachById)
        CPLError(CE_Failure, CPLE_AppDefined, "feature " CPL_FRMT_GIB " is missing", next_);
    if (!feature || feature->GetFID() >= ids_.end)
        return nullptr;
    next_ = feature->GetFID() + 1;
    return feature.release();
}

} // namespace hyperline
