// GDAL's own Arrow stream takes a feature that could not be read for the end of the layer, so pyogrio and
// DuckDB would see a damaged file as a shorter good one. Every layer of the plugin fails the stream instead.
#include <ogr_recordbatch.h>

#include <cerrno>

#include "common/forwarding_layer.h"
#include "common/source_watch.h"

namespace hyperline
{
namespace
{

// The result of an SQL statement is one of GDAL's layers, so it is shown through one of ours.
class SqlResult final : public ForwardingLayer
{
  public:
    SqlResult(GDALDataset &owner, std::unique_ptr<OGRLayer> result)
        : ForwardingLayer(owner, *result), result_(std::move(result))
    {
    }

  private:
    std::unique_ptr<OGRLayer> result_;
};

} // namespace

int LayerBase::GetNextArrowArray(ArrowArrayStream *stream, ArrowArray *batch)
{
    int status = 0;
    std::string failure;
    {
        const SourceWatch watch;
        status = OGRLayer::GetNextArrowArray(stream, batch);
        failure = watch.error();
    }
    if (failure.empty())
        return status;
    if (status == 0 && batch->release)
        batch->release(batch);
    // The stream's get_last_error gives GDAL's last message.
    CPLError(CE_Failure, CPLE_AppDefined, "%s", failure.c_str());
    return EIO;
}

OGRLayer *DatasetBase::ExecuteSQL(const char *statement, OGRGeometry *filter, const char *dialect)
{
    std::unique_ptr<OGRLayer> result(GDALDataset::ExecuteSQL(statement, filter, dialect));
    OGRLayer *shown = nullptr;
    if (result)
        guarded(GetDescription(), [&] { shown = new SqlResult(*this, std::move(result)); });
    return shown;
}

} // namespace hyperline
